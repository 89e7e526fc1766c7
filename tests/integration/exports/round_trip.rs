//! An export, imported again: as it was written, and after another program has changed it.

use corbel::prelude::*;
use serde_json::json;

use super::{AWKWARD, empty, house};
use crate::site::*;

/// The two have the same elements, but for where they came from.
#[track_caller]
pub(super) fn assert_same(back: &mut Site, original: &mut Site) {
    let [back, original] = [back, original].map(|site| {
        let mut elements = site.report().elements;
        elements.iter_mut().for_each(|it| it.source = None);
        elements
    });
    let stray = back.iter().find(|it| !original.contains(it));
    assert_eq!(
        (stray, original.iter().find(|it| !back.contains(it))),
        (None, None)
    );
}

pub(super) fn imported(ifc: &str) -> Site {
    let mut site = empty();
    site.take_in(ifc);
    site.assert_sound();
    site
}

#[track_caller]
pub(super) fn replaced(ifc: &str, old: &str, new: &str) -> String {
    assert!(ifc.contains(old), "the file has no {old}");
    ifc.replace(old, new)
}

#[test]
fn the_house_comes_back_whole_and_a_second_import_changes_nothing() {
    let mut site = house();
    let ifc = site.exported_text("ifc");
    let mut back = imported(&ifc);
    assert_same(&mut back, &mut site);
    back.take_in(&ifc);
    assert_same(&mut back, &mut site);
    assert_same(&mut imported(&back.exported_text("ifc")), &mut site);
}

#[test]
fn a_room_is_a_space_named_by_its_number_and_comes_back_enclosed_or_not() {
    let mut site = Site::room();
    let hall = crate::rooms::room("hall", [1.0, 1.0]).with("name", "Hall");
    site.run(hall.with("number", "G01"));
    site.run(crate::rooms::room("yard", [9.0, 1.0]));
    let ifc = site.exported_text("ifc");
    assert_eq!(ifc.matches("IFCSPACE(").count(), 1);
    assert_same(&mut imported(&ifc), &mut site);

    let mut back = imported(&replaced(
        &replaced(&ifc, "'G01'", "'G02'"),
        "'Hall'",
        "'Lobby'",
    ));
    let labels = ["number", "name"].map(|it| back.param("hall", it));
    assert_eq!(labels, ["G02", "Lobby"]);
}

#[test]
fn awkward_text_and_elements_that_cannot_be_built_come_back() {
    let properties = json!({
        AWKWARD: {AWKWARD: AWKWARD, "long": "é".repeat(9000), "empty": "", "whole": 7, "tiny": 1.5e-20},
        "Pset_WallCommon": {"Reference": "mine", "IsExternal": true, "ThermalTransmittance": 0.25},
        "Pset_BeamCommon": {"Slope": 0.5},
        "IFC": {"Description": AWKWARD, "PredefinedType": "PARAPET"},
        "Corbel": {"Element": "not the exporter's"},
        "Qto_WallBaseQuantities": {"Length": 1.0},
    });
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0])
            .with("name", AWKWARD)
            .with("properties", properties.clone()),
        Command::set("plain")
            .with("name", AWKWARD)
            .with("properties", properties.clone()),
        Command::set("ground")
            .with("name", AWKWARD)
            .with("properties", properties),
        window("lost", "w", 0.5),
        Command::set("w").with("height", 1.0),
    ]);
    let ifc = site.exported_text("ifc");
    assert!(ifc.is_ascii());
    assert_same(&mut imported(&ifc), &mut site);
}

#[test]
fn renumbering_and_reprinting_changes_nothing() {
    let mut site = Site::room();
    let ifc = site
        .exported_text("ifc")
        .replace('#', "#10")
        .replace("),", " ) ,");
    let ifc = replaced(&ifc, "(6.,4.,0.", "(6.0000000000001,0.4E1,-0.");
    assert_same(&mut imported(&ifc), &mut site);
}

#[test]
fn names_and_properties_that_were_changed_elsewhere_are_taken() {
    let mut site = Site::room();
    site.run(Command::set("east").with("properties", json!({"Fire": {"Rating": "F30"}})));
    let ifc = replaced(&site.exported_text("ifc"), "'F30'", "'F90'");
    let mut back = imported(&replaced(&ifc, "$,'east',$,$,", "$,'Gable','Brick',$,"));
    let properties = json!({"Fire": {"Rating": "F90"}, "IFC": {"Description": "Brick"}});
    site.run(
        Command::set("east")
            .with("name", "Gable")
            .with("properties", properties),
    );
    assert_same(&mut back, &mut site);
}

#[test]
fn a_wall_that_was_moved_elsewhere_is_read_by_its_geometry() {
    let mut site = Site::room();
    site.run(wall("free", [1.0, 1.25], [4.0, 1.25]));
    site.run(window("n", "free", 0.5));
    let ifc = replaced(
        &site.exported_text("ifc"),
        "((1.,1.25,0.))",
        "((1.,2.25,0.))",
    );
    let mut back = imported(&ifc);
    let [wall, window] =
        ["free", "n"].map(|it| back.0.project().element_report(site.id(it)).unwrap());
    assert_eq!(
        (&*wall.kind, wall.bounds),
        ("wall", Some([[1.0, 2.15, 0.0], [4.0, 2.35, 3.0]]))
    );
    assert_eq!(wall.params["type"], json!(site.id("plain")));
    assert_near(wall.volume.unwrap(), (3.0 * 3.0 - 1.0) * 0.2);
    assert_eq!(window.params["host"], json!(wall.id));
    assert_eq!(
        back.param("floor", "boundary"),
        site.param("floor", "boundary")
    );
    assert_eq!(back.report().diagnostics, []);
}

#[test]
fn a_wall_that_is_read_by_its_geometry_still_joins_those_that_are_not() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    let ifc = replaced(&site.exported_text("ifc"), "((3.,0.,0.9))", "((2.,0.,0.9))");
    let mut back = imported(&ifc);
    for mark in ["south", "east", "west", "floor"] {
        let before = site.element(mark);
        let after = back.0.project().element_report(before.id).unwrap();
        assert_eq!(
            (after.volume, after.bounds),
            (before.volume, before.bounds),
            "{mark}"
        );
    }
    assert_eq!(back.param("east", "start"), json!([6.0, 0.0]));
    back.run(Command::move_by(["east"], dvec2(1.0, 0.0)));
    let south = back.0.project().element_report(site.id("south")).unwrap();
    assert_eq!(south.params["end"], json!([7.0, 0.0]));
}

#[test]
fn no_corner_opens_beside_a_wall_that_cannot_be_read_as_it_was_drawn() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    site.run(floor("ceiling", json!([[-1, 0], [7, 0], [7, 2], [-1, 2]])).with("level", "upper"));
    site.run(Command::cut("ceiling", ["south"]));
    let ifc = replaced(&site.exported_text("ifc"), "((3.,0.,0.9))", "((2.,0.,0.9))");
    let mut back = imported(&ifc);
    for mark in ["south", "east", "north", "west"] {
        let after = back.0.project().element_report(site.id(mark)).unwrap();
        assert_near(after.volume.unwrap(), site.volume(&[mark]));
    }
}

#[test]
fn a_window_that_was_deleted_elsewhere_leaves_its_hole() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0]), window("n", "w", 0.5)]);
    let ifc = site.exported_text("ifc");
    let kept = Vec::from_iter(ifc.lines().filter(|line| !line.contains("=IFCWINDOW(")));
    let mut back = imported(&kept.join("\n"));
    let project = back.0.project();
    assert_eq!(
        ["window", "opening"].map(|it| project.of_kind(it).count()),
        [0, 1]
    );
    assert_near(
        project
            .element_report(site.id("w"))
            .unwrap()
            .volume
            .unwrap(),
        2.8,
    );
}

#[test]
fn a_record_that_was_altered_is_not_believed() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]);
    let ifc = replaced(&site.exported_text("ifc"), "[5.0,0.0]", "[9.0,0.0]");
    let wall = imported(&ifc)
        .0
        .project()
        .element_report(site.id("w"))
        .unwrap();
    assert_near(wall.volume.unwrap(), 3.0);
}

#[test]
fn a_mark_that_is_taken_is_left_out() {
    let [mut ours, mut theirs] = [0.0, 2.0].map(|y| Site::with([wall("w", [0.0, y], [5.0, y])]));
    let own = ours.id("w");
    ours.take_in(&theirs.exported_text("ifc"));
    assert_eq!(
        (ours.id("w"), ours.0.project().of_kind("wall").count()),
        (own, 2)
    );
}

#[test]
fn the_seals_of_the_first_format_are_still_whole() {
    let mut back = imported(include_str!("../../formats/1.ifc"));
    assert_eq!(back.param("n", "host"), json!(back.id("w")));
    assert_eq!(
        back.param("plain", "materials"),
        json!({"body": back.id("brick")})
    );
    assert_eq!(
        back.param("w", "properties"),
        json!({"Fire": {"Rating": "F90"}})
    );
    assert_eq!(back.0.project().element_count(), 6);
}

#[test]
fn a_window_still_fills_an_opening_in_a_wall_that_a_feature_stands_in_for() {
    let edges = json!([{"of": "w", "edge": ["cap.end", "side.left"]}]);
    let bevel = json!({"body": "w", "edges": edges, "distance": 0.05});
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        window("n", "w", 0.5),
        crate::survey::create("chamfer", "bevel", bevel),
    ]);
    let ifc = site.exported_text("ifc");
    for class in ["IFCWALL(", "IFCRELVOIDSELEMENT(", "IFCRELFILLSELEMENT("] {
        assert_eq!(ifc.matches(class).count(), 1, "{class}");
    }
    assert_same(&mut imported(&ifc), &mut site);
}

#[test]
fn a_curved_layered_wall_is_swept_on_a_true_axis_and_comes_back() {
    let mut site = Site::with([
        crate::layered_walls::cavity(),
        crate::curved_walls::apse().with("type", "cavity"),
        window("n", "apse", 0.3),
    ]);
    let ifc = site.exported_text("ifc");
    assert_eq!(ifc.matches("IFCMATERIALLAYER(").count(), 3 + 4);
    assert!(ifc.contains(".AXIS2.,.NEGATIVE.,0.15,"));
    assert!(ifc.contains("((0.,0.),(5.,-5.),(10.,0.))") && ifc.contains("IFCARCINDEX((1,2,3))"));
    assert!(!ifc.contains("IFCTRIANGULATEDFACESET"));
    assert_same(&mut imported(&ifc), &mut site);
}

#[test]
fn walls_under_a_roof_are_clipped_solids_and_come_back_attached() {
    let mut site = crate::attached_walls::cottage();
    site.run(crate::layered_walls::cavity());
    site.run(Command::set("east").with("type", "cavity"));
    let ifc = site.exported_text("ifc");
    assert_eq!(ifc.matches("'Clipping'").count(), 4);
    assert_same(&mut imported(&ifc), &mut site);
}

#[test]
fn a_wall_with_a_niche_keeps_its_type_name_and_properties_and_comes_back() {
    let mut site = Site::room();
    let properties = json!({"Fire": {"Rating": "EI30"}});
    site.run(
        Command::set("south")
            .with("name", "Front")
            .with("properties", properties),
    );
    let joints = site
        .exported_text("ifc")
        .matches("IFCRELCONNECTSPATH")
        .count();
    site.run(crate::modelling::rectangle(
        "outline",
        [1.0, 0.0],
        [2.0, 1.0],
    ));
    let niche = json!({"sketch": "outline", "depth": 2, "cut": "south"});
    site.run(crate::survey::create("extrude", "niche", niche));
    let file = super::reader::Parsed::of(&mut site);
    assert_eq!(file.at(file.product("south"), 2), "'Front'");
    assert_eq!(file.type_of("south"), file.type_of("north"));
    assert_eq!(file.set("south", "Fire").len(), 1);
    assert_near(file.quantity("south", "Wall", "Length"), 6.0);
    assert_near(file.quantity("south", "Wall", "GrossVolume"), 3.6);
    assert_near(file.quantity("south", "Wall", "NetVolume"), 3.4);
    let ifc = site.exported_text("ifc");
    assert_eq!(ifc.matches("IFCRELCONNECTSPATH").count(), joints);
    assert_same(&mut imported(&ifc), &mut site);
}
