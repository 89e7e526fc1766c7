//! Finds points and segments that are near each other, without trying every pair.

use glam::DVec2;

use super::Rect;
use super::sweep::sortable;
use crate::tolerance::LENGTH;

/// A unit direction that the corners of a building are unlikely to line up across.
const ASKEW: DVec2 = DVec2::new(0.540_302_305_868_139_8, 0.841_470_984_807_896_5);

/// Among this many boxes, trying every pair is quickest.
const FEW: usize = 24;

/// For each point, the point that stands for it: itself, or an earlier one within `radius`.
///
/// Those that stand for themselves are more than `radius` apart.
pub(super) fn representatives(points: &[DVec2], radius: f64) -> Vec<u32> {
    let origin = points.first().copied().unwrap_or_default();
    let place = |point: usize| (points[point] - origin).dot(ASKEW);
    let distance_squared = |a: usize, b: usize| points[a].distance_squared(points[b]);
    representatives_by(points.len(), radius, place, distance_squared)
}

/// The same for numbered points of any space. `place` tells how far along some line each is.
pub(crate) fn representatives_by(
    count: usize,
    radius: f64,
    place: impl Fn(usize) -> f64,
    distance_squared: impl Fn(usize, usize) -> f64,
) -> Vec<u32> {
    let mut sorted: Vec<(f64, u32)> = (0..count).map(place).zip(0..).collect();
    sorted.sort_unstable_by_key(|it| sortable(it.0));
    let mut ranks = vec![0_usize; count];
    for (rank, &(_, point)) in (0..).zip(&sorted) {
        ranks[point as usize] = rank;
    }

    const UNCLAIMED: u32 = u32::MAX;
    let mut owners = vec![UNCLAIMED; count];
    for (index, rank) in ranks.into_iter().enumerate() {
        if owners[index] != UNCLAIMED {
            continue;
        }
        owners[index] = index as u32;
        let (before, after) = (&sorted[..rank], &sorted[rank + 1..]);
        let is_level = |other: &&(f64, u32)| (other.0 - sorted[rank].0).abs() <= radius;
        let level =
            (before.iter().rev().take_while(is_level)).chain(after.iter().take_while(is_level));
        for &(_, other) in level {
            let other = other as usize;
            if owners[other] == UNCLAIMED && distance_squared(other, index) <= radius * radius {
                owners[other] = index as u32;
            }
        }
    }
    owners
}

/// Visits, once each, at least the pairs of segments that come within tolerance of each other.
/// Stops with `None` when `visit` does.
pub(super) fn for_close_pairs(
    segments: impl ExactSizeIterator<Item = [DVec2; 2]>,
    visit: impl Visit,
) -> Option<()> {
    for_new_close_pairs(segments, |_| true, visit)
}

/// The same, leaving out the pairs of which neither segment `is_new`.
pub(super) fn for_new_close_pairs(
    segments: impl ExactSizeIterator<Item = [DVec2; 2]>,
    is_new: impl Fn(usize) -> bool,
    mut visit: impl Visit,
) -> Option<()> {
    let boxed = |(index, [a, b]): (usize, [DVec2; 2])| {
        let (min, max) = (a.min(b) - LENGTH, a.max(b) + LENGTH);
        (Rect { min, max }, index)
    };
    let mut boxes = Vec::from_iter(segments.enumerate().map(boxed));
    let (new, old) = partition(&mut boxes, |item| is_new(item.1));
    pairs_within(new, &mut visit)?;
    pairs_between(new, old, &mut visit)
}

pub(super) trait Visit: FnMut(usize, usize) -> Option<()> {}

impl<F: FnMut(usize, usize) -> Option<()>> Visit for F {}

type Item = (Rect, usize);

fn around(items: &[Item]) -> Rect {
    Rect::around(items.iter().flat_map(|(rect, _)| [rect.min, rect.max]))
}

fn pairs_within(items: &mut [Item], visit: &mut impl Visit) -> Option<()> {
    if items.len() <= FEW {
        let mut all = items.iter().enumerate();
        return all.try_for_each(|(index, item)| pairs_with(item, &items[..index], visit));
    }
    let (low, high) = halves(items);
    pairs_within(low, visit)?;
    pairs_within(high, visit)?;
    pairs_between(low, high, visit)
}

fn pairs_between(ours: &mut [Item], theirs: &mut [Item], visit: &mut impl Visit) -> Option<()> {
    if theirs.is_empty() {
        return Some(());
    }
    let ours = reaching(ours, around(theirs));
    if ours.is_empty() {
        return Some(());
    }
    let theirs = reaching(theirs, around(ours));
    let (fewer, more) = if ours.len() < theirs.len() {
        (ours, theirs)
    } else {
        (theirs, ours)
    };
    if more.len() <= FEW {
        return fewer
            .iter()
            .try_for_each(|item| pairs_with(item, more, visit));
    }
    let (low, high) = halves(more);
    pairs_between(fewer, low, visit)?;
    pairs_between(fewer, high, visit)
}

/// There are at most [`FEW`] others.
fn pairs_with((rect, index): &Item, others: &[Item], visit: &mut impl Visit) -> Option<()> {
    // Whether two boxes meet is hard to predict, so all are compared before any branch is taken.
    let mut meeting =
        (others.iter().rev()).fold(0_u32, |bits, it| bits << 1 | u32::from(rect.meets(it.0)));
    while meeting != 0 {
        let other = others[meeting.trailing_zeros() as usize].1;
        visit(other.min(*index), other.max(*index))?;
        meeting &= meeting - 1;
    }
    Some(())
}

/// Moves the items that meet `region` to the front, and returns them.
fn reaching(items: &mut [Item], region: Rect) -> &mut [Item] {
    partition(items, |item| item.0.meets(region)).0
}

/// Reorders items into those that pass a test, and the rest.
fn partition(items: &mut [Item], passes: impl Fn(&Item) -> bool) -> (&mut [Item], &mut [Item]) {
    let mut count = 0;
    for index in 0..items.len() {
        if passes(&items[index]) {
            items.swap(count, index);
            count += 1;
        }
    }
    items.split_at_mut(count)
}

/// Splits items at the median, along the axis on which their centres are most spread.
fn halves(items: &mut [Item]) -> (&mut [Item], &mut [Item]) {
    let centre = |(rect, _): &Item| rect.min + rect.max;
    let least = items.iter().map(centre).fold(DVec2::INFINITY, DVec2::min);
    let most = items
        .iter()
        .map(centre)
        .fold(DVec2::NEG_INFINITY, DVec2::max);
    let axis = (most - least).max_position();
    let middle = items.len() / 2;
    match axis {
        0 => items.select_nth_unstable_by_key(middle, |it| sortable(centre(it).x)),
        _ => items.select_nth_unstable_by_key(middle, |it| sortable(centre(it).y)),
    };
    items.split_at_mut(middle)
}
