pub(crate) mod hosts;
mod undersides;

use corbel::{model::Code, prelude::*, scene::Appearance};
use glam::dvec2;
use serde_json::{Value, json};

use crate::site::*;

#[test]
fn a_wall_follows_its_top_level_and_keeps_its_height_when_that_goes() {
    let constrained = wall("a", [0.0, 0.0], [5.0, 0.0])
        .with("top_level", "upper")
        .with("base_offset", 0.5);
    let mut site = Site::with([constrained, Command::set("upper").with("elevation", 4.5)]);
    assert_eq!(
        site.element("a").bounds,
        Some([[0.0, -0.1, 0.5], [5.0, 0.1, 4.5]])
    );
    site.run(Command::set("upper").with("elevation", 0.25));
    assert_eq!(site.diagnostics("a"), [Code::INVALID_PARAMETER]);
    site.run(Command::undo());
    site.run(Command::delete(["upper"]));
    assert_eq!(
        (site.param("a", "top_level"), site.param("a", "height")),
        (Value::Null, json!(4.0))
    );
}

#[test]
fn a_window_and_a_door_fill_their_openings_with_two_parts_each() {
    let door = Command::create("door")
        .with_mark("way")
        .with("type", "single")
        .with("host", "a")
        .with("position", 0.2);
    let host = wall("a", [0.0, 0.0], [0.0, 5.0]).with("offset", 0.5);
    let mut site = Site::with([host, window("view", "a", 0.7), door]);
    assert_near(site.volume(&["a"]), 0.2 * (15.0 - 1.0 - 2.0));
    assert_eq!(
        site.element("view").bounds,
        Some([[-0.54, 3.0, 0.9], [-0.46, 4.0, 1.9]])
    );
    assert_eq!(
        site.element("way").bounds,
        Some([[-0.6, 0.5, 0.0], [-0.4, 1.5, 2.0]])
    );
    for (mark, slots) in [("view", ["frame", "glass"]), ("way", ["frame", "leaf"])] {
        let id = site.id(mark);
        let pieces = &site.0.project().get::<Body>(id).unwrap().pieces;
        assert!(pieces.iter().map(|piece| piece.slot).eq(slots));
    }
}

#[test]
fn a_window_that_stops_fitting_leaves_no_hole_and_comes_back() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [5.0, 0.0]), window("view", "a", 0.5)]);
    site.refuse(
        Command::set("view").with("sill_height", 2.5),
        Code::DOES_NOT_FIT,
    );
    site.run(Command::set("plain").with("height", 1));
    assert_eq!(site.diagnostics("view"), [Code::DOES_NOT_FIT]);
    assert_near(site.volume(&["a"]), 1.0);
    site.run(Command::set("a").with("height", 2));
    assert_near(site.volume(&["a"]), 1.8);
}

#[test]
fn a_window_moved_alone_slides_along_its_wall() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [5.0, 0.0]), window("view", "a", 0.5)]);
    site.run(Command::move_by(["view"], dvec2(1.0, 7.0)));
    site.run(Command::move_by(["view", "a"], dvec2(1.0, 0.0)));
    assert_eq!(site.param("view", "position"), json!(0.7));
    site.refuse(
        Command::move_by(["view"], dvec2(9.0, 0.0)),
        Code::DOES_NOT_FIT,
    );
}

#[test]
fn a_moved_floor_stays_tied_only_where_the_walls_come_along() {
    let mut site = Site::room();
    site.run(Command::move_by(["floor", "south"], dvec2(0.0, -1.0)));
    let [south, east] = ["south", "east"].map(|it| json!({"wall": site.id(it), "end": "start"}));
    assert_eq!(
        site.param("floor", "boundary"),
        json!([south, east, [6.0, 3.0], [0.0, 3.0]])
    );
    assert_near(site.element("floor").quantities["area"], 24.0);
}

#[test]
fn a_floor_must_have_something_left() {
    let mut site = Site::room();
    let everything = json!([[[-1, -1], [7, -1], [7, 5], [-1, 5]]]);
    site.refuse(
        Command::set("floor").with("holes", everything),
        Code::INVALID_PARAMETER,
    );
    site.refuse(
        Command::set("floor").with("boundary", json!([[0, 0], [1, 1], [2, 2]])),
        Code::INVALID_PARAMETER,
    );
    site.refuse(
        Command::set("floor").with("boundary", json!([])),
        Code::INVALID_PARAMETER,
    );
}

#[test]
fn a_material_reaches_instances_through_their_types_slot() {
    let mut site = Site::room();
    site.run(
        Command::create("material")
            .with_mark("red")
            .with("color", [1, 0, 0])
            .with("opacity", 0.5),
    );
    site.refuse(
        Command::set("plain").with("materials", json!({"skin": "red"})),
        Code::INVALID_PARAMETER,
    );
    site.run(Command::set("plain").with("materials", json!({"body": "red"})));
    let (red, south) = (site.id("red"), site.id("south"));
    let material =
        |site: &mut Site| site.0.project().get::<Body>(south).unwrap().pieces[0].material;
    assert_eq!(material(&mut site), Some(red));
    assert_eq!(
        site.0.project().get(red),
        Some(&Appearance::new([1.0, 0.0, 0.0], 0.5))
    );
    site.run(Command::delete(["red"]));
    assert_eq!(material(&mut site), None);
}

#[test]
fn faces_are_named_for_their_role_and_their_cutter() {
    let mut site = Site::with([wall("a", [0.0, 0.0], [5.0, 0.0]), window("view", "a", 0.5)]);
    let (a, view) = (site.id("a"), site.id("view"));
    let body = site.0.project().get::<Body>(a).unwrap();
    let area = |name| {
        body.pieces[0]
            .solid
            .mesh()
            .faces()
            .iter()
            .find(|it| it.name() == name)
            .unwrap()
            .area()
    };
    assert_eq!(*body.cut_by, [view]);
    for (face, wanted) in [
        ("side.left", 14.0),
        ("side.start", 0.6),
        ("cap.end", 1.0),
        ("cut.0/cap.start", 0.2),
    ] {
        assert_near(area(face), wanted);
    }
}
