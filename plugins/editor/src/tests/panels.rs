use bevy_egui::egui::{Event, accesskit::Role};
use corbel_model::Value;
use corbel_scene::Command;
use egui_kittest::kittest::Queryable;
use serde_json::json;

use super::Desk;
use crate::{state::FileTask, tasks};

#[test]
fn several_elements_are_overridden_reset_and_retyped_together() {
    let mut desk = Desk::selecting(&["north", "south"]);
    let both = |desk: &mut Desk, name| ["north", "south"].map(|mark| desk.param(mark, name));
    assert_eq!(both(desk.fill("Height", "2800mm"), "height"), [2.8; 2]);
    assert_eq!(
        both(desk.click("Undo"), "height"),
        [json!(2.5), Value::Null]
    );
    assert_eq!(
        both(desk.click("Reset height to the type's"), "height"),
        [(); 2].map(|()| Value::Null)
    );
    let thick = desk.id("Thick").to_string();
    assert_eq!(
        both(desk.choose("Type", "Thick"), "type"),
        [thick.as_str(); 2]
    );
}

#[test]
fn typing_a_height_frees_a_wall_from_its_top_level() {
    let mut desk = Desk::selecting(&["south"]);
    desk.click("Add a level").choose("Top level", "Level 1");
    assert!(desk.param("south", "top_level").is_string());
    assert_eq!(
        desk.fill("Height", "2.4").param("south", "top_level"),
        Value::Null
    );
}

#[test]
fn a_refusal_is_a_plain_sentence_and_changes_nothing() {
    let mut desk = Desk::selecting(&["way"]);
    desk.fill("Sill height", "1.5");
    desk.0.get_by_label(
        "Door way: it reaches 0.5 m above its wall; change its sill height or height.",
    );
    assert_eq!(desk.param("way", "sill_height"), Value::Null);
}

#[test]
fn imperial_display_changes_what_is_shown_and_what_a_bare_number_means() {
    let mut desk = Desk::selecting(&["north"]);
    desk.click("View").click("Units").click("Feet and inches");
    assert_eq!(
        desk.0
            .get_by_role_and_label(Role::TextInput, "Height")
            .value()
            .unwrap(),
        "8' 2 7/16\""
    );
    assert_eq!(desk.fill("Height", "10").param("north", "height"), 3.048);
}

#[test]
fn a_type_is_changed_given_a_material_and_duplicated() {
    let mut desk = Desk::selecting(&["south"]);
    desk.click("Edit type").editor().session.selection.clear();
    desk.fill("Thickness", "15cm").choose("Material", "Brick");
    assert_eq!(desk.param("Thin", "thickness"), 0.15);
    assert_eq!(
        desk.param("Thin", "materials"),
        json!({"body": desk.id("Brick")})
    );
    desk.click("Duplicate it")
        .click("Back to the list")
        .0
        .get_by_role_and_label(Role::Button, "Thin copy");
    desk.click("Joist").choose("Shape", "H");
    assert_eq!(desk.param("Joist", "profile")["shape"], "h");
    desk.click("Elements")
        .click("Materials")
        .click("Brick")
        .fill("Opacity", "0,5");
    assert_eq!(desk.param("Brick", "opacity"), 0.5);
}

#[test]
fn levels_are_added_raised_activated_and_hidden() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Add a level")
        .fill("Elevation of Level 1", "3.2")
        .click_a(Role::RadioButton, "Draw on Level 1");
    assert_eq!(desk.editor().viewport.work_plane, 3.2);
    let south = desk.click("Show or hide Ground").id("south");
    let (editor, engine, ..) = desk.0.state_mut();
    assert!(!editor.session.scope.shows(engine.project(), south));
}

#[test]
fn the_active_level_stays_so_when_it_is_raised_past_another() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Add a level").fill("Elevation of Ground", "10");
    assert_eq!(desk.editor().viewport.work_plane, 10.0);
}

#[test]
fn a_long_list_of_levels_follows_the_active_one() {
    let mut desk = Desk::selecting(&[]);
    for storey in 1..40 {
        let level = Command::create("level").with("name", format!("Storey {storey}"));
        let engine = &mut desk.0.state_mut().1;
        engine
            .execute(&level.with("elevation", 3 * storey))
            .unwrap();
    }
    for (storey, out_of_sight) in [(2, 38), (38, 20), (20, 2)] {
        let (editor, engine, ..) = desk.0.state_mut();
        let level = engine.project().storeys()[storey].id;
        editor.session.set_level(&mut engine.project_mut(), level);
        desk.0.run_steps(4);
        let is_listed = |it| (desk.0.query_by_label(&format!("Draw on Storey {it}"))).is_some();
        assert!(is_listed(storey) && !is_listed(out_of_sight), "{storey}");
    }
}

#[test]
fn the_tree_finds_and_selects_an_element() {
    let mut desk = Desk::selecting(&[]);
    desk.fill("Search", "thin NOR");
    assert!(desk.0.query_by_label("south").is_none());
    let north = desk.click("north").id("north");
    assert_eq!(desk.editor().session.selection, [north].into());
}

#[test]
fn a_diagnostic_selects_its_element() {
    let mut desk = Desk::selecting(&[]);
    desk.0
        .state_mut()
        .1
        .execute(&Command::set("Thin").with("height", 1))
        .unwrap();
    desk.click("Problems")
        .0
        .get_by_label_contains("Door way: it reaches 1 m above")
        .click();
    desk.0.run_steps(2);
    let way = desk.id("way");
    assert_eq!(desk.editor().session.selection, [way].into());
}

#[test]
fn a_tool_that_lacks_a_type_says_so_until_the_defaults_are_added() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Window")
        .0
        .get_by_label_contains("no window type yet");
    desk.click("File")
        .0
        .get_by_label_contains("Add default levels and types")
        .click();
    desk.0.run_steps(3);
    desk.click("Window")
        .0
        .get_by_label_contains("Window: Click a wall");
    assert_eq!(desk.0.state_mut().1.project().storeys().len(), 1);
}

#[test]
fn the_performance_window_adds_a_stress_grid() {
    let mut desk = Desk::selecting(&[]);
    desk.editor().windows.performance = true;
    desk.0.run_steps(3);
    desk.click_a(Role::CheckBox, "Check invariants after each command")
        .click("Add a stress grid");
    assert_eq!(
        desk.0.state_mut().1.project().of_kind("wall").count(),
        2 + 220
    );
    assert_eq!(desk.editor().session.refusal, None);
}

#[test]
fn a_saved_copy_opens_and_is_never_overwritten() {
    let (mut desk, folder) = (Desk::selecting(&[]), tempfile::tempdir().unwrap());
    let (editor, engine, ..) = desk.0.state_mut();
    for (task, name, is_refused) in [
        (FileTask::SaveCopy, "v1.2", false),
        (FileTask::New, "v1.2", true),
        (FileTask::Open, "v1.2.corbel", false),
    ] {
        tasks::files::run(
            editor,
            &mut engine.project_mut(),
            task,
            &folder.path().join(name),
        );
        assert_eq!(editor.session.refusal.is_some(), is_refused);
    }
    assert_eq!(
        editor.files.to_open.take().unwrap().ids(),
        engine.project().ids()
    );
}

#[test]
fn custom_properties_are_added_changed_and_removed_for_a_whole_selection() {
    let mut desk = Desk::selecting(&["north", "south"]);
    let both = |desk: &mut Desk| ["north", "south"].map(|mark| desk.param(mark, "properties"));
    desk.click("Custom properties");
    for (name, value) in [("Code", "007"), ("Layers", "2"), ("Sealed", "yes")] {
        desk.click("Add a property")
            .0
            .event(Event::Text(name.into()));
        desk.0.run_steps(3);
        desk.fill("Value", value);
    }
    let wanted = json!({"Custom": {"Code": "007", "Layers": 2, "Sealed": true}});
    assert_eq!(both(&mut desk), [wanted.clone(), wanted]);
    desk.fill("Code", "12")
        .click_a(Role::CheckBox, "Sealed")
        .click("Remove Layers");
    let wanted = json!({"Custom": {"Code": "12", "Sealed": false}});
    assert_eq!(both(&mut desk), [wanted.clone(), wanted]);
}

#[test]
fn the_site_is_made_when_it_is_first_asked_for() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Site…")
        .click("More")
        .fill("Mark", "plot")
        .fill("Latitude", "52,5");
    desk.editor().session.selection.clear();
    desk.0.run_steps(3);
    desk.click("Site…").fill("Longitude", "13.25");
    assert_eq!(
        ["latitude", "longitude"].map(|name| desk.param("plot", name)),
        [52.5, 13.25]
    );
}

#[test]
fn a_wall_is_clipped_from_its_panel() {
    let mut desk = Desk::selecting(&["north"]);
    desk.click("More")
        .click("Clips")
        .click("Add to Clips")
        .fill("Slope", "-20");
    let clips = desk.param("north", "clips");
    assert_eq!(clips, json!([{"slope": -20.0, "name": clips[0]["name"]}]));
}

#[test]
fn a_wall_type_gains_and_loses_layers_in_its_panel() {
    let mut desk = Desk::selecting(&["Thick"]);
    desk.click("Add a layer").click("Add a layer");
    let layers = json!([{"thickness": 0.4}, {"thickness": 0.05}]);
    assert_eq!(desk.param("Thick", "layers"), layers);
    assert!(desk.param("Thick", "thickness").is_null());
    desk.click("Remove layer 2").click("Remove layer 1");
    assert_eq!(desk.param("Thick", "thickness"), 0.4);
}

#[test]
fn a_wall_is_given_several_roofs_in_its_panel() {
    let mut desk = Desk::selecting(&["south"]);
    let roof = |mark, from: f64| {
        let boundary = [
            [from, -1.0],
            [from + 2.5, -1.0],
            [from + 2.5, 1.0],
            [from, 1.0],
        ];
        let roof = Command::create("roof").with_mark(mark).with("type", "Felt");
        let roof = roof.with("level", "Ground").with("offset", 4);
        roof.with("boundary", boundary).with("slopes", [0; 4])
    };
    let felt = Command::create("roof_type").with_mark("Felt");
    let commands = [
        felt.with("thickness", 0.2),
        roof("Left", 0.0),
        roof("Right", 2.5),
    ];
    let engine = &mut desk.0.state_mut().1;
    engine.project_mut().execute_all(commands).unwrap();
    desk.click("More")
        .click("More roofs")
        .choose("Add to More roofs", "Left");
    desk.choose("Add to More roofs", "Right");
    let roofs = ["Left", "Right"].map(|mark| desk.id(mark));
    assert_eq!(desk.param("south", "roofs"), json!(roofs));
}

#[test]
fn deleting_a_type_that_is_in_use_asks_first() {
    const BIN: &str = "Delete it and its elements";
    let count = |desk: &mut Desk, kind| desk.0.state_mut().1.project().of_kind(kind).count();
    let counts = |desk: &mut Desk| ["wall_type", "wall", "door"].map(|kind| count(desk, kind));
    let mut desk = Desk::selecting(&[]);
    desk.click("Types").click("Thin").click(BIN);
    desk.0.get_by_label("Delete Thin?");
    // Two walls, and the door in one of them.
    desk.0.get_by_label("3 elements go with it.");
    assert_eq!(counts(desk.click("Cancel")), [2, 2, 1]);
    assert_eq!(counts(desk.click(BIN).click("Delete them all")), [1, 0, 0]);
    assert_eq!(counts(desk.click("Thick").click(BIN)), [0, 0, 0]);
}
