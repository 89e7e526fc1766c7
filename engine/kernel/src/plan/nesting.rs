//! Finds which loops lie inside which.

use glam::DVec2;

use super::neighbours::for_close_pairs;
use super::segment::{crossing, lies_along};
use super::sides;
use crate::tolerance::LENGTH;

/// For each loop, those around it. If two cross or touch, the error is a corner near that place.
pub(crate) fn nesting(loops: &[Vec<DVec2>]) -> Result<Vec<Vec<usize>>, DVec2> {
    if let Some(corner) = contact(loops) {
        return Err(corner);
    }
    let bounds = |corners: &Vec<DVec2>| {
        let grow = |(min, max): (DVec2, DVec2), &it| (min.min(it), max.max(it));
        corners.iter().fold((DVec2::MAX, DVec2::MIN), grow)
    };
    let boxes = Vec::from_iter(loops.iter().map(bounds));
    let is_inside = |inner: usize, outer: usize| {
        inner != outer
            && boxes[outer].0.cmple(boxes[inner].0).all()
            && boxes[inner].1.cmple(boxes[outer].1).all()
            && (loops[inner].first()).is_some_and(|&it| contains(&loops[outer], it))
    };
    let around = |inner| {
        (0..loops.len())
            .filter(|&it| is_inside(inner, it))
            .collect()
    };
    Ok((0..loops.len()).map(around).collect())
}

/// The start of a side that crosses or touches another loop.
fn contact(loops: &[Vec<DVec2>]) -> Option<DVec2> {
    let owned = (loops.iter().enumerate())
        .flat_map(|(owner, corners)| sides(corners).map(move |side| (owner, side)));
    let (all, mut found) = (Vec::from_iter(owned), None);
    for_close_pairs(all.iter().map(|it| it.1), |a: usize, b: usize| {
        let [(ours, a), (theirs, b)] = [all[a], all[b]];
        let mut both_ways = [(a, b), (b, a)].into_iter();
        found = both_ways.find_map(|(a, b)| (ours != theirs && meets(a, b)).then_some(a[0]));
        found.is_none().then_some(())
    });
    found
}

/// Whether a side crosses another, or starts on it.
fn meets(side: [DVec2; 2], other: [DVec2; 2]) -> bool {
    side[0].distance_squared(other[0]) <= LENGTH * LENGTH
        || lies_along(side[0], other)
        || crossing(side, other).is_some()
}

/// Whether a point is inside a loop of either winding.
pub fn contains(corners: &[DVec2], point: DVec2) -> bool {
    encloses(sides(corners), point)
}

/// Whether a point is inside an odd number of the loops that these sides make, in any order.
pub(crate) fn encloses(sides: impl IntoIterator<Item = [DVec2; 2]>, point: DVec2) -> bool {
    let passes_on_the_right = |&[from, to]: &[DVec2; 2]| {
        (from.y > point.y) != (to.y > point.y)
            && ((to - from).perp_dot(point - from) > 0.0) == (to.y > from.y)
    };
    !sides
        .into_iter()
        .filter(passes_on_the_right)
        .count()
        .is_multiple_of(2)
}
