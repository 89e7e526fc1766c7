//! What stands next to an opening along its host, which is what its dimensions go to.
//!
//! ```text
//!   | |                                    | |
//!   | |<- 1.2 ->|<- 0.9 ->|<- 0.6 ->|      | |
//!   | +---------+         +---------+======+ +
//!   +-----------+  door   +---------+======+-+
//!   a wall's face                  a window's jamb
//! ```

use corbel_kernel::{Aabb, tolerance};
use corbel_scene::{Context, Dimension, Drive};

use super::{MakesOpening, Opening, host::ValidHost, stack::MOST_AROUND};
use crate::architecture::{Host, Upright};

/// Hosts that meet at less than this sine, about 6 degrees, run on from each other.
const SHALLOW: f64 = 0.1;

impl Opening<'_> {
    /// The gap on its tighter side, its width, and the gap on its other side.
    pub(super) fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        let stops = [self.wall_faces(), self.other_jambs(cx)].concat();
        let ([before, after], [first, last]) = (self.nearest(&stops), self.jambs());
        let gap = |stop: f64, jamb: f64| {
            let mut gap = Dimension::new(self.on_line(stop), self.on_line(jamb), Drive::Grip(0));
            gap.sweep = (jamb - stop) * self.host.curvature() + 0.0;
            gap
        };
        let width = Dimension::new(
            self.on_line(first),
            self.on_line(last),
            Drive::Param("width"),
        );
        match first - before <= after - last + tolerance::JOIN {
            true => vec![gap(before, first), width, gap(after, last)],
            false => vec![gap(after, last), width, gap(before, first)],
        }
    }

    /// Whether the nearer corner is toward its host's end, rather than its start.
    pub(super) fn has_corner_ahead(&self) -> bool {
        let [before, after] = self.nearest(&self.wall_faces());
        after - self.along < self.along - before - tolerance::JOIN
    }

    /// How far along its host's line its jambs are. On a curve, its width is the chord between them.
    fn jambs(&self) -> [f64; 2] {
        let (half, curvature) = (self.size.x / 2.0, self.host.curvature().abs());
        let half = match self.host.is_curved() {
            true => (half * curvature).min(1.0).asin() / curvature,
            false => half,
        };
        [self.along - half, self.along + half]
    }

    /// Of some places along its host, the nearest on each side, or else the host's ends.
    fn nearest(&self, stops: &[f64]) -> [f64; 2] {
        let ([first, last], span) = (self.jambs(), self.host.span(0.0));
        let before = stops.iter().filter(|&&it| it <= first + tolerance::JOIN);
        let after = stops.iter().filter(|&&it| it >= last - tolerance::JOIN);
        [
            before.copied().fold(*span.start(), f64::max),
            after.copied().fold(*span.end(), f64::min),
        ]
    }

    /// The box of its whole host, short of what only stands on that or under it.
    fn along_host(&self) -> Option<Aabb> {
        let (host, [min, max]) = (&self.host, self.host.bow().bounds());
        let margin = host.offset.abs() + host.thickness / 2.0;
        let within = Aabb {
            min: (min - margin).extend(host.bottom + tolerance::JOIN),
            max: (max + margin).extend(host.top - tolerance::JOIN),
        };
        (!host.element.context().is_crowded(within, 10 * MOST_AROUND)).then_some(within)
    }

    /// Where along its host the faces of other hosts meet that.
    fn wall_faces(&self) -> Vec<f64> {
        let cx = self.host.element.context();
        (self.along_host().into_iter())
            .flat_map(|within| cx.neighbours_offering::<dyn Host>(within))
            .filter_map(|it| ValidHost::new(it).ok())
            .filter(|it| it.bottom < self.head() && it.top > self.sill)
            .flat_map(|other| meetings(&self.host, &other))
            .collect()
    }

    /// Where along its host the jambs of the other openings in line with it are.
    fn other_jambs(&self, cx: Context<'_>) -> Vec<f64> {
        let others = (self.along_host().into_iter())
            .flat_map(|within| cx.neighbours_offering::<dyn MakesOpening>(within));
        others
            .filter_map(|it| it.facet().opening(it.context()).ok())
            .filter(|other| other.is_in_line_with(&self.host))
            .flat_map(|other| other.jambs().map(|it| other.host.point_at(it)))
            .map(|jamb| self.host.along(jamb))
            .collect()
    }
}

/// How far along `host` the faces of `other` meet it, on each side from which that comes.
fn meetings(host: &Upright, other: &Upright) -> Vec<f64> {
    let face =
        |of: &Upright, side: f64| (of.bow().track()).beside(of.offset + side * of.thickness / 2.0);
    let comes_from = |side: &f64| {
        let points = [other.start, other.bow().middle(), other.end];
        (points.iter()).any(|&it| host.off_centre(it) * side > host.thickness / 2.0)
    };
    let mut found = Vec::new();
    for own in [1.0, -1.0]
        .into_iter()
        .filter(comes_from)
        .map(|it| face(host, it))
    {
        for theirs in [1.0, -1.0].map(|it| face(other, it)) {
            for point in own.crossings(theirs).map(|it| own.at(it)) {
                let (along, on_other) = (host.along(point), other.along(point));
                let sine = (host.direction_at(along)).perp_dot(other.direction_at(on_other));
                if sine.abs() >= SHALLOW && other.span(other.thickness / 2.0).contains(&on_other) {
                    found.push(along);
                }
            }
        }
    }
    found
}
