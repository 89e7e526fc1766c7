//! Boxes in a plane, and the parts of loops that lie within them.

use glam::DVec2;
use smallvec::SmallVec;

use crate::tolerance::LENGTH;

/// Loops are cropped this far outside what matters, so that their new sides touch nothing there.
pub(crate) const CLEARANCE: f64 = 1000.0 * LENGTH;

/// A side of a loop. A loop's sides come in any order and run either way, but their ends match exactly.
pub(crate) type Segment = [DVec2; 2];

/// A box with sides parallel to the axes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Rect {
    pub(crate) min: DVec2,
    pub(crate) max: DVec2,
}

impl Rect {
    pub(crate) fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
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

    pub(crate) fn grown(self, margin: f64) -> Self {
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

    pub(crate) fn middle(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    pub(crate) fn meets_segment(self, [from, to]: Segment) -> bool {
        let across = (to - from).perp();
        let aside = across.dot(from - self.middle()).abs();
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
