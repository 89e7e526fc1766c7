//! What every solid must satisfy, and what it means for two to be alike.

use std::sync::Arc;

use corbel_kernel::{Aabb, Evaluator, Kernel, Mesh, Recipe, Solid};
use glam::{DAffine3, DVec3};

/// Builds a sound solid, and checks which path it took.
#[track_caller]
fn build(evaluator: Evaluator, recipe: &Recipe, by_occt: bool) -> Arc<Solid> {
    let kernel = Kernel::new(evaluator);
    let solid = kernel.build(recipe).expect("the recipe is valid");
    assert_eq!(
        kernel.stats().occt_builds,
        u64::from(by_occt),
        "took the wrong path"
    );
    assert_sound(solid.mesh());
    solid
}

#[track_caller]
pub(crate) fn by_prisms(recipe: &Recipe) -> Arc<Solid> {
    build(Evaluator::Auto, recipe, false)
}

#[track_caller]
pub(crate) fn by_fallback(recipe: &Recipe) -> Arc<Solid> {
    build(Evaluator::Auto, recipe, true)
}

/// Builds with each evaluator, and checks that they agree.
#[track_caller]
pub(crate) fn by_both(recipe: &Recipe) -> [Arc<Solid>; 2] {
    let solids = [by_prisms(recipe), build(Evaluator::Occt, recipe, true)];
    for solid in &solids {
        assert_close(solid.mesh().volume(), solid.volume());
    }
    assert_alike(&solids[0], &solids[1]);
    solids
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    let allowed = 1e-6 * expected.abs().max(0.1);
    assert!(
        (found - expected).abs() <= allowed,
        "found {found}, expected {expected}"
    );
}

#[track_caller]
pub(crate) fn assert_bounds(found: Option<Aabb>, min: DVec3, max: DVec3) {
    let found = found.expect("there are bounds");
    let is_close = found.min.abs_diff_eq(min, 1e-5) && found.max.abs_diff_eq(max, 1e-5);
    assert!(is_close, "found {found:?}, expected {min} to {max}");
}

#[track_caller]
pub(crate) fn assert_alike(ours: &Solid, theirs: &Solid) {
    assert_close(ours.volume(), theirs.volume());
    assert_eq!(names(ours), names(theirs));
    for (ours, theirs) in ours.mesh().faces().iter().zip(theirs.mesh().faces()) {
        assert!(
            (ours.area() - theirs.area()).abs() < 1e-5,
            "{ours:?} is unlike {theirs:?}"
        );
    }
    if let Some(Aabb { min, max }) = theirs.bounds_in(DAffine3::IDENTITY) {
        assert_bounds(ours.bounds_in(DAffine3::IDENTITY), min, max);
    }
}

pub(crate) fn names(solid: &Solid) -> Vec<&str> {
    solid
        .mesh()
        .faces()
        .iter()
        .map(|face| face.name())
        .collect()
}

#[track_caller]
pub(crate) fn area(solid: &Solid, name: &str) -> f64 {
    let face = solid.mesh().faces().iter().find(|face| face.name() == name);
    face.expect("the face exists").area()
}

/// The total length of the lines that would be drawn.
pub(crate) fn line_length(solid: &Solid) -> f64 {
    let at = |vertex: u32| solid.mesh().positions()[vertex as usize];
    solid
        .mesh()
        .edges()
        .iter()
        .map(|&[from, to]| at(from).distance(at(to)))
        .sum()
}

#[track_caller]
fn assert_sound(mesh: &Mesh) {
    assert!(mesh.is_closed());
    assert!(mesh.faces().is_sorted_by(|a, b| a.name() < b.name()));
    let named = mesh.faces().iter().flat_map(|face| face.triangles());
    assert!(
        named.eq(0..mesh.triangles().len()),
        "every triangle is in one face"
    );
    assert!(lowest_triangle(mesh) > 0.0);
}

/// The least height of any triangle, over its longest side.
pub(crate) fn lowest_triangle(mesh: &Mesh) -> f64 {
    let height = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|vertex| mesh.positions()[vertex as usize]);
        (b - a).cross(c - a).length() / a.distance(b).max(b.distance(c)).max(c.distance(a))
    };
    mesh.triangles()
        .iter()
        .map(height)
        .fold(f64::INFINITY, f64::min)
}
