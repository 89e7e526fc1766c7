//! The hosts above and below its own through which an opening goes on.
//!
//! ```text
//!   +-----+---+-----+
//!   |     |   |     |   its host
//!   +-----|   |-----+
//!   |     |   |     |   a plinth, which it passes through
//!   +-----+---+-----+
//! ```

use corbel_kernel::{Aabb, tolerance};
use corbel_scene::Context;
use glam::DVec2;

use super::{Opening, host::ValidHost};
use crate::architecture::{Host, Upright};

/// Hosts whose directions differ by less than this sine, about a degree, can be in one line.
const IN_LINE: f64 = 0.02;

/// An opening among more elements than this is in a heap, and does not look at them.
pub(super) const MOST_AROUND: usize = 500;

impl Opening<'_> {
    /// The elevation of its top.
    pub(super) fn head(&self) -> f64 {
        self.sill + self.size.y
    }

    /// The middle of its host's thickness, so far along from its own centre.
    pub(super) fn in_plan(&self, ahead: f64) -> DVec2 {
        let line = self.host.bow().track().advanced(self.along + ahead);
        line.beside(self.host.offset).point
    }

    fn jambs_and_centre(&self) -> [DVec2; 3] {
        [-0.5, 0.0, 0.5].map(|it| self.in_plan(it * self.size.x))
    }

    /// The box in which it finds other hosts and openings. It leaves out those that it only touches
    /// with its sill or head.
    pub(super) fn reach(&self) -> Aabb {
        let ([a, b, c], half) = (self.jambs_and_centre(), self.host.thickness / 2.0);
        Aabb {
            min: (a.min(b).min(c) - half).extend(self.sill + tolerance::LENGTH),
            max: (a.max(b).max(c) + half).extend(self.head() - tolerance::LENGTH),
        }
    }

    /// Whether another host runs along its own here, with some of their thickness in common.
    pub(super) fn is_in_line_with(&self, other: &Upright) -> bool {
        let theirs = other.direction_at(other.along(self.in_plan(0.0)));
        let apart = (self.host.thickness + other.thickness) / 2.0 - tolerance::JOIN;
        self.host.direction_at(self.along).perp_dot(theirs).abs() < IN_LINE
            && self.furthest_from(other) < apart
    }

    /// The most by which the middles of its host and another lie apart, between its jambs.
    pub(super) fn furthest_from(&self, other: &Upright) -> f64 {
        let distances = self.jambs_and_centre().map(|it| other.off_centre(it).abs());
        distances.into_iter().fold(0.0, f64::max)
    }

    /// The hosts in line with its own that hold some of it where that does not.
    pub(super) fn stack<'w>(&self, cx: Context<'w>) -> Vec<ValidHost<'w>> {
        let (bottom, top) = (
            self.host.bottom - tolerance::LENGTH,
            self.host.top + tolerance::LENGTH,
        );
        let (goes_down, goes_up) = (self.sill < bottom, self.head() > top);
        let is_in_host = self.sill < self.host.top && self.head() > self.host.bottom;
        if !(is_in_host && (goes_down || goes_up)) || cx.is_crowded(self.reach(), MOST_AROUND) {
            return Vec::new();
        }
        let hosts = cx.neighbours_offering::<dyn Host>(self.reach()).into_iter();
        hosts
            .filter_map(|it| ValidHost::new(it).ok())
            .filter(|it| goes_down && it.bottom < bottom || goes_up && it.top > top)
            .filter(|it| self.is_in_line_with(it))
            .collect()
    }

    /// From which elevation to which its host and those of a stack leave no gap, over its whole width.
    pub(super) fn hosted_heights(&self, stack: &[ValidHost<'_>]) -> [f64; 2] {
        if stack.is_empty() {
            return [self.host.bottom, self.host.top];
        }
        // The hosts above or below may end between its jambs.
        let half = self.size.x / 2.0;
        let ends = stack.iter().flat_map(|host| {
            let span = host.span(0.0);
            [*span.start(), *span.end()].map(|it| self.host.along(host.point_at(it)) - self.along)
        });
        let mut breaks = Vec::from_iter(ends.filter(|it| it.abs() < half).chain([-half, half]));
        breaks.sort_by(f64::total_cmp);
        let strips = (breaks.windows(2)).filter(|it| it[1] - it[0] > tolerance::JOIN.min(half));
        let heights =
            strips.map(|it| self.hosted_heights_at(self.in_plan(it[0].midpoint(it[1])), stack));
        let common = heights.reduce(|a, b| [a[0].max(b[0]), a[1].min(b[1])]);
        common.unwrap_or([self.host.bottom, self.host.top])
    }

    /// The same, at one point in plan.
    fn hosted_heights_at(&self, point: DVec2, stack: &[ValidHost<'_>]) -> [f64; 2] {
        let is_there = |host: &&ValidHost<'_>| host.span(0.0).contains(&host.along(point));
        let [mut bottom, mut top] = [self.host.bottom, self.host.top];
        while let Some(next) = stack.iter().filter(is_there).find(|it| {
            let touches = it.top >= bottom - tolerance::JOIN && it.bottom <= top + tolerance::JOIN;
            touches && (it.bottom < bottom || it.top > top)
        }) {
            [bottom, top] = [bottom.min(next.bottom), top.max(next.top)];
        }
        [bottom, top]
    }
}
