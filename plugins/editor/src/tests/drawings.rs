use bevy::math::dvec2;
use bevy_egui::egui::{Key, accesskit::Role};
use corbel_authoring::Event;
use corbel_scene::Command;
use egui_kittest::kittest::Queryable;

use super::Desk;
use crate::{state::FileTask, tasks};

impl Desk {
    fn in_plan() -> Self {
        let mut desk = Self::selecting(&[]);
        desk.click("Drawings").click("New plan").click("Ground");
        desk
    }

    fn run(&mut self, command: Command) {
        self.0.state_mut().1.execute(&command).unwrap();
        self.0.run_steps(3);
    }

    fn tiles_painted(&mut self) -> usize {
        while self.0.try_run().is_err() {}
        self.0.state().2.paper.tiles.painted
    }

    /// The names of the rows that hold this text, from the top.
    fn rows(&self, text: &str) -> Vec<String> {
        let rows = self.0.query_all_by_label_contains(text);
        let name =
            |it: egui_kittest::Node<'_>| egui_kittest::kittest::NodeT::accesskit_node(&it).label();
        rows.filter_map(name)
            .filter_map(|it| Some(it.split_once(',')?.0.to_owned()))
            .collect()
    }
}

#[test]
fn a_drawing_is_painted_again_only_when_it_changes() {
    let mut desk = Desk::in_plan();
    let first = desk.tiles_painted();
    desk.run(Command::set("Joist").with("name", "Rafter"));
    assert_eq!(desk.tiles_painted(), first);
    desk.run(Command::set("way").with("position", 0.3));
    assert_ne!(desk.tiles_painted(), first);
}

#[test]
fn a_note_is_typed_on_the_paper() {
    let mut desk = Desk::in_plan();
    let (editor, engine, ..) = desk.click("Note").0.state_mut();
    let pixel = editor.drawings.drafting.lens.pixel(dvec2(2.0, 2.0));
    for event in [Event::Move(pixel), Event::Press, Event::Release] {
        editor.handle(&mut engine.project_mut(), event);
    }
    desk.0.run_steps(3);
    desk.0
        .get_by_role(Role::MultilineTextInput)
        .type_text("Oak floor");
    desk.0.key_press(Key::Enter);
    desk.0.run_steps(3);
    let note = desk.editor().session.selection.first().unwrap().to_string();
    assert_eq!(desk.param(&note, "text"), "Oak floor");
    desk.click("Delete");
    assert!(desk.0.state_mut().1.project().find(&note).is_err());
}

#[test]
fn a_plan_and_a_schedule_are_put_on_a_sheet_and_printed() {
    let mut desk = Desk::in_plan();
    desk.click("New schedule")
        .click("Doors")
        .click("Close the schedules");
    desk.click("New sheet").click("A4");
    for title in ["Ground plan", "Door schedule"] {
        // The list on the right has the same titles as the menu.
        let named = desk.click("Place").0.get_all_by_label_contains(title);
        named
            .min_by_key(|it| it.rect().left() as i32)
            .unwrap()
            .click();
        desk.0.run_steps(3);
    }
    let folder = tempfile::tempdir().unwrap();
    let (editor, engine, ..) = desk.0.state_mut();
    for name in ["sheet.svg", "sheet"] {
        tasks::files::run(
            editor,
            &mut engine.project_mut(),
            FileTask::Print,
            &folder.path().join(name),
        );
    }
    let read = |name| std::fs::read(folder.path().join(name)).unwrap();
    let svg = String::from_utf8(read("sheet.svg")).unwrap();
    assert!(
        ["A101", "Ground plan", "Door schedule", "way"]
            .iter()
            .all(|it| svg.contains(it))
    );
    assert!(read("sheet.pdf").starts_with(b"%PDF"));
}

#[test]
fn a_schedule_is_sorted_and_its_rows_select_their_elements() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Schedules");
    let door = Command::create("door")
        .with_mark("yard")
        .with("type", "Single")
        .with("host", "north");
    desk.run(door.with("position", 0.5).with("width", 0.7));
    assert_eq!(desk.rows(", Single,"), ["way", "yard"]);
    assert_eq!(
        desk.click("Sort by Width").rows(", Single,"),
        ["yard", "way"]
    );
    assert_eq!(
        desk.click("Sort by Width").rows(", Single,"),
        ["way", "yard"]
    );
    desk.0.get_by_label_contains("yard, Single").click();
    desk.0.run_steps(3);
    let yard = desk.id("yard");
    assert_eq!(desk.editor().session.selection, [yard].into());
}
