use corbel::{model::Code, prelude::*};
use serde_json::json;

use crate::{hand::Hand, site::*, survey::*};

pub(crate) const THICKNESS: f64 = 0.2;
const RECTANGLE: [[f64; 2]; 4] = [[0.0, 0.0], [8.0, 0.0], [8.0, 6.0], [0.0, 6.0]];

fn tan(degrees: f64) -> f64 {
    degrees.to_radians().tan()
}

pub(crate) fn volume(plan_area: f64, degrees: f64) -> f64 {
    plan_area * THICKNESS / degrees.to_radians().cos()
}

pub(crate) fn roof_type() -> Command {
    create("roof_type", "tiled", json!({"thickness": THICKNESS}))
}

pub(crate) fn roof(boundary: Value, slopes: Value) -> Command {
    let params = json!({"type": "tiled", "level": "upper", "boundary": boundary, "slopes": slopes});
    create("roof", "roof", params)
}

pub(crate) fn roofed(boundary: Value, slopes: Value) -> Site {
    Site::with([roof_type(), roof(boundary, slopes)])
}

fn ell() -> Value {
    json!([[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]])
}

/// A 10 x 6 outline with a recess 0.8 wide and 0.9 deep in its south side.
fn porch() -> Value {
    json!([
        [0, 0],
        [4, 0],
        [4, 0.9],
        [4.8, 0.9],
        [4.8, 0],
        [10, 0],
        [10, 6],
        [0, 6]
    ])
}

impl Site {
    /// How high the roof's underside is above its level.
    #[track_caller]
    fn rise(&mut self, x: f64, y: f64) -> f64 {
        let stretches = self.survey("roof").plumb(dvec2(x, y));
        assert_eq!(stretches.len(), 1, "at {x}, {y}");
        stretches[0][0] - 3.0
    }

    fn face_area(&mut self, name: &str) -> Option<f64> {
        let body = self.body("roof");
        let mut faces = body.pieces[0].solid.mesh().faces().iter();
        faces.find(|it| it.name() == name).map(|it| it.area())
    }
}

#[test]
fn a_rectangle_takes_a_gable_a_hip_a_shed_or_a_flat_roof() {
    for (slopes, degrees, run) in [
        (json!([30, null, 30, null]), 30.0, 3.0),
        (json!([null, 40, null, 40]), 40.0, 4.0),
        (json!([30, 30, 30, 30]), 30.0, 3.0),
        (json!([null, null, 10, null]), 10.0, 6.0),
        (json!([0, 0, 0, 0]), 0.0, 0.0),
        (json!([null, null, null, null]), 0.0, 0.0),
    ] {
        let mut site = roofed(json!(RECTANGLE), slopes);
        assert_near(site.volume(&["roof"]), volume(48.0, degrees));
        let top = 3.0 + run * tan(degrees) + volume(1.0, degrees);
        site.assert_bounds("roof", [[0.0, 0.0, 3.0], [8.0, 6.0, top]]);
        site.assert_fast_and_agreed("roof");
    }
}

#[test]
fn unequal_slopes_move_the_ridge_toward_the_steeper() {
    let mut site = roofed(json!(RECTANGLE), json!([30, null, 60, null]));
    // The tangents are as 1 to 3.
    assert_near(
        site.volume(&["roof"]),
        volume(36.0, 30.0) + volume(12.0, 60.0),
    );
    assert_near(site.rise(1.0, 4.4), 4.4 * tan(30.0));
    assert_near(site.rise(1.0, 4.6), 1.4 * tan(60.0));
    site.assert_fast_and_agreed("roof");
}

#[test]
fn two_wings_meet_in_a_valley() {
    let mut site = roofed(ell(), json!([45, null, 45, 45, null, 45]));
    assert_near(site.volume(&["roof"]), volume(60.0, 45.0));
    for (x, y, rise) in [
        (9.9, 1.9, 1.9),
        (3.0, 3.5, 1.0),
        (3.5, 3.0, 1.0),
        (1.9, 8.9, 1.9),
    ] {
        assert_near(site.rise(x, y), rise);
    }
    site.assert_fast_and_agreed("roof");
}

#[test]
fn a_narrow_and_a_wide_gable_in_line_have_a_step_between_them() {
    let mut site = roofed(ell(), json!([45, null, 45, null, 45, null]));
    assert_near(site.rise(4.1, 3.9), 0.1);
    assert_near(site.rise(3.9, 3.8), 3.8);
    assert_near(site.volume(&["roof"]), volume(60.0, 45.0));
    site.assert_fast_and_agreed("roof");
}

#[test]
fn a_gable_in_the_middle_of_an_eave_gets_a_ridge_of_its_own() {
    let boundary = json!([[0, 0], [4, 0], [8, 0], [12, 0], [12, 10], [0, 10]]);
    let mut site = roofed(boundary, json!([45, null, 45, null, 45, null]));
    for (x, y, rise) in [
        (5.9, 0.1, 1.9),
        (7.0, 0.5, 1.0),
        (6.1, 3.0, 3.0),
        (2.0, 0.5, 0.5),
    ] {
        assert_near(site.rise(x, y), rise);
    }
    site.run(Command::set("roof").with("overhang", 0.5));
    assert_near(site.rise(5.9, -0.4), 1.9);
    assert_near(site.volume(&["roof"]), volume(13.0 * 11.0, 45.0));
}

#[test]
fn eaves_close_over_a_recess_and_swallow_a_short_edge() {
    let mut site = roofed(porch(), json!(vec![30; 8]));
    for (overhang, slot) in [(0.3, 0.2), (0.4, 0.0), (0.5, 0.0), (2.0, 0.0)] {
        site.run(Command::set("roof").with("overhang", overhang));
        let area = (10.0 + 2.0 * overhang) * (6.0 + 2.0 * overhang) - slot * 0.9;
        assert_near(site.volume(&["roof"]), volume(area, 30.0));
    }
    assert_near(site.rise(4.43, 0.45), 0.45 * tan(30.0));
    site.assert_fast_and_agreed("roof");

    // The recess alone has the shallowest slope, which still sets the height of the eaves.
    site.run(Command::set("roof").with("slopes", json!([45, 30, 45, 30, 45, null, 45, null])));
    assert_near(site.rise(1.0, 0.45), 0.45);

    let splayed = json!([[0, 0], [10, 0], [10, 4], [4.2, 4], [4, 4.2], [4, 9], [0, 9]]);
    let mut site = roofed(splayed, json!(vec![30; 7]));
    site.run(Command::set("roof").with("overhang", 0.5));
    assert_near(site.volume(&["roof"]), volume(11.0 * 5.0 + 5.0 * 5.0, 30.0));
}

#[test]
fn a_wall_in_a_recess_reaches_the_roof_whether_or_not_the_eaves_close() {
    let mut site = roofed(porch(), json!(vec![30; 8]));
    site.run(wall("back", [4.0, 0.9], [4.8, 0.9]).with("roof", "roof"));
    for (overhang, run) in [(0.2, 0.03), (0.45, 0.93), (0.8, 0.93)] {
        site.run(Command::set("roof").with("overhang", overhang));
        let [_, top] = site.survey("back").plumb(dvec2(4.43, 0.93))[0];
        assert_near(top, 3.0 + run * tan(30.0));
    }
}

#[test]
fn an_overhang_carries_the_planes_on_and_keeps_the_eaves_level() {
    let mut site = roofed(json!(RECTANGLE), json!([30, null, 60, null]));
    site.run(Command::set("roof").with("overhang", 0.6));
    assert_near(site.rise(1.0, 0.1), 0.1 * tan(30.0));
    assert_near(site.rise(1.0, 6.1), -0.1 * tan(60.0));
    let top = 3.0 + 4.5 * tan(30.0) + volume(1.0, 60.0);
    site.assert_bounds(
        "roof",
        [[-0.6, -0.6, 3.0 - 0.6 * tan(30.0)], [8.6, 6.2, top]],
    );
}

#[test]
fn a_pyramid_whose_steeper_sides_touch_at_its_apex_is_built_both_ways() {
    let boundary = json!([[0, 0], [2, 0], [2, 6], [0, 6]]);
    let mut site = roofed(boundary, json!([30, 60, 30, 60]));
    assert_near(
        site.volume(&["roof"]),
        volume(6.0, 30.0) + volume(6.0, 60.0),
    );
    site.assert_fast_and_agreed("roof");
}

#[test]
fn what_cannot_be_built_is_refused_with_its_cause() {
    let mut site = Site::with([roof_type()]);
    let notched = json!([
        [0, 0],
        [9, 0],
        [9, 5],
        [5, 5],
        [5, 2],
        [4, 2],
        [4, 5],
        [0, 5]
    ]);
    let mouth = [
        [5, 9],
        [5, 7],
        [7, 7],
        [7, 2],
        [2, 2],
        [2, 7],
        [4, 7],
        [4, 9],
    ];
    let courtyard = json!([&[[0, 9], [0, 0], [9, 0], [9, 9]][..], &mouth].concat());
    let stepped = json!([[0, 0.1], [2, 0.1], [2, 0], [9, 0], [9, 5], [0, 5]]);
    let crossed = json!([[0, 0], [4, 4], [4, 0], [0, 4]]);
    for (command, words) in [
        (roof(json!(RECTANGLE), json!([30, 30, 30])), "4 edges"),
        (
            roof(json!(RECTANGLE), json!([30, 0, 30, 0])),
            "`slopes[1]` is 0",
        ),
        (
            roof(json!(RECTANGLE), json!([90, 30, 30, 30])),
            "from 0 to 89",
        ),
        (roof(crossed, json!([30, 30, 30, 30])), "do not cross"),
        (
            roof(ell(), json!([null, null, 30, null, null, null])),
            "no slope reaches",
        ),
        (
            roof(notched, json!([null, null, null, 30, 30, 30, null, null])).with("overhang", 0.6),
            "every edge that has a slope",
        ),
        (
            roof(courtyard, json!(vec![30; 12])).with("overhang", 0.6),
            "mouth of a courtyard",
        ),
        (
            roof(stepped, json!([20, 20, 60, 20, 20, 20])).with("overhang", 0.6),
            "eave of edge 0 past that of the steeper edge 2",
        ),
    ] {
        let error = site.refuse(command, Code::INVALID_PARAMETER);
        assert!(error.message().contains(words), "{error}");
    }
    let ring = (0..201).map(|it| (DVec2::from_angle(f64::from(it) / 32.0) * 9.0).to_array());
    site.refuse(
        roof(json!(Vec::from_iter(ring)), json!(vec![30; 201])),
        Code::LIMIT_EXCEEDED,
    );
}

#[test]
fn a_face_keeps_its_name_when_a_corner_is_put_in_before_it() {
    let mut site = roofed(json!(RECTANGLE), json!([30, null, 30, null]));
    let north = site.face_area("cap.end.2").unwrap();
    let boundary = json!([[0, 0], [3, 0], [8, 0], [8, 6], [0, 6]]);
    let set = Command::set("roof").with("boundary", boundary);
    site.run(set.with("slopes", json!([30, 30, null, 30, null])));
    assert_near(site.face_area("cap.end.2").unwrap(), north);
    assert_eq!(site.face_area("cap.end.0"), None);
    assert_eq!(site.face_area("cap.end.3"), None);
}

#[test]
fn it_follows_the_walls_that_it_is_tied_to_and_outlasts_them() {
    let mut site = Site::room();
    let boundary = ["south", "east", "north", "west"].map(|it| json!({"wall": it, "end": "start"}));
    site.run(roof_type());
    site.run(roof(json!(boundary), json!([30, null, 30, null])));
    site.run(Command::move_by(["north"], dvec2(0.0, 1.0)));
    assert_near(site.volume(&["roof"]), volume(30.0, 30.0));
    site.run(Command::delete(["north"]));
    assert_eq!(
        site.param("roof", "slopes"),
        json!([30.0, null, 30.0, null])
    );
    assert_near(site.volume(&["roof"]), volume(30.0, 30.0));
}

#[test]
fn a_window_fits_right_under_the_ridge_and_a_partition_may_stop_short_of_it() {
    let corners = [[0.0, -1.5], [8.0, -1.5], [8.0, 9.0], [0.0, 9.0]];
    let mut site = roofed(json!(corners), json!([null, 35, null, 35]));
    for command in [
        wall("gable", corners[0], corners[1]),
        wall("eave", corners[3], corners[0]),
        wall("spine", [3.0, -1.5], [3.0, 9.0]).with("type", "thin"),
        wall("partition", [0.0, 7.0], [3.0, 7.0]).with("type", "thin"),
    ] {
        site.run(command.with("roof", "roof"));
    }
    site.run(window("attic", "gable", 0.5).with("sill_height", 4.0));
    assert_near(
        site.volume(&["partition"]),
        0.1 * 2.85 * (3.0 + 1.525 * tan(35.0)),
    );
    assert_eq!(site.report().diagnostics, []);
}

#[test]
fn a_chimney_cuts_a_hole_in_it() {
    let mut site = roofed(json!(RECTANGLE), json!([30, 30, 30, 30]));
    let profile = json!({"shape": "rectangle", "width": 1, "depth": 0.5});
    site.run(create(
        "column_type",
        "flue",
        json!({"profile": profile, "height": 7}),
    ));
    site.run(create(
        "column",
        "chimney",
        json!({"type": "flue", "level": "ground", "at": [4, 3]}),
    ));
    site.run(Command::cut("chimney", ["roof"]));
    assert_near(site.volume(&["roof"]), volume(47.5, 30.0));
}

#[test]
fn the_gable_tool_roofs_the_walls_and_a_grip_sets_a_slope() {
    let mut site = Site::room();
    site.run(roof_type());
    let mut hand = Hand::over(site);
    hand.tool("Gable roof");
    for (x, y) in [(0.0, 0.0), (6.0, 0.0), (6.0, 4.0), (0.0, 4.0), (0.0, 0.0)] {
        hand.click(x, y);
    }
    let made = hand.stored("roof").remove(0);
    let site = &mut hand.site;
    site.run(Command::set(made.id).with_mark("roof"));
    assert_eq!(made.params["level"], site.id("upper").to_string());
    assert_eq!(made.params["slopes"], json!([30.0, null, 30.0, null]));
    assert_near(
        site.element("east").bounds.unwrap()[1][2],
        3.0 + 2.0 * tan(30.0),
    );
    site.drag("roof", 5, [0.0, 0.0, 1.0 - tan(30.0)]);
    assert_eq!(
        site.param("roof", "slopes"),
        json!([30.0, null, 45.0, null])
    );
}

#[test]
fn its_own_tools_keep_the_corners_and_slopes_in_step() {
    let mut site = roofed(json!(RECTANGLE), json!([30, null, 40, null]));
    for (tool, at, slopes) in [
        (0, [7.8, 3.0], json!([30.0, 30.0, 40.0, null])),
        (1, [3.0, 5.9], json!([30.0, 30.0, 40.0, 40.0, null])),
        (0, [1.0, 5.9], json!([30.0, 30.0, 40.0, null, null])),
        (2, [3.2, 5.9], json!([30.0, 30.0, 40.0, null])),
    ] {
        let (id, picks) = (site.id("roof"), clicks([at]));
        let project = site.0.project();
        let mut placement = Placement::new(project, &picks, project.storeys()[0], None);
        placement.subject = Some(id);
        let command = (project.editing_tools(id)[tool].command)(&placement).unwrap();
        site.run(command);
        assert_eq!(site.param("roof", "slopes"), slopes);
        assert_near(site.element("roof").quantities["plan_area"], 48.0);
    }
}
