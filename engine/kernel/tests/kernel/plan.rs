//! Polygons in plan.

use std::f64::consts::TAU;

use corbel_kernel::plan::{is_simple, remaining_area, signed_area};
use glam::{DVec2, IVec2, dvec2};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::inspect::assert_close;
use crate::sketches::seeded;

/// Turns a point and moves it to survey coordinates.
fn on_site(point: DVec2) -> DVec2 {
    dvec2(5e5, 6e6) + DVec2::from_angle(0.4).rotate(point)
}

fn polygon(corners: &[[i32; 2]]) -> Vec<DVec2> {
    corners
        .iter()
        .map(|&corner| on_site(IVec2::from(corner).as_dvec2()))
        .collect()
}

fn rectangle([left, bottom]: [i32; 2], [right, top]: [i32; 2]) -> Vec<DVec2> {
    polygon(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

#[test]
fn area_is_signed_by_winding() {
    assert_close(signed_area(&polygon(&[[0, 0], [4, 0], [0, 3]])), 6.0);
    assert_close(signed_area(&polygon(&[[0, 0], [0, 3], [4, 0]])), -6.0);
    assert_eq!(signed_area(&[]), 0.0);
}

#[test]
fn repeated_and_collinear_corners_are_simple() {
    assert!(is_simple(&polygon(&[
        [0, 0],
        [1, 0],
        [1, 0],
        [2, 0],
        [2, 2],
        [0, 0]
    ])));
}

#[test]
fn crossings_touches_and_spikes_are_not_simple() {
    let bow_tie: &[_] = &[[0, 0], [2, 2], [2, 0], [0, 1]];
    let corner_on_side = &[[0, 0], [4, 0], [4, 2], [2, 0], [0, 2]];
    let corner_on_corner = &[[0, 0], [4, 0], [2, 2], [4, 4], [0, 4], [2, 2]];
    let spike = &[[0, 0], [4, 0], [2, 0], [2, 2]];
    for corners in [
        bow_tie,
        corner_on_side,
        corner_on_corner,
        spike,
        &[[0, 0], [1, 1]],
        &[],
    ] {
        assert!(!is_simple(&polygon(corners)), "{corners:?}");
    }
    assert!(!is_simple(&[DVec2::ZERO, DVec2::X, DVec2::NAN]));
}

#[test]
fn one_crossing_is_found_among_thousands_of_spikes() {
    let tip =
        |step: u32| DVec2::from_angle(f64::from(step) * TAU / 2e4) * f64::from(10 + step % 2 * 90);
    let mut star: Vec<_> = (0..20_000).map(tip).map(on_site).collect();
    assert!(is_simple(&star));
    star.swap(7001, 7003);
    assert!(!is_simple(&star));
}

#[test]
fn area_is_not_a_number_when_a_corner_is_not() {
    assert!(remaining_area(&rectangle([0, 0], [1, 1]), &[vec![DVec2::NAN; 3]]).is_nan());
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn remaining_area_counts_the_uncovered_squares(holes in vec((-2..8, -2..8, 1..5, 1..5), 0..12)) {
        let is_covered = |x, y| holes.iter().any(|&(left, bottom, width, depth)| {
            (left..left + width).contains(&x) && (bottom..bottom + depth).contains(&y)
        });
        let uncovered = (0..64).filter(|square| !is_covered(square % 8, square / 8)).count();
        let holes: Vec<_> = holes.iter().map(|&(x, y, w, d)| rectangle([x + w, y], [x, y + d])).collect();
        assert_close(remaining_area(&rectangle([0, 0], [8, 8]), &holes), uncovered as f64);
    }

    /// A few corners are checked pair by pair, and many by a sweep.
    #[test]
    fn dividing_its_sides_does_not_change_whether_a_loop_is_simple(
        corners in vec([0..5, 0..5], 3..8),
        is_turned: bool,
    ) {
        let upright = corners.iter().map(|&corner| IVec2::from(corner).as_dvec2()).collect();
        let corners = if is_turned { polygon(&corners) } else { upright };
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let divided: Vec<_> = sides
            .flat_map(|(&from, &to)| (0..7).map(move |step| from.lerp(to, f64::from(step) / 7.0)))
            .collect();
        assert_eq!(is_simple(&divided), is_simple(&corners));
    }
}
