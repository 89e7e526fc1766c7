//! Solids whose measures are known from geometry.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use corbel_kernel::{Profile, Recipe};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

use crate::inspect::{area, assert_bounds, assert_close, by_both, by_prisms, line_length, names};

pub(crate) fn cuboid(min: [f64; 3], max: [f64; 3]) -> Recipe {
    Recipe::cuboid(min.into(), max.into())
}

/// 5 m along its middle, 0.2 m thick and 3 m high, with its end mitred at 45 degrees.
pub(crate) fn wall() -> Recipe {
    let footprint = [
        (dvec2(0.0, -0.1), "right"),
        (dvec2(5.1, -0.1), "end"),
        (dvec2(4.9, 0.1), "left"),
        (dvec2(0.0, 0.1), "start"),
    ];
    Recipe::extrusion(Profile::named(footprint), 0.0, 3.0)
}

pub(crate) fn frame(origin: [f64; 3], angle: f64) -> DAffine3 {
    DAffine3::from_translation(origin.into()) * DAffine3::from_rotation_z(angle)
}

fn cylinder(radius: f64, bottom: f64, top: f64) -> Recipe {
    Recipe::extrusion(Profile::circle(DVec2::ZERO, radius), bottom, top)
}

#[test]
fn a_window_takes_its_volume_and_names_its_reveals() {
    let window = cuboid([1.0, -1.0, 1.0], [2.5, 1.0, 2.0]).labelled("window");
    for solid in by_both(&wall().minus([window])) {
        assert_close(solid.volume(), (15.0 - 1.5) * 0.2);
        assert_close(area(&solid, "side.left"), 4.9 * 3.0 - 1.5);
        assert_close(area(&solid, "window/cap.start"), 1.5 * 0.2);
        assert_close(area(&solid, "window/side.1"), 0.2);
        assert_eq!(solid.mesh().faces().len(), 10);
        assert_eq!(solid.mesh().positions().len(), 16);
        assert_eq!(solid.mesh().edges().len(), 24);
    }
}

#[test]
fn overlapping_and_flush_openings_are_taken_once() {
    let door = cuboid([0.0, -0.1, 0.0], [1.0, 0.1, 2.0]);
    let fanlight = cuboid([0.5, -0.1, 1.5], [1.5, 0.1, 3.0]);
    for solid in by_both(&wall().minus([door, fanlight])) {
        assert_close(solid.volume(), (15.0 - (2.0 + 1.5 - 0.25)) * 0.2);
    }
}

#[test]
fn a_cut_along_a_mitre_leaves_no_sliver() {
    // The cutter has one face on the mitre, and takes a slice 0.1 m thick from behind it.
    let cutter =
        cuboid([-1.0, 0.0, 0.0], [1.0, 0.1, 3.0]).placed(frame([5.0, 0.0, 3e-9], 3.0 * FRAC_PI_4));
    for solid in by_both(&wall().minus([cutter.labelled("cut")])) {
        assert_close(solid.volume(), (5.0 - 0.1 * SQRT_2) * 0.6);
        let max = dvec3(5.1 - 0.1 * SQRT_2, 0.1, 3.0);
        assert_bounds(
            solid.bounds_in(DAffine3::IDENTITY),
            dvec3(0.0, -0.1, 0.0),
            max,
        );
        assert!(!names(&solid).contains(&"side.end"));
    }
}

#[test]
fn a_wall_minus_its_duplicate_is_empty() {
    let detour = frame([12.3, -45.6, 7.8], 0.9);
    for solid in by_both(&wall().minus([wall().placed(detour).placed(detour.inverse())])) {
        assert!(solid.is_empty());
        assert_eq!(solid.volume(), 0.0);
        assert_eq!(solid.bounds_in(DAffine3::IDENTITY), None);
    }
    assert!(
        by_both(&Recipe::union([]))
            .iter()
            .all(|solid| solid.is_empty())
    );
}

#[test]
fn stacked_layers_have_no_seam() {
    let lower = cuboid([0.0; 3], [4.0, 1.0, 1.0]);
    let upper = cuboid([0.0, 0.0, 1.0 + 1e-8], [3.0, 1.0, 2.0]);
    for solid in by_both(&Recipe::union([lower, upper])) {
        assert_close(area(&solid, "side.0"), 7.0);
        assert_close(area(&solid, "cap.end"), 4.0);
        assert_close(line_length(&solid), 2.0 * 12.0 + 6.0);
    }
}

#[test]
fn the_earlier_operand_names_a_shared_face() {
    let a = cuboid([0.0; 3], [2.0, 1.0, 1.0]).labelled("a");
    let b = cuboid([1.0, 0.0, 0.0], [3.0, 1.0, 1.0]).labelled("b");
    for solid in by_both(&Recipe::union([b, a]).labelled("both")) {
        assert_close(area(&solid, "both/b/cap.end"), 2.0);
        assert_close(area(&solid, "both/a/cap.end"), 1.0);
    }
}

#[test]
fn edges_keep_their_names_through_repeats_and_either_winding() {
    let clockwise = [
        (dvec2(0.0, 0.0), "none"),
        (dvec2(0.0, 0.0), "short"),
        (dvec2(0.0, 3.0), "slope"),
        (dvec2(4.0, 0.0), "long"),
        (dvec2(1.0, 0.0), "long"),
        (dvec2(0.0, 0.0), "none"),
    ];
    for solid in by_both(&Recipe::extrusion(Profile::named(clockwise), 0.0, 1.0)) {
        assert_eq!(
            names(&solid),
            [
                "cap.end",
                "cap.start",
                "side.long",
                "side.short",
                "side.slope"
            ]
        );
        assert_close(area(&solid, "side.short"), 3.0);
        assert_close(area(&solid, "side.long"), 4.0);
        assert_close(line_length(&solid), 2.0 * 12.0 + 3.0);
    }
}

#[test]
fn a_hole_may_touch_the_edge_at_one_corner() {
    for noise in [-1e-8, 0.0, 1e-8] {
        let hole = cuboid([0.0; 3], [1.0; 3]).placed(frame([2.0, noise, 0.0], FRAC_PI_4));
        for solid in by_both(&cuboid([0.0; 3], [4.0, 4.0, 1.0]).minus([hole])) {
            assert_close(area(&solid, "cap.end"), 15.0);
        }
    }
}

#[test]
fn a_sealed_void_is_taken_out() {
    for solid in by_both(&cuboid([0.0; 3], [3.0; 3]).minus([cuboid([1.0; 3], [2.0; 3])])) {
        assert_close(solid.volume(), 26.0);
    }
}

#[test]
fn a_floor_of_many_corners_takes_hundreds_of_cutters() {
    let corners = (0..2000).map(|step| DVec2::from_angle(f64::from(step) * TAU / 2000.0) * 30.0);
    let cutters = (0..400).map(|index| {
        let origin = [
            f64::from(index % 20 * 2 - 19),
            f64::from(index / 20 * 2 - 19),
            0.0,
        ];
        cuboid([0.0, 0.0, -1.0], [0.5, 0.5, f64::from(index)]).placed(frame(origin, index.into()))
    });
    let solid = by_prisms(&Recipe::extrusion(Profile::polygon(corners), -0.2, 0.0).minus(cutters));
    assert_close(
        solid.volume(),
        (1000.0 * 900.0 * (TAU / 2000.0).sin() - 100.0) * 0.2,
    );
}

#[test]
fn survey_coordinates_keep_their_accuracy() {
    let site = frame([5e5, 6e6, 100.0], 0.7);
    let door = cuboid([0.0, -0.1, 0.0], [1.0, 0.1, 2.0]).placed(site);
    for solid in by_both(&wall().placed(site).minus([door])) {
        assert_close(solid.volume(), 13.0 * 0.2);
    }
}

#[test]
fn a_tilted_cut_halves_a_cube() {
    let wedge =
        cuboid([-1.0, -2.0, 0.0], [2.0, 2.0, 2.0]).placed(DAffine3::from_rotation_x(FRAC_PI_4));
    let [solid, _] = by_both(&cuboid([0.0; 3], [1.0; 3]).minus([wedge.labelled("roof")]));
    assert_close(solid.volume(), 0.5);
    assert_close(area(&solid, "roof/cap.start"), SQRT_2);
    assert_eq!(
        names(&solid),
        ["cap.start", "roof/cap.start", "side.1", "side.2", "side.3"]
    );
    assert_eq!(solid.mesh().edges().len(), 9);
}

#[test]
fn a_round_cut_is_exact_and_has_no_seam() {
    let across = frame([2.0, 0.0, 1.5], 0.0) * DAffine3::from_rotation_x(FRAC_PI_2);
    let duct = cylinder(0.5, -1.0, 1.0).placed(across).labelled("duct");
    let solid = by_prisms(&wall().minus([duct]));
    assert_close(solid.volume(), (15.0 - PI / 4.0) * 0.2);
    assert_close(area(&solid, "duct/side.0"), PI * 0.2);
    assert!((solid.mesh().volume() - solid.volume()).abs() < 1e-3);
    let rims = line_length(&solid) - line_length(&by_prisms(&wall()));
    assert!((rims - 2.0 * PI).abs() < 0.01, "{rims}");
}

#[test]
fn a_column_cut_on_a_slope_keeps_its_mean_height() {
    for slope in [0.3, 0.8, 1.2] {
        let plane = frame([0.0, 0.0, 2.0], 0.5) * DAffine3::from_rotation_x(slope);
        let roof = cuboid([-9.0, -9.0, 0.0], [9.0; 3]).placed(plane);
        let solid = by_prisms(&cylinder(0.5, 0.0, 4.0).minus([roof]));
        assert_close(solid.volume(), PI * 0.25 * 2.0);
    }
}

#[test]
fn round_solids_have_exact_bounds() {
    let column = by_prisms(&cylinder(2.0, 0.0, 1.0));
    let turned = frame([0.0; 3], 0.123);
    assert_bounds(
        column.bounds_in(turned),
        dvec3(-2.0, -2.0, 0.0),
        dvec3(2.0, 2.0, 1.0),
    );

    let half = by_prisms(&cylinder(2.0, 0.0, 1.0).minus([cuboid([-3.0; 3], [0.0, 3.0, 3.0])]));
    let (sin, cos) = 0.123_f64.sin_cos();
    let min = dvec3(-2.0 * sin, -2.0 * cos, 0.0);
    assert_bounds(half.bounds_in(turned), min, DVec3::new(2.0, 2.0, 1.0));
}
