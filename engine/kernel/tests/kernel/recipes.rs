//! What recipes tell without being built.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use corbel_kernel::{Form, Profile, Recipe};
use glam::{DAffine3, DVec2, dvec2, dvec3};

use crate::inspect::assert_bounds;
use crate::solids::{cuboid, frame, wall};

#[test]
fn equal_booleans_that_were_made_apart_share_their_operands() {
    let fence = |gap: f64| {
        let post = |at: f64| cuboid([at, 0.0, 0.0], [at + 0.1, 0.1, 1.0]);
        Recipe::union((0..9).map(|it| post(f64::from(it) * gap)))
    };
    let operands = |recipe: &Recipe| match recipe.form().1 {
        Form::Union(operands) => operands.as_ptr(),
        other => panic!("{other:?} is no union"),
    };
    // Another test's recipe can come between two and take their slot, so this asks for most.
    let is_shared = |&gap: &f64| {
        let [first, second] = [gap; 2].map(fence);
        operands(&first) == operands(&second)
    };
    assert!((1..=20).map(f64::from).filter(is_shared).count() > 10);
}

#[test]
fn rounding_noise_does_not_change_a_key() {
    assert_eq!(
        cuboid([0.0; 3], [0.3; 3]),
        cuboid([-1e-17; 3], [0.1 + 0.2; 3])
    );
    let turned = |angle| wall().placed(frame([1.0, 2.0, 3.0], angle));
    assert_eq!(turned(FRAC_PI_2), turned(5.0 * FRAC_PI_2));
}

#[test]
fn steps_that_do_nothing_give_the_same_recipe() {
    assert_eq!(wall().minus([]), wall());
    assert_eq!(Recipe::union([wall()]), wall());
    assert_eq!(wall().placed(DAffine3::IDENTITY), wall());
}

#[test]
fn any_difference_in_content_changes_the_key() {
    let cube = || cuboid([0.0; 3], [1.0; 3]);
    let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
    let recipes = [
        cube(),
        cuboid([0.0; 3], [1.0, 1.0, 1.000_000_002]),
        Recipe::extrusion(Profile::named(square.map(|corner| (corner, "0"))), 0.0, 1.0),
        cube().labelled("a"),
        cube().labelled("b"),
        cube().placed(frame([0.0; 3], 1e-10)),
        cube().minus([wall()]),
        wall().minus([cube()]),
        cube().intersect(wall()),
        Recipe::union([cube(), wall()]),
    ];
    for (index, recipe) in recipes.iter().enumerate() {
        assert!(!recipes[..index].contains(recipe), "{recipe:?}");
    }
}

#[test]
fn bounds_of_an_extrusion_are_tight() {
    let triangle = Profile::polygon([DVec2::ZERO, DVec2::X, DVec2::Y]);
    let bounds = Recipe::extrusion(triangle, 1.0, 2.0).bounds_in(frame([0.0; 3], FRAC_PI_4));
    let half = SQRT_2 / 2.0;
    assert_bounds(bounds, dvec3(-half, 0.0, 1.0), dvec3(half, half, 2.0));

    let pipe = Recipe::extrusion(Profile::circle(dvec2(1.0, 0.0), 0.5), 0.0, 4.0);
    let bounds = pipe.bounds_in(DAffine3::from_rotation_x(-FRAC_PI_2));
    assert_bounds(bounds, dvec3(0.5, 0.0, -0.5), dvec3(1.5, 4.0, 0.5));
}

#[test]
fn mitred_walls_only_touch() {
    let footprint = [
        dvec2(-0.1, -0.1),
        dvec2(4.0, -0.1),
        dvec2(4.0, 0.1),
        dvec2(0.1, 0.1),
    ];
    let next = Recipe::extrusion(Profile::polygon(footprint), 0.0, 3.0);
    assert!(!wall().may_overlap(&next, frame([5.0 - 1e-8, 0.0, 0.0], FRAC_PI_2)));
    assert!(wall().may_overlap(&next, frame([4.999, 0.0, 0.0], FRAC_PI_2)));
}

#[test]
fn a_wall_standing_on_another_only_touches() {
    assert!(!wall().may_overlap(&wall(), frame([0.0, 0.0, 3.0 - 1e-8], 0.3)));
    assert!(wall().may_overlap(&wall(), frame([0.0, 0.0, 2.999], 0.3)));
}
