//! Boxes in a plane, and the parts of loops that lie within them.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::Track;
use crate::{Aabb, tolerance::LENGTH};

/// Loops are cropped this far outside what matters, so that their new sides touch nothing there.
pub(crate) const CLEARANCE: f64 = 1000.0 * LENGTH;

/// A side of a loop. A loop's sides come in any order and run either way, but their ends match exactly.
pub(crate) type Segment = [DVec2; 2];

/// A box with sides parallel to the axes.
#[derive(Clone, Copy, PartialEq)]
pub struct Rect {
    /// Its lowest x and y.
    pub min: DVec2,
    /// Its highest.
    pub max: DVec2,
}

impl Rect {
    /// The smallest that holds these points. Around none, it meets nothing.
    pub fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        let nothing = Self {
            min: DVec2::INFINITY,
            max: DVec2::NEG_INFINITY,
        };
        points
            .into_iter()
            .fold(nothing, |Self { min, max }, point| Self {
                min: min.min(point),
                max: max.max(point),
            })
    }

    /// With a margin on every side.
    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    /// What it shares with another. If that is nothing, it crops every loop to nothing.
    pub(crate) fn within(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    /// The point in its middle.
    pub fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Whether the two overlap or touch.
    pub fn meets(self, other: Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// The plan of a box of the model, measured from `origin`.
    pub fn of_box(bounds: Aabb, origin: DVec3) -> Self {
        let [min, max] = [bounds.min, bounds.max].map(|it| (it - origin).truncate());
        Self { min, max }
    }

    /// The flat box that it is in the model, if it is measured from `origin`.
    pub fn in_model(self, origin: DVec3) -> Aabb {
        let [min, max] = [self.min, self.max].map(|it| origin + it.extend(0.0));
        Aabb { min, max }
    }

    /// Its corners, counter-clockwise.
    pub fn corners(self) -> [DVec2; 4] {
        let Self { min, max } = self;
        [min, min.with_x(max.x), max, max.with_x(min.x)]
    }

    /// Whether another lies wholly within it.
    pub fn holds(self, other: Self) -> bool {
        (self.min.cmple(other.min) & other.max.cmple(self.max)).all()
    }

    /// How far along a line it is entered, if the line is in it between these two distances.
    pub fn entry(self, line: Track, [mut from, mut to]: [f64; 2]) -> Option<f64> {
        for axis in 0..2 {
            let [low, high] = [self.min, self.max].map(|it| it[axis] - line.point[axis]);
            if line.direction[axis] != 0.0 {
                let [a, b] = [low, high].map(|it| it / line.direction[axis]);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (from <= to).then_some(from)
    }

    pub(crate) fn meets_segment(self, [from, to]: Segment) -> bool {
        let across = (to - from).perp();
        let aside = across.dot(from - self.center()).abs();
        from.min(to).cmple(self.max).all()
            && from.max(to).cmpge(self.min).all()
            && aside <= across.abs().dot(self.max - self.min) / 2.0
    }

    /// Leaves of some loops what lies within it, and closes them along its sides.
    ///
    /// ```text
    ///   ╭───────────────╮
    ///   │   ┌╌╌╌╌╌┐     │              ┌─────┐
    ///   ╰───┼──╮  ╎     │      ─►      └──╮  │
    ///       └╌╌┼╌╌┘     │                 └──┘
    ///          ╰────────╯
    /// ```
    pub(crate) fn crop(self, loops: &mut Vec<Segment>) {
        for axis in 0..2 {
            cut_off(loops, axis, self.min[axis], -1.0);
            cut_off(loops, axis, self.max[axis], 1.0);
        }
    }
}

/// Takes from some loops all that is beyond `limit` on an axis, in the direction of `sign`.
fn cut_off(loops: &mut Vec<Segment>, axis: usize, limit: f64, sign: f64) {
    let mut stops = SmallVec::<[DVec2; 8]>::new();
    loops.retain_mut(|segment| {
        let [from, to] = *segment;
        let (start, end) = (sign * (from[axis] - limit), sign * (to[axis] - limit));
        if (start > 0.0) != (end > 0.0) {
            let mut stop = from.lerp(to, start / (start - end));
            stop[axis] = limit;
            segment[usize::from(end > 0.0)] = stop;
            stops.push(stop);
        }
        start <= 0.0 || end <= 0.0
    });
    stops.sort_unstable_by(|a, b| a[1 - axis].total_cmp(&b[1 - axis]));
    loops.extend(stops.as_chunks().0);
}
