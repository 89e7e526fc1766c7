//! The search for commands, and the form for the title block.

use bevy_egui::egui::{Key, accesskit::Role};
use corbel_elements::ProjectInfo;
use corbel_scene::{Command, Contract};
use egui_kittest::kittest::Queryable;

use super::Desk;

impl Desk {
    fn search(&mut self, text: &str) -> &mut Self {
        self.click("Search");
        (self.0.get_by_role_and_label(Role::TextInput, "Search for")).type_text(text);
        self.0.run_steps(3);
        self
    }

    fn press_in_search(&mut self, key: Key) -> &mut Self {
        self.0.key_press(key);
        self.0.run_steps(3);
        self
    }

    fn tool_found_by(&mut self, text: &str) -> Option<&'static str> {
        let editor = self.search(text).press_in_search(Key::Enter).editor();
        editor.session.action().map(|it| it.name())
    }
}

#[test]
fn a_tool_is_found_in_any_order_by_other_programs_words_and_despite_a_slip() {
    let mut desk = Desk::selecting(&["north"]);
    let defaults = corbel_elements::default_library().unwrap();
    desk.0.state_mut().1.execute(&defaults).unwrap();
    for (text, tool) in [
        ("wall", "Wall"),
        ("slab", "Floor"),
        ("ZONE", "Room"),
        ("wall curved", "Curved wall"),
        ("roof", "Hip roof"),
        ("roof hip", "Hip roof"),
        ("draw a beam", "Beam"),
        ("windwo", "Window"),
        ("doors", "Door"),
        ("col", "Column"),
    ] {
        assert_eq!(desk.tool_found_by(text), Some(tool), "{text}");
    }
}

#[test]
fn the_arrows_choose_and_escape_does_nothing() {
    let mut desk = Desk::selecting(&[]);
    desk.search("wall").press_in_search(Key::Escape);
    assert!(!desk.editor().windows.search && desk.editor().session.action().is_none());
    desk.search("wall").press_in_search(Key::ArrowDown);
    let tool = desk.press_in_search(Key::Enter).editor().session.action();
    assert_eq!(tool.map(|it| it.name()), Some("Wall rectangle"));
}

#[test]
fn what_is_not_available_says_why_and_enter_leaves_the_search_open() {
    let mut desk = Desk::selecting(&[]);
    desk.search("rotate").press_in_search(Key::Enter);
    assert!(desk.editor().windows.search);
    assert!(desk.0.query_all_by_label("Select something first").count() > 0);
    desk.0.get_by_label("R");
    desk.press_in_search(Key::Escape).search("qqq 厨");
    desk.press_in_search(Key::ArrowDown)
        .press_in_search(Key::Enter);
    desk.0.get_by_label_contains("Nothing has that name");
}

#[test]
fn the_search_goes_to_a_sheet_and_back_to_a_level() {
    let mut desk = Desk::selecting(&[]);
    let attic = Command::create("level")
        .with("name", "Attic")
        .with("elevation", 3);
    let sheet = |name| {
        Command::create("sheet")
            .with("size", "a3")
            .with("name", name)
    };
    let all = Command::batch([attic, sheet("Cover"), sheet("Details")]);
    let made = desk.0.state_mut().1.execute(&all).unwrap().created;

    let editor = desk
        .search("details layout")
        .press_in_search(Key::Enter)
        .editor();
    assert!(editor.drawings.is_open);
    assert_eq!(editor.drawings.drafting.shown(), Some(made[2]));

    desk.search("go to storey attic")
        .press_in_search(Key::Enter);
    let (editor, engine, ..) = desk.0.state_mut();
    assert!(!editor.drawings.is_open);
    assert_eq!(
        editor.session.scope.active(engine.project()).unwrap().id,
        made[0]
    );
}

#[test]
fn the_title_block_is_typed_into_one_element_and_a_new_sheet_follows_it() {
    let mut desk = Desk::selecting(&[]);
    desk.fill("Client", " The parish ").fill("Date", "May");
    let engine = &mut desk.0.state_mut().1;
    let project = engine.project();
    let infos = Vec::from_iter(project.of_kind(ProjectInfo::KIND));
    let info = project.get::<ProjectInfo>(infos[0]).unwrap();
    assert_eq!(
        (infos.len(), info.client.as_deref()),
        (1, Some("The parish"))
    );
    assert_eq!(info.date.as_deref(), Some("May"));

    let dated = Command::create("sheet")
        .with("size", "a3")
        .with("date", "April");
    engine.execute(&dated).unwrap();
    desk.click("Drawings").click("New sheet").click("A4");
    let (editor, engine, ..) = desk.0.state_mut();
    let added = engine
        .project()
        .record(editor.drawings.drafting.shown().unwrap());
    assert!(!added.unwrap().params.contains_key("date"));
}
