//! The properties panel shows what is in force, whatever the kind.

use bevy::app::App;
use bevy_egui::egui::accesskit::{Role, Toggled};
use corbel_drawings::DrawingsPlugin;
use corbel_elements::{ElementsPlugin, Level, Material};
use corbel_model::{Document, Relationship, Value};
use corbel_scene::{AddElement, Command, Contract, Element, Engine, Link, Script};
use egui_kittest::kittest::{NodeT, Queryable};
use serde_json::json;

use super::{Desk, PROJECT, harness};
use crate::state::{Editor, Files};

impl Desk {
    pub(super) fn after(&mut self, script: &str) -> &mut Self {
        let script = Script::parse(script).unwrap();
        self.0.state_mut().1.project_mut().run(&script).unwrap();
        self.0.run_steps(3);
        self
    }

    pub(super) fn look_at(&mut self, marks: &[&str]) -> &mut Self {
        self.editor().session.selection = marks.iter().map(|it| self.id(it)).collect();
        self.0.run_steps(3);
        self
    }

    fn reads(&self, label: &str) -> String {
        let field = self.0.get_by_role_and_label(Role::TextInput, label);
        field.value().unwrap()
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label(text).next().is_some()
    }
}

const LAYERED: &str = r#"{"op":"set","element":"Thin","params":{"layers":[{"thickness":0.1,"material":"Brick"},{"thickness":0.15}]}}"#;

#[test]
fn a_height_says_whether_it_is_from_the_type_or_the_top_level() {
    let mut desk = Desk::selecting(&["south"]);
    assert_eq!(desk.reads("Height"), "3 m");
    assert!(desk.says("from type"));
    desk.after(
        r#"{"op":"create","kind":"level","mark":"Up","params":{"elevation":2.7}}
           {"op":"set","element":"south","params":{"top_level":"Up","base_offset":-0.1}}"#,
    );
    assert_eq!(desk.reads("Height"), "2.8 m");
    assert!(desk.says("from top level") && !desk.says("from type"));
}

#[test]
fn a_sill_shows_its_default_and_goes_back_to_it() {
    let mut desk = Desk::selecting(&[]);
    desk.after(
        r#"{"op":"create","kind":"window_type","mark":"Pane","params":{"width":1,"height":1}}
           {"op":"create","kind":"window","mark":"w","params":{"type":"Pane","host":"north","position":0.5}}
           {"op":"set","element":"south","params":{"base_offset":0.2}}"#,
    );
    assert_eq!(desk.look_at(&["way"]).reads("Sill height"), "0.2 m");
    assert_eq!(desk.look_at(&["w"]).reads("Sill height"), "0.9 m");
    assert_eq!(
        desk.fill("Sill height", "1.1").param("w", "sill_height"),
        1.1
    );
    desk.click("Reset sill height to the default");
    assert_eq!(desk.param("w", "sill_height"), Value::Null);
    assert!(!desk.says("Flipped"), "the standard frame has no front");
}

#[test]
fn an_openings_place_is_a_length_along_each_ones_own_wall() {
    let mut desk = Desk::selecting(&["way"]);
    assert_eq!(desk.reads("Along wall"), "2.5 m");
    desk.after(
        r#"{"op":"set","element":"north","params":{"end":[10,4]}}
           {"op":"create","kind":"door","mark":"back","params":{"type":"Single","host":"north","position":0.5}}"#,
    );
    desk.look_at(&["way", "back"]).fill("Along wall", "2000mm");
    assert_eq!(
        ["way", "back"].map(|it| desk.param(it, "position")),
        [0.4, 0.2]
    );
    assert_eq!(desk.reads("Along wall"), "2 m");
    for (typed, cause) in [("7", "from 0 to 5 m, not 7 m"), ("far", "far")] {
        let refusal = desk
            .fill("Along wall", typed)
            .editor()
            .session
            .refusal
            .take();
        assert!(refusal.unwrap().to_string().contains(cause));
        assert_eq!(desk.param("back", "position"), 0.2);
    }
}

#[test]
fn a_flag_that_varies_is_half_ticked_and_a_click_sets_it_for_all() {
    let mut desk = Desk::selecting(&["north", "south"]);
    desk.after(r#"{"op":"set","element":"north","params":{"keep_overlaps":true}}"#);
    let tick = (desk.click("More").0).get_by_role_and_label(Role::CheckBox, "Keep overlaps");
    assert_eq!(tick.accesskit_node().toggled(), Some(Toggled::Mixed));
    desk.click_a(Role::CheckBox, "Keep overlaps");
    assert_eq!(
        ["north", "south"].map(|it| desk.param(it, "keep_overlaps")),
        [true; 2]
    );
}

#[test]
fn the_rest_is_folded_away_and_the_fold_stays_for_other_elements() {
    let mut desk = Desk::selecting(&["south"]);
    assert!(!desk.says("Start x"));
    assert_eq!(
        desk.click("More").look_at(&["north"]).reads("Start y"),
        "4 m"
    );
    assert!(desk.editor().files.preferences.is_unfolded("More"));
    assert!(!desk.says("Start host"));
}

#[test]
fn quantities_are_net_of_openings_and_add_up() {
    let mut desk = Desk::selecting(&["south"]);
    // 5 m by 3 m, less a door of 1 m by 2 m, and 0.1 m thick.
    assert!(["5 m", "13 m²", "1.3 m³"].iter().all(|it| desk.says(it)));
    desk.look_at(&["south", "north"]);
    assert!(
        ["10 m", "25.5 m²", "2.55 m³"]
            .iter()
            .all(|it| desk.says(it))
    );
}

#[test]
fn a_layered_wall_shows_its_build_up_which_leads_to_the_table() {
    let mut desk = Desk::selecting(&["south"]);
    assert!(!desk.says("Flip layers"));
    desk.after(LAYERED);
    assert!(
        ["0.25 m", "from layers", "Flip layers"]
            .iter()
            .all(|it| desk.says(it))
    );
    desk.click_a(Role::Image, "2 layers, Outside to Inside. Total 0.25 m");
    desk.fill("Thickness of layer 2", "200mm")
        .click("Move layer 2 up");
    let brick = desk.id("Brick");
    let layers = json!([{"thickness": 0.2}, {"thickness": 0.1, "material": brick}]);
    assert_eq!(desk.param("Thin", "layers"), layers);
    desk.choose("Material of layer 1", "Brick");
    assert_eq!(desk.param("Thin", "layers")[0]["material"], json!(brick));
}

#[test]
fn the_list_of_types_is_searched_and_selects_a_types_elements() {
    let mut desk = Desk::selecting(&[]);
    desk.click("Types").fill("Search", "THIN");
    assert!(!desk.says("Thick"));
    desk.click("Thin").0.get_by_label("used by 2").click();
    desk.0.run_steps(2);
    let walls = ["north", "south"].map(|it| desk.id(it));
    assert_eq!(desk.editor().session.selection, walls.into());
}

#[test]
fn no_element_of_the_sample_shows_none_and_each_declared_default_is_the_true_one() {
    let plugins = (ElementsPlugin, DrawingsPlugin);
    let mut engine = Engine::new(plugins, Document::in_memory().unwrap());
    let house = Script::parse(include_str!("../../../../examples/house.jsonl")).unwrap();
    engine.project_mut().run(&house).unwrap();
    let project = engine.project();
    let firsts = Vec::from_iter(project.kinds().filter_map(|(_, mut ids)| ids.next()));
    let mut desk = Desk(harness(Editor::new(Files::default()), engine));
    desk.editor().files.preferences.set_unfolded("More", true);
    let mut defaults = 0;
    for id in firsts {
        desk.editor().session.selection = [id].into();
        desk.0.run_steps(2);
        assert!(!desk.says("None"));
        let engine = &mut desk.0.state_mut().1;
        let measure = |engine: &mut Engine| {
            let it = engine.project().element_report(id).unwrap();
            (it.volume, it.bounds, it.quantities)
        };
        let (before, record) = (measure(engine), engine.project().record(id).unwrap());
        let params = engine
            .project()
            .schemas()
            .of(&record)
            .unwrap()
            .params()
            .to_vec();
        for param in params
            .iter()
            .filter(|it| !record.params.contains_key(it.name))
        {
            let needed = param.presentation.only_with;
            let applies =
                needed.is_empty() || needed.iter().any(|&it| record.params.contains_key(it));
            if applies && !param.presentation.default.is_null() {
                let set = Command::set(id).with(param.name, param.presentation.default.clone());
                engine.execute(&set).unwrap();
                assert_eq!(measure(engine), before, "{} {}", record.kind, param.name);
                defaults += 1;
            }
        }
    }
    assert!(defaults > 5);
}

/// It says nothing of how it is to be shown.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "lamp")]
struct Lamp {
    at: bevy::math::DVec2,
    #[param(relationship = Relationship::ON_LEVEL)]
    level: Link<Level>,
    reach: Option<f64>,
    is_dimmable: Option<bool>,
    shade: Option<Link<Material>>,
}

impl Element for Lamp {}

#[test]
fn a_plugins_kind_that_declares_nothing_gets_the_same_panel() {
    let lamps = |app: &mut App| _ = app.add_element::<Lamp>();
    let engine = Engine::new((ElementsPlugin, lamps), Document::in_memory().unwrap());
    let mut desk = Desk(harness(Editor::new(Files::default()), engine));
    desk.after(PROJECT)
        .after(r#"{"op":"create","kind":"lamp","mark":"l","params":{"level":"Ground","at":[1,2]}}"#)
        .look_at(&["l"]);
    assert!(!desk.says("At x"));
    desk.click_a(Role::CheckBox, "Is dimmable")
        .fill("Reach", "2");
    assert_eq!(desk.param("l", "is_dimmable"), true);
    desk.click("Reset reach to the default");
    assert_eq!(desk.param("l", "reach"), Value::Null);
    assert_eq!(desk.click("More").reads("At y"), "2 m");
}

#[test]
fn a_sheet_shows_what_it_takes_from_the_project() {
    let mut desk = Desk::selecting(&[]);
    desk.after(
        r#"{"op":"create","kind":"project","params":{"revision":"C"}}
           {"op":"create","kind":"sheet","mark":"s","params":{"size":"a3"}}"#,
    );
    assert_eq!(desk.look_at(&["s"]).reads("Revision"), "C");
    assert!(desk.says("from project"));
    assert_eq!(desk.fill("Revision", "D").param("s", "revision"), "D");
    assert!(!desk.says("from project"));
}

#[test]
fn the_air_of_a_room_is_not_added_to_the_volume_of_walls() {
    let mut desk = Desk::selecting(&[]);
    desk.after(
        r#"{"op":"create","kind":"wall","params":{"type":"Thin","level":"Ground","start":[0,0],"end":[0,4]}}
           {"op":"create","kind":"wall","params":{"type":"Thin","level":"Ground","start":[5,0],"end":[5,4]}}
           {"op":"create","kind":"room","mark":"r","params":{"level":"Ground","at":[2,2]}}"#,
    );
    assert!(desk.look_at(&["r"]).says("19.11 m²") && desk.says("Volume"));
    assert!(!desk.look_at(&["r", "north"]).says("Total volume"));
}
