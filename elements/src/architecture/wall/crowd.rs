//! Limits on walls in one place, where the work grows with the cube of their number.

use corbel_kernel::Aabb;
use corbel_model::{Code, Error, Result};
use corbel_scene::{Context, Link};
use glam::DVec3;

use super::{Run, Wall, WallEnd, run::joined};

/// At one point, of walls that cannot be mitred and so are cut from each other.
pub(super) const MOST_UNMITRED: usize = 48;
/// So few cannot be too many at one place, though an arc may cross another wall twice.
const FEW: usize = MOST_UNMITRED / 2 - 1;
/// Of walls whose boxes hold another's end. More are a heap.
const MOST_AROUND: usize = 500;

pub(super) fn unmitred() -> Error {
    let message = format!(
        "at most {MOST_UNMITRED} walls may meet at a point where they cross, or are too close to \
         mitre; spread them out"
    );
    Error::new(Code::LIMIT_EXCEEDED, message)
}

/// The other walls that reach into a small box, unless they are a heap.
pub(super) fn walls_within(near: Aabb, cx: Context<'_>) -> Vec<(Link<Wall>, &Wall)> {
    cx.few_neighbours(near, MOST_AROUND).unwrap_or_default()
}

/// Checks that neither end is in a heap, and that few walls cross this one at any one place.
pub(super) fn check(run: &Run, cx: Context<'_>) -> Result<()> {
    let reach = run.reach(run.bow().bounds());
    let is_crowded = |within, most| cx.few_neighbours::<Wall>(within, most).is_none();
    if !is_crowded(reach, FEW) {
        return Ok(());
    }
    let is_heaped = |&end: &WallEnd| is_crowded(run.reach([run.point(end); 2]), MOST_AROUND);
    if let Some(end) = WallEnd::BOTH.into_iter().find(is_heaped) {
        let end = end.name();
        let message =
            format!("more than {MOST_AROUND} walls lie around its {end}; spread them out");
        return Err(Error::new(Code::LIMIT_EXCEEDED, message));
    }
    let others = cx.neighbours::<Wall>(reach).into_iter();
    let mut places = Vec::from_iter(others.flat_map(|(_, other)| crossings(run, other)));
    places.sort_by(f64::total_cmp);
    let is_one_place = |it: &[f64]| it[MOST_UNMITRED - 1] - it[0] <= run.thickness;
    match places.windows(MOST_UNMITRED).any(is_one_place) {
        true => Err(unmitred()),
        false => Ok(()),
    }
}

/// Whether a wall with this reach could be one of too many that cross `run` at one place.
pub(super) fn may_crowd(run: &Run, reach: Aabb, cx: Context<'_>) -> bool {
    let (own, near) = (run.reach(run.bow().bounds()), reach.grown(run.thickness));
    let shared = [own.min.max(near.min), own.max.min(near.max)].map(DVec3::truncate);
    own.intersects(&near) && cx.few_neighbours::<Wall>(run.reach(shared), FEW).is_none()
}

/// How far along a wall the line of another goes through its own.
fn crossings(run: &Run, other: &Wall) -> impl Iterator<Item = f64> {
    let (ours, theirs) = (run.bow().track(), other.bow());
    let points = ours.crossings(theirs.track()).map(move |it| ours.at(it));
    let is_within_both = move |&point: &_| {
        run.passes_through(point)
            && (0.0..theirs.length()).contains(&theirs.along(point))
            && !joined(point, theirs.start)
            && !joined(point, theirs.end)
    };
    points.filter(is_within_both).map(|it| run.along(it))
}
