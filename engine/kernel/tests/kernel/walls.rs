//! Walls as a building sends them: each in its own frame, meeting at any angle.

use std::f64::consts::{PI, TAU};

use corbel_kernel::{Profile, Recipe};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use crate::inspect::{assert_bounds, assert_close, by_both, by_prisms, names};
use crate::sketches::seeded;
use crate::solids::{cuboid, frame};

const LENGTH: f64 = 5.0;
const HEIGHT: f64 = 3.0;

/// A wall whose ends are mitred, for neighbours that turn left by these angles.
fn mitred(thickness: f64, turns: [f64; 2]) -> Recipe {
    let side = thickness / 2.0;
    let [start, end] = turns.map(|turn| side * (turn / 2.0).tan());
    let footprint = [
        dvec2(-start, -side),
        dvec2(LENGTH + end, -side),
        dvec2(LENGTH - end, side),
        dvec2(start, side),
    ];
    Recipe::extrusion(Profile::polygon(footprint), 0.0, HEIGHT)
}

/// Anywhere up to survey coordinates, which are the source of the noise.
fn site() -> impl Strategy<Value = DAffine3> {
    (-1.0..1.0, 0..7, 0.0..TAU).prop_map(|(fraction, magnitude, angle): (f64, i32, f64)| {
        frame(
            (dvec3(0.5, 6.0, 1e-4) * fraction * 10_f64.powi(magnitude)).into(),
            angle,
        )
    })
}

/// The same placement, but worked out through the world's coordinates.
fn by_way_of(site: DAffine3, placement: DAffine3) -> DAffine3 {
    site.inverse() * (site * placement)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn mitred_neighbours_share_nothing(site in site(), turn in -2.8..2.8, thickness in 0.05..0.6) {
        let (wall, next) = (mitred(thickness, [0.0, turn]), mitred(thickness, [turn, 0.0]));
        let wall_from_next = by_way_of(site, frame([LENGTH, 0.0, 0.0], turn));
        assert!(!wall.may_overlap(&next, wall_from_next));

        let next = next.placed(wall_from_next).labelled("next");
        for solid in by_both(&wall.clone().minus([next.clone()])) {
            assert_close(solid.volume(), LENGTH * thickness * HEIGHT);
            assert_eq!(names(&solid).len(), 6);
        }
        for solid in by_both(&Recipe::union([wall, next])) {
            assert_close(solid.volume(), 2.0 * LENGTH * thickness * HEIGHT);
            assert_eq!(names(&solid).len(), 10);
        }
    }

    #[test]
    fn a_cut_flush_with_a_mitre_shortens_the_wall(site in site(), turn in -2.8..2.8, thickness in 0.05..0.6) {
        let mitre = frame([LENGTH, 0.0, 0.0], turn / 2.0);
        let cutter = cuboid([-0.1, -3.0, 0.0], [0.0, 3.0, HEIGHT]).placed(by_way_of(site, mitre));
        let length = LENGTH - 0.1 / f64::cos(turn / 2.0);
        let side = thickness / 2.0;
        let max = dvec3(length + side * f64::tan(turn / 2.0).abs(), side, HEIGHT);
        for solid in by_both(&mitred(thickness, [0.0, turn]).minus([cutter])) {
            assert_close(solid.volume(), length * thickness * HEIGHT);
            assert_bounds(solid.bounds_in(DAffine3::IDENTITY), DVec3::NEG_Y * side, max);
        }
    }

    #[test]
    fn a_round_column_may_just_touch_both_faces(site in site(), angle in 0.0..TAU, thickness in 0.05..0.6) {
        let radius = thickness / 2.0;
        let column = Recipe::extrusion(Profile::circle(DVec2::ZERO, radius), 0.0, 2.0)
            .placed(by_way_of(site, frame([2.0, 0.0, 0.0], angle)));
        let solid = by_prisms(&mitred(thickness, [0.0; 2]).minus([column]));
        assert_close(solid.volume(), LENGTH * thickness * HEIGHT - PI * radius * radius * 2.0);
    }
}
