//! Recipes and results go to bytes and back, and bytes from anyone are safe to read.

use std::sync::Arc;

use corbel_kernel::modeller::{NoModeller, result_from_bytes, result_to_bytes};
use corbel_kernel::{Evaluator, Form, Geometry, GeometryError, Kernel, Profile, Recipe, Solid};
use glam::{DAffine3, DVec2, DVec3, dvec2};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use xxhash_rust::xxh3::xxh3_64;

use crate::extremes;
use crate::modellers::column;
use crate::sketches::seeded;
use crate::solids::{frame, wall};

fn given(triangles: &[[u32; 3]]) -> Recipe {
    let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let geometry = Geometry::from_triangles(&corners, triangles);
    geometry.expect("it is in range").recipe()
}

/// Recipes of every sort, valid or not, near the origin and at survey coordinates.
fn recipe() -> impl Strategy<Value = Recipe> {
    let named = [(DVec2::ZERO, "a"), (DVec2::Y, "ß"), (DVec2::X, "")];
    let other = prop_oneof![
        Just(Recipe::extrusion(Profile::named(named), 0.0, 1.0)),
        Just(given(&[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])),
        Just(given(&[[0, 1, 2]])),
        (vec((1e6..1e8, 1e6..1e8), 3..6), 1e6..1e8, 0.0..7.0).prop_map(|(corners, far, turn)| {
            let profile = Profile::polygon(corners.into_iter().map(DVec2::from));
            Recipe::extrusion(profile, 0.0, far).placed(frame([far, -far, 0.1], turn))
        }),
    ];
    let labelled = (extremes::recipe(), other, ".{0,4}")
        .prop_map(|(one, other, label)| Recipe::union([one.clone().labelled(label), other, one]));
    prop_oneof![extremes::recipe(), labelled]
}

/// Changes the content of a message, and mends its checksum, as a faulty writer would.
fn forged(mut bytes: Vec<u8>, change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    bytes.truncate(bytes.len() - 8);
    change(&mut bytes);
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    bytes
}

fn replace(bytes: &mut [u8], old: &[u8], new: &[u8]) {
    let at = bytes.windows(old.len()).position(|it| it == old);
    bytes[at.expect("it is there")..][..new.len()].copy_from_slice(new);
}

#[track_caller]
fn assert_unreadable<T: std::fmt::Debug>(read: Result<T, GeometryError>, why: &str) {
    let is_refused =
        matches!(&read, Err(GeometryError::Unreadable { reason }) if reason.contains(why));
    assert!(is_refused, "{read:?}");
}

fn changes() -> impl Strategy<Value = Vec<(Index, u8)>> {
    let byte = prop_oneof![0..14_u8, Just(0x7f), Just(0xff), any::<u8>()];
    vec((any::<Index>(), byte), 1..3)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_recipe_comes_back_whole(recipe in recipe()) {
        let copy = Recipe::from_bytes(&recipe.to_bytes()).unwrap();
        prop_assert_eq!((copy.key(), copy.size()), (recipe.key(), recipe.size()));
        // This shows every number and name, and what is worked out from them.
        prop_assert_eq!(format!("{copy:?}"), format!("{recipe:?}"));
    }

    #[test]
    fn a_damaged_recipe_is_an_error(recipe in recipe(), at: Index, flip in 1..=255_u8) {
        let mut bytes = recipe.to_bytes();
        assert_unreadable(Recipe::from_bytes(&bytes[..at.index(bytes.len())]), "damaged");
        *at.get_mut(&mut bytes) ^= flip;
        assert_unreadable(Recipe::from_bytes(&bytes), "damaged");
    }

    #[test]
    fn a_forged_recipe_is_an_error_or_can_be_used(recipe in recipe(), changes in changes()) {
        let bytes = forged(recipe.to_bytes(), |bytes| {
            changes.iter().for_each(|(at, byte)| *at.get_mut(bytes) = *byte);
        });
        if let Ok(recipe) = Recipe::from_bytes(&bytes) {
            prop_assert!(recipe.bounds_in(DAffine3::IDENTITY).is_none_or(|it| it.size().is_finite()));
            prop_assert_eq!(&Recipe::from_bytes(&recipe.to_bytes()).unwrap(), &recipe);
            let kernel = Kernel::with_modeller(Evaluator::Auto, Arc::new(NoModeller));
            if let Ok(solid) = kernel.build(&recipe) {
                prop_assert!(solid.volume().is_finite());
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_result_comes_back_whole(recipe in extremes::recipe()) {
        assert_comes_back(&recipe);
    }
}

fn assert_comes_back(recipe: &Recipe) {
    let built = Kernel::default().build(recipe);
    let copy = result_from_bytes(&result_to_bytes(built.as_deref()));
    let facts = |it: &Solid| {
        let bounds = it.bounds_in(DAffine3::from_rotation_x(1.0));
        let mesh = it.mesh().clone();
        (it.key(), it.volume(), it.is_closed(), bounds, mesh)
    };
    assert_eq!(copy.as_ref().map(facts), built.as_deref().map(facts));
}

#[test]
fn an_open_mesh_comes_back_open() {
    assert_comes_back(&given(&[[0, 1, 2]]));
}

#[test]
fn a_damaged_result_is_an_error() {
    let mut bytes = result_to_bytes(Kernel::default().build(&column()).as_deref());
    assert_unreadable(Recipe::from_bytes(&bytes), "something else");
    let short = forged(bytes.clone(), |bytes| bytes.truncate(200));
    assert_unreadable(result_from_bytes(&short), "malformed");
    bytes[200] ^= 1;
    assert_unreadable(result_from_bytes(&bytes), "damaged");
}

#[test]
fn another_version_is_named() {
    let version = env!("CARGO_PKG_VERSION").as_bytes();
    let bytes = forged(wall().to_bytes(), |bytes| replace(bytes, version, b"9"));
    assert_unreadable(Recipe::from_bytes(&bytes), "another version");
}

#[test]
fn what_a_recipe_shares_is_written_and_read_once() {
    let doubled = (0..16).fold(wall(), |it, _| Recipe::union([it.clone(), it]));
    let bytes = doubled.to_bytes();
    assert!(doubled.size() > 300_000 && bytes.len() < 500);
    let copy = Recipe::from_bytes(&bytes).unwrap();
    let operands = |recipe: &Recipe| match recipe.form().1 {
        Form::Union(operands) => operands.as_ptr(),
        _ => panic!("it is a union"),
    };
    let Form::Union([left, right]) = copy.form().1 else {
        panic!("it is a union of two");
    };
    assert_eq!(operands(left), operands(right));
}

/// An empty union, and then rows that each use the row before as all their operands.
fn tower(rows: u32, operands: u32, content: &[u8]) -> Vec<u8> {
    forged(Recipe::union([]).to_bytes(), |bytes| {
        replace(bytes, &1_u32.to_le_bytes(), &(rows + 1).to_le_bytes());
        for below in 0..rows {
            bytes.extend(operands.to_le_bytes());
            bytes.extend(below.to_le_bytes().repeat(operands as usize));
            bytes.extend(content);
        }
    })
}

#[test]
fn bytes_are_held_to_the_depth_and_size_of_constructors() {
    let (empty_label, union) = ([2, 0, 0, 0, 0], [3]);
    let size = |bytes: Vec<u8>| Recipe::from_bytes(&bytes).map(|it| it.size());
    assert_eq!(size(tower(499, 1, &empty_label)), Ok(500));
    assert_unreadable(size(tower(200_000, 1, &empty_label)), "malformed");
    assert_eq!(size(tower(9, 2, &union)), Ok(1023));
    assert_unreadable(size(tower(100, 2, &union)), "malformed");
}

#[test]
fn bytes_cannot_hold_what_constructors_refuse_or_mend() {
    let triangle = Profile::polygon([DVec2::ZERO, DVec2::X * 3.0, dvec2(0.0, 7.0)]);
    let recipe = Recipe::extrusion(triangle, 0.0, 5.0).placed(frame([9.0, 0.0, 0.0], 0.0));
    for (old, new, fault) in [
        (7.0, -7.0, "a clockwise outline"),
        (7.0, 0.0, "a repeated corner"),
        (7.0, f64::NAN, "a corner that is nowhere"),
        (5.0, 1e9, "a height out of range"),
        (9.0, 1e9, "a placement out of range"),
        (1.0, 2.0, "a placement that stretches"),
        (1.0, -1.0, "a placement that mirrors"),
    ] {
        let [old, new] = [old, new].map(f64::to_le_bytes);
        let bytes = forged(recipe.to_bytes(), |bytes| replace(bytes, &old, &new));
        assert!(Recipe::from_bytes(&bytes).is_err(), "{fault}");
    }
}
