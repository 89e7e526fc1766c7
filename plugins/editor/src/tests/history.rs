use bevy_egui::egui::accesskit::Role;
use corbel_authoring::Units;
use corbel_model::{Code, Document, Id, Moment};
use corbel_scene::{Change, Command};
use egui_kittest::kittest::Queryable;

use super::Desk;
use crate::{actions::ids, state::FileTask, tasks, theme::change_color};

/// The steps of [`Desk`] that drew the north wall and the door.
const NORTH: i64 = 8;
const DOOR: i64 = 10;

impl Desk {
    fn with_history() -> Self {
        let mut desk = Self::selecting(&[]);
        desk.execute(&Command::set("Thin").with("thickness", 0.15));
        desk.execute(&Command::delete(["north"]));
        let (editor, engine, _, actions) = desk.0.state_mut();
        actions.perform(ids::HISTORY, editor, &mut engine.project_mut());
        desk.0.run_steps(3);
        desk
    }

    fn execute(&mut self, command: &Command) {
        self.0.state_mut().1.execute(command).unwrap();
    }

    fn has(&mut self, mark: &str) -> bool {
        self.0.state_mut().1.project().find(mark).is_ok()
    }

    fn last_step(&mut self) -> i64 {
        self.0.state_mut().1.project().document().last_step()
    }

    fn colored(&mut self, change: Change) -> Vec<Id> {
        let all = self.editor().history.colored();
        (all.filter(|it| it.1 == change_color(change)).map(|it| it.0)).collect()
    }
}

#[test]
fn a_step_is_previewed_in_colour_and_nothing_is_written() {
    let mut desk = Desk::with_history();
    desk.click(&format!("Step {NORTH}"));
    assert!(desk.has("north") && !desk.has("south"));
    assert_eq!(desk.param("Thin", "thickness"), 0.1);
    let north = desk.id("north");
    assert_eq!(desk.colored(Change::Added), [north]);
    assert_eq!(desk.click("Since then").colored(Change::Removed), [north]);

    desk.click("Undo");
    let refusal = desk.editor().session.refusal.take();
    assert_eq!(refusal.map(|it| it.code()), Some(Code::READ_ONLY));
    desk.click("Back to the present");
    assert!(!desk.has("north") && desk.has("south"));
    assert_eq!(desk.editor().history.colored().count(), 0);
    assert_eq!(desk.last_step(), DOOR + 2);
}

#[test]
fn a_changed_type_colours_its_elements() {
    let mut desk = Desk::with_history();
    desk.click(&format!("Step {}", DOOR + 1));
    let mut expected = ["Thin", "north", "south"].map(|mark| desk.id(mark));
    expected.sort();
    assert_eq!(desk.colored(Change::Changed), expected);
}

#[test]
fn a_step_is_named_branched_and_rolled_back_to() {
    let (mut desk, folder) = (Desk::with_history(), tempfile::tempdir().unwrap());
    desk.click(&format!("Step {DOOR}"))
        .fill("Version name", "Tender")
        .click("Tender");
    assert_eq!(desk.editor().history.chosen, Some(Moment::from("Tender")));

    let (path, (editor, engine, ..)) = (folder.path().join("tender.corbel"), desk.0.state_mut());
    tasks::files::run(editor, &mut engine.project_mut(), FileTask::Branch, &path);
    assert_eq!(Document::open(&path).unwrap().last_step(), DOOR);

    desk.click("Roll back");
    assert!(desk.has("north") && desk.editor().history.chosen.is_none());
    assert_eq!(desk.param("Thin", "thickness"), 0.1);
    assert!(!desk.click("Undo").has("north"));
}

#[test]
fn one_click_explains_the_selection_and_leads_to_its_causes() {
    let mut desk = Desk::selecting(&["way"]);
    desk.click("Explain")
        .click_a(Role::Label, "hosted by wall south");
    let south = desk.id("south");
    assert_eq!(desk.editor().session.selection, [south].into());
    desk.click_a(Role::Label, &format!("Step {}", DOOR - 1));
    assert_eq!(desk.colored(Change::Added), [south]);
}

#[test]
fn an_explanation_is_in_the_units_that_are_shown() {
    let mut desk = Desk::selecting(&["south"]);
    desk.execute(&Command::set("south").with("end", [6.096, 0.0]));
    desk.editor().session.units = Units::Imperial;
    let expected = format!("end = (20' 0\", 0\"), since step {}", DOOR + 1);
    desk.click("Explain").0.get_by_label(&expected);
}
