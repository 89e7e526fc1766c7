//! Polygons in plan.
//!
//! A polygon is its corners in order, without the first repeated at the end. Everything here stays
//! accurate at survey coordinates, millions of metres from the origin.

mod arrangement;
mod neighbours;
mod nesting;
mod rect;
mod regions;
mod segment;
mod simple;
mod sweep;
mod track;
mod triangulate;

use std::iter;

use glam::DVec2;

pub(crate) use self::arrangement::{Arrangement, Edge, Tangle};
pub(crate) use self::neighbours::representatives_by;
pub use self::nesting::contains;
pub(crate) use self::nesting::{encloses, nesting};
#[doc(hidden)]
pub use self::rect::Rect;
pub(crate) use self::rect::{CLEARANCE, Segment};
pub use self::regions::{
    Border, clearing, clipped, convex_parts, convex_parts_within, is_convex, straightened,
    straightened_within,
};
pub(crate) use self::simple::self_contact;
pub use self::track::{Bow, Track};
pub(crate) use self::triangulate::{Triangles, triangulate};
use crate::tolerance::{LENGTH, LENGTH_STEPS, RANGE};

/// A computed point to the nanometre, so that one meant to be round is stored round.
pub fn rounded(point: DVec2) -> DVec2 {
    // Adding zero turns -0 into 0.
    (point * LENGTH_STEPS).round() / LENGTH_STEPS + DVec2::ZERO
}

/// The area within `corners`: positive if they run counter-clockwise, and negative otherwise.
pub fn signed_area(corners: &[DVec2]) -> f64 {
    let origin = corners.first().copied().unwrap_or_default();
    sides(corners).fold(0.0, |sum, [from, to]| {
        sum + (from - origin).perp_dot(to - origin)
    }) / 2.0
}

/// Whether `corners` enclose an area without crossing or touching themselves.
///
/// Coming within [`LENGTH`] is touching. A corner may repeat the one before it, or lie in line
/// with its neighbours.
pub fn is_simple(corners: &[DVec2]) -> bool {
    let distinct = without_repeats(corners.iter().map(|&corner| (corner, ())));
    let distinct: Vec<_> = distinct.into_iter().map(|(corner, ())| corner).collect();
    distinct.len() >= 3
        && corners.iter().copied().all(is_in_range)
        && self_contact(&distinct).is_none()
}

/// The area that is inside `boundary` and outside every hole, whatever their windings.
///
/// Holes may overlap each other, touch the boundary or stick out of it. The result is NaN if a
/// coordinate is NaN or beyond [`RANGE`], or if the loops are too tangled to overlay.
pub fn remaining_area(boundary: &[DVec2], holes: &[Vec<DVec2>]) -> f64 {
    let loops = || iter::once(boundary).chain(holes.iter().map(Vec::as_slice));
    if !loops().flatten().copied().all(is_in_range) {
        return f64::NAN;
    }
    if holes.is_empty() {
        return signed_area(boundary).abs();
    }
    let origin = boundary.first().copied().unwrap_or_default();
    let nearby = loops().map(|corners| corners.iter().map(move |&corner| corner - origin));
    let Some(arrangement) = Arrangement::new(nearby) else {
        return f64::NAN;
    };
    let remains = |loops: &[u32]| f64::from(loops == [0]);
    let twice = arrangement.edges().fold(0.0, |sum, edge| {
        let [from, to] = edge.ends.map(|end| arrangement.point(end));
        sum + (remains(edge.left) - remains(edge.right)) * from.perp_dot(to)
    });
    twice / 2.0
}

/// Whether two polygons share any area. If that cannot be told, they are taken to.
pub(crate) fn overlap(polygons: [Vec<DVec2>; 2]) -> bool {
    let [a, b] = &polygons;
    if has_a_corner_in(a, b) || has_a_corner_in(b, a) {
        return true;
    }
    let [a, b] = polygons
        .each_ref()
        .map(|it| Rect::around(it.iter().copied()));
    let (shared, mut segments) = (a.within(b).grown(CLEARANCE), Vec::new());
    for (corners, number) in polygons.iter().zip(0..) {
        let mut outline = Vec::from_iter(sides(corners));
        shared.crop(&mut outline);
        segments.extend(outline.into_iter().map(|it| (it, number)));
    }
    let is_in_both = |edge: Edge| edge.left.len() == 2 || edge.right.len() == 2;
    Arrangement::of_segments(&segments).map_or(true, |it| it.edges().any(is_in_both))
}

/// Whether one of a few corners, from all round a polygon, is well within another.
fn has_a_corner_in(corners: &[DVec2], other: &[DVec2]) -> bool {
    const TRIED: usize = 8;
    let mut tried = corners.iter().step_by(corners.len() / TRIED + 1);
    tried.any(|&corner| surrounds(other, Rect::around([corner]).grown(CLEARANCE)))
}

/// Whether a polygon goes all round a box, and touches it nowhere.
pub(crate) fn surrounds(corners: &[DVec2], inner: Rect) -> bool {
    contains(corners, inner.center()) && !sides(corners).any(|side| inner.meets_segment(side))
}

/// Each corner with the next.
pub(crate) fn sides(corners: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    let next = corners.iter().skip(1).chain(corners.first());
    corners.iter().zip(next).map(|(&from, &to)| [from, to])
}

/// False for NaN, too.
#[doc(hidden)]
pub fn is_in_range(point: DVec2) -> bool {
    point.x.abs() <= RANGE && point.y.abs() <= RANGE
}

/// Drops the sides that have no length from a loop of corners, each with data on the side it starts.
pub(crate) fn without_repeats<T>(corners: impl Iterator<Item = (DVec2, T)>) -> Vec<(DVec2, T)> {
    let coincide = |a: DVec2, b: DVec2| a.distance_squared(b) <= LENGTH * LENGTH;
    let mut kept: Vec<(DVec2, T)> = Vec::with_capacity(corners.size_hint().0);
    for (corner, side) in corners {
        match kept.last_mut() {
            Some(last) if coincide(last.0, corner) => last.1 = side,
            _ => kept.push((corner, side)),
        }
    }
    while matches!(kept.as_slice(), [first, .., last] if coincide(first.0, last.0)) {
        kept.pop();
    }
    kept
}
