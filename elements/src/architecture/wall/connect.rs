//! How walls hold on to each other while they are edited.
//!
//! The ends of a corner make the same motion. The end of a T keeps to its own line or circle, and
//! goes along that to wherever its host now is.

use std::f64::consts::TAU;

use corbel_kernel::{plan, tolerance};
use corbel_scene::{Changes, Context, Link, Motion};
use glam::DVec2;

use super::{
    Run, Wall, WallEnd, WallType,
    arm::GRAZING,
    crowd,
    run::{JOINED, joined},
};
use crate::shared::lengths;

/// A wall that has just been moved, bent, or made thicker or thinner.
struct MovedWall {
    before: Run,
    after: Run,
}

/// Where an end goes.
struct NewEnd {
    point: DVec2,
    /// That of its wall then.
    sweep: f64,
    extension: Option<f64>,
}

impl Wall {
    /// Whether a motion takes this end of a wall along: the wall moves, or makes a corner there with
    /// one that does.
    pub(crate) fn carries(
        wall: Link<Self>,
        end: WallEnd,
        motion: &Motion,
        cx: Context<'_>,
    ) -> bool {
        let is_at_corner = |run: Run| {
            let others = walls_around(&run, end, cx).filter(|(other, _)| *other != wall);
            let (joins, rest): (Vec<_>, Vec<_>) =
                others.partition(|(_, it)| it.ends_at(run.point(end)));
            let moves = |(other, _): &&(Link<Self>, Run)| motion.moves(other.id());
            match joins.is_empty() {
                true => (rest.iter().filter(moves)).any(|(_, it)| run.corners_with(end, it)),
                false => joins.iter().any(|it| moves(&it)),
            }
        };
        let run = || cx.get(wall).and_then(|it| it.run(cx));
        motion.moves(wall.id()) || run().is_ok_and(is_at_corner)
    }

    /// Takes an end along with the corner that it makes. An extension that reached on to a wall
    /// which stays grows, so as to reach that still.
    pub(super) fn carry(&mut self, end: WallEnd, motion: &Motion, cx: Context<'_>) {
        let extended = |wall: &Self| wall.run(cx).ok().filter(|it| it.extension(end).is_some());
        let (old, sweep) = (extended(self), self.bow().sweep);
        self.move_end(end, motion.apply(self.point(end)), sweep);
        let Some((old, new)) = old.zip(extended(self)) else {
            return;
        };
        let left = walls_around(&old, end, cx).filter(|(link, it)| {
            let is_lost = old.leans_on(end, it) && !new.leans_on(end, it);
            is_lost && !motion.moves(link.id()) && !it.ends_at(old.point(end))
        });
        let onward = new.track_from(end, DVec2::ZERO).reversed();
        let needed = left.filter_map(|(_, it)| {
            let (tip, _) = meeting(&new, end, &it, it.off_centre(old.tip(end)) + it.offset)?;
            it.spans(tip).then(|| lengths::rounded(onward.along(tip)))
        });
        if let Some(extension) = end.pick(&mut self.start_extension, &mut self.end_extension) {
            **extension = needed.fold(**extension, f64::max);
        }
    }

    /// Keeps an end against the walls that it touched, if they have just shifted. Of several it
    /// follows the furthest.
    pub(super) fn follow_hosts(&mut self, end: WallEnd, changes: &Changes, cx: Context<'_>) {
        let nearby = changes.nearby(cx);
        let shifts =
            Vec::from_iter(nearby.filter_map(|id| MovedWall::of(Link::new(id), changes, cx)));
        let Some(run) = (!shifts.is_empty()).then(|| self.run(cx).ok()).flatten() else {
            return;
        };
        let point = run.point(end);
        let was = (changes.before::<Self>(cx.id())).map_or(point, |it| it.point(end));
        let onward = run.track_from(end, DVec2::ZERO).reversed();
        let targets = shifts.iter().filter_map(|shift| {
            let host = &shift.after;
            (run.bottom.max(host.bottom) < run.top.min(host.top) - tolerance::LENGTH)
                .then_some(())?;
            let target = match was == point {
                true => shift.followed(&run, end),
                false => shift.regained(&run, end, was),
            }?;
            let further = onward.along(target.point) + target.extension.unwrap_or(0.0);
            Some((further, target, host))
        });
        let Some((further, target, host)) = targets.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        let mut followed = self.clone();
        if target.point.distance(point) > tolerance::LENGTH {
            followed.move_end(end, plan::rounded(target.point), target.sweep);
        }
        *end.pick(&mut followed.start_extension, &mut followed.end_extension) =
            target.extension.map(Box::new);
        let Ok(new) = followed.run(cx) else {
            return;
        };
        // It does not draw back from a wall that stays in line with the host, or on top of it.
        let is_left = |(_, other): (_, Run)| {
            let is_beside =
                (run.sine_from(end, &other).abs() - run.sine_from(end, host).abs()).abs();
            is_beside < GRAZING
                && shifts.iter().all(|it| it.after.rank() != other.rank())
                && run.leans_on(end, &other)
                && !new.leans_on(end, &other)
        };
        let draws_back = further < run.extension(end).unwrap_or(0.0);
        if !(draws_back && walls_around(&run, end, cx).any(is_left)) {
            *self = followed;
        }
    }

    /// Notes the wall against which an end now stands in a T, if any.
    pub(super) fn record_host(&mut self, end: WallEnd, cx: Context<'_>) {
        let Ok(run) = self.run(cx) else {
            return;
        };
        let (point, recorded) = (
            run.point(end),
            end.pick(&mut self.start_host, &mut self.end_host),
        );
        let precedence = |(link, host): &(Link<Self>, Run)| {
            let is_recorded = Some(link) == recorded.as_deref();
            (host.passes_through(point), is_recorded, host.rank())
        };
        *recorded = walls_around(&run, end, cx)
            .filter(|(_, host)| !host.ends_at(point) && run.leans_on(end, host))
            .reduce(|a, b| {
                if precedence(&a) >= precedence(&b) {
                    a
                } else {
                    b
                }
            })
            .map(|(link, _)| link.into());
    }
}

/// The valid walls, other than the one being asked, that may touch one end of a wall.
fn walls_around(
    run: &Run,
    end: WallEnd,
    cx: Context<'_>,
) -> impl Iterator<Item = (Link<Wall>, Run)> {
    let walls = crowd::walls_within(run.body_reach([run.point(end); 2]), cx).into_iter();
    walls.filter_map(move |(link, wall)| Some((link, wall.run(cx).ok()?)))
}

impl MovedWall {
    /// There is none unless the wall's plan has changed, with its own parameters or its type's.
    fn of(link: Link<Wall>, changes: &Changes, cx: Context<'_>) -> Option<Self> {
        let new = cx.get(link).ok()?;
        let old = changes.before::<Wall>(link.id()).unwrap_or(new);
        let old_type = changes.before::<WallType>(old.wall_type.id());
        let old_type = old_type.or_else(|| cx.get(old.wall_type).ok())?;
        let (before, after) = (old.run_as(old_type, cx).ok()?, new.run(cx).ok()?);
        let shift = Self { before, after };
        (before.bow() != after.bow() || shift.moves_faces()).then_some(shift)
    }

    /// Whether the faces lie elsewhere than before, as seen from the line.
    fn moves_faces(&self) -> bool {
        let Self { before, after } = self;
        (before.thickness, before.offset) != (after.thickness, after.offset)
    }

    /// Where an end of `stem` that leant on this wall must go, to be as deep in it as it was.
    fn followed(&self, stem: &Run, end: WallEnd) -> Option<NewEnd> {
        let Self { before, after } = self;
        stem.leans_on(end, before).then_some(())?;
        let (point, extension) = (stem.point(end), stem.extension(end));
        // Sides are told as the stem sees them, since the host may have been turned around.
        let [was, is] = [before, after].map(|it| stem.sine_from(end, it).signum());
        let at_depth_of = |point| {
            let depth = (before.off_centre(point) / before.thickness).clamp(-0.5, 0.5);
            after.offset + depth * was * is * after.thickness
        };
        let left = before.off_centre(point) + before.offset;
        let is_on_line = left.abs() <= JOINED;
        let new_left = match (is_on_line, extension) {
            (true, _) => 0.0,
            (false, Some(_)) => left * was * is,
            (false, None) => at_depth_of(point),
        };
        // Only a motion takes a shared end along.
        let stays = before.ends_at(point)
            || before.bow() == after.bow() && (is_on_line || extension.is_some());
        let (point, sweep) = match stays {
            true => (point, stem.sweep),
            false => meeting(stem, end, after, new_left)
                .or_else(|| Some((self.carried(point, new_left)?, stem.sweep)))?,
        };
        (!joined(point, stem.point(end.other()))).then_some(())?;
        let extension = extension.map(|old| {
            let onward = stem.track_from(end, DVec2::ZERO).reversed();
            let moves = self.moves_faces() && before.spans(stem.tip(end));
            let tip = moves.then(|| meeting(stem, end, after, at_depth_of(stem.tip(end))));
            tip.flatten().map_or(old, |(tip, _)| {
                lengths::rounded(onward.along(tip) - onward.along(point))
            })
        });
        Some(NewEnd {
            point,
            sweep,
            extension,
        })
    }

    /// Where an end that has been moved from `was` goes, if it has just slipped off or into this
    /// wall's face. That happens in a corner, when one wall is turned and the other swings after it.
    fn regained(&self, stem: &Run, end: WallEnd, was: DVec2) -> Option<NewEnd> {
        let Self { before, after } = self;
        let half = |host: &Run| host.thickness / 2.0 * stem.sine_from(end, host).signum();
        let was_on_face = (before.off_centre(was) - half(before)).abs() <= JOINED;
        let has_slipped = was_on_face || !stem.leans_on(end, after);
        let leant = before.holds(was, stem.overhang()) && !before.ends_at(was);
        (leant && has_slipped && stem.extension(end).is_none()).then_some(())?;
        let face = after.offset + half(after);
        let (point, sweep) = meeting(stem, end, after, face)?;
        (point.distance(stem.point(end)) <= stem.thickness).then_some(NewEnd {
            point,
            sweep,
            extension: None,
        })
    }

    /// Where a point of this wall went, which is to be so far to the left of its line. A wall that
    /// was only shortened along its line takes none along.
    fn carried(&self, point: DVec2, left: f64) -> Option<DVec2> {
        let Self { before, after } = self;
        let (line, fraction) = (after.bow().track(), before.along(point) / before.length());
        let still_in_line = (line.side(point) - left).abs() <= tolerance::JOIN;
        let shortened = still_in_line && after.length() < before.length() - tolerance::JOIN;
        (!shortened && (0.0..=1.0).contains(&fraction))
            .then(|| line.advanced(fraction * after.length()).beside(left).point)
    }
}

/// Where an end would be so far to the left of the host's line if its wall kept to its line or
/// circle, and the wall's sweep then.
fn meeting(run: &Run, end: WallEnd, host: &Run, left: f64) -> Option<(DVec2, f64)> {
    let origin = run.point(end);
    let onward = run.track_from(end, origin).reversed();
    let (line, body) = (0.0..=host.length(), host.span(run.overhang()));
    let is_on_host = |along: f64| line.contains(&along) || body.contains(&along);
    let sweep = |further: f64| run.curvature() * (run.length() + further);
    let further = (onward.crossings(host.track_from(WallEnd::Start, origin).beside(left)))
        .filter(|&it| is_on_host(host.along(origin + onward.at(it))))
        .filter(|&it| sweep(it) * run.sweep >= 0.0 && sweep(it).abs() < TAU)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    Some((origin + onward.at(further), sweep(further)))
}
