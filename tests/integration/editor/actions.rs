//! Actions that a plugin adds, driven by their keys and from their menus.

use bevy::{
    input::{
        ButtonState,
        keyboard::{Key, KeyboardInput, NativeKeyCode},
    },
    prelude::{Entity, KeyCode},
    window::WindowEvent,
};
use corbel::{
    authoring::{Action, SelectionTool},
    editor::{AddEditorAction, EditorAction, Headless},
    prelude::*,
};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use crate::{
    hand::Hand,
    site::{Site, wall},
};

const HALF_TURN: SelectionTool =
    SelectionTool::new("Half turn", &[Step::point("Click the centre")], |input| {
        Ok(Command::rotate(input.selection, input.point(0), 180.0))
    });

/// Moves the selection a metre to the east.
fn nudge() -> EditorAction {
    let nudge = EditorAction::new("test.nudge", "Nudge east", |context| {
        context.execute(&Command::move_by(&context.session().selection, DVec2::X))?;
        context.tell("Nudged.");
        Ok(())
    });
    nudge.available_when(|context| !context.session().selection.is_empty())
}

fn idle(id: &str, title: &str) -> EditorAction {
    EditorAction::new(id, title, |_| Ok(()))
}

fn one_wall() -> Site {
    Site::with([wall("w", [0.0, 0.0], [4.0, 0.0])])
}

fn start(actions: impl IntoIterator<Item = EditorAction>) -> Result<Headless> {
    let mut app = App::new();
    app.add_plugins(CorbelPlugins);
    for action in actions {
        app.add_editor_action(action);
    }
    let mut site = one_wall();
    let document = site.0.project().document();
    Headless::new(app, document.branch(&document.last_step().into())?)
}

struct User(Harness<'static, Headless>);

impl User {
    fn with(actions: impl IntoIterator<Item = EditorAction>) -> Self {
        let harness = Harness::builder().with_size([1400.0, 1000.0]);
        Self(harness.build_ui_state(
            |ui, editor: &mut Headless| editor.show(ui),
            start(actions).unwrap(),
        ))
    }

    /// Presses keys such as `Ctrl+a` in turn, and lets them go.
    fn press(&mut self, keys: &str) -> &mut Self {
        let keys = keys.split('+').map(|name| match name {
            "Ctrl" => Key::Control,
            "Shift" => Key::Shift,
            "F1" => Key::F1,
            "F4" => Key::F4,
            letter => Key::Character(letter.into()),
        });
        for state in [ButtonState::Pressed, ButtonState::Released] {
            for logical_key in keys.clone() {
                self.0
                    .state_mut()
                    .send(WindowEvent::KeyboardInput(KeyboardInput {
                        key_code: KeyCode::Unidentified(NativeKeyCode::Unidentified),
                        logical_key,
                        state,
                        text: None,
                        repeat: false,
                        window: Entity::PLACEHOLDER,
                    }));
            }
        }
        self.0.run_steps(4);
        self
    }

    fn open_menu(&mut self, menu: &str) -> &mut Self {
        self.0.get_by_label(menu).click();
        self.0.run_steps(3);
        self
    }

    fn choose(&mut self, menu: &str, item: &str) -> &mut Self {
        self.open_menu(menu).0.get_by_label_contains(item).click();
        self.0.run_steps(3);
        self
    }

    fn sees(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// How far east the wall starts.
    fn wall_x(&self) -> f64 {
        let project = self.0.state().project().unwrap();
        project
            .get::<Wall>(project.find("w").unwrap())
            .unwrap()
            .start
            .x
    }
}

#[test]
fn a_plugins_action_runs_by_its_key_and_from_its_menu_and_undoes() {
    let mut user = User::with([nudge().keys("Ctrl+Shift+J").menu("Edit")]);
    assert_eq!(user.press("Ctrl+a").press("Ctrl+j").wall_x(), 0.0);
    assert_eq!(user.press("Ctrl+Shift+J").wall_x(), 1.0);
    assert!(user.sees("Nudged."));
    assert_eq!(user.choose("Edit", "Nudge east Ctrl+Shift+J").wall_x(), 2.0);
    assert_eq!(user.press("Ctrl+z").wall_x(), 1.0);
    assert_eq!(user.press("Ctrl+Shift+Z").wall_x(), 2.0);
    assert_eq!(user.press("F4").press("Ctrl+Shift+J").wall_x(), 3.0);
}

#[test]
fn an_action_that_is_not_available_is_greyed_out_and_its_key_does_nothing() {
    let mut user = User::with([nudge().keys("Y").menu("Tidy")]);
    assert!(!user.press("y").sees("Nudged."));
    let item = user.open_menu("Tidy").0.get_by_label_contains("Nudge east");
    assert!(item.accesskit_node().is_disabled());
}

#[test]
fn a_new_menu_comes_before_help_and_its_keys_are_in_the_list_of_shortcuts() {
    let mut user = User::with([
        nudge().keys("Y").menu("Tidy"),
        idle("test.idle", "Rest").keys("F9"),
    ]);
    let lefts = ["Share", "Tidy", "Help"].map(|it| user.0.get_by_label(it).rect().left());
    assert!(lefts.is_sorted());
    user.press("F1");
    for (heading, title, keys) in [("TIDY", "Nudge east", "Y"), ("OTHER", "Rest", "F9")] {
        let [heading, title, keys] =
            [heading, title, keys].map(|it| user.0.get_by_label(it).rect());
        assert!(heading.bottom() <= title.top() && title.top() == keys.top());
    }
}

#[test]
fn an_action_sees_no_preview_and_its_refusal_is_shown() {
    let count = EditorAction::new("test.count", "Count", |context| {
        let walls = context.project().of_kind("wall").count();
        Err(Error::invalid(format!("there is {walls} wall")))
    });
    let mut user = User::with([count.keys("Y")]);
    // Pasting previews a second wall.
    assert!(
        user.press("Ctrl+a")
            .press("Ctrl+c")
            .press("Ctrl+v")
            .sees("Paste: Click")
    );
    assert_eq!(user.0.state().project().unwrap().of_kind("wall").count(), 2);
    assert!(user.press("y").sees("There is 1 wall."));
}

#[test]
fn an_action_starts_a_tool_of_its_own() {
    let turn = EditorAction::new("test.turn", "Half turn", |it| {
        it.start(Action::Modify(&HALF_TURN))
    });
    let mut user = User::with([turn.keys("Y")]);
    assert!(user.press("y").sees("Select something first."));
    assert!(
        user.press("Ctrl+a")
            .press("F4")
            .press("y")
            .sees("Half turn: Click the centre.")
    );
}

#[test]
fn a_selection_tool_sends_its_command_and_ends() {
    let mut hand = Hand::over(one_wall());
    hand.session.selection = [hand.site.id("w")].into();
    hand.start(Action::Modify(&HALF_TURN)).click(3.0, 1.0);
    let ends = ["start", "end"].map(|it| hand.site.param("w", it).to_string());
    assert_eq!(ends, ["[6.0,2.0]", "[2.0,2.0]"]);
    assert!(hand.session.is_idle());
}

#[test]
fn an_id_or_keys_that_are_taken_or_unreadable_are_refused_by_name() {
    let with_keys = |keys| vec![nudge().keys(keys)];
    for (actions, expected) in [
        (
            vec![nudge(), idle("test.nudge", "Rest")],
            r#""Nudge east" and "Rest" both have the id `test.nudge`"#,
        ),
        (
            vec![idle("edit.undo", "Rest")],
            r#""Undo" and "Rest" both have the id `edit.undo`"#,
        ),
        (
            with_keys("ctrl+z"),
            r#"`test.nudge` cannot have the keys ctrl+z: "Undo" (`edit.undo`) has them"#,
        ),
        (with_keys("W"), r#""Wall" (`tool.wall.wall`) has them"#),
        (
            with_keys("Shift+D"),
            r#""Dimension" (`tool.drafting.dimension`) has them"#,
        ),
        (
            vec![idle("test.idle", "Rest").keys("Y"), nudge().keys("y")],
            r#""Rest" (`test.idle`) has them"#,
        ),
        (
            with_keys("Alt+Y"),
            r#"only Ctrl and Shift can be held, not "Alt""#,
        ),
        (with_keys("Ctrl+Enter"), "Enter belongs to the tool in use"),
        (with_keys("Ctrl+Why"), r#"no key is called "Why""#),
        (with_keys(""), r#"no key is called """#),
    ] {
        let refusal = start(actions).err().unwrap();
        assert!(refusal.message().contains(expected), "{refusal}");
    }
}

#[test]
fn a_plugin_gets_a_key_that_is_not_reserved_and_the_editors_action_stays_in_its_menu() {
    let mut user = User::with([nudge().keys("Ctrl+X")]);
    assert_eq!(user.press("Ctrl+a").press("Ctrl+x").wall_x(), 1.0);
    user.open_menu("Edit").0.get_by_label("Cut");
}

#[test]
fn a_plugins_action_is_in_its_submenu_and_the_search_and_says_what_it_needs() {
    let nudge = nudge().keys("Y").otherwise("Select what to nudge");
    let mut user = User::with([nudge.menu("Edit").section("modify").submenu("Shove")]);
    assert!(user.press("y").sees("Select what to nudge."));
    assert!(!user.press("Ctrl+a").open_menu("Edit").sees("Nudge east Y"));
    assert_eq!(user.choose("Shove", "Nudge east Y").wall_x(), 1.0);

    user.press("Ctrl+f")
        .0
        .get_by_label("Search for")
        .type_text("shove east");
    user.0.run_steps(3);
    assert_eq!(user.open_menu("Nudge east, Edit › Shove").wall_x(), 2.0);
}
