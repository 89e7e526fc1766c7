//! Walls along arcs: alone, joined, with openings, and in the editor.

use std::f64::consts::PI;

use corbel::{authoring::SnapKind, model::Code, prelude::*};

use crate::{hand::Hand, site::*};

/// Half the circle of radius 5 around the origin, north of the x axis and counter-clockwise.
pub(crate) fn apse() -> Command {
    wall("apse", [5.0, 0.0], [-5.0, 0.0]).with("through", [0, 5])
}

const APSE: f64 = 5.0 * PI * 0.2 * 3.0;

/// Facets of 2 degrees have 0.02% less area than their arc.
#[track_caller]
pub(crate) fn assert_about(got: f64, wanted: f64) {
    assert!((got / wanted - 1.0).abs() < 3e-4, "{got} is not {wanted}");
}

/// The area that a circle of this radius around the origin has between x = -`half` and `half`, north
/// of the x axis.
fn slice_of_circle(radius: f64, half: f64) -> f64 {
    half * (radius * radius - half * half).sqrt() + radius * radius * (half / radius).asin()
}

/// The area of the apse between those two lines.
fn slice_of_apse(half: f64) -> f64 {
    slice_of_circle(5.1, half) - slice_of_circle(4.9, half)
}

#[test]
fn an_arc_has_the_measures_of_its_circle_however_it_is_turned() {
    let mut site = Site::with([apse()]);
    assert_about(site.volume(&["apse"]), APSE);
    assert_near(site.element("apse").quantities["length"], 5.0 * PI);
    assert_near(site.element("apse").quantities["radius"], 5.0);
    site.assert_bounds("apse", [[-5.1, 0.0, 0.0], [5.1, 5.1, 3.0]]);
    site.assert_fast_and_agreed("apse");
    site.run(Command::rotate(["apse"], DVec2::ZERO, 33.3));
    site.run(Command::move_by(["apse"], dvec2(500_000.0, 6_000_000.0)));
    assert_about(site.volume(&["apse"]), APSE);
    assert!((site.element("apse").bounds.unwrap()[1][1] - 6_000_005.1).abs() < 1e-5);
    site.run(Command::set("apse").with("offset", 1));
    assert_about(site.volume(&["apse"]), APSE * 0.8);
}

#[test]
fn no_line_is_drawn_between_facets() {
    let body = Site::with([apse()]).body("apse");
    let mesh = body.pieces[0].solid.mesh();
    let rise = |ends: &&[u32; 2]| ends.map(|it| mesh.positions()[it as usize].z);
    let upright = mesh.edges().iter().filter(|it| rise(it)[0] != rise(it)[1]);
    assert_eq!(upright.count(), 4);
}

#[test]
fn an_arc_that_cannot_be_is_refused() {
    let mut site = Site::new();
    for through in [[0.0, 0.0], [9.0, 0.0], [5.0, 0.0]] {
        site.refuse(apse().with("through", through), Code::INVALID_PARAMETER);
    }
    site.refuse(apse().with("offset", 4.95), Code::INVALID_PARAMETER);
    site.refuse(apse().with("end_extension", 16), Code::INVALID_PARAMETER);
    site.refuse(apse().with("through", [0.0, 1e6]), Code::LIMIT_EXCEEDED);
}

#[test]
fn two_halves_make_a_ring() {
    let other = wall("other", [5.0, 0.0], [-5.0, 0.0]).with("through", [0, -5]);
    let mut site = Site::with([apse(), other]);
    assert_about(site.volume(&["apse"]), APSE);
    assert_near(site.volume(&["other"]), site.volume(&["apse"]));
}

#[test]
fn a_straight_wall_closes_an_apse_whether_it_mitres_or_butts() {
    // Each face encloses the part of its circle that is north of the straight wall's face.
    let segment = |radius: f64, y: f64| {
        radius * radius * (y / radius).acos() - y * (radius * radius - y * y).sqrt()
    };
    let wanted = 3.0 * (segment(5.1, -0.1) - segment(4.9, 0.1));
    let mut site = Site::with([apse(), wall("chord", [-5.0, 0.0], [5.0, 0.0])]);
    for (mark, join) in [("apse", "miter"), ("apse", "butt"), ("chord", "butt")] {
        site.run(Command::set(mark).with("start_join", join));
        assert_about(site.volume(&["apse", "chord"]), wanted);
        assert!(
            ["apse", "chord"]
                .iter()
                .all(|it| site.body(it).cut_by.is_empty())
        );
    }
    site.assert_fast_and_agreed("chord");
}

#[test]
fn a_wall_that_leaves_along_the_tangent_meets_it_square() {
    let mut site = Site::with([apse(), wall("nave", [5.0, -4.0], [5.0, 0.0])]);
    for (model, thickness) in [("plain", 0.2), ("thick", 0.4)] {
        site.run(Command::set("nave").with("type", model));
        site.assert_bounds(
            "nave",
            [
                [5.0 - thickness / 2.0, -4.0, 0.0],
                [5.0 + thickness / 2.0, 0.0, 3.0],
            ],
        );
        assert_about(site.volume(&["apse"]), APSE);
    }
}

#[test]
fn a_stem_stops_at_either_face_of_an_arc_and_a_crossing_is_counted_once() {
    let mut site = Site::with([apse(), wall("stem", [0.0, 0.0], [0.0, 5.0])]);
    assert_about(site.volume(&["stem"]), 3.0 * slice_of_circle(4.9, 0.1));
    site.run(Command::set("stem").with("start", [0, 9]));
    assert_about(
        site.volume(&["stem"]),
        3.0 * (1.8 - slice_of_circle(5.1, 0.1)),
    );
    site.run(Command::set("stem").with("end", [0, 1]));
    assert_about(site.volume(&["stem"]), 3.0 * (1.6 - slice_of_apse(0.1)));
    assert_about(site.volume(&["apse"]), APSE);
}

#[test]
fn stems_stay_on_their_hosts_and_on_their_own_lines() {
    let mut site = Site::with([
        apse(),
        wall("stem", [3.0, 1.0], [3.0, 4.0]),
        wall("base", [-9.0, 0.0], [9.0, 0.0]),
    ]);
    site.run(Command::move_by(["base"], dvec2(0.0, -3.0)));
    let assert_at = |site: &mut Site, mark, end, wanted: [f64; 2]| {
        let point = DVec2::read(&site.param(mark, end)).unwrap();
        assert!(point.abs_diff_eq(wanted.into(), 1e-7), "{point}");
    };
    assert_at(&mut site, "apse", "start", [4.0, -3.0]);
    assert_at(&mut site, "apse", "end", [-4.0, -3.0]);
    assert_at(&mut site, "stem", "end", [3.0, 4.0]);
    site.run(Command::move_by(["apse"], dvec2(-1.0, 0.0)));
    assert_at(&mut site, "stem", "end", [3.0, 3.0]);
}

#[test]
fn a_stem_that_curves_back_through_its_host_keeps_what_shows_on_both_sides() {
    // Its line never gets clear of the host to the north, but its outer face does.
    let hump = wall("hump", [0.0, 0.0], [2.0, -1.0]).with("through", [0.6, 0.12]);
    let mut site = Site::with([wall("host", [-5.0, 0.0], [5.0, 0.0]), hump]);
    assert_eq!(site.survey("hump").plumb(dvec2(0.601, 0.18)).len(), 1);
    assert_near(site.volume(&["host"]), 6.0);
}

#[test]
fn a_stretched_arc_keeps_its_angle() {
    let mut site = Site::with([apse(), wall("nave", [5.0, -4.0], [5.0, 0.0])]);
    site.run(Command::move_by(["nave"], dvec2(2.0, 0.0)));
    assert_near(site.element("apse").quantities["length"], 6.0 * PI);
}

#[test]
fn an_opening_goes_right_through_and_its_frame_spans_its_jambs() {
    for (start, end) in [([5, 0], [-5, 0]), ([-5, 0], [5, 0])] {
        let arc = apse().with("start", start).with("end", end);
        let mut site = Site::with([arc, window("n", "apse", 0.5).with("width", 6)]);
        assert_about(site.volume(&["apse"]), APSE - slice_of_apse(3.0));
        site.assert_bounds("n", [[-3.0, 3.96, 0.9], [3.0, 4.04, 1.9]]);
        site.refuse(Command::set("n").with("width", 9.9), Code::DOES_NOT_FIT);
        site.run(Command::set("n").with("width", 1));
        site.run(Command::rotate(["n"], DVec2::ZERO, 45.0));
        let position = site.param("n", "position").as_f64().unwrap();
        assert_near((position - 0.5).abs(), 0.25);
    }
}

#[test]
fn it_is_drawn_snapped_to_and_reshaped_by_hand() {
    let mut hand = Hand::over(Site::new());
    hand.tool("Curved wall")
        .click(5.0, 0.0)
        .click(-5.0, 0.0)
        .click(0.0, 5.0);
    let id = hand.stored("wall")[0].id;
    hand.site.run(Command::set(id).with_mark("apse"));
    assert_about(hand.site.volume(&["apse"]), APSE);

    hand.tool("Wall").hover(3.05, 4.1);
    assert_eq!(hand.snapped().kind, Some(SnapKind::Body));
    assert_near(hand.snapped().pick.point.length(), 5.0);
    assert_eq!(
        hand.hover(0.1, 5.1).snapped().pick.point,
        dvec3(0.0, 5.0, 0.0)
    );
    assert!(hand.hover(0.1, 0.1).snapped().pick.point.length() < 1e-9);
    hand.tool("Door").click(0.02, 5.0);
    assert_near(
        hand.stored("door")[0].params["position"].as_f64().unwrap(),
        0.5,
    );

    hand.site.drag("apse", 3, [0.0, -2.5, 0.0]);
    assert_near(hand.site.element("apse").quantities["radius"], 6.25);
    hand.site.drag("apse", 3, [0.0, -2.5, 0.0]);
    assert_eq!(hand.site.param("apse", "through"), Value::Null);
    hand.tool("Bend a wall").click(3.0, 0.0).click(0.0, -5.0);
    assert_near(hand.site.element("apse").quantities["radius"], 5.0);
}

#[test]
fn an_arc_mitres_at_a_sharp_angle_as_a_straight_wall_does() {
    for degrees in [12.0_f64, 20.0, 28.0, 40.0] {
        for radius in [1.5, 2.3, 8.0, -8.0] {
            let heading = DVec2::from_angle(degrees.to_radians());
            let mut track = corbel::kernel::plan::Track::line(DVec2::ZERO, heading);
            track.curvature = 1.0 / radius;
            let length = f64::min(2.0 * f64::abs(radius), 4.0);
            // One that curves back toward the other wall must get clear of it first.
            if radius < 0.0 && degrees < 25.0 {
                continue;
            }
            let arc = wall("b", [0.0, 0.0], track.at(length).into());
            let mut site = Site::with([
                wall("a", [0.0, 0.0], [7.0, 0.0]),
                arc.with("through", track.at(length / 2.0).to_array()),
            ]);
            let case = format!("{degrees} degrees, radius {radius}");
            for mark in ["a", "b"] {
                assert!(site.body(mark).cut_by.is_empty(), "{case}");
            }
            // Between them they fill the point of the corner, and each has its own side of it.
            let (a, b) = (site.survey("a"), site.survey("b"));
            let holders = |at| [&a, &b].map(|it| it.plumb(at).len());
            assert_eq!(holders(dvec2(-0.2, -0.093)), [1, 0], "{case}");
            let beside = |along, left| track.advanced(along).beside(left).point;
            assert_eq!(
                holders(heading.rotate(dvec2(-0.2, 0.093))),
                [0, 1],
                "{case}"
            );
            for step in 0..200 {
                let (along, left) = (
                    0.013 + f64::from(step / 5) * 0.05,
                    f64::from(step % 5 - 2) * 0.047,
                );
                for at in [dvec2(along, left), beside(along, left)] {
                    assert_eq!(holders(at).iter().sum::<usize>(), 1, "{case}, at {at}");
                }
            }
        }
    }
}

#[test]
fn a_shallow_arc_and_its_chord_are_mitred_at_both_ends() {
    for rise in [0.4, 0.6, 1.0] {
        let mut site = Site::with([
            wall("chord", [-4.0, 0.0], [4.0, 0.0]),
            wall("arc", [4.0, 0.0], [-4.0, 0.0]).with("through", [0.0, rise]),
        ]);
        assert!(
            ["chord", "arc"]
                .iter()
                .all(|it| site.body(it).cut_by.is_empty())
        );
        assert!(site.element("chord").bounds.unwrap()[1][0] > 4.3);
        site.assert_fast_and_agreed("arc");
    }
}
