use bevy::{
    input::{
        ButtonState::{Pressed, Released},
        keyboard::{Key as Logical, KeyboardInput, NativeKeyCode},
        mouse::{MouseButtonInput, MouseScrollUnit, MouseWheel},
        touch::TouchPhase,
    },
    prelude::{CursorMoved, Entity, KeyCode, MouseButton, Vec2},
    window::WindowEvent,
};
use bevy_egui::egui::{self, Pos2, accesskit::Role};
use corbel_scene::Command;
use egui_kittest::kittest::Queryable;

use super::Desk;
use crate::{
    input::{InputQueue, InputTarget},
    pixels::to_position,
};

const WINDOW: Entity = Entity::PLACEHOLDER;

pub(super) fn key(logical_key: Logical) -> [WindowEvent; 2] {
    [Pressed, Released].map(|state| {
        WindowEvent::KeyboardInput(KeyboardInput {
            key_code: KeyCode::Unidentified(NativeKeyCode::Unidentified),
            logical_key: logical_key.clone(),
            state,
            text: None,
            repeat: false,
            window: WINDOW,
        })
    })
}

fn typed(text: &str) -> Vec<WindowEvent> {
    let letters = text
        .chars()
        .map(|it| Logical::Character(it.to_string().into()));
    letters.flat_map(key).collect()
}

fn with_control(letter: &str) -> Vec<WindowEvent> {
    let [down, up] = key(Logical::Control);
    [vec![down], typed(letter), vec![up]].concat()
}

fn point(at: Pos2) -> WindowEvent {
    WindowEvent::CursorMoved(CursorMoved {
        window: WINDOW,
        position: Vec2::new(at.x, at.y),
        delta: None,
    })
}

fn click(at: Pos2) -> Vec<WindowEvent> {
    let button = [Pressed, Released].map(|state| {
        WindowEvent::MouseButtonInput(MouseButtonInput {
            button: MouseButton::Left,
            state,
            window: WINDOW,
        })
    });
    [point(at)].into_iter().chain(button).collect()
}

impl Desk {
    /// As if all of them came during one slow frame.
    pub(super) fn receive(&mut self, events: impl IntoIterator<Item = WindowEvent>) {
        self.receive_slowly(events, 0.0);
    }

    /// The same, and each frame that follows takes so many seconds more.
    fn receive_slowly(&mut self, events: impl IntoIterator<Item = WindowEvent>, seconds: f64) {
        let (mut input, ctx) = (InputQueue::default(), self.0.ctx.clone());
        input.waiting.extend(events);
        while !input.waiting.is_empty() {
            let (editor, engine, panels, actions) = self.0.state_mut();
            let relayed = input.dispatch(&mut InputTarget {
                ctx: &ctx,
                actions,
                overlay: &mut panels.overlay,
                editor,
                project: &mut engine.project_mut(),
            });
            self.0.input_mut().events.extend(relayed);
            self.0.input_mut().time = (seconds > 0.0).then(|| ctx.input(|it| it.time) + seconds);
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn place(&self, role: Role, name: &str) -> Pos2 {
        self.0.get_by_role_and_label(role, name).rect().center()
    }

    fn levels(&mut self) -> usize {
        self.0.state_mut().1.project().storeys().len()
    }

    fn field(&self, name: &str) -> Pos2 {
        self.place(Role::TextInput, name)
    }
}

#[test]
fn a_slow_frame_changes_neither_what_keys_mean_nor_where_they_go() {
    let mut desk = Desk::selecting(&["north"]);
    let steps = [
        click(desk.field("Name")),
        typed("wrong"),
        with_control("a"),
        typed("Garden wall"),
        click(desk.field("Height")),
        typed("2.2"),
        key(Logical::Enter).into(),
        typed("p"),
    ];
    desk.receive(steps.concat());
    assert_eq!(desk.param("north", "name"), "Garden wall");
    assert_eq!(desk.param("north", "height"), 2.2);
    let session = &desk.editor().session;
    assert!(session.action().is_none() && session.camera.cut.is_some());
}

#[test]
fn zooming_in_stops_above_the_work_plane() {
    let mut desk = Desk::selecting(&[]);
    let notch = WindowEvent::MouseWheel(MouseWheel {
        unit: MouseScrollUnit::Line,
        x: 0.0,
        y: 1.0,
        window: WINDOW,
        phase: TouchPhase::Moved,
    });
    let foreground = desk.editor().viewport.area.center_bottom() - egui::vec2(0.0, 10.0);
    desk.receive([point(foreground)].into_iter().chain(vec![notch; 80]));
    let eye = desk.editor().session.camera.world_from_camera().translation;
    assert!(0.0 < eye.z && eye.z < 0.5, "{eye}");
}

const BIN: &str = "Delete the active level and all on it";

#[test]
fn each_click_in_a_panel_lands_where_it_was_made() {
    let mut desk = Desk::selecting(&[]);
    let [add, bin] = ["Add a level", BIN].map(|it| desk.place(Role::Button, it));
    desk.receive([click(add), click(add), vec![point(bin)]].concat());
    assert_eq!(desk.levels(), 3);
    let upper = desk.place(Role::RadioButton, "Draw on Level 1");
    desk.receive([click(upper), vec![point(bin)]].concat());
    assert_eq!((desk.levels(), desk.editor().viewport.work_plane), (3, 3.0));
}

#[test]
fn a_click_whose_press_and_release_are_seconds_of_frames_apart_is_a_click() {
    let mut desk = Desk::selecting(&[]);
    let add = desk.place(Role::Button, "Add a level");
    let mut events = click(add);
    events.insert(2, point(add + egui::vec2(1.0, 0.0)));
    desk.receive_slowly(events, 2.0);
    assert_eq!(desk.levels(), 2);
}

#[test]
fn clicks_in_the_view_follow_the_click_that_chose_their_tool() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Plan");
    let [start, end] = [1.0, 4.0].map(|x| {
        let pixel = desk.editor().session.camera.pixel([x, 2.0, 0.0].into());
        click(to_position(pixel.unwrap()))
    });
    let [tool, bin] = ["Wall", BIN].map(|it| desk.place(Role::Button, it));
    desk.receive([click(tool), start, end, vec![point(bin)]].concat());
    let project = desk.0.state_mut().1.project();
    let walls = project
        .of_kind("wall")
        .map(|id| project.record(id).unwrap());
    let drawn = Vec::from_iter(walls.filter(|it| it.mark.is_none()));
    let ends = ["start", "end"].map(|it| drawn[0].params[it].to_string());
    assert_eq!(ends, ["[1.0,2.0]", "[4.0,2.0]"]);
}

#[test]
fn deleting_a_level_that_holds_elements_asks_first() {
    let mut desk = Desk::selecting(&["Ground"]);
    // Two walls, and the door in one of them.
    desk.click(BIN).0.get_by_label("3 elements go with it.");
    assert_eq!(desk.click("Cancel").levels(), 1);
    desk.receive(key(Logical::Delete));
    assert_eq!(desk.levels(), 1);
    assert_eq!(desk.click("Delete them all").levels(), 0);
    assert_eq!(desk.click("Add a level").click(BIN).levels(), 0);
}

#[test]
fn a_key_that_changes_the_view_ends_a_drag_and_moves_nothing() {
    let mut desk = Desk::selecting(&["north"]);
    desk.receive(typed("p"));
    let [on, beyond] = [4.0, 5.0].map(|y| desk.on_plan(1.2, y));
    let [go, down, up] = click(on).try_into().unwrap();
    let before = desk.param("north", "start");
    let drag = |keys| {
        let start = vec![go.clone(), down.clone(), point(beyond)];
        [start, typed(keys), vec![point(beyond), up.clone()]].concat()
    };
    desk.receive(drag("pp"));
    assert_eq!(desk.param("north", "start"), before);
    desk.receive(drag(""));
    assert_ne!(desk.param("north", "start"), before);
}

impl Desk {
    /// Where the plan shows a point.
    fn on_plan(&mut self, x: f64, y: f64) -> Pos2 {
        to_position(
            self.editor()
                .session
                .camera
                .pixel([x, y, 0.0].into())
                .unwrap(),
        )
    }

    fn how_many(&mut self, kind: &str) -> usize {
        self.0.state_mut().1.project().of_kind(kind).count()
    }
}

#[test]
fn a_double_click_places_one_door_and_none_goes_into_the_storey_below() {
    let mut desk = Desk::selecting(&[]);
    let attic = Command::create("level").with("elevation", 2.5);
    desk.0.state_mut().1.execute(&attic).unwrap();
    desk.receive(typed("p"));
    let [here, there] = [1.0, 3.5].map(|x| click(desk.on_plan(x, 4.0)));
    desk.receive([typed("d"), here.clone(), here, key(Logical::Escape).into()].concat());
    assert_eq!(desk.how_many("door"), 2);
    desk.receive(
        [
            key(Logical::PageUp).into(),
            typed("d"),
            there,
            key(Logical::Escape).into(),
        ]
        .concat(),
    );
    assert_eq!(desk.how_many("door"), 2);
}

#[test]
fn undo_takes_back_a_tools_loose_point_before_any_stored_step() {
    let mut desk = Desk::selecting(&[]);
    desk.receive(typed("p"));
    let corner = click(desk.on_plan(2.0, 2.0));
    desk.receive([typed("w"), corner, with_control("z")].concat());
    assert!(!desk.editor().session.has_loose_points());
    assert_eq!(desk.how_many("door"), 1);
    desk.receive(with_control("z"));
    assert_eq!(desk.how_many("door"), 0);
}
