//! Bad input is an error, with either evaluator.

use corbel_kernel::{Evaluator, GeometryError, Kernel, Profile, Recipe};
use glam::{DAffine3, DVec2, DVec3, dvec2};

use crate::inspect::{assert_close, by_prisms};
use crate::solids::{cuboid, frame, wall};

/// The error for `recipe`, which must be the same however it is evaluated, and as a cutter.
#[track_caller]
fn refusal(recipe: Recipe) -> GeometryError {
    let error = Kernel::new(Evaluator::Auto)
        .build(&recipe)
        .expect_err("it is refused");
    let as_cutter = Kernel::new(Evaluator::Occt).build(&wall().minus([recipe]));
    assert_eq!(as_cutter.err().as_ref(), Some(&error));
    error
}

fn slab(corners: &[[f64; 2]]) -> Recipe {
    Recipe::extrusion(
        Profile::polygon(corners.iter().copied().map(DVec2::from)),
        0.0,
        1.0,
    )
}

#[test]
fn wild_numbers_are_out_of_range() {
    for wild in [f64::NAN, f64::INFINITY, -1e300] {
        for recipe in [
            cuboid([0.0; 3], [wild, 1.0, 1.0]),
            cuboid([0.0; 3], [1.0, 1.0, wild]),
            wall().placed(frame([wild, 0.0, 0.0], 0.0)),
            Recipe::extrusion(Profile::circle(DVec2::ZERO, wild), 0.0, 1.0),
        ] {
            assert_eq!(recipe.bounds_in(DAffine3::IDENTITY), None);
            assert_eq!(refusal(recipe), GeometryError::OutOfRange);
        }
    }
}

#[test]
fn an_extrusion_needs_height() {
    for top in [1.0, 0.5] {
        let error = refusal(cuboid([0.0, 0.0, 1.0], [1.0, 1.0, top]));
        assert_eq!(error, GeometryError::NoHeight { bottom: 1.0, top });
    }
}

#[test]
fn a_profile_needs_area() {
    assert_eq!(refusal(slab(&[])), GeometryError::NoArea);
    assert_eq!(
        refusal(cuboid([0.0; 3], [1.0, 0.0, 1.0])),
        GeometryError::NoArea
    );
    let dot = Profile::circle(dvec2(1.0, 1.0), 0.0);
    assert_eq!(
        refusal(Recipe::extrusion(dot, 0.0, 1.0)),
        GeometryError::NoArea
    );
}

#[test]
fn a_profile_must_not_cross_or_retrace_itself() {
    let bow_tie = slab(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 1.0]]);
    let line = slab(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]]);
    for recipe in [bow_tie, line] {
        assert!(matches!(
            refusal(recipe),
            GeometryError::SelfCrossing { .. }
        ));
    }
}

#[test]
fn a_placement_must_be_rigid() {
    for scale in [DVec3::splat(2.0), DVec3::new(1.0, -1.0, 1.0), DVec3::ZERO] {
        assert_eq!(
            refusal(wall().placed(DAffine3::from_scale(scale))),
            GeometryError::NotRigid
        );
    }
}

#[test]
fn a_runaway_recipe_is_too_complex() {
    let deep = (0..100_000).fold(wall(), |recipe, _| recipe.labelled("again"));
    let wide = (0..100).fold(wall(), |recipe, _| Recipe::union([recipe.clone(), recipe]));
    assert_eq!(refusal(deep), GeometryError::TooComplex);
    assert_eq!(refusal(wide), GeometryError::TooComplex);
}

#[test]
fn a_long_run_of_cuts_is_not_too_complex() {
    let notch = |index| {
        let start = f64::from(index) * 0.004;
        cuboid([start, 0.0, 0.0], [start + 0.002, 0.1, 3.0])
    };
    let notched = (0..1000).fold(wall(), |recipe, index| recipe.minus([notch(index)]));
    assert_close(
        by_prisms(&notched).volume(),
        3.0 - 1000.0 * 0.002 * 0.1 * 3.0,
    );
}

#[test]
fn a_deep_recipe_fits_a_worker_thread() {
    let deep = (0..490).fold(wall(), |recipe, _| {
        Recipe::union([recipe, Recipe::union([])])
    });
    for evaluator in [Evaluator::Auto, Evaluator::Occt] {
        for solid in Kernel::new(evaluator).build_all(&[wall(), deep.clone()]) {
            assert_close(solid.unwrap().volume(), 3.0);
        }
    }
}
