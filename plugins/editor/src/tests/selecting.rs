//! The name on hover, the filter, the right-click menu, the arrow keys and the tree.

use bevy::{
    input::keyboard::Key as Logical,
    math::{DVec3, dvec3},
    window::WindowEvent,
};
use bevy_egui::egui::{Modifiers, accesskit::Role};
use corbel_authoring::{Action, Event};
use corbel_model::Value;
use corbel_scene::{Command, Identity};
use egui_kittest::kittest::Queryable;

use super::{Desk, input::key};
use crate::panels::caption::Caption;

impl Desk {
    /// With the level `Upper`, the thin wall `attic` on it, and the thick wall `east` below.
    fn with_two_storeys(selected: &[&str]) -> Self {
        let mut desk = Self::selecting(selected);
        let wall = |mark, of: &str, level: &str| {
            let wall = Command::create("wall").with_mark(mark).with("type", of);
            (wall.with("level", level).with("start", [8.0, 0.0])).with("end", [8.0, 4.0])
        };
        desk.change(Command::batch([
            Command::create("level")
                .with_mark("Upper")
                .with("elevation", 3.0),
            wall("attic", "Thin", "Upper"),
            wall("east", "Thick", "Ground"),
        ]));
        desk
    }

    fn change(&mut self, command: Command) -> &mut Self {
        self.0.state_mut().1.execute(&command).unwrap();
        self.0.run_steps(3);
        self
    }

    fn selected_marks(&mut self) -> Vec<String> {
        let (editor, engine, ..) = self.0.state_mut();
        let project = engine.project();
        let mark = |&id| Some(project.get::<Identity>(id)?.mark.as_ref()?.to_string());
        let mut marks = Vec::from_iter(editor.session.selection.iter().filter_map(mark));
        marks.sort();
        marks
    }

    /// Right-clicks a point in the plan.
    fn open_menu(&mut self, point: DVec3) -> &mut Self {
        let (editor, engine, panels, _) = self.0.state_mut();
        editor.panes.use_plan(&mut editor.session);
        editor.session.refresh(&mut engine.project_mut());
        let pixel = editor.session.camera.pixel(point).unwrap();
        (panels.overlay.menu).open_at(&mut editor.session, &mut engine.project_mut(), pixel);
        self.0.run_steps(3);
        self
    }

    fn offers(&self, label: &str) -> bool {
        self.0.query_all_by_label_contains(label).next().is_some()
    }

    fn choose_item(&mut self, label: &str) -> &mut Self {
        self.0.get_by_label_contains(label).click();
        self.0.run_steps(3);
        self
    }

    fn click_row(&mut self, label: &str, modifiers: Modifiers) -> &mut Self {
        let row = self.0.get_by_role_and_label(Role::Button, label);
        row.click_modifiers(modifiers);
        self.0.run_steps(3);
        self
    }

    fn lists(&self, label: &str) -> bool {
        self.0
            .query_by_role_and_label(Role::Button, label)
            .is_some()
    }
}

const DOOR: DVec3 = dvec3(2.75, 0.0, 0.0);
const NORTH: DVec3 = dvec3(1.0, 4.0, 0.0);

#[test]
fn an_element_is_called_by_its_kind_number_name_and_type() {
    let mut desk = Desk::selecting(&[]);
    let room = Command::create("room")
        .with_mark("r")
        .with("level", "Ground");
    let room = room.with("at", [1.0, 1.0]).with("number", "101");
    desk.change(Command::batch([
        room.with("name", "Kitchen"),
        Command::set("north").with("name", "Basic Wall:Thin:138062"),
    ]));
    let mut called = |mark| {
        let id = desk.id(mark);
        let caption = Caption::of(desk.0.state_mut().1.project(), id);
        (caption.title(), caption.type_name)
    };
    assert_eq!(called("way"), ("Door way".into(), Some("Single".into())));
    assert_eq!(called("r"), ("Room 101 Kitchen".into(), None));
    assert_eq!(called("north"), ("Wall north".into(), Some("Thin".into())));
}

#[test]
fn a_mixed_selection_is_counted_by_kind_and_each_can_be_kept_or_dropped() {
    let mut desk = Desk::selecting(&["north", "south", "way"]);
    assert!(desk.offers("Drop: Door (1)"));
    desk.click("Keep only: Wall (2)");
    assert_eq!(desk.selected_marks(), ["north", "south"]);
    assert!(!desk.offers("Keep only"));

    let mut desk = Desk::selecting(&["north", "south", "way"]);
    assert_eq!(desk.click("Drop: Wall (2)").selected_marks(), ["way"]);
}

#[test]
fn the_menu_offers_only_what_suits_the_element_under_the_pointer() {
    let mut desk = Desk::selecting(&[]);
    assert_eq!(desk.open_menu(DOOR).selected_marks(), ["way"]);
    assert!(desk.offers("Door way") && !desk.offers("Select what it hosts"));
    assert_eq!(
        desk.choose_item("Select its host").selected_marks(),
        ["south"]
    );

    desk.open_menu(dvec3(1.0, 0.0, 0.0));
    assert!(!desk.offers("Select its host"));
    assert_eq!(
        desk.choose_item("Select what it hosts").selected_marks(),
        ["way"]
    );

    let mut desk = Desk::selecting(&[]);
    assert!(desk.open_menu(dvec3(2.0, 2.0, 0.0)).offers("Select all"));
    assert!(!desk.offers("All of this type"));
}

#[test]
fn all_of_a_type_is_selected_on_one_level_or_on_all_but_never_what_is_hidden() {
    let mut desk = Desk::with_two_storeys(&[]);
    desk.open_menu(NORTH)
        .choose_item("All of this type on this level");
    assert_eq!(desk.selected_marks(), ["north", "south"]);

    let south = desk.id("south");
    desk.editor().session.scope.hidden.insert(south);
    desk.open_menu(NORTH)
        .choose_item("All of this type everywhere");
    assert_eq!(desk.selected_marks(), ["attic", "north"]);
}

#[test]
fn the_menu_draws_another_like_an_element_and_opens_its_type() {
    let mut desk = Desk::selecting(&[]);
    let thin = desk.id("Thin");
    desk.open_menu(NORTH).choose_item("Edit its type");
    assert!(
        desk.0
            .query_by_role_and_label(Role::TextInput, "Search")
            .is_none()
    );

    desk.open_menu(NORTH).choose_item("Draw another like it");
    let session = &desk.editor().session;
    assert!(matches!(session.action(), Some(Action::Place("wall", _))));
    assert_eq!(session.types["wall_type"], thin);
}

#[test]
fn the_repeats_of_a_held_arrow_are_one_step_and_shift_goes_ten_times_as_far() {
    let mut desk = Desk::selecting(&["north"]);
    let editor = desk.editor();
    editor.panes.use_plan(&mut editor.session);
    editor.session.snaps.grid_step = 0.1;
    let ([down, up], [shift, _]) = (key(Logical::ArrowUp), key(Logical::Shift));
    desk.receive([down.clone(), down.clone(), down, up]);
    assert_eq!(desk.param("north", "start"), Value::from([0.0, 4.3]));
    desk.receive([shift].into_iter().chain(key(Logical::ArrowLeft)));
    assert_eq!(desk.param("north", "start"), Value::from([-1.0, 4.3]));
    desk.change(Command::undo()).change(Command::undo());
    assert_eq!(desk.param("north", "start")[1], 4.0);
}

#[test]
fn repeats_that_pile_up_in_a_slow_frame_count_once_and_the_past_is_not_nudged() {
    let mut desk = Desk::selecting(&["north"]);
    let editor = desk.editor();
    editor.panes.use_plan(&mut editor.session);
    editor.session.snaps.grid_step = 0.1;
    let [down, up] = key(Logical::ArrowUp);
    let mut repeat = down.clone();
    if let WindowEvent::KeyboardInput(input) = &mut repeat {
        input.repeat = true;
    }
    desk.receive([vec![down], vec![repeat; 50], vec![up]].concat());
    assert_eq!(desk.param("north", "start"), Value::from([0.0, 4.2]));

    desk.editor().history.go_to(9);
    desk.0.run_steps(3);
    desk.receive(key(Logical::ArrowDown));
    assert_eq!(desk.editor().history.shown.as_ref().unwrap().step, 8);
    assert_eq!(desk.editor().session.refusal, None);
}

#[test]
fn the_tree_goes_by_storey_and_kind_and_follows_edits() {
    let mut desk = Desk::with_two_storeys(&[]);
    assert!(!desk.lists("north"));
    desk.click_row("Wall (3)", Modifiers::NONE);
    assert!(desk.lists("north") && desk.lists("south") && !desk.lists("attic"));

    desk.change(Command::set("north").with("name", "Garden"));
    assert!(desk.lists("north Garden"));
    desk.click_row("Door (1)", Modifiers::NONE);
    assert!(desk.lists("way"));
    // A door is on its wall's level.
    desk.change(Command::set("south").with("level", "Upper"));
    assert!(!desk.lists("south") && !desk.lists("way"));
    desk.change(Command::undo())
        .change(Command::delete(["east"]));
    assert!(desk.lists("south") && desk.lists("way") && !desk.lists("east"));

    desk.fill("Search", "upper wall");
    assert!(desk.lists("attic") && !desk.lists("south"));
}

#[test]
fn the_tree_selects_a_range_with_shift_and_one_more_or_less_with_ctrl() {
    let mut desk = Desk::with_two_storeys(&[]);
    desk.click_row("Wall (3)", Modifiers::NONE)
        .click_row("east", Modifiers::NONE);
    desk.click_row("south", Modifiers::SHIFT);
    assert_eq!(desk.selected_marks(), ["east", "north", "south"]);
    desk.click_row("north", Modifiers::COMMAND)
        .click_row("Door (1)", Modifiers::COMMAND);
    assert_eq!(desk.selected_marks(), ["east", "south", "way"]);
}

#[test]
fn an_eye_in_the_tree_hides_an_element_or_a_kind_on_one_storey() {
    let mut desk = Desk::with_two_storeys(&["north"]);
    let shown = |desk: &mut Desk| {
        let ids = ["north", "south", "attic"].map(|it| desk.id(it));
        let (editor, engine, ..) = desk.0.state_mut();
        ids.map(|id| editor.session.scope.shows(engine.project(), id))
    };
    assert_eq!(shown(desk.click("Hide north")), [false, true, true]);
    assert!(desk.selected_marks().is_empty());
    assert_eq!(shown(desk.click("Hide all of Wall")), [false, false, true]);
    assert_eq!(shown(desk.click("Show all of Wall")), [true; 3]);
}

#[test]
fn the_tree_scrolls_to_what_is_selected_in_the_view_and_lays_out_only_what_is_in_sight() {
    let mut desk = Desk::with_two_storeys(&[]);
    desk.change(Command::batch((0..300).map(|n| {
        let wall = Command::create("wall")
            .with_mark(format!("w{n}").as_str())
            .with("type", "Thin");
        let x = 10.0 + f64::from(n);
        (wall.with("level", "Upper").with("start", [x, 0.0])).with("end", [x, 1.0])
    })));
    desk.editor().session.selection = [desk.id("w200")].into();
    desk.0.run_steps(4);
    assert!(desk.lists("w199") && desk.lists("w200") && desk.lists("w201"));
    assert!(!desk.lists("w20") && !desk.lists("w299"));
}

#[test]
fn a_drawing_deletes_the_selected_part_of_the_model_and_asks_before_a_level() {
    let mut desk = Desk::selecting(&[]);
    desk.change(Command::create("view").with("from", "south"));
    let (editor, engine, ..) = desk.0.state_mut();
    editor.switch_workspace(&mut engine.project_mut());
    desk.0.run_steps(4);
    let (editor, engine, ..) = desk.0.state_mut();
    let pixel = editor.drawings.drafting.lens.pixel([2.5, 1.0].into());
    for event in [Event::Move(pixel), Event::Press, Event::Release] {
        editor.handle(&mut engine.project_mut(), event);
    }
    assert_eq!(desk.selected_marks(), ["way"]);
    desk.receive(key(Logical::Delete));
    assert!(desk.0.state_mut().1.project().find("way").is_err());

    desk.editor().session.selection = [desk.id("Ground")].into();
    desk.receive(key(Logical::Delete));
    assert!(desk.0.ctx.memory(|it| it.top_modal_layer().is_some()));
    assert!(desk.0.state_mut().1.project().find("south").is_ok());
}
