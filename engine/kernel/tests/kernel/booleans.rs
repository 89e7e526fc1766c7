//! Booleans of extrusions that run any way, and of slabs, none of which needs OpenCascade.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use corbel_kernel::{Incline, Profile, Recipe, Slab};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use proptest::prelude::*;

use crate::inspect::{area, assert_alike, assert_close, by_both, by_prisms, line_length, names};
use crate::sketches::{Block, Sketch, seeded, sketch};

/// A roof of 4 by 4 m and 1 m in depth, whose underside rises at 45° to a ridge at x = 2, z = 2.
fn gabled_roof() -> Recipe {
    let rectangle = |from, to| [(from, 0.0), (to, 0.0), (to, 4.0), (from, 4.0)].map(DVec2::from);
    let slab = |name: &str, outline: [DVec2; 4], slope| {
        let (origin, gradient) = (dvec3(2.0, 0.0, 2.0), dvec2(slope, 0.0));
        let underside = Incline { origin, gradient };
        Slab {
            name: name.into(),
            outline: outline.into(),
            planes: [underside, underside.moved(DVec3::Z)],
        }
    };
    let slabs = [("west", 0.0, 1.0), ("east", 2.0, -1.0)];
    let slabs = slabs.map(|(name, from, slope)| slab(name, rectangle(from, from + 2.0), slope));
    Recipe::slabs(Profile::polygon(rectangle(0.0, 4.0)), slabs.into())
}

#[test]
fn a_chimney_makes_its_hole_across_a_ridge() {
    let chimney = Recipe::cuboid(dvec3(1.5, 1.0, 0.0), dvec3(3.0, 2.0, 9.0)).labelled("chimney");
    for solid in by_both(&gabled_roof().minus([chimney])) {
        assert_close(solid.volume(), 16.0 - 1.5);
        assert_close(area(&solid, "cap.end.east"), 7.0 * 2.0_f64.sqrt());
        assert_close(area(&solid, "chimney/side.0"), 1.5);
    }
}

#[test]
fn a_roof_cuts_a_wall_in_two() {
    let wall = Recipe::cuboid(dvec3(0.0, 1.0, 0.0), dvec3(4.0, 1.2, 4.0));
    for solid in by_both(&wall.minus([gabled_roof().labelled("roof")])) {
        assert_close(solid.volume(), (16.0 - 4.0) * 0.2);
    }
}

#[test]
fn a_concave_opening_is_cut_across_a_wall() {
    let corners = [(1, 1), (3, 1), (3, 2), (2, 2), (2, 3), (1, 3)];
    let corners = corners.map(|(x, y)| dvec2(x.into(), y.into()));
    let opening = Recipe::extrusion(Profile::polygon(corners), -0.2, 0.0)
        .placed(DAffine3::from_rotation_x(FRAC_PI_2));
    let wall = Recipe::cuboid(DVec3::ZERO, dvec3(6.0, 0.2, 5.0));
    for solid in by_both(&wall.minus([opening])) {
        assert_close(solid.volume(), (30.0 - 3.0) * 0.2);
    }
}

#[test]
fn the_holes_of_a_floor_that_are_elsewhere_make_no_difference() {
    let hole = |at: i32| {
        let corner = dvec3(2.0 * f64::from(at), 1.0, 0.0);
        Recipe::cuboid(corner, corner + dvec3(1.0, 1.0, 9.0)).labelled(format!("hole.{at}"))
    };
    let slab = Recipe::cuboid(dvec3(-1.0, 0.0, 2.0), dvec3(200.0, 9.0, 3.0));
    let turned = DAffine3::from_rotation_z(0.5);
    let post = Recipe::cuboid(dvec3(40.5, 1.0, 0.0), dvec3(41.5, 2.0, 3.0)).placed(turned);
    let under = |holes: std::ops::Range<i32>| {
        let floor = slab.clone().minus(holes.map(hole));
        by_prisms(&post.clone().minus([floor.placed(turned).labelled("floor")]))
    };
    let solid = under(0..100);
    assert_close(solid.volume(), 2.5);
    assert!(names(&solid).contains(&"floor/hole.20/side.1"));
    assert_eq!(solid.mesh(), under(19..22).mesh());
}

#[test]
fn a_long_wall_has_a_hundred_pointed_openings() {
    let outline = [(0.0, 1.0), (1.0, 1.0), (1.0, 2.0), (0.5, 2.5), (0.0, 2.0)].map(DVec2::from);
    let opening = |at: i32| {
        let frame = DAffine3::from_translation(DVec3::X * f64::from(2 * at + 1));
        Recipe::extrusion(Profile::polygon(outline), -1.0, 1.0)
            .placed(frame * DAffine3::from_rotation_x(FRAC_PI_2))
            .labelled(format!("opening.{at}"))
    };
    let wall = Recipe::cuboid(DVec3::ZERO, dvec3(201.0, 0.2, 3.0));
    let solid = by_prisms(&wall.minus((0..100).map(opening)));
    assert_close(solid.volume(), (603.0 - 125.0) * 0.2);
    assert_eq!(names(&solid).len(), 6 + 500);
}

/// A prism with 60 teeth, which is far larger than any sketch and passes through their grid.
fn cog(depth: f64) -> Recipe {
    let corner = |step: u32| {
        let radius = 9.0 + depth * f64::from(step % 2);
        dvec2(-7.0, 2.0) + DVec2::from_angle(f64::from(step) * TAU / 120.0) * radius
    };
    Recipe::extrusion(Profile::polygon((0..120).map(corner)), 1.0, 3.0)
}

/// Turns by multiples of `step` about the middle of the grid, so that much coincides.
fn turn(step: f64) -> impl Strategy<Value = DAffine3> {
    [0..4, 1..4].prop_map(move |steps| {
        let [turn, tilt] = steps.map(|it| f64::from(it) * step);
        let middle = DAffine3::from_translation(DVec3::splat(2.0));
        middle
            * DAffine3::from_rotation_z(turn)
            * DAffine3::from_rotation_x(tilt)
            * middle.inverse()
    })
}

fn coarse_turn() -> impl Strategy<Value = DAffine3> {
    prop_oneof![turn(FRAC_PI_2), turn(FRAC_PI_4)]
}

/// One of the three booleans, by number.
pub(crate) fn combined(operation: u8, a: Recipe, b: Recipe) -> Recipe {
    let (a, b) = (a.labelled("a"), b.labelled("b"));
    match operation {
        0 => a.minus([b]),
        1 => a.intersect(b),
        _ => Recipe::union([a, b]),
    }
}

fn pair() -> impl Strategy<Value = [Sketch; 2]> {
    [sketch(), sketch()]
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn evaluators_agree_when_features_coincide([a, b] in pair(), turn in coarse_turn(), operation in 0..3_u8) {
        by_both(&combined(operation, a.recipe(&Block::exact), b.recipe(&Block::exact).placed(turn)));
    }

    #[test]
    fn evaluators_agree_in_general_position([a, b] in pair(), turn in turn(0.7), operation in 0..3_u8) {
        let (a, b) = (a.recipe(&Block::scattered), b.recipe(&Block::scattered).placed(turn));
        let [ours, occt] = by_both(&combined(operation, a, b));
        assert_close(line_length(&ours), line_length(&occt));
    }

    #[test]
    fn evaluators_agree_where_only_a_part_of_an_operand_matters(
        sketch in sketch(),
        depth in prop_oneof![Just(0.0), 0.1..2.0],
        turn in prop_oneof![coarse_turn(), turn(0.7)],
        is_first: bool,
    ) {
        let (cog, other) = (cog(depth).placed(turn), sketch.recipe(&Block::noisy));
        by_both(&match is_first {
            true => combined(1, cog, other),
            false => combined(0, other, cog),
        });
    }

    #[test]
    fn evaluators_agree_on_slabs(sketch in sketch(), is_first: bool, operation in 0..3_u8) {
        let (roof, other) = (gabled_roof(), sketch.recipe(&Block::noisy));
        by_both(&match is_first {
            true => combined(operation, roof, other),
            false => combined(operation, other, roof),
        });
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn noise_changes_nothing([a, b] in pair(), turn in coarse_turn(), operation in 0..3_u8) {
        let [exact, noisy] = [Block::exact, Block::noisy].map(|style| {
            by_prisms(&combined(operation, a.recipe(&style), b.recipe(&style).placed(turn)))
        });
        assert_alike(&exact, &noisy);
    }

    #[test]
    fn a_cut_and_its_offcut_make_the_whole([a, b] in pair(), turn in coarse_turn()) {
        let (a, b) = (a.recipe(&Block::noisy), b.recipe(&Block::noisy).placed(turn));
        let [cut, offcut] = [0, 1].map(|it| by_prisms(&combined(it, a.clone(), b.clone())));
        assert_close(cut.volume() + offcut.volume(), by_prisms(&a).volume());
    }
}
