//! How walls hold on to each other while they are edited.

use std::f64::consts::TAU;

use corbel_kernel::{
    plan::{self, Bow},
    tolerance,
};
use corbel_scene::{Changes, Context, Link, Motion};
use glam::DVec2;

use super::{Run, Wall, WallEnd, arm::GRAZING, node::walls_at, run::joined};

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
            && let Some(&link) = end.pick(&self.start_host, &self.end_host).as_deref()
            && let Some(before) = changes.before::<Self>(link.id())
            && let Ok(host) = cx.get(link).and_then(|host| host.run(cx))
            && before.bow() != host.bow()
            && let Ok(run) = self.run(cx)
            && run.bottom.max(host.bottom) < run.top.min(host.top) - tolerance::LENGTH
        {
            let far = end.pick(self.end, self.start);
            let followed = meeting(&run, end, &host)
                .or_else(|| Some((carried(point, before.bow(), &host)?, run.sweep)));
            let is_new = |it: &DVec2| it.distance(point) > tolerance::LENGTH && !joined(*it, far);
            if let Some((to, sweep)) = followed.filter(|(to, _)| is_new(to)) {
                self.move_end(end, plan::rounded(to), sweep);
            }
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
        let heading = run.track_from(end, point).direction;
        let crosses =
            |host: &Run| heading.perp_dot(host.direction_at(host.along(point))).abs() >= GRAZING;
        let precedence =
            |(link, host): &(Link<Self>, Run)| (Some(link) == recorded.as_deref(), host.rank());
        *recorded = walls_at(&run, point, cx)
            .filter(|(_, host)| host.passes_through(point) && crosses(host))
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

/// Where an end would meet the host if its wall kept to its line or circle, and the wall's sweep then.
fn meeting(run: &Run, end: WallEnd, host: &Run) -> Option<(DVec2, f64)> {
    let origin = run.point(end);
    let onward = run.track_from(end, origin).reversed();
    let span = -tolerance::JOIN..=host.length() + tolerance::JOIN;
    let sweep = |further: f64| run.curvature() * (run.length() + further);
    let further = (onward.crossings(host.track_from(WallEnd::Start, origin)))
        .filter(|&it| span.contains(&host.along(origin + onward.at(it))))
        .filter(|&it| sweep(it) * run.sweep >= 0.0 && sweep(it).abs() < TAU)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    Some((origin + onward.at(further), sweep(further)))
}

/// Where a point of the host went. A host that was only shortened along its line takes none along.
fn carried(point: DVec2, before: Bow, host: &Run) -> Option<DVec2> {
    let fraction = before.along(point) / before.length();
    let still_in_line = host.bow().track().side(point).abs() <= tolerance::JOIN;
    let shortened = still_in_line && host.length() < before.length() - tolerance::JOIN;
    (!shortened && (0.0..=1.0).contains(&fraction)).then(|| host.point_at(fraction * host.length()))
}
