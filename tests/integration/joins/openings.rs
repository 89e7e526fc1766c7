//! Openings that pass through stacked walls, and openings that overlap.

use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{
    curved_walls::{apse, assert_about},
    site::*,
    survey::create,
};

const OVERLAP: Code = Code::new("openings_overlap");

/// A wall on the x axis, between two elevations.
fn course(mark: &str, [from, to]: [f64; 2], [bottom, top]: [f64; 2]) -> Command {
    let wall = wall(mark, [from, 0.0], [to, 0.0]);
    wall.with("base_offset", bottom)
        .with("height", top - bottom)
}

fn door(host: &str) -> Command {
    let params = json!({"type": "single", "host": host, "position": 0.5, "sill_height": 0});
    create("door", "d", params)
}

#[test]
fn a_door_passes_through_a_plinth_of_any_type_and_direction() {
    for host in ["plinth", "above"] {
        for (kind, thickness, offset) in
            [("plain", 0.2, 0.0), ("thick", 0.4, 0.1), ("thin", 0.1, 0.0)]
        {
            let plinth = course("plinth", [5.0, 0.0], [0.0, 0.5]).with("type", kind);
            let upper = course("above", [0.0, 5.0], [0.5, 3.0]);
            let mut site = Site::with([plinth.with("offset", offset), upper, door(host)]);
            assert_near(site.volume(&["plinth"]), 4.0 * 0.5 * thickness);
            assert_near(site.volume(&["above"]), (5.0 * 2.5 - 1.5) * 0.2);
            assert_near(site.element("d").quantities["area"], 2.0);
            site.assert_fast_and_agreed("plinth");
        }
    }
}

#[test]
fn a_window_passes_into_the_storey_above_and_through_walls_side_by_side() {
    let above = |mark, ends| course(mark, ends, [0.0, 1.0]).with("level", "upper");
    let tall = window("n", "below", 0.5)
        .with("sill_height", 2)
        .with("height", 3);
    let mut site = Site::with([
        course("below", [0.0, 6.0], [0.0, 3.0]),
        course("top", [0.0, 6.0], [4.0, 6.0]),
        above("left", [0.0, 2.75]),
    ]);
    site.refuse(tall.clone(), Code::DOES_NOT_FIT);
    site.run(above("right", [6.0, 2.75]));
    site.run(tall);
    for (mark, area) in [
        ("below", 17.0),
        ("left", 2.5),
        ("right", 2.5),
        ("top", 11.0),
    ] {
        assert_near(site.volume(&[mark]), area * 0.2);
    }
}

#[test]
fn the_holes_follow_the_door_and_both_walls() {
    let mut site = Site::with([
        course("plinth", [0.0, 5.0], [0.0, 0.5]),
        course("above", [0.0, 5.0], [0.5, 3.0]),
        wall("lining", [0.0, 0.2], [5.0, 0.2]).with("height", 0.5),
        door("above"),
    ]);
    assert_near(site.volume(&["lining"]), 0.5);
    let misfit = vec![Code::DOES_NOT_FIT];
    for (command, plinth, upper, codes) in [
        (Command::set("d").with("width", 2), 0.3, 1.9, vec![]),
        (Command::set("d").with("sill_height", 0.5), 0.5, 2.1, vec![]),
        (
            Command::set("plinth").with("type", "thin"),
            0.2,
            2.2,
            vec![],
        ),
        (
            Command::set("plinth").with("height", 0.4),
            0.4,
            2.5,
            misfit.clone(),
        ),
        (
            Command::move_by(["plinth"], dvec2(0.0, -1.0)),
            0.5,
            2.5,
            misfit.clone(),
        ),
        (
            Command::move_by(["above"], dvec2(0.0, -1.0)),
            0.5,
            2.5,
            misfit,
        ),
    ] {
        site.run(command);
        assert_near(site.volume(&["plinth"]), plinth);
        assert_near(site.volume(&["above"]), upper);
        assert_eq!(site.diagnostics("d"), codes);
        site.run(Command::undo());
        assert_near(site.volume(&["plinth", "above"]), 0.4 + 2.2);
    }
    site.run(Command::delete(["d"]));
    assert_near(site.volume(&["plinth", "above"]), 3.0);
}

#[test]
fn a_door_passes_through_stacked_arcs() {
    let mut whole = Site::with([apse(), door("apse")]);
    let plinth = wall("plinth", [-5.0, 0.0], [5.0, 0.0]).with("through", [3, 4]);
    let upper = apse().with("base_offset", 1).with("height", 2);
    let mut site = Site::with([plinth.with("height", 1), upper, door("apse")]);
    assert_about(site.volume(&["plinth", "apse"]), whole.volume(&["apse"]));
}

#[test]
fn openings_that_overlap_are_warned_of_until_they_are_parted() {
    let mut site = Site::with([
        course("w", [0.0, 5.0], [0.0, 3.0]),
        door("w"),
        window("n", "w", 0.6),
    ]);
    assert_eq!(["d", "n"].map(|it| site.diagnostics(it)), [[OVERLAP]; 2]);
    assert!((site.report().diagnostics.iter()).any(|it| it.message.contains("<d>")));
    for parting in [
        // Those that only touch do not overlap.
        Command::set("n").with("position", 0.7),
        Command::set("n").with("sill_height", 2),
        Command::set("w").with("end", [10, 0]),
        Command::delete(["d"]),
    ] {
        site.run(parting);
        assert_eq!(site.report().diagnostics, []);
        site.run(Command::undo());
        assert_eq!(site.diagnostics("d"), [OVERLAP]);
    }
}

#[test]
fn overlaps_go_by_outlines_and_count_across_stacked_walls() {
    let half = |mark, host, outline: Value| {
        let params = json!({"host": host, "position": 0.5, "width": 1, "height": 2});
        (create("opening", mark, params).with("sill_height", 0)).with("outline", outline)
    };
    let mut site = Site::with([
        course("plinth", [5.0, 0.0], [0.0, 1.0]),
        course("above", [0.0, 5.0], [1.0, 3.0]),
        half("a", "above", json!([[0, 0], [1, 0], [0, 1]])),
        half("b", "plinth", json!([[0, 0], [1, 1], [0, 1]])),
    ]);
    assert_eq!(site.report().diagnostics, []);
    site.run(Command::set("b").with("host", "above"));
    assert_eq!(site.diagnostics("a"), [OVERLAP]);
    site.run(
        Command::set("b")
            .with("host", "plinth")
            .with("outline", Value::Null),
    );
    assert_eq!(site.diagnostics("a"), [OVERLAP]);
}
