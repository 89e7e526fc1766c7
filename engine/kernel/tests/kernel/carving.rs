//! Slanted cuts, which need no OpenCascade while the cutters are convex.

use corbel_kernel::{Evaluator, Kernel, Profile, Recipe};
use glam::{DAffine3, DVec2, DVec3, dvec3};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::inspect::{area, assert_alike, assert_close, by_both, by_prisms};
use crate::sketches::{Block, seeded, sketch};

fn wall() -> Recipe {
    Recipe::cuboid(DVec3::ZERO, dvec3(6.0, 0.2, 5.0))
}

/// All that is above a plane through `point` that rises toward +x.
fn above(point: DVec3, slope_deg: f64) -> Recipe {
    let block = Recipe::cuboid(dvec3(-20.0, -20.0, 0.0), DVec3::splat(20.0));
    block.placed(
        DAffine3::from_translation(point) * DAffine3::from_rotation_y(-slope_deg.to_radians()),
    )
}

#[test]
fn two_planes_that_meet_at_the_top_make_a_gable() {
    let window = Recipe::cuboid(dvec3(2.5, -1.0, 1.0), dvec3(3.5, 1.0, 2.0));
    let ridge = dvec3(3.0, 0.0, 5.0);
    let roof =
        [(45.0, "west"), (-45.0, "east")].map(|(slope, name)| above(ridge, slope).labelled(name));
    for solid in by_both(&wall().minus(roof).minus([window])) {
        assert_close(solid.volume(), (30.0 - 9.0 - 1.0) * 0.2);
        assert_close(area(&solid, "west/cap.start"), 18.0_f64.sqrt() * 0.2);
    }
}

#[test]
fn a_polygon_is_cut_across_a_wall() {
    let corners = (0..64).map(|it| DVec2::from_angle(f64::from(it) * std::f64::consts::TAU / 64.0));
    let across = DAffine3::from_translation(dvec3(3.0, 0.0, 2.0))
        * DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2);
    let hole = Recipe::extrusion(Profile::polygon(corners), -1.0, 1.0).placed(across);
    let opening = 32.0 * (std::f64::consts::TAU / 64.0).sin();
    assert_close(
        by_prisms(&wall().minus([hole])).volume(),
        (30.0 - opening) * 0.2,
    );
}

#[test]
fn a_plane_below_everything_leaves_nothing() {
    assert!(by_prisms(&wall().minus([above(dvec3(0.0, 0.0, -9.0), 10.0)])).is_empty());
}

/// Boxes on a coarse grid and at few angles, so that faces, edges and corners often coincide.
fn cutter() -> impl Strategy<Value = Recipe> {
    ([0..4, 0..4, 0..4], [1..4, 1..4, 1..4], 1..4, 0..4).prop_map(|(at, size, tilt, turn)| {
        let [at, size] = [at, size].map(|it| DVec3::from(it.map(f64::from)));
        let [tilt, turn] = [tilt, turn].map(|it| f64::from(it) * std::f64::consts::FRAC_PI_4);
        let frame = DAffine3::from_translation(at) * DAffine3::from_rotation_z(turn);
        Recipe::cuboid(DVec3::ZERO, size).placed(frame * DAffine3::from_rotation_x(tilt))
    })
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn evaluators_agree_on_slanted_cuts(sketch in sketch(), cutters in vec(cutter(), 1..4)) {
        let recipe = sketch.recipe(&Block::exact).minus(cutters);
        let [ours, occt] =
            [Evaluator::Auto, Evaluator::Occt].map(|it| Kernel::new(it).build(&recipe).unwrap());
        assert!(ours.mesh().is_closed());
        assert_alike(&ours, &occt);
    }
}
