//! A door opens toward the y axis of its placement, and its hand is the side of its hinges for
//! someone who looks that way.

use corbel::prelude::*;
use serde_json::json;

use super::{
    reader::Parsed,
    round_trip::{assert_same, imported, replaced},
};
use crate::{site::*, survey::create};

fn door(mark: &str, position: f64) -> Command {
    create(
        "door",
        mark,
        json!({"type": "single", "host": "w", "position": position}),
    )
}

/// Doors of 1 m in a wall along x, with their middles at 2, 4, 6 and 8.
fn four_hands() -> Site {
    Site::with([
        wall("w", [0.0, 0.0], [10.0, 0.0]),
        door("a", 0.2),
        door("b", 0.4).with("mirrored", true),
        door("c", 0.6).with("flipped", true),
        door("d", 0.8).with("flipped", true).with("mirrored", true),
    ])
}

/// The x of each one's hinges, and the y toward which it opens.
const FOUR_HINGES: [[f64; 2]; 4] = [[1.5, 1.0], [4.5, 1.0], [6.5, -1.0], [7.5, -1.0]];

/// The same as a file tells them, in the order of x.
fn hinges(site: &mut Site) -> Vec<[f64; 2]> {
    let ifc = Parsed::of(site);
    let hinge = |door: &str| {
        let operation = ifc.at(ifc.type_of(ifc.at(door, 7).trim_matches('\'')), 10);
        let along = match operation {
            ".SINGLE_SWING_LEFT." => 0.0,
            ".SINGLE_SWING_RIGHT." => ifc.at(door, 9).parse().unwrap(),
            other => panic!("{other}"),
        };
        let frame = ifc.frame(ifc.at(door, 5));
        [
            frame.transform_point3(DVec3::X * along).x,
            frame.matrix3.y_axis.y,
        ]
    };
    let mut all = Vec::from_iter(ifc.all("IFCDOOR").map(hinge));
    all.sort_by(|a, b| a[0].total_cmp(&b[0]));
    all
}

#[test]
fn a_door_s_hinges_and_swing_are_written_and_read() {
    let mut site = four_hands();
    assert_eq!(hinges(&mut site), FOUR_HINGES);
    let ifc = site.exported_text("ifc");
    assert_same(&mut imported(&ifc), &mut site);

    let mut foreign = imported(&ifc.replace("'Corbel'", "'Other'"));
    assert_eq!(hinges(&mut foreign), FOUR_HINGES);
    for mark in ["a", "b", "c", "d"] {
        let (before, id) = (site.element(mark), site.id(mark).to_string());
        for name in ["flipped", "mirrored"] {
            assert_eq!(foreign.param(&id, name), site.param(mark, name), "{mark}");
        }
        assert_eq!(foreign.element(&id).bounds, before.bounds);
    }
}

#[test]
fn a_hand_that_was_changed_elsewhere_is_taken() {
    for (old, new, is_mirrored) in [
        ("LEFT", "RIGHT", json!(true)),
        ("RIGHT", "LEFT", Value::Null),
    ] {
        let mut site = four_hands();
        let [old, new] = [old, new].map(|it| format!(".SINGLE_SWING_{it}."));
        let mut back = imported(&replaced(&site.exported_text("ifc"), &old, &new));
        for mark in ["a", "b", "c", "d"] {
            assert_eq!(
                back.param(&site.id(mark).to_string(), "mirrored"),
                is_mirrored
            );
        }
    }
}

#[test]
fn a_door_s_operation_is_that_of_its_plan_or_a_finer_one_of_its_own() {
    let folding = json!({"IFC": {"OperationType": "FOLDING_TO_LEFT"}});
    let swinging = json!({"width": 1, "height": 2, "operation": "single"});
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [20.0, 0.0]),
        create("door_type", "swinging", swinging),
        door("pair", 0.1).with("width", 1.8),
        door("wide", 0.3).with("width", 3),
        door("folding", 0.5)
            .with("properties", folding.clone())
            .with("mirrored", true),
        door("overruled", 0.7)
            .with("properties", folding)
            .with("type", "swinging"),
    ]);
    let mut foreign = imported(&site.exported_text("ifc").replace("'Corbel'", "'Other'"));
    for ifc in [Parsed::of(&mut site), Parsed::of(&mut foreign)] {
        let words = ["pair", "wide", "folding", "overruled"].map(|it| ifc.at(ifc.type_of(it), 10));
        let wanted = [
            ".DOUBLE_DOOR_SINGLE_SWING.",
            ".DOUBLE_DOOR_SLIDING.",
            ".FOLDING_TO_RIGHT.",
            ".SINGLE_SWING_LEFT.",
        ];
        assert_eq!(words, wanted);
    }
}

#[test]
fn a_door_has_an_opening_in_each_of_the_stacked_walls_that_it_passes_through() {
    let mut site = Site::with([
        wall("plinth", [0.0, 0.0], [5.0, 0.0]).with("height", 0.6),
        wall("w", [0.0, 0.0], [5.0, 0.0]).with("base_offset", 0.6),
        door("a", 0.5).with("sill_height", 0),
    ]);
    let ifc = Parsed::of(&mut site);
    let counts = ["IFCRELVOIDSELEMENT", "IFCRELFILLSELEMENT"].map(|it| ifc.all(it).count());
    assert_eq!(counts, [2, 1]);
    let areas = ["GrossSideArea", "NetSideArea"].map(|it| ifc.quantity("plinth", "Wall", it));
    assert_eq!(areas, [3.0, 2.4]);

    let text = site.exported_text("ifc");
    assert_same(&mut imported(&text), &mut site);
    let mut foreign = imported(&text.replace("'Corbel'", "'Other'"));
    let walls = ["plinth", "w"].map(|it| site.id(it).to_string());
    assert_near(
        foreign.volume(&[&walls[0], &walls[1]]),
        (5.0 * 3.6 - 2.0) * 0.2,
    );
    assert_eq!(foreign.0.project().of_kind("door").count(), 1);
}

#[test]
fn no_hand_is_made_up_for_an_imported_door_that_had_none() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [10.0, 0.0]), door("a", 0.2)]);
    let ifc = site.exported_text("ifc").replace("'Corbel'", "'Other'");
    let ifc = Parsed::of(&mut imported(&replaced(
        &ifc,
        "SINGLE_SWING_LEFT",
        "NOTDEFINED",
    )));
    assert_eq!(ifc.at(ifc.type_of("a"), 10), ".NOTDEFINED.");
}
