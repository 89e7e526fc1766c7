//! Where along its wall an opening goes when it, or its wall, is edited.

use corbel_kernel::{plan::Bow, tolerance};
use corbel_scene::{Context, Link, Motion, Stretch};
use glam::DVec2;

use super::host_run;
use crate::{
    architecture::{Wall, wall::Run},
    shared::lengths,
};

/// An opening goes where its wall goes. Moved without the wall, it slides along it.
pub(super) fn slide(position: &mut f64, host: Link<Wall>, motion: &Motion, cx: Context<'_>) {
    if !motion.moves(host.id())
        && let Ok(run) = host_run(host, cx)
    {
        let centre = motion.apply(run.point_at(*position * run.length()));
        put(position, run.along(centre), run.length());
    }
}

/// Keeps an opening where it is while its wall is stretched.
///
/// ```text
/// before  o-----[   ]-----o            position 0.5
/// after   o-----[   ]------------o     position 0.35
/// ```
///
/// One whose centre a shortened wall leaves behind waits at that end, where it cannot fit, until it
/// is given a new place. So it never comes back somewhere else unnoticed.
pub(super) fn stay(position: &mut f64, stretch: &Stretch<'_>) {
    let Some([old, new]) = stretch.host::<Wall>().map(|it| it.map(Wall::bow)) else {
        return;
    };
    let is_waiting = *position <= 0.0 || *position >= 1.0;
    let centre = stretch.destination(old.track().at(*position * old.length()));
    if let Some(along) = along_stretched(centre, old, new).filter(|_| !is_waiting) {
        put(position, along, new.length());
    }
}

/// How far along the new line a point of the old one is. There is no answer for a line that was
/// moved whole, or only bent, since those take their openings along.
fn along_stretched(point: DVec2, old: Bow, new: Bow) -> Option<f64> {
    let stays = |from: DVec2, to: DVec2| from.distance(to) <= tolerance::LENGTH;
    let growth = new.length() - old.length();
    let is_straight = old.sweep == 0.0 && new.sweep == 0.0;
    match [stays(old.start, new.start), stays(old.end, new.end)] {
        [true, true] => None,
        [false, false] if growth.abs() <= tolerance::LENGTH => None,
        // However far the wall swings, the distance from the end that stays is kept.
        [true, false] if is_straight => Some(old.along(point)),
        [false, true] if is_straight => Some(old.along(point) + growth),
        _ => Some(new.along(point)),
    }
}

/// Sets a position to a distance along a wall of this length, unless it is there already.
fn put(position: &mut f64, along: f64, length: f64) {
    let new = (lengths::rounded(along) / length).clamp(0.0, 1.0);
    if (new - *position).abs() * length > tolerance::LENGTH {
        *position = new;
    }
}

/// The position of an opening that is as near to a point as its wall allows.
pub(super) fn position_at(host: &Run, point: DVec2, width: f64) -> f64 {
    let half = width.min(host.length()) / 2.0;
    host.along(point).clamp(half, host.length() - half) / host.length()
}
