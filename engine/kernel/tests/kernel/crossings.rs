//! Round faces that cross at an angle.

use std::f64::consts::{FRAC_PI_2, PI};

use corbel_kernel::{Evaluator, Kernel, Recipe, Solid, tolerance};
use glam::{DAffine3, DVec2, DVec3, dvec3};
use proptest::prelude::*;

use crate::booleans::combined;
use crate::cylinders::{assert_exact, column, member_anywhere, member_on_the_grid};
use crate::inspect::{area, by_fallback, by_prisms, names};
use crate::sketches::seeded;

fn rod(radius: f64, from: DVec3, to: DVec3) -> Recipe {
    let (way, length) = (to - from).normalize_and_length();
    let turn = glam::DQuat::from_rotation_arc(DVec3::Z, way);
    column(DVec2::ZERO, radius, [0.0, length])
        .placed(DAffine3::from_rotation_translation(turn, from))
}

/// OpenCascade follows such curves by splines, and is then wrong in the fourth digit of an area.
#[track_caller]
fn assert_like_opencascade(recipe: &Recipe, ours: &Solid) {
    let occt = Kernel::new(Evaluator::Occt)
        .build(recipe)
        .expect("the recipe is valid");
    assert_eq!(names(ours), names(&occt));
    let mut whole_area = 0.0;
    for (ours, theirs) in ours.mesh().faces().iter().zip(occt.mesh().faces()) {
        assert!(
            (ours.area() - theirs.area()).abs() < 2e-5 + 3e-4 * ours.area(),
            "{ours:?} is unlike {theirs:?}"
        );
        whole_area += ours.area();
    }
    let (volume, expected) = (ours.volume(), occt.volume());
    assert!(
        (volume - expected).abs() <= 1e-5 * whole_area,
        "found {volume}, expected {expected}"
    );
    assert!((volume - ours.mesh().volume()).abs() <= tolerance::DEFLECTION * whole_area);
}

#[track_caller]
fn by_both(recipe: &Recipe) {
    assert_like_opencascade(recipe, &by_prisms(recipe));
}

#[test]
fn equal_cylinders_that_cross_squarely_share_a_steinmetz_solid() {
    let [a, b] = [DVec3::X, DVec3::Z].map(|way| rod(0.5, -way, way));
    let solid = by_prisms(&combined(1, a, b));
    assert_exact(solid.volume(), 16.0 / 3.0 * 0.125);
    for name in ["a/side.0", "b/side.0"] {
        assert!((area(&solid, name) - 8.0 * 0.25).abs() < 1e-8);
    }
}

#[test]
fn a_beam_that_ends_on_the_axis_of_an_equal_column_is_coped_to_it() {
    let beam = rod(0.15, DVec3::Z, dvec3(3.0, 4.0, 1.0));
    let solid = by_prisms(&combined(0, beam, column(DVec2::ZERO, 0.15, [0.0, 3.0])));
    assert_exact(solid.volume(), (5.0 * PI - 8.0 / 3.0 * 0.15) * 0.15 * 0.15);
}

#[test]
fn a_beam_meets_a_column_wherever_that_ends() {
    for top in [0.95, 1.0, 1.03, 1.1, 3.0] {
        let beam = rod(0.1, DVec3::Z, dvec3(3.0, 1.0, 1.0));
        let post = column(DVec2::ZERO, 0.15, [0.0, top]);
        by_both(&combined(0, beam.clone(), post.clone()));
        by_both(&combined(0, post, beam));
    }
}

#[test]
fn a_tube_is_coped_to_a_tube() {
    let tube = |radius: f64, from, to| {
        rod(radius, from, to).minus([rod(radius - 0.004, from, to).labelled("bore")])
    };
    let chord = tube(0.08, DVec3::NEG_X, DVec3::X);
    by_both(&combined(
        0,
        tube(0.05, DVec3::ZERO, dvec3(1.0, 0.0, 1.3)),
        chord,
    ));
}

#[test]
fn braces_that_overlap_on_a_chord_make_one_joint() {
    let brace = |x: f64, radius| rod(radius, DVec3::ZERO, dvec3(x, 0.0, 1.0));
    let members = [
        rod(0.08, DVec3::NEG_X, DVec3::X),
        brace(0.7, 0.06),
        brace(-0.4, 0.05),
    ];
    let named = members.into_iter().zip(["chord", "strut", "tie"]);
    by_both(&Recipe::union(
        named.map(|(member, name)| member.labelled(name)),
    ));
}

#[test]
fn beams_come_to_a_column_from_all_sides() {
    let beam = |angle: f64| rod(0.06, DVec3::Z, DVec2::from_angle(angle).extend(1.0));
    let beams = [0.0, FRAC_PI_2, PI, 4.0].map(|it| beam(it).labelled(format!("{it:.0}")));
    by_both(&column(DVec2::ZERO, 0.2, [0.0, 2.0]).minus(beams));
}

#[test]
fn a_beam_that_rests_on_another_loses_nothing() {
    let lower = rod(0.1, dvec3(-1.0, 0.3, 0.0), dvec3(1.0, -0.3, 0.0));
    let upper = rod(0.1, dvec3(0.0, -1.0, 0.2), dvec3(0.0, 1.0, 0.2));
    assert_exact(by_prisms(&upper.minus([lower])).volume(), PI * 0.02);
}

#[test]
fn cylinders_that_are_all_but_parallel_are_left_to_opencascade() {
    let leaning = rod(0.1, dvec3(0.15, 0.0, -1.0), dvec3(0.2, 0.02, 2.0));
    by_fallback(&column(DVec2::ZERO, 0.15, [0.0, 1.0]).minus([leaning]));
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Each slice that is parallel to both axes is a parallelogram.
    #[test]
    fn what_two_long_cylinders_share_is_the_sum_of_its_slices(
        radii in [0.05..0.5_f64, 0.05..0.5],
        apart in 0.0..0.95_f64,
        angle in 0.3..2.8_f64,
        turn in 0.0..7.0,
    ) {
        let apart = apart * (radii[0] + radii[1]);
        let (way, middle) = (DVec2::from_angle(angle).extend(0.0) * 9.0, DVec3::Z * apart);
        let a = rod(radii[0], DVec3::X * -9.0, DVec3::X * 9.0);
        let b = rod(radii[1], middle - way, middle + way);
        let on_site = DAffine3::from_translation(dvec3(3e3, -2e3, 50.0)) * DAffine3::from_rotation_x(turn);
        let solid = by_prisms(&combined(1, a, b).placed(on_site));

        const SLICES: u32 = 2000;
        let (low, high) = ((apart - radii[1]).max(-radii[0]), (apart + radii[1]).min(radii[0]));
        let (mut volume, mut area_of_a) = (0.0, 0.0);
        for slice in 0..SLICES {
            let (sin, cos) = (PI * (f64::from(slice) + 0.5) / f64::from(SLICES)).sin_cos();
            let level = low.midpoint(high) + cos * (high - low) / 2.0;
            let thickness = sin * (high - low) / 2.0 * PI / f64::from(SLICES);
            let width = |radius: f64, level: f64| 2.0 * (radius * radius - level * level).sqrt();
            let length = width(radii[1], level - apart) / angle.sin();
            volume += width(radii[0], level) * length * thickness;
            area_of_a += 4.0 * radii[0] / width(radii[0], level) * length * thickness;
        }
        assert!((solid.volume() / volume - 1.0).abs() < 1e-7, "{} and {volume}", solid.volume());
        let found = area(&solid, "a/side.0");
        assert!((found / area_of_a - 1.0).abs() < 1e-6, "{found} and {area_of_a}");
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn evaluators_agree_on_any_two_round_members(
        [a, b] in prop_oneof![[member_anywhere(), member_anywhere()], [member_on_the_grid(), member_on_the_grid()]],
        operation in 0..3_u8,
    ) {
        let recipe = combined(operation, a, b);
        let ours = Kernel::default().build_all_quickly(std::slice::from_ref(&recipe)).remove(0);
        prop_assume!(ours.is_some());
        assert_like_opencascade(&recipe, &ours.unwrap().unwrap());
    }
}
