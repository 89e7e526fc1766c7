//! The editor, driven through its panels and its input with no window.

mod by_hand;
mod cutting;
mod drawings;
mod finding;
mod generators;
mod history;
mod input;
mod naming;
mod panels;
mod picture;
mod plan;
mod properties;
mod seeing;
mod selecting;
mod start_page;
mod team;
mod toolbar;

use bevy_egui::egui::{Key, accesskit::Role};
use corbel_drawings::DrawingsPlugin;
use corbel_elements::ElementsPlugin;
use corbel_model::{Document, Id, Value};
use corbel_scene::{Engine, Script};
use egui_kittest::{Harness, kittest::Queryable};

use crate::{
    actions::Actions,
    layout::Panels,
    state::{Editor, Files},
};

const PROJECT: &str = r#"
{"op":"create","kind":"level","mark":"Ground","params":{"elevation":0}}
{"op":"create","kind":"material","mark":"Brick","params":{"color":[0.6,0.3,0.2]}}
{"op":"create","kind":"wall_type","mark":"Thin","params":{"thickness":0.1,"height":3}}
{"op":"create","kind":"wall_type","mark":"Thick","params":{"thickness":0.4,"height":3}}
{"op":"create","kind":"door_type","mark":"Single","params":{"width":1,"height":2}}
{"op":"create","kind":"beam_type","mark":"Joist","params":{"profile":{"shape":"rectangle","width":0.1,"depth":0.2}}}
{"op":"create","kind":"wall","mark":"north","params":{"type":"Thin","level":"Ground","start":[0,4],"end":[5,4],"height":2.5}}
{"op":"create","kind":"wall","mark":"south","params":{"type":"Thin","level":"Ground","start":[0,0],"end":[5,0]}}
{"op":"create","kind":"door","mark":"way","params":{"type":"Single","host":"south","position":0.5}}
"#;

type Parts = (Editor, Engine, Panels, Actions);

fn harness(editor: Editor, mut engine: Engine) -> Harness<'static, Parts> {
    let actions = Actions::standard(engine.project()).unwrap();
    let show = |ui: &mut _, (editor, engine, panels, actions): &mut Parts| {
        panels.show(ui, actions, editor, &mut engine.project_mut())
    };
    let harness = Harness::builder().with_size([1400.0, 1000.0]);
    harness.build_ui_state(show, (editor, engine, Panels::default(), actions))
}

struct Desk(Harness<'static, Parts>);

impl Desk {
    fn selecting(marks: &[&str]) -> Self {
        let mut engine = Engine::new(
            (ElementsPlugin, DrawingsPlugin),
            Document::in_memory().unwrap(),
        );
        engine
            .project_mut()
            .run(&Script::parse(PROJECT).unwrap())
            .unwrap();
        let mut editor = Editor::new(Files::default());
        editor.session.selection = marks
            .iter()
            .map(|it| engine.project().find(it).unwrap())
            .collect();
        Self(harness(editor, engine))
    }

    fn click(&mut self, label: &str) -> &mut Self {
        self.click_a(Role::Button, label)
    }

    fn click_a(&mut self, role: Role, label: &str) -> &mut Self {
        self.0.get_by_role_and_label(role, label).click();
        self.0.run_steps(3);
        self
    }

    fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        self.click_a(Role::TextInput, label);
        self.0
            .get_by_role_and_label(Role::TextInput, label)
            .type_text(text);
        self.0.key_press(Key::Enter);
        self.0.run_steps(3);
        self
    }

    fn choose(&mut self, list: &str, option: &str) -> &mut Self {
        self.click_a(Role::ComboBox, list).click(option)
    }

    fn id(&mut self, mark: &str) -> Id {
        self.0.state_mut().1.project().find(mark).unwrap()
    }

    fn param(&mut self, mark: &str, name: &str) -> Value {
        let id = self.id(mark);
        self.0
            .state_mut()
            .1
            .project()
            .record(id)
            .unwrap()
            .params
            .remove(name)
            .unwrap_or_default()
    }

    fn editor(&mut self) -> &mut Editor {
        &mut self.0.state_mut().0
    }
}
