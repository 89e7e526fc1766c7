//! Round faces, which are exact without OpenCascade.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};
use std::sync::Arc;

use corbel_kernel::{Evaluator, Kernel, Profile, Recipe, Side, Solid, tolerance};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use crate::booleans::combined;
use crate::inspect::{area, assert_alike, assert_bounds, by_prisms, line_length};
use crate::sketches::{Block, seeded, sketch};

pub(crate) fn column(centre: DVec2, radius: f64, [bottom, top]: [f64; 2]) -> Recipe {
    Recipe::extrusion(Profile::circle(centre, radius), bottom, top)
}

#[track_caller]
pub(crate) fn assert_exact(found: f64, expected: f64) {
    let allowed = 1e-9 * expected.abs();
    assert!(
        (found - expected).abs() <= allowed,
        "found {found}, expected {expected}"
    );
}

/// Builds in Rust, and checks the solid against OpenCascade's and the mesh against the solid.
#[track_caller]
fn by_both(recipe: &Recipe) -> Arc<Solid> {
    let occt = Kernel::new(Evaluator::Occt).build(recipe);
    let (ours, occt) = (by_prisms(recipe), occt.expect("the recipe is valid"));
    assert_alike(&ours, &occt);
    let askew = DAffine3::from_rotation_x(0.4) * DAffine3::from_rotation_z(1.0);
    if let Some(bounds) = occt.bounds_in(askew) {
        assert_bounds(ours.bounds_in(askew), bounds.min, bounds.max);
    }
    let area: f64 = ours.mesh().faces().iter().map(|it| it.area()).sum();
    assert!((ours.volume() - ours.mesh().volume()).abs() <= tolerance::DEFLECTION * area);
    ours
}

/// The area of a circle beyond a line that passes this far from its centre.
fn segment(radius: f64, distance: f64) -> f64 {
    radius * radius * (distance / radius).acos()
        - distance * (radius * radius - distance * distance).sqrt()
}

#[test]
fn a_column_has_the_measures_of_a_cylinder_and_only_its_rims_are_drawn() {
    let solid = by_both(&column(dvec2(1.0, 2.0), 0.15, [0.0, 3.0]));
    assert_exact(solid.volume(), PI * 0.15 * 0.15 * 3.0);
    assert_exact(area(&solid, "side.0"), PI * 0.3 * 3.0);
    assert_exact(area(&solid, "cap.end"), PI * 0.15 * 0.15);
    assert!((line_length(&solid) - 2.0 * PI * 0.3).abs() < 1e-3);
}

#[test]
fn a_cut_that_is_shallower_than_the_mesh_may_stray_is_exact() {
    for depth in [2e-5, 1e-4, 5e-4, 0.3] {
        let wall = Recipe::cuboid(dvec3(1.0 - depth, -2.0, -1.0), DVec3::splat(5.0));
        let wall = wall.placed(DAffine3::from_rotation_z(0.123));
        let solid = by_prisms(&column(DVec2::ZERO, 1.0, [0.0, 2.0]).intersect(wall));
        let expected = 2.0 * segment(1.0, 1.0 - depth);
        assert!((solid.volume() / expected - 1.0).abs() < 1e-6, "{depth}");
    }
}

#[test]
fn a_corner_that_only_dips_into_a_column_takes_its_share() {
    // A square's corner, 0.1 mm inside the circle, where that is all but straight.
    let corner = DAffine3::from_rotation_z(0.05)
        * DAffine3::from_translation(DVec3::X * 0.9999)
        * DAffine3::from_rotation_z(-FRAC_PI_4);
    let block = Recipe::cuboid(DVec3::ZERO, DVec3::ONE).placed(corner);
    let solid = by_prisms(&column(DVec2::ZERO, 1.0, [0.0, 1.0]).intersect(block));
    assert!(
        (solid.volume() / 1e-8 - 1.0).abs() < 1e-3,
        "{}",
        solid.volume()
    );
}

#[test]
fn a_plane_through_the_middle_of_its_base_cuts_a_hoof_from_a_cylinder() {
    let above = Recipe::cuboid(dvec3(-9.0, -9.0, 0.0), DVec3::splat(9.0));
    let above = above.placed(DAffine3::from_rotation_x(FRAC_PI_4));
    let solid = by_both(&column(DVec2::ZERO, 2.0, [0.0, 5.0]).minus([above]));
    assert_exact(solid.volume(), 2.0 / 3.0 * 8.0);
    assert_exact(area(&solid, "side.0"), 2.0 * 4.0);
}

#[test]
fn a_tube_and_a_column_that_fills_it_share_no_volume() {
    let core = column(DVec2::ZERO, 0.047, [0.0, 3.0]).labelled("core");
    let tube = column(DVec2::ZERO, 0.05, [0.0, 3.0]).minus([core.clone()]);
    assert_exact(
        by_both(&tube).volume(),
        PI * (0.05 * 0.05 - 0.047 * 0.047) * 3.0,
    );
    let upside_down = DAffine3::from_translation(DVec3::Z * 3.0) * DAffine3::from_rotation_y(PI);
    let core = core.placed(DAffine3::from_rotation_z(1.0) * upside_down);
    assert!(by_prisms(&tube.intersect(core)).is_empty());
}

#[test]
fn columns_that_overlap_share_a_lens() {
    let [a, b] = [0.0, 1.2].map(|x| column(dvec2(x, 0.0), 1.0, [0.0, 1.0]));
    assert_exact(
        by_both(&combined(1, a, b)).volume(),
        2.0 * segment(1.0, 0.6),
    );
}

#[test]
fn a_column_that_is_flush_with_a_floor_has_a_round_share_of_its_top() {
    let floor = Recipe::cuboid(dvec3(-1.0, -1.0, 2.0), dvec3(1.0, 1.0, 3.0));
    let solid = by_both(&combined(2, column(DVec2::ZERO, 0.5, [0.0, 3.0]), floor));
    assert_exact(area(&solid, "b/cap.end"), 4.0 - PI / 4.0);
}

#[test]
fn faces_that_lie_in_one_plane_each_lose_their_own_share() {
    let corners = [(0.0, 0.0), (1.3, 0.0), (3.0, 0.0), (3.0, 1.0), (0.0, 1.0)].map(DVec2::from);
    let wall = Recipe::extrusion(Profile::polygon(corners), 0.0, 2.0);
    let duct = column(DVec2::ONE, 0.5, [-2.0, 1.0]).placed(DAffine3::from_rotation_x(FRAC_PI_2));
    let solid = by_both(&wall.minus([duct.labelled("duct")]));
    assert_exact(area(&solid, "side.1"), 1.7 * 2.0 - segment(0.5, 0.3));
}

#[test]
fn a_floor_is_pierced_by_a_hundred_columns() {
    let floor = Recipe::cuboid(dvec3(-1.0, -1.0, 0.0), dvec3(10.0, 10.0, 1.0));
    let at = |number: i32| dvec2((number / 10).into(), (number % 10).into());
    let solid = by_prisms(&floor.minus((0..100).map(|it| column(at(it), 0.2, [-1.0, 1.0]))));
    assert_exact(solid.volume(), 121.0 - 100.0 * PI * 0.04);
}

/// A circle, or a loop with convex, concave and tangent arcs, about 2 m across at a size of 1.
fn profile(shape: u8, size: f64) -> Profile {
    let at = |x, y| dvec2(x, y) * size;
    match shape {
        0 | 1 => Profile::circle(DVec2::ZERO, size),
        2 => Profile::path([
            Side::line("chord", at(-1.0, 0.0)),
            Side::arc("bow", at(1.0, 0.0), DVec2::ZERO, true),
        ]),
        _ => Profile::path([
            Side::line("bottom", at(-1.0, -1.0)),
            Side::arc("nose", at(0.0, -1.0), DVec2::ZERO, true),
            Side::arc("cove", at(1.0, 0.0), at(1.0, 1.0), false),
            Side::line("top", at(0.0, 1.0)),
            Side::line("back", at(-1.0, 1.0)),
        ]),
    }
}

/// A round extrusion on the grid of the sketches, whose faces it often touches.
pub(crate) fn member_on_the_grid() -> impl Strategy<Value = Recipe> {
    (
        0..4_u8,
        1..4,
        [1..4, 1..4, 0..3_i32],
        1..4,
        [0..4, 0..3_i32],
    )
        .prop_map(|(shape, size, at, length, steps)| {
            let [turn, tilt] = steps.map(|it| f64::from(it) * FRAC_PI_4);
            let frame = DAffine3::from_translation(DVec3::from(at.map(f64::from)))
                * DAffine3::from_rotation_z(turn)
                * DAffine3::from_rotation_x(tilt);
            Recipe::extrusion(
                profile(shape, f64::from(size) / 2.0),
                0.0,
                f64::from(length),
            )
            .placed(frame)
        })
}

pub(crate) fn member_anywhere() -> impl Strategy<Value = Recipe> {
    (
        0..4_u8,
        0.05..2.0,
        [1.0..3.0, 1.0..3.0, 1.0..2.0],
        [0.0..7.0, 0.0..7.0],
    )
        .prop_map(|(shape, size, at, [turn, tilt])| {
            let frame = DAffine3::from_translation(at.into())
                * DAffine3::from_rotation_z(turn)
                * DAffine3::from_rotation_x(tilt);
            Recipe::extrusion(profile(shape, size), -1.5, 1.5).placed(frame)
        })
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn evaluators_agree_in_general_position(sketch in sketch(), member in member_anywhere(), operation in 0..3_u8) {
        by_both(&combined(operation, sketch.recipe(&Block::exact), member));
    }

    #[test]
    fn evaluators_agree_when_features_coincide(sketch in sketch(), member in member_on_the_grid(), operation in 0..3_u8) {
        by_both(&combined(operation, member, sketch.recipe(&Block::exact)));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_cut_and_its_offcut_make_the_whole(
        sketch in sketch(),
        member in prop_oneof![member_on_the_grid(), member_anywhere()],
    ) {
        let cutter = sketch.recipe(&Block::noisy);
        let [cut, offcut] = [0, 1].map(|it| by_prisms(&combined(it, member.clone(), cutter.clone())));
        let whole = by_prisms(&member).volume();
        assert!((cut.volume() + offcut.volume() - whole).abs() < 1e-6, "{whole}");
    }
}
