//! Properties of random recipes.

use std::f64::consts::FRAC_PI_2;

use corbel_kernel::{Evaluator, Kernel, Profile, Recipe, tolerance};
use glam::{DAffine3, DVec2, DVec3};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::inspect::{
    assert_alike, assert_close, by_both, by_prisms, line_length, lowest_triangle,
};
use crate::sketches::{Block, block, seeded, sketch};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn evaluators_agree_when_features_coincide(sketch in sketch()) {
        by_both(&sketch.recipe(&Block::exact));
    }

    #[test]
    fn evaluators_agree_when_features_coincide_but_for_noise(sketch in sketch()) {
        for solid in by_both(&sketch.recipe(&Block::noisy)) {
            assert!(lowest_triangle(solid.mesh()) > tolerance::LENGTH);
        }
    }

    #[test]
    fn evaluators_agree_whichever_way_the_extrusions_run(sketch in sketch(), angle in 0.0..7.0) {
        let tilt = DAffine3::from_rotation_z(1.0) * DAffine3::from_rotation_x(angle);
        by_both(&sketch.recipe(&Block::exact).placed(tilt));
    }

    #[test]
    fn evaluators_agree_in_general_position(sketch in sketch()) {
        let [prisms, occt] = by_both(&sketch.recipe(&Block::scattered));
        assert_close(line_length(&prisms), line_length(&occt));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn noise_changes_nothing(sketch in sketch(), angle in 0.0..7.0) {
        let [exact, noisy] = [Block::exact, Block::noisy]
            .map(|style| by_prisms(&sketch.recipe(&style).placed(DAffine3::from_rotation_z(angle))));
        assert_alike(&exact, &noisy);
        assert!(lowest_triangle(noisy.mesh()) > tolerance::LENGTH);
        assert_eq!(exact.mesh().triangles().len(), noisy.mesh().triangles().len());
    }

    #[test]
    fn a_cut_and_its_offcut_make_the_whole(a in sketch(), b in sketch()) {
        let (a, b) = (a.recipe(&Block::noisy), b.recipe(&Block::noisy));
        let cut = by_prisms(&a.clone().minus([b.clone()]));
        let offcut = by_prisms(&a.clone().intersect(b));
        assert_close(cut.volume() + offcut.volume(), by_prisms(&a).volume());
    }

    #[test]
    fn a_recipe_encloses_its_solid(sketch in sketch(), angle in 0.0..7.0) {
        let recipe = sketch.recipe(&Block::scattered);
        let frame = DAffine3::from_rotation_x(angle);
        if let Some(solid) = by_prisms(&recipe).bounds_in(frame) {
            let outer = recipe.bounds_in(frame).unwrap().grown(tolerance::LENGTH);
            assert_eq!(outer.union(solid), outer);
        }
    }

    #[test]
    fn solids_that_share_volume_may_overlap(a in sketch(), b in block(), angle in 0.0..7.0) {
        let (a, b) = (a.recipe(&Block::noisy), b.noisy());
        let a_from_b = DAffine3::from_rotation_z(angle);
        let shared = by_prisms(&a.clone().intersect(b.clone().placed(a_from_b)));
        assert!(a.may_overlap(&b, a_from_b) || shared.is_empty());
    }
}

/// A quarter of a ring about the origin, with 60 sides.
fn bow(inner_radius: f64) -> Recipe {
    let arc = |radius: f64| {
        (0..30).map(move |it| DVec2::from_angle(f64::from(it) * FRAC_PI_2 / 29.0) * radius)
    };
    let corners = arc(inner_radius + 1.0).chain(arc(inner_radius).rev());
    Recipe::extrusion(Profile::polygon(corners), 0.0, 9.0)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_intricate_profile_may_overlap_just_what_it_does(
        other in prop_oneof![block().prop_map(|it| it.noisy()), (1..6_i32).prop_map(|it| bow(f64::from(it)))],
        radius in 1..6_i32,
        shift in prop_oneof![Just(0.0_f64), -3.0..3.0],
    ) {
        let (bow, bow_from_other) = (bow(radius.into()), DAffine3::from_translation(DVec3::X * shift));
        let shared = by_prisms(&bow.clone().intersect(other.clone().placed(bow_from_other)));
        assert_eq!(bow.may_overlap(&other, bow_from_other), !shared.is_empty());
    }
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn parallel_builds_equal_serial_ones(sketches in vec(sketch(), 8)) {
        let recipes: Vec<Recipe> =
            sketches.iter().cycle().take(12).map(|sketch| sketch.recipe(&Block::noisy)).collect();
        for evaluator in [Evaluator::Auto, Evaluator::Occt] {
            let (parallel, serial) = (Kernel::new(evaluator), Kernel::new(evaluator));
            for (recipe, solid) in recipes.iter().zip(parallel.build_all(&recipes)) {
                let (ours, theirs) = (solid.unwrap(), serial.build(recipe).unwrap());
                assert_eq!(ours.volume(), theirs.volume());
                assert_eq!(ours.mesh(), theirs.mesh());
            }
            assert_eq!(parallel.stats(), serial.stats());
        }
    }
}
