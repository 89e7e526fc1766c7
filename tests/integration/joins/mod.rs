//! Each volume here is a plan area, worked out from the join's rule, times a height.

mod faces;
mod openings;
mod stretching;

use corbel::{model::Code, prelude::*};
use glam::dvec2;
use serde_json::{Value, json};

use crate::site::*;

const NODE: [f64; 2] = [0.0, 0.0];

fn spoke(mark: &str, degrees: f64) -> Command {
    wall(
        mark,
        NODE,
        (DVec2::from_angle(degrees.to_radians()) * 4.0).into(),
    )
}

#[test]
fn a_mitre_at_any_angle_gives_each_wall_its_length_times_its_thickness() {
    for degrees in [50.0, 90.0, 135.0, 179.9, 180.0, 225.0, 300.0] {
        let mut site = Site::with([spoke("a", 0.0), spoke("b", degrees).with("type", "thick")]);
        assert_near(site.volume(&["a"]), 4.0 * 0.2 * 3.0);
        assert_near(site.volume(&["b"]), 4.0 * 0.4 * 3.0);
    }
}

#[test]
fn no_join_reaches_further_than_twice_the_thicker_wall() {
    for degrees in [0.0, 0.5, 3.0, 7.0, 20.0, 160.0, 178.0] {
        for (join, kind) in [
            ("miter", "plain"),
            ("miter", "thin"),
            ("butt", "thin"),
            ("butt", "plain"),
        ] {
            let other = spoke("b", degrees)
                .with("type", kind)
                .with("start_join", join);
            let mut site = Site::with([spoke("a", 0.0), other]);
            for (mark, degrees) in [("a", 0.0), ("b", degrees)] {
                let (id, ahead) = (site.id(mark), DVec2::from_angle(f64::to_radians(degrees)));
                let Some(body) = site.0.project().get::<Body>(id) else {
                    continue;
                };
                for &corner in body.pieces[0].solid.mesh().positions() {
                    let corner = body.world_from_local.transform_point3(corner).truncate();
                    assert!(
                        corner.dot(ahead) >= 0.0 || corner.length() <= 0.400_001,
                        "{degrees} {corner}"
                    );
                }
            }
        }
    }
}

#[test]
fn offset_walls_mitre_where_their_faces_meet() {
    let mut site = Site::room();
    let walls = ["south", "east", "north", "west"];
    for (offset, outer, inner) in [
        (0.1, 24.0, 5.6 * 3.6),
        (-0.1, 6.4 * 4.4, 24.0),
        (-0.6, 7.4 * 5.4, 35.0),
    ] {
        site.run(Command::batch(
            walls.map(|wall| Command::set(wall).with("offset", offset)),
        ));
        assert_near(site.volume(&walls), (outer - inner) * 3.0);
    }
}

#[test]
fn ends_join_within_a_millimetre_and_no_further() {
    for (gap, least_x) in [(0.001, -0.1), (0.002, 0.0)] {
        let mut site = Site::with([spoke("a", 0.0), wall("b", [0.0, gap], [0.0, 4.0])]);
        assert_near(site.element("a").bounds.unwrap()[0][0], least_x);
    }
}

#[test]
fn an_oblique_butt_stops_at_the_face_of_the_wall_that_runs_through() {
    for degrees in [60.0_f64, 120.0] {
        let mut site = Site::with([
            spoke("a", 0.0),
            spoke("b", degrees).with("start_join", "butt"),
        ]);
        let to_face = 0.1 / degrees.to_radians().sin();
        assert_near(site.volume(&["a"]), (4.0 + to_face) * 0.6);
        assert_near(site.volume(&["b"]), (4.0 - to_face) * 0.6);
    }
}

#[test]
fn of_two_butt_ends_one_runs_through() {
    let mut site =
        Site::with([0.0, 90.0].map(|it| spoke(&it.to_string(), it).with("start_join", "butt")));
    assert_near(site.volume(&["0", "90"]), 8.0 * 0.6);
    assert_near(
        (site.volume(&["0"]) - site.volume(&["90"])).abs(),
        0.2 * 0.6,
    );
}

#[test]
fn a_low_or_butting_third_wall_leaves_the_other_two_whole() {
    for (third, height) in [
        (spoke("c", 90.0).with("height", 1), 1.0),
        (spoke("c", 90.0).with("start_join", "butt"), 3.0),
    ] {
        let mut site = Site::with([spoke("a", 0.0), spoke("b", 180.0), third]);
        assert_near(site.volume(&["a", "b"]), 8.0 * 0.6);
        assert_near(site.volume(&["c"]), 3.9 * 0.2 * height);
    }
}

#[test]
fn a_wall_through_two_storeys_meets_a_wall_on_each() {
    let above = spoke("c", 270.0).with("level", "upper");
    let mut site = Site::with([spoke("a", 0.0).with("height", 6), spoke("b", 90.0), above]);
    assert_near(site.volume(&["a"]), 4.1 * 0.2 * 6.0);
    assert_near(site.volume(&["b", "c"]), 2.0 * 3.9 * 0.6);
}

#[test]
fn two_walls_that_outgrow_a_third_join_each_other_above_it() {
    let raised = |mark, degrees| {
        spoke(mark, degrees)
            .with("base_offset", 2)
            .with("height", 2)
    };
    let mut site = Site::with([spoke("a", 90.0), raised("b", 0.0), raised("c", 180.0)]);
    assert_near(site.volume(&["b", "c"]), (7.8 + 8.0) * 0.2);
}

#[test]
fn a_stem_of_any_size_and_angle_leaves_its_host_whole() {
    for (degrees, kind) in [
        (90.0_f64, "thick"),
        (45.0, "thick"),
        (20.0, "plain"),
        (160.0, "thin"),
    ] {
        let host = wall("host", [-5.0, 0.0], [5.0, 0.0]).with("type", "thin");
        let mut site = Site::with([
            spoke("stem", degrees).with("type", kind).with("height", 4),
            host,
        ]);
        let thickness = site.param(kind, "thickness").as_f64().unwrap();
        assert_near(site.volume(&["host"]), 3.0);
        assert_near(
            site.volume(&["stem"]),
            (4.0 - 0.05 / degrees.to_radians().sin()) * thickness * 4.0,
        );
        assert_eq!(site.param("stem", "start_host"), json!(site.id("host")));
    }
}

#[test]
fn a_stem_stays_on_its_host_wherever_that_goes() {
    let mut site = Site::with([wall("host", [-2.0, 0.0], [2.0, 0.0]), spoke("stem", 90.0)]);
    for (command, start) in [
        (Command::move_by(["host"], dvec2(1.0, 1.0)), [0.0, 1.0]),
        (Command::set("host").with("end", [3, 5]), [0.0, 2.0]),
        (Command::move_by(["host"], dvec2(9.0, 0.0)), [9.0, 2.0]),
    ] {
        site.run(command);
        let found: [f64; 2] = serde_json::from_value(site.param("stem", "start")).unwrap();
        assert!(
            DVec2::from(found).abs_diff_eq(start.into(), 1e-9),
            "{found:?}"
        );
    }
    site.run(Command::set("stem").with("start", [0, 0]));
    assert_eq!(site.param("stem", "start_host"), Value::Null);
}

#[test]
fn a_stem_follows_a_host_that_is_stretched_by_its_neighbour() {
    let mut site = Site::room();
    site.run(wall("divider", [3.0, 0.0], [3.0, 4.0]));
    site.run(Command::move_by(["east"], dvec2(0.0, 2.0)));
    assert_eq!(
        (site.param("divider", "start"), site.param("divider", "end")),
        (json!([3.0, 1.0]), json!([3.0, 5.0]))
    );
}

#[test]
fn a_wall_drawn_twice_is_reported() {
    let mut site = Site::with([spoke("a", 0.0), spoke("b", 0.0).with("type", "thin")]);
    assert_near(site.volume(&["a"]), 2.4);
    assert_eq!(site.diagnostics("b"), [Code::NOTHING_LEFT]);
}

#[test]
fn a_wall_shorter_than_it_is_thick_is_mitred_at_both_ends() {
    // Its mitres are parallel in a step, and cross in a U-turn.
    for (far_x, volume) in [(10.0, 0.15 * 0.2 * 3.0), (0.0, 0.175 * 0.175 * 3.0)] {
        let mut site = Site::with([
            wall("a", [0.0, 0.0], [5.0, 0.0]),
            wall("short", [5.0, 0.0], [5.0, 0.15]),
            wall("b", [5.0, 0.15], [far_x, 0.15]),
        ]);
        assert_near(site.volume(&["short"]), volume);
        let whole = if far_x > 5.0 { 10.15 * 0.2 } else { 5.1 * 0.35 };
        assert_near(site.volume(&["a", "short", "b"]), whole * 3.0);
    }
}

#[test]
fn a_thin_wall_at_a_sharp_angle_takes_nothing_from_a_thick_one_that_runs_on() {
    let thick = spoke("a", 0.0).with("type", "thick");
    let mut site = Site::with([
        thick,
        spoke("b", 15.0).with("type", "thin"),
        spoke("c", 180.0),
    ]);
    assert_near(site.volume(&["a"]), 4.0 * 0.4 * 3.0);
}

#[test]
fn a_hundred_walls_share_a_node_unless_they_are_too_close_to_mitre() {
    let fan =
        |step: f64| Command::batch((0..100).map(|n| spoke(&n.to_string(), f64::from(n) * step)));
    let mut site = Site::new();
    site.refuse(fan(1.0), Code::LIMIT_EXCEEDED);
    site.run(fan(3.6));
    let wedge = 0.1 / 1.8_f64.to_radians().tan();
    assert_near(site.volume(&["7"]), (4.0 - wedge / 2.0) * 0.6);
}

#[test]
fn at_a_crossing_the_wall_that_cuts_the_other_keeps_the_shared_part() {
    let mut site = Site::with([
        wall("long", [-5.0, 0.0], [5.0, 0.0]),
        wall("short", [0.0, -2.0], [0.0, 2.0]),
    ]);
    for (command, long, short) in [
        (Command::cut("short", ["long"]), 9.8, 4.0),
        (Command::undo(), 10.0, 3.8),
    ] {
        site.run(command);
        assert_near(site.volume(&["long"]), long * 0.6);
        assert_near(site.volume(&["short"]), short * 0.6);
    }
}

#[test]
fn a_stem_follows_a_host_only_while_they_overlap_in_height() {
    let host = wall("host", [-2.0, 0.0], [2.0, 0.0]).with("level", "upper");
    let mut site = Site::with([
        host,
        spoke("stem", 90.0),
        Command::set("upper").with("elevation", 1),
    ]);
    site.run(Command::move_by(["host"], dvec2(0.0, 1.0)));
    assert_eq!(site.param("stem", "start"), json!([0.0, 1.0]));
    site.run(
        Command::set("host")
            .with("base_offset", 2)
            .with("start", [-2, 2])
            .with("end", [2, 2]),
    );
    assert_eq!(site.param("stem", "start"), json!([0.0, 1.0]));
}
