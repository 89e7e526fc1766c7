//! Columns and beams.

use std::{f64::consts::PI, sync::Arc};

use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{site::*, survey::*};

fn plated(shape: &str) -> Value {
    json!({"shape": shape, "width": 0.2, "depth": 0.4, "flange": 0.02, "web": 0.01})
}

fn oblong() -> Value {
    json!({"shape": "rectangle", "width": "200mm", "depth": "400mm"})
}

fn angle() -> Value {
    json!({"shape": "l", "width": 0.2, "depth": 0.4, "thickness": 0.02})
}

fn with_column(profile: Value) -> Site {
    Site::with([
        create(
            "column_type",
            "pier",
            json!({"profile": profile, "height": 2}),
        ),
        create(
            "column",
            "c",
            json!({"type": "pier", "level": "ground", "at": [0, 0]}),
        ),
    ])
}

fn with_beam(profile: Value, start: [f64; 3], end: [f64; 3]) -> Site {
    Site::with([
        create("beam_type", "joist", json!({"profile": profile})),
        create(
            "beam",
            "b",
            json!({"type": "joist", "level": "ground", "start": start, "end": end}),
        ),
    ])
}

#[test]
fn every_profile_has_its_area_and_is_centred_on_its_box() {
    let wedge = json!({"shape": "custom", "points": [[5, 5], [5, 5.4], [5.2, 5]]});
    for (profile, area, width) in [
        (oblong(), 0.08, 0.2),
        (json!({"shape": "circle", "diameter": 0.4}), PI * 0.04, 0.4),
        (plated("h"), 2.0 * 0.004 + 0.0036, 0.2),
        (plated("c"), 2.0 * 0.004 + 0.0036, 0.2),
        (plated("t"), 0.004 + 0.0038, 0.2),
        (angle(), 0.004 + 0.0076, 0.2),
        (wedge, 0.04, 0.2),
    ] {
        let mut site = with_column(profile.clone());
        assert_near(site.volume(&["c"]), area * 2.0);
        assert_near(site.element("c").quantities["section_area"], area);
        site.assert_bounds("c", [[-width / 2.0, -0.2, 0.0], [width / 2.0, 0.2, 2.0]]);
        assert_near(
            with_beam(profile, [0.0, 0.0, 1.0], [3.0, 4.0, 13.0]).volume(&["b"]),
            area * 13.0,
        );
    }
}

#[test]
fn a_beams_profile_stands_as_drawn_when_seen_from_its_end() {
    // Seen from the south, the profile's x is the model's.
    let steel_at = |profile: Value, x: f64| {
        let stretches = with_beam(profile, [0.0, 2.0, 0.0], [0.0; 3])
            .survey("b")
            .plumb(dvec2(x, 0.77));
        Vec::from_iter(
            stretches
                .concat()
                .into_iter()
                .map(|z| (z * 1000.0).round() as i32),
        )
    };
    assert_eq!(steel_at(plated("t"), 0.07), [180, 200]);
    assert_eq!(steel_at(plated("c"), -0.096), [-200, 200]);
    assert_eq!(steel_at(plated("c"), 0.001), [-200, -180, 180, 200]);
    assert_eq!(steel_at(angle(), -0.091), [-200, 200]);
    assert_eq!(steel_at(angle(), 0.07), [-200, -180]);
}

#[test]
fn an_impossible_profile_is_refused_by_the_name_of_its_fault() {
    let mut site = with_column(oblong());
    for (profile, fault) in [
        (
            json!({"shape": "h", "width": 0.2, "depth": 0.4, "flange": 0.2, "web": 0.01}),
            "`profile.flange`",
        ),
        (
            json!({"shape": "t", "width": 0.2, "depth": 0.4, "flange": 0.02, "web": 0.3}),
            "`profile.web`",
        ),
        (
            json!({"shape": "l", "width": 0.2, "depth": 0.4, "thickness": 0.2}),
            "`profile.thickness`",
        ),
        (
            json!({"shape": "custom", "points": [[0, 0], [1, 1], [1, 0], [0, 1]]}),
            "`profile.points`",
        ),
        (json!({"shape": "custom", "points": []}), "`profile.points`"),
        (
            json!({"shape": "circle", "diameter": 0}),
            "`profile.diameter`",
        ),
        (json!({"shape": "circle", "diametre": 1}), "`diameter`?"),
        (json!({"shape": "z"}), "\"rectangle\""),
    ] {
        let error = site.refuse(
            Command::set("pier").with("profile", profile),
            Code::INVALID_PARAMETER,
        );
        assert!(error.message().contains(fault), "{error}");
    }
}

#[test]
fn a_beam_rolls_and_keeps_its_turn_when_vertical() {
    let mut site = with_beam(oblong(), [0.0; 3], [5.0, 0.0, 0.0]);
    site.assert_bounds("b", [[0.0, -0.1, -0.2], [5.0, 0.1, 0.2]]);
    site.run(Command::set("b").with("rotation", 90));
    site.assert_bounds("b", [[0.0, -0.2, -0.1], [5.0, 0.2, 0.1]]);
    site.refuse(
        Command::set("b").with("end", [0, 0, 0]),
        Code::INVALID_PARAMETER,
    );

    for [from, to] in [[0.0, 2.0], [2.0, 0.0]] {
        let mut site = with_beam(angle(), [1.0, 0.0, from], [1.0, 0.0, to]);
        let before = site.body("b").world_from_local;
        site.run(Command::rotate(["b"], DVec2::ZERO, 30.0));
        let wanted = DAffine3::from_rotation_z(PI / 6.0) * before;
        assert!(site.body("b").world_from_local.abs_diff_eq(wanted, 1e-8));
    }
}

#[test]
fn holes_in_walls_and_floors_follow_what_cuts_them() {
    let mut site = with_column(json!({"shape": "circle", "diameter": 0.4}));
    site.run(floor("f", json!([[-2, -2], [2, -2], [2, 2], [-2, 2]])));
    site.run(Command::set("c").with("base_offset", -1));
    site.run(Command::cut("c", ["f"]));
    assert_near(site.volume(&["f"]), (16.0 - PI * 0.04) * 0.25);
    site.run(Command::move_by(["c"], dvec2(2.0, 0.0)));
    assert_near(site.volume(&["f"]), (16.0 - PI * 0.02) * 0.25);

    let mut site = with_beam(plated("h"), [2.0, -1.0, 1.0], [2.0, 1.0, 1.0]);
    site.run(wall("w", [0.0, 0.0], [5.0, 0.0]));
    site.run(Command::cut("b", ["w"]));
    assert_near(site.volume(&["w"]), 3.0 - 0.0116 * 0.2);
    site.run(Command::rotate(["b"], dvec2(2.0, 0.0), 60.0));
    assert_near(site.volume(&["w"]), 3.0 - 0.0116 * 0.4);
}

#[test]
fn a_column_follows_its_top_level_and_keeps_its_height_without_it() {
    let mut site = with_column(oblong());
    site.run(Command::set("c").with("top_level", "upper"));
    site.run(Command::set("upper").with("elevation", 4));
    site.run(Command::rotate(["c"], dvec2(1.0, 0.0), 90.0));
    let bounds = [[0.8, -1.1, 0.0], [1.2, -0.9, 4.0]];
    site.assert_bounds("c", bounds);
    site.refuse(
        Command::set("c").with("base_offset", 4),
        Code::INVALID_PARAMETER,
    );
    site.run(Command::delete(["upper"]));
    site.assert_bounds("c", bounds);
}

#[test]
fn grips_move_turn_and_raise_columns_and_beams() {
    let mut site = with_column(oblong());
    site.drag("c", 0, [1.0, 2.0, 0.0]);
    site.drag("c", 1, [-0.4, 1.0, 0.0]);
    site.drag("c", 2, [0.0, 0.0, 0.5]);
    assert_eq!(site.param("c", "rotation"), json!(90.0));
    site.assert_bounds("c", [[0.8, 1.9, 0.0], [1.2, 2.1, 2.5]]);

    let mut site = with_beam(oblong(), [0.0, 0.0, 2.0], [5.0, 0.0, 2.0]);
    site.run(Command::set("b").with("level", "upper"));
    site.drag("b", 1, [1.0, 1.0, -5.0]);
    site.drag("b", 2, [0.0, 0.0, 0.5]);
    assert_eq!(site.param("b", "start"), json!([0.0, 0.0, 2.5]));
    assert_eq!(site.param("b", "end"), json!([6.0, 1.0, 2.0]));
}

#[test]
fn beams_of_one_length_share_a_solid_whatever_their_direction() {
    let mut site = with_beam(plated("h"), [0.0; 3], [13.0, 0.0, 0.0]);
    let raking = json!({"type": "joist", "level": "upper", "start": [7, 7, 1], "end": [10, 11, 13], "rotation": 20});
    site.run(create("beam", "raking", raking));
    assert!(Arc::ptr_eq(
        &site.body("b").pieces[0].solid,
        &site.body("raking").pieces[0].solid
    ));
}
