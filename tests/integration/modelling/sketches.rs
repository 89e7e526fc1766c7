use std::f64::consts::PI;

use corbel::{
    elements::{Sketch, Solution, SolveStatus},
    model::Code,
};
use glam::dvec2;

use super::*;
use crate::site::assert_near;

fn solved(points: Value, curves: Value, constraints: Value) -> Solution {
    let params =
        json!({"level": "ground", "points": points, "curves": curves, "constraints": constraints});
    let mut site = Site::with([create("sketch", "s", params)]);
    let id = site.id("s");
    site.0.project().get::<Sketch>(id).unwrap().solve().unwrap()
}

#[track_caller]
fn assert_at(solution: &Solution, point: &str, x: f64, y: f64) {
    let found = solution.points[point];
    assert!(found.distance(dvec2(x, y)) < 1e-7, "{point} is at {found}");
}

#[test]
fn angles_and_equal_lengths_make_an_equilateral_triangle_even_far_away() {
    for shift in [0.0, 5e6] {
        let solution = solved(
            json!({"a": [shift, 0], "b": [shift + 1.0, 0.2], "c": [shift + 0.1, 3]}),
            lines([
                ("base", ["a", "b"]),
                ("left", ["a", "c"]),
                ("right", ["b", "c"]),
            ]),
            json!({"1": {"fixed": "a"}, "2": {"horizontal": "base"}, "3": {"distance": ["a", "b", "2m"]},
                "4": {"angle": ["base", "left", 60]}, "5": {"equal": ["left", "right"]}}),
        );
        assert_eq!(solution.status(), SolveStatus::FullyConstrained);
        assert_at(&solution, "c", shift + 1.0, 3.0_f64.sqrt());
    }
}

#[test]
fn a_circle_that_touches_three_sides_is_the_incircle() {
    let solution = solved(
        json!({"a": [0, 0], "b": [4, 0], "c": [0.4, 3], "o": [1.3, 0.8], "m": [1.2, 1.2]}),
        json!({"x": {"line": ["a", "b"]}, "y": {"line": ["a", "c"]}, "z": {"line": ["b", "c"]}, "k": {"circle": ["o", 0.5]}}),
        json!({"1": {"fixed": "a"}, "2": {"fixed": "b"}, "3": {"perpendicular": ["x", "y"]}, "4": {"distance": ["c", "x", 3]},
            "5": {"tangent": ["k", "x"]}, "6": {"tangent": ["y", "k"]}, "7": {"tangent": ["k", "z"]}, "8": {"coincident": ["m", "o"]}}),
    );
    assert_eq!(solution.dof, 0);
    assert_at(&solution, "m", 1.0, 1.0);
    assert_eq!(
        solution.curves["k"],
        corbel::elements::Curve::Circle("o".into(), 1.0)
    );
}

#[test]
fn only_the_constraints_at_fault_conflict_and_a_repeated_one_does_not() {
    let with = |last: Value| {
        let constraints = json!({"h1": {"horizontal": "south"}, "h2": {"parallel": ["south", "north"]},
            "v1": {"vertical": "east"}, "v2": {"vertical": "west"}, "pin": {"fixed": "p"},
            "width": {"distance": ["p", "q", 4]}, "depth": {"distance": ["q", "r", 3]}, "last": last});
        solved(corners([0.0, 0.0], [2.0, 1.0]), lines(SIDES), constraints)
    };
    let repeated = with(json!({"distance": ["p", "r", 5]}));
    assert_eq!(
        (repeated.status(), repeated.dof),
        (SolveStatus::FullyConstrained, 0)
    );
    let clash = with(json!({"distance": ["q", "p", 6]}));
    assert_eq!(clash.conflicts, ["last", "width"]);
    assert_at(&clash, "r", 2.0, 1.0);
    assert_eq!(with(json!({"vertical": "south"})).conflicts, ["h1", "last"]);
}

#[test]
fn a_line_cannot_be_both_horizontal_and_vertical() {
    let both = json!({"h": {"horizontal": "l"}, "v": {"vertical": "l"}});
    for end in [[1.0, 0.0], [1.0, 1.0]] {
        let solution = solved(
            json!({"a": [0, 0], "b": end}),
            lines([("l", ["a", "b"])]),
            both.clone(),
        );
        assert_eq!(solution.conflicts, ["h", "v"]);
    }
}

#[test]
fn loops_within_loops_are_holes_and_islands_and_loose_curves_are_left_out() {
    let mut site = Site::block();
    let (mut points, mut curves) = (corners([0.0, 0.0], [3.0, 2.0]), lines(SIDES));
    (points["o"], points["far"]) = (json!([1, 1]), json!([9, 9]));
    curves["hole"] = json!({"circle": ["o", 0.5]});
    curves["island"] = json!({"circle": ["o", 0.25]});
    curves["guide"] = json!({"line": ["r", "far"]});
    site.run(
        Command::set("plan")
            .with("points", points)
            .with("curves", curves.clone()),
    );
    assert_near(site.volume(&["block"]), 6.0 - PI * (0.25 - 0.0625));

    curves["hole"] = json!({"circle": ["o", 1.5]});
    site.run(Command::set("plan").with("curves", curves));
    assert!(site.messages("block").contains("crosses"));
    site.run(Command::set("plan").with("curves", lines(SIDES.into_iter().skip(1))));
    assert!(site.messages("block").contains("no closed loop"));
}

#[test]
fn a_malformed_sketch_is_refused_by_the_place_at_fault() {
    let mut site = Site::block();
    for (param, value, place) in [
        (
            "curves",
            json!({"a": {"line": ["p", "nowhere"]}}),
            "`curves.a`",
        ),
        ("curves", json!({"a": {"line": ["p", "p"]}}), "`curves.a`"),
        ("curves", json!({"a/b": {"line": ["p", "q"]}}), "a name has"),
        ("curves", json!({"a": {"spline": ["p", "q"]}}), "spline"),
        (
            "constraints",
            json!({"r": {"radius": ["south", 1]}}),
            "is not round",
        ),
        (
            "constraints",
            json!({"d": {"distance": ["p", "q", -1]}}),
            "`constraints.d.distance[2]`",
        ),
        ("level", Value::Null, "either `level` or `on`"),
    ] {
        let error = site.refuse(
            Command::set("plan").with(param, value),
            Code::INVALID_PARAMETER,
        );
        assert!(error.message().contains(place), "{error}");
    }
}

#[test]
fn edits_to_different_points_of_one_sketch_merge() {
    let mut ours = Site::block();
    let mut theirs = ours.fork();
    for (site, point, to) in [(&mut ours, "r", [3, 4]), (&mut theirs, "s", [0, 4])] {
        let mut points = site.param("plan", "points");
        points[point] = json!(to);
        site.run(Command::set("plan").with("points", points));
    }
    assert_near(ours.merged(&mut theirs).volume(&["block"]), 12.0);
}
