//! Degenerate recipes, extreme numbers and damaged bytes give an error or a sound solid.

use std::sync::LazyLock;

use corbel_kernel::{
    ElementMap, Evaluator, GeometryError, Incline, Kernel, Profile, Recipe, Selector, Side, Slab,
    Solid, tolerance,
};
use glam::{DAffine3, DVec2, DVec3, dvec2};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::sketches::seeded;
use crate::solids::{cuboid, wall};

fn number() -> impl Strategy<Value = f64> + Clone {
    let (least, most) = (tolerance::LENGTH, tolerance::RANGE);
    let near = vec![
        -0.0,
        5e-324,
        least / 2.0,
        least,
        1.0 + least,
        3.0 * least,
        1e-4,
        1e3,
        1e5,
    ];
    let far = vec![
        most,
        -most,
        2.0 * most,
        f64::MAX,
        f64::NEG_INFINITY,
        f64::NAN,
    ];
    prop_oneof![
        40 => (-2..5).prop_map(f64::from),
        9 => select(near),
        1 => select(far),
    ]
}

fn point() -> impl Strategy<Value = DVec2> + Clone {
    [number(), number()].prop_map(DVec2::from)
}

fn vector() -> impl Strategy<Value = DVec3> {
    [number(), number(), number()].prop_map(DVec3::from)
}

fn rectangle() -> impl Strategy<Value = Vec<DVec2>> {
    (point(), point()).prop_map(|(a, b)| vec![a, a.with_x(b.x), b, a.with_y(b.y)])
}

fn profile() -> impl Strategy<Value = Profile> {
    let segment = |(centre, radius, turn): (DVec2, f64, f64)| {
        let at = |angle| centre + DVec2::from_angle(angle) * radius;
        Profile::path([
            Side::arc("a", at(0.0), centre, true),
            Side::line("b", at(turn)),
        ])
    };
    prop_oneof![
        4 => rectangle().prop_map(Profile::polygon),
        2 => vec(point(), 0..5).prop_map(Profile::polygon),
        1 => (point(), number()).prop_map(|(centre, radius)| Profile::circle(centre, radius)),
        1 => (point(), number(), number()).prop_map(segment),
    ]
}

fn slabs() -> impl Strategy<Value = Recipe> {
    let incline =
        || (vector(), point()).prop_map(|(origin, gradient)| Incline { origin, gradient });
    let slab = (rectangle(), incline(), number()).prop_map(|(outline, bottom, thickness)| Slab {
        name: "s".into(),
        outline,
        planes: [bottom, bottom.moved(DVec3::Z * thickness)],
    });
    (profile(), vec(slab, 0..3)).prop_map(|(footprint, slabs)| Recipe::slabs(footprint, slabs))
}

pub(crate) fn recipe() -> impl Strategy<Value = Recipe> {
    let leaf = prop_oneof![
        2 => Just(wall()),
        8 => (profile(), number(), number())
            .prop_map(|(profile, bottom, height)| Recipe::extrusion(profile, bottom, bottom + height.abs())),
        1 => (profile(), point(), number())
            .prop_map(|(profile, from, turn)| Recipe::revolution(profile, [from, from + DVec2::Y], turn * 90.0)),
        1 => slabs(),
    ];
    leaf.prop_recursive(2, 4, 2, |inner| {
        let edge = || vec![Selector::new(["cap.end", "side.0"])];
        let top = || vec![Selector::new(["cap.end"])];
        let frame = (vector(), number(), number()).prop_map(|(shift, tilt, turn)| {
            DAffine3::from_translation(shift) * DAffine3::from_rotation_x(tilt) * DAffine3::from_rotation_z(turn)
        });
        prop_oneof![
            3 => (inner.clone(), frame).prop_map(|(it, frame)| it.placed(frame)),
            3 => (inner.clone(), inner.clone()).prop_map(|(a, b)| a.minus([b])),
            2 => (inner.clone(), inner.clone()).prop_map(|(a, b)| a.intersect(b)),
            2 => vec(inner.clone(), 0..3).prop_map(Recipe::union),
            1 => (inner.clone(), vector(), vector()).prop_map(|(it, at, normal)| it.mirrored(at, normal)),
            2 => (inner, number(), 0..3).prop_map(move |(it, size, sort)| match sort {
                0 => it.filleted("f", edge(), size / 50.0),
                1 => it.chamfered("c", edge(), size / 50.0),
                _ => it.shelled("s", top(), size / 50.0),
            }),
        ]
    })
}

/// Does with a solid all that the engine does.
fn assert_usable(solid: &Solid) {
    assert!(solid.mesh().is_closed());
    assert!(
        (0.0..f64::INFINITY).contains(&solid.volume()),
        "{}",
        solid.volume()
    );
    let bounds = solid.bounds_in(DAffine3::from_rotation_x(1.0));
    assert!(bounds.is_none_or(|it| it.size().is_finite()));
    let map = ElementMap::new(solid.mesh());
    assert!(map.entities().iter().all(|it| it.centre().is_finite()));
    assert_eq!(map.entities().is_empty(), solid.is_empty());
}

/// The key and bytes of a solid with flat and round faces.
static STORED: LazyLock<(u128, Vec<u8>)> = LazyLock::new(|| {
    let bore = Recipe::extrusion(Profile::circle(dvec2(1.0, 0.0), 0.01), -1.0, 2.0);
    let solid = Kernel::default().build(&cuboid([0.0; 3], [1.0; 3]).minus([bore]));
    solid
        .map(|it| (it.key(), it.to_bytes()))
        .expect("it is valid")
});

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_recipe_gives_an_error_or_a_sound_solid(recipe in recipe()) {
        recipe.may_overlap(&wall(), DAffine3::IDENTITY);
        let bounds = recipe.bounds_in(DAffine3::IDENTITY);
        for evaluator in [Evaluator::Auto, Evaluator::Occt] {
            if let Ok(solid) = Kernel::new(evaluator).build(&recipe) {
                assert_usable(&solid);
                prop_assert!(bounds.is_some() || solid.is_empty());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn damaged_bytes_give_nothing_or_a_usable_solid(
        changes in vec((any::<Index>(), prop_oneof![Just(0), Just(0x7f), Just(0xff), any::<u8>()]), 1..4),
        cut in prop::option::weighted(0.1, any::<Index>()),
    ) {
        let (key, mut bytes) = STORED.clone();
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
        if let Some(solid) = Kernel::default().restore(key, &bytes) {
            assert_usable(&solid);
        }
    }
}

#[test]
fn sound_bytes_give_the_solid_under_its_own_key_alone() {
    let (key, bytes) = &*STORED;
    let restored = Kernel::default().restore(*key, bytes);
    assert_eq!(restored.map(|it| it.to_bytes()).as_ref(), Some(bytes));
    assert!(Kernel::default().restore(key + 1, bytes).is_none());
}

#[test]
fn vast_round_faces_are_refused_before_they_are_meshed() {
    let circle = |x, radius| Profile::circle(dvec2(x, 0.0), radius);
    let disc = Recipe::extrusion(circle(0.0, 1e7), 0.0, 1.0);
    let ring = Recipe::revolution(circle(900.0, 500.0), [DVec2::ZERO, DVec2::Y], 360.0);
    for recipe in [disc, ring] {
        let refusal = Kernel::default().build(&recipe).err();
        assert_eq!(refusal, Some(GeometryError::TooManyFacets));
    }
}

#[test]
fn a_slab_whose_top_is_below_its_bottom_is_refused() {
    let outline = vec![DVec2::ZERO, DVec2::X, DVec2::Y];
    let slab = Slab {
        name: "s".into(),
        outline: outline.clone(),
        planes: [1.0, 0.0].map(Incline::level),
    };
    let built = Kernel::default().build(&Recipe::slabs(Profile::polygon(outline), vec![slab]));
    assert!(built.is_err_and(|it| it.to_string().contains("below its bottom")));
}
