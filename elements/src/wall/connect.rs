//! How walls hold on to each other while they are edited.

use corbel_kernel::{plan, tolerance};
use corbel_scene::{Changes, Context, Link, Motion};
use glam::DVec2;

use super::{Run, Wall, WallEnd, arm::Line, node::walls_at, run::joined};

impl Wall {
    /// Whether a motion takes this end of a wall along: the wall moves, or shares the end with one
    /// that does.
    pub(crate) fn carries(
        wall: Link<Self>,
        end: WallEnd,
        motion: &Motion,
        cx: Context<'_>,
    ) -> bool {
        let shares_end = |run: Run| {
            let point = run.point(end);
            walls_at(&run, point, cx).any(|(other, it)| {
                motion.moves(other.id()) && (joined(it.start, point) || joined(it.end, point))
            })
        };
        motion.moves(wall.id()) || cx.get(wall).and_then(|it| it.run(cx)).is_ok_and(shares_end)
    }

    /// Keeps an end on its host, if the host has just moved and the end has not.
    pub(super) fn follow_host(&mut self, end: WallEnd, changes: &Changes, cx: Context<'_>) {
        let point = self.point(end);
        let moved = changes
            .before::<Self>(cx.id())
            .is_some_and(|it| it.point(end) != point);
        if !moved
            && let Some(link) = end.pick(self.start_host, self.end_host)
            && let Some(before) = changes.before::<Self>(link.id())
            && let Ok(host) = cx.get(link).and_then(|host| host.run(cx))
            && (before.start, before.end) != (host.start, host.end)
            && self.run(cx).is_ok_and(|run| {
                run.bottom.max(host.bottom) < run.top.min(host.top) - tolerance::LENGTH
            })
        {
            let far = end.pick(self.end, self.start);
            let followed = meeting(far, point, &host).or_else(|| carried(point, before, &host));
            let is_new = |it: &DVec2| it.distance(point) > tolerance::LENGTH && !joined(*it, far);
            *self.point_mut(end) = followed.filter(is_new).map_or(point, plan::rounded);
        }
    }

    /// Notes the wall on whose line an end now lies, if any.
    pub(super) fn record_host(&mut self, end: WallEnd, cx: Context<'_>) {
        let Ok(run) = self.run(cx) else {
            return;
        };
        let (point, recorded) = (
            run.point(end),
            end.pick(&mut self.start_host, &mut self.end_host),
        );
        let precedence = |(link, host): &(Link<Self>, Run)| (Some(*link) == *recorded, host.rank());
        *recorded = walls_at(&run, point, cx)
            .filter(|(_, host)| host.passes_through(point) && !host.runs_along(&run))
            .reduce(|a, b| {
                if precedence(&a) >= precedence(&b) {
                    a
                } else {
                    b
                }
            })
            .map(|(link, _)| link);
    }
}

/// Where a wall that keeps its direction would meet the host.
fn meeting(far: DVec2, end: DVec2, host: &Run) -> Option<DVec2> {
    let line = Line::new(DVec2::ZERO, (end - far).try_normalize()?);
    let point = far + line.meet(Line::new(host.start - far, host.direction()))?;
    let span = -tolerance::JOIN..=host.length() + tolerance::JOIN;
    span.contains(&host.along(point)).then_some(point)
}

/// Where a point of the host went. A host that was only shortened along its line takes none along.
fn carried(point: DVec2, before: &Wall, host: &Run) -> Option<DVec2> {
    let old = before.end - before.start;
    let fraction = (point - before.start).dot(old) / old.length_squared();
    let still_in_line = host.direction().perp_dot(point - host.start).abs() <= tolerance::JOIN;
    let shortened = still_in_line && host.length() < old.length() - tolerance::JOIN;
    (!shortened && (0.0..=1.0).contains(&fraction)).then(|| host.start.lerp(host.end, fraction))
}
