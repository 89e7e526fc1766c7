//! Walls cut down by planes, with fixed ends, and with bare openings.

use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::site::{Site, assert_near, wall, window};

fn gable() -> Site {
    let clips =
        json!([{"height": 2, "slope": 45}, {"height": "200cm", "slope": -45, "from": "end"}]);
    Site::with([wall("w", [0.0, 0.0], [6.0, 0.0])
        .with("height", 9)
        .with("clips", clips)])
}

#[test]
fn clips_go_where_their_wall_goes() {
    let mut site = gable();
    site.run(window("n", "w", 0.5));
    site.run(Command::rotate(["w"], [1.0, 1.0].into(), 30.0));
    site.run(Command::set("ground").with("elevation", 1));
    assert_near(site.volume(&["w"]), (12.0 + 9.0 - 1.0) * 0.2);
    assert_near(site.element("w").bounds.unwrap()[1][2], 6.0);
    assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
}

#[test]
fn each_plane_stays_with_its_end() {
    let mut site = gable();
    site.run(Command::set("w").with("start", [-2, 0]));
    assert_near(site.volume(&["w"]), (16.0 + 16.0) * 0.2);
}

#[test]
fn a_clip_can_slope_across_the_wall_or_cut_its_underside() {
    let mut site = gable();
    site.run(Command::set("w").with(
        "clips",
        json!([{"height": 2, "left": -0.1, "slope": 45, "direction": 90}]),
    ));
    assert_near(site.volume(&["w"]), 6.0 * 2.1 * 0.2);
    site.run(Command::set("w").with("clips", json!([{"height": 8, "slope": 180}])));
    assert_near(site.volume(&["w"]), 6.0 * 0.2);
}

#[test]
fn further_planes_limit_a_clip_to_a_notch() {
    let mut site = gable();
    let notch = json!([{"height": 8, "slope": 0, "within": [{"along": 2, "slope": 90}]}]);
    site.run(Command::set("w").with("clips", notch));
    assert_near(site.volume(&["w"]), (54.0 - 2.0) * 0.2);
}

#[test]
fn an_end_with_an_extension_is_square_and_still_follows() {
    let mut site = Site::room();
    site.run(Command::set("south").with("end_extension", 0.5));
    assert_near(site.element("south").bounds.unwrap()[1][0], 6.5);
    site.run(Command::move_by(["east"], [1.0, 0.0].into()));
    assert_near(site.element("south").bounds.unwrap()[1][0], 7.5);
    site.refuse(
        Command::set("south").with("end_extension", -7),
        Code::INVALID_PARAMETER,
    );
}

#[test]
fn a_bare_opening_takes_its_outline_out_of_the_wall() {
    let mut site = Site::with([wall("w", [0.0, 0.0], [6.0, 0.0])]);
    let opening = Command::create("opening")
        .with_mark("o")
        .with("host", "w")
        .with("position", 0.5);
    site.run(opening.with("width", 2).with("height", 1));
    assert_near(site.volume(&["w"]), 16.0 * 0.2);
    site.run(Command::set("o").with("outline", [[0, 0], [1, 0], [0, 1]]));
    assert_near(site.volume(&["w"]), 17.0 * 0.2);
    site.refuse(
        Command::set("o").with("outline", [[0, 0], [1, 0]]),
        Code::INVALID_PARAMETER,
    );
}
