//! Finds where a loop meets itself.

use glam::{DVec2, Vec2Swizzles};

use super::neighbours::representatives;
use super::segment::{crossing, lies_along};
use super::sweep::sweep;
use crate::tolerance::LENGTH;

/// Among this many corners, trying every pair is quickest.
const FEW: usize = 16;

/// The start of a side that crosses or touches another, in a loop without repeated corners.
pub(crate) fn self_contact(corners: &[DVec2]) -> Option<DVec2> {
    let side = if corners.len() <= FEW {
        (0..corners.len()).find(|&a| (0..a).any(|b| clash(corners, a, b)))
    } else {
        // A sweep sees a narrow gap above a corner but not one beside it, so there are two.
        let transposed: Vec<_> = corners.iter().map(|corner| corner.yx()).collect();
        (representatives(corners, LENGTH).into_iter().enumerate())
            .position(|(index, owner)| owner as usize != index)
            .or_else(|| clash_of_neighbours(corners))
            .or_else(|| clash_of_neighbours(&transposed))
    };
    side.map(|side| corners[side])
}

/// Whether two different sides meet anywhere but at a corner that they share.
fn clash(corners: &[DVec2], a: usize, b: usize) -> bool {
    let side = |index: usize| [corners[index], corners[(index + 1) % corners.len()]];
    let (a, b) = (side(a), side(b));
    a[0].distance_squared(b[0]) <= LENGTH * LENGTH
        || a.iter().any(|&end| lies_along(end, b))
        || b.iter().any(|&end| lies_along(end, a))
        || crossing(a, b).is_some()
}

/// Shamos and Hoey's test: the first sides to clash are neighbours on the sweep line beforehand.
fn clash_of_neighbours(corners: &[DVec2]) -> Option<usize> {
    let count = corners.len() as u32;
    let sides: Vec<_> = (0..count).map(|from| [from, (from + 1) % count]).collect();
    let mut suspect = 0;
    let outcome = sweep(corners, &sides, |event| {
        suspect = event.vertex as usize;
        let end = event.active.len().min(event.beneath + event.started + 1);
        let mut neighbours = event.active[event.beneath.saturating_sub(1)..end].windows(2);
        match neighbours.find(|pair| clash(corners, pair[0], pair[1])) {
            Some(pair) => {
                suspect = pair[0];
                None
            }
            None => Some(()),
        }
    });
    outcome.is_none().then_some(suspect)
}
