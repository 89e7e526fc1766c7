//! Rooms are named as they are placed, and anything is renamed and renumbered later.

use bevy_egui::egui::{self, Key};
use corbel_authoring::{Action, Event};
use egui_kittest::kittest::Queryable;

use super::Desk;

impl Desk {
    /// Clicks with the room tool in the middle of the view.
    fn place_room(&mut self) -> &mut Self {
        let (editor, engine, ..) = self.0.state_mut();
        let project = &mut engine.project_mut();
        let mut tools = project.view().tools().iter().copied();
        let (kind, tool) = tools.find(|it| it.0 == "room").unwrap();
        if editor.session.action().is_none() {
            editor.session.start(project, Action::Place(kind, tool));
        }
        let middle = crate::pixels::to_pixel(editor.viewport.area.center());
        for event in [Event::Move(middle), Event::Press, Event::Release] {
            editor.handle(project, event);
        }
        self.0.run_steps(4);
        self
    }

    fn answer(&mut self, text: &str, keys: &[Key]) -> &mut Self {
        self.0.event(egui::Event::Text(text.into()));
        self.0.run_steps(2);
        for &key in keys {
            self.0.key_press(key);
            self.0.run_steps(3);
        }
        self
    }

    /// The number and name of each room that is stored.
    fn rooms(&mut self) -> Vec<String> {
        let (editor, engine, ..) = self.0.state_mut();
        editor.session.cancel(&mut engine.project_mut());
        let project = engine.project();
        let mut all = Vec::from_iter(project.of_kind("room").map(|id| {
            let params = project.record(id).unwrap().params;
            let words = ["number", "name"].map(|it| params.get(it)?.as_str());
            Vec::from_iter(words.into_iter().flatten()).join(" ")
        }));
        all.sort();
        all
    }

    fn ask_for(&mut self, action: &str) -> &mut Self {
        let (editor, engine, _, actions) = self.0.state_mut();
        (actions.get(action).unwrap()).perform(editor, &mut engine.project_mut());
        self.0.run_steps(4);
        self
    }
}

#[test]
fn rooms_are_named_one_after_another_and_each_is_one_step() {
    let mut desk = Desk::selecting(&[]);
    desk.place_room().answer("Snug", &[Key::Enter]);
    desk.place_room()
        .answer("kit", &[Key::ArrowDown, Key::Enter]);
    desk.place_room().answer("Oops", &[Key::Escape]);
    desk.place_room().click("Snug");
    assert!(desk.editor().session.action().is_some());
    assert_eq!(desk.rooms(), ["001 Snug", "002 Kitchen", "003", "004 Snug"]);
    assert_eq!(desk.ask_for("edit.undo").rooms().len(), 3);
}

#[test]
fn the_selection_is_renamed_unless_that_is_called_off() {
    let mut desk = Desk::selecting(&["north", "south"]);
    let both = |desk: &mut Desk| ["north", "south"].map(|it| desk.param(it, "name"));
    desk.ask_for("edit.rename")
        .answer("Party wall", &[Key::Enter]);
    assert_eq!(both(&mut desk), ["Party wall"; 2]);
    desk.ask_for("edit.rename").answer("Other", &[Key::Escape]);
    assert_eq!(both(&mut desk), ["Party wall"; 2]);
    desk.ask_for("edit.rename").answer("Flank", &[Key::Enter]);
    assert_eq!(both(&mut desk), ["Flank"; 2]);
}

#[test]
fn a_repeated_room_number_is_told_and_mended() {
    let mut desk = Desk::selecting(&[]);
    desk.after(
        r#"{"op":"create","kind":"room","params":{"level":"Ground","at":[4,1],"number":"101","name":"East"}}
           {"op":"create","kind":"room","params":{"level":"Ground","at":[1,1],"number":"101","name":"West"}}"#,
    );
    (desk.0.get_by_label_contains("2 rooms have the number 101")).click();
    desk.0.run_steps(3);
    assert_eq!(desk.click("Renumber").rooms(), ["101 West", "102 East"]);
    assert!(desk.0.query_by_label_contains("have the number").is_none());
    let way = desk.id("way");
    assert_eq!(desk.ask_for("edit.renumber_level").id("D01"), way);
}
