//! Walls that reach up to a roof.

use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{
    curved_walls::{apse, assert_about},
    hand::Hand,
    layered_walls::cavity,
    site::*,
    survey::*,
};

const WALLS: [&str; 4] = ["south", "east", "north", "west"];

fn roof(boundary: Value, slopes: Value) -> Command {
    let params = json!({"type": "tiles", "level": "upper", "boundary": boundary, "slopes": slopes});
    Command::batch([
        create("roof_type", "tiles", json!({"thickness": 0.2})),
        create("roof", "roof", params),
    ])
}

fn attach(wall: &str) -> Command {
    Command::set(wall).with("roof", "roof")
}

/// The 6 x 4 room under a roof of 45 degrees that is tied to it, with gables to the east and west.
fn roofed() -> Site {
    let mut site = Site::room();
    let boundary = WALLS.map(|mark| json!({"wall": mark, "end": "start"}));
    site.run(roof(boundary.into(), json!([45, null, 45, null])));
    site
}

pub(crate) fn cottage() -> Site {
    let mut site = roofed();
    site.run(Command::batch(WALLS.map(attach)));
    site
}

/// What is under a gable of 45 degrees between the faces of a room this long and 4 m wide.
fn under_gable(length: f64, thickness: f64) -> f64 {
    let within = |out: f64| {
        let (long, wide) = (length + 2.0 * out, 4.0 + 2.0 * out);
        long * wide * (3.0 - out + wide / 4.0)
    };
    within(thickness / 2.0) - within(-thickness / 2.0)
}

#[test]
fn gables_and_eaves_follow_the_underside_as_it_changes() {
    let mut site = cottage();
    assert_near(site.volume(&WALLS), under_gable(6.0, 0.2));
    assert_near(site.element("east").quantities["height"], 5.0);
    site.assert_bounds("south", [[-0.1, -0.1, 0.0], [6.1, 0.1, 3.1]]);
    site.run(Command::move_by(["east"], dvec2(2.0, 0.0)));
    assert_near(site.volume(&WALLS), under_gable(8.0, 0.2));
    site.run(Command::set("upper").with("elevation", 2));
    assert_near(site.volume(&WALLS), under_gable(8.0, 0.2) - 24.0 * 0.2);
    site.run(Command::set("roof").with("slopes", [0, 0, 0, 0]));
    assert_near(site.volume(&WALLS), 24.0 * 0.2 * 2.0);
    // A shed that rises 4 m to the north is on average 2 m above its eaves.
    site.run(Command::set("roof").with("slopes", json!([45, null, null, null])));
    assert_near(site.volume(&WALLS), 24.0 * 0.2 * 4.0);
    site.assert_fast_and_agreed("east");
    site.run(Command::delete(["roof"]));
    assert_near(site.volume(&WALLS), 24.0 * 0.2 * 3.0);
}

#[test]
fn every_layer_follows() {
    let mut site = cottage();
    site.run(cavity());
    site.run(Command::batch(
        WALLS.map(|it| Command::set(it).with("type", "cavity")),
    ));
    assert_near(site.volume(&WALLS), under_gable(6.0, 0.3));
    site.assert_fast_and_agreed("west");
}

#[test]
fn a_gable_joins_eaves_walls_that_are_not_attached() {
    let mut site = roofed();
    site.run(attach("east"));
    // Its mitred ends reach past the eaves on the outside as far as they fall short on the inside.
    let gable = 0.2 * (12.0 + 4.0) - 0.2 * 0.1 * 0.1 / 3.0;
    assert_near(site.volume(&["east"]), gable);
    assert_near(site.volume(&["south"]), 3.6);
}

#[test]
fn a_wall_keeps_its_own_height_where_there_is_no_roof() {
    let mut site = roofed();
    site.run(Command::set("roof").with("overhang", 1));
    site.run(
        wall("w", [3.0, 1.0], [10.0, 1.0])
            .with("height", 2)
            .with("roof", "roof"),
    );
    site.run(Command::set("east").with("keep_overlaps", true));
    assert_near(site.volume(&["w"]), 0.2 * (4.0 * 4.0 + 3.0 * 2.0));
    site.run(Command::move_by(["w"], dvec2(9.0, 0.0)));
    assert_near(site.volume(&["w"]), 0.2 * 7.0 * 2.0);
    assert_eq!(site.diagnostics("w"), [Code::DOES_NOT_FIT]);
}

#[test]
fn an_arc_follows_a_slope() {
    let square = json!([[-6, -1], [6, -1], [6, 6], [-6, 6]]);
    let mut site = Site::with([
        roof(square, json!([45, null, null, null])),
        apse().with("roof", "roof"),
        wall("chord", [-5.0, 0.0], [5.0, 0.0]).with("roof", "roof"),
    ]);
    assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
    site.run(Command::delete(["chord"]));
    let moment = 2.0 / 3.0 * (5.1_f64.powi(3) - 4.9_f64.powi(3));
    assert_about(site.volume(&["apse"]), 4.0 * std::f64::consts::PI + moment);
}

#[test]
fn a_window_fits_a_gable_only_under_the_roof() {
    let mut site = cottage();
    site.run(window("n", "east", 0.5).with("sill_height", 3.4));
    assert_near(site.volume(&WALLS), under_gable(6.0, 0.2) - 0.2);
    site.refuse(Command::set("n").with("position", 0.4), Code::DOES_NOT_FIT);
    site.run(Command::set("roof").with("slopes", json!([40, null, 40, null])));
    assert_eq!(site.diagnostics("n"), [Code::DOES_NOT_FIT]);
}

#[test]
fn a_click_attaches_a_wall_and_its_top_handle_frees_it() {
    let mut hand = Hand::over(roofed());
    hand.tool("To roof").click(6.0, 1.0);
    assert_near(hand.site.element("east").quantities["height"], 5.0);
    hand.site.drag("east", 2, [0.0, 0.0, -1.0]);
    assert_eq!(hand.site.param("east", "roof"), Value::Null);
    assert_near(hand.site.element("east").quantities["height"], 4.0);
}

/// A roof of 45 degrees from one x to another, whose ridge runs north and south.
fn gable(mark: &str, [from, to]: [f64; 2]) -> Command {
    let boundary = [[from, 0.0], [to, 0.0], [to, 4.0], [from, 4.0]];
    let params = json!({"type": "tiles", "level": "upper", "boundary": boundary, "overhang": 0.4});
    create("roof", mark, params).with("slopes", json!([null, 45, null, 45]))
}

/// The wall `w`, 10 m long, under the gables `big`, 6 m wide, and `small`.
fn two_gables() -> Site {
    Site::with([
        create("roof_type", "tiles", json!({"thickness": 0.2})),
        gable("big", [0.0, 6.0]),
        gable("small", [6.0, 10.0]),
        wall("w", [0.0, 0.0], [10.0, 0.0]),
    ])
}

#[test]
fn a_wall_rises_to_each_of_several_roofs() {
    let mut site = two_gables();
    site.run(attach("w").with("roof", "big").with("roofs", ["small"]));
    assert_near(site.volume(&["w"]), 0.2 * (30.0 + 9.0 + 4.0));
    assert_near(site.element("w").quantities["height"], 6.0);
    site.assert_fast_and_agreed("w");

    let high = window("n", "w", 0.8).with("sill_height", 3.4);
    site.run(high);
    site.run(Command::set("small").with("offset", -1));
    assert_eq!(site.diagnostics("n"), [Code::DOES_NOT_FIT]);
    assert_near(site.volume(&["w"]), 0.2 * (26.0 + 9.0 + 4.0));

    site.run(Command::move_by(["small"], dvec2(50.0, 0.0)));
    assert_eq!(site.diagnostics("w"), [Code::DOES_NOT_FIT]);
    site.run(Command::delete(["small"]));
    assert_eq!(site.param("w", "roofs"), Value::Null);
    // The plane of `big` goes on for half a metre.
    assert_near(site.volume(&["w"]), 0.2 * (30.0 + 9.0 - 0.125));
}

#[test]
fn where_two_roofs_cross_a_wall_stops_at_the_lower() {
    let mut site = two_gables();
    site.run(Command::move_by(["small"], dvec2(-2.0, 0.0)));
    site.run(Command::set("w").with("end", [8, 0]));
    for roofs in [["big", "small"], ["small", "big"]] {
        site.run(Command::set("w").with("roofs", roofs));
        // From x = 4 to 6, each gable has 2 m2, and they have 1 m2 in common.
        assert_near(site.volume(&["w"]), 0.2 * (24.0 + 7.0 + 1.0 + 2.0));
    }
}

#[test]
fn a_click_attaches_a_wall_to_all_the_roofs_over_it() {
    let mut site = two_gables();
    site.run(gable("over", [0.0, 10.0]).with("offset", 6));
    let mut hand = Hand::over(site);
    hand.tool("To roof").click(2.0, 0.0);
    let roofs = ["small", "big"].map(|it| hand.site.id(it));
    assert_eq!(hand.site.param("w", "roofs"), json!(roofs));
    assert_near(hand.site.volume(&["w"]), 0.2 * 43.0);
    hand.site.drag("w", 2, [0.0, 0.0, -1.0]);
    assert_near(hand.site.volume(&["w"]), 0.2 * 50.0);
}
