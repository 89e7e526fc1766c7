//! The plain shape of a wall, or of anything else that stands along a line.

use std::ops::RangeInclusive;

use corbel_kernel::plan::{Bow, Track};
use glam::{DAffine3, DVec2};

use crate::shared::frames;

/// An upright sheet along a straight line or an arc, before it is joined or cut. Heights are
/// elevations in the model. A [`Host`](crate::Host) gives one to its openings.
///
/// ```text
///            in plan                            from the side
///        +---------------+ -+-                +---------------+  top
///        |- - - - - - - -|  | thickness       |               |
///     ^  +---------------+ -+-                +---------------+  bottom
///   offset, to the middle
///        o---------------o                    -----------------  level
///      start            end
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Upright {
    /// Where its line starts.
    pub start: DVec2,
    /// Where its line ends.
    pub end: DVec2,
    /// How far its line turns to the left on its way, in radians.
    pub sweep: f64,
    /// From face to face.
    pub thickness: f64,
    /// How far the middle of its thickness lies to the left of its line.
    pub offset: f64,
    /// The elevation that the sills of its openings are measured from.
    pub level: f64,
    /// The elevation of its base.
    pub bottom: f64,
    /// The elevation of its highest point.
    pub top: f64,
    /// How far beyond its start and its end it stops, where that is fixed and not left to a join.
    pub(super) extensions: [Option<f64>; 2],
}

impl Upright {
    /// One that is centred on a line, and stands on a level at this elevation.
    pub fn new(line: Bow, thickness: f64, level: f64, height: f64) -> Self {
        Self {
            start: line.start,
            end: line.end,
            sweep: line.sweep,
            thickness,
            offset: 0.0,
            level,
            bottom: level,
            top: level + height,
            extensions: [None; 2],
        }
    }

    /// Its line.
    pub(super) fn bow(&self) -> Bow {
        let Self {
            start, end, sweep, ..
        } = *self;
        Bow { start, end, sweep }
    }

    pub(super) fn is_curved(&self) -> bool {
        self.sweep != 0.0
    }

    /// Along its line.
    pub(super) fn length(&self) -> f64 {
        self.bow().length()
    }

    pub(super) fn height(&self) -> f64 {
        self.top - self.bottom
    }

    /// From its start toward its end.
    pub(super) fn direction(&self) -> DVec2 {
        (self.end - self.start) / self.start.distance(self.end)
    }

    pub(super) fn curvature(&self) -> f64 {
        match self.is_curved() {
            true => self.sweep / self.length(),
            false => 0.0,
        }
    }

    /// The radius of its hollow face, which is infinite if it is straight.
    pub(super) fn inner_radius(&self) -> f64 {
        self.curvature().abs().recip() - self.offset * self.sweep.signum() - self.thickness / 2.0
    }

    /// Its line as it leaves one end, which is at `point`. `way` is 1 from the start, and -1 from
    /// the end.
    pub(super) fn track_leaving(&self, point: DVec2, way: f64) -> Track {
        let mut track = Track::line(point, self.direction() * way);
        if self.is_curved() {
            track.direction = (track.direction).rotate(DVec2::from_angle(-way * self.sweep / 2.0));
            track.curvature = way * self.curvature();
        }
        track
    }

    /// The point so far along its line.
    pub(super) fn point_at(&self, along: f64) -> DVec2 {
        self.track_leaving(self.start, 1.0).at(along)
    }

    /// Which way its line runs so far along.
    pub(super) fn direction_at(&self, along: f64) -> DVec2 {
        self.track_leaving(self.start, 1.0).direction_at(along)
    }

    /// How far along its line a point is.
    pub(super) fn along(&self, point: DVec2) -> f64 {
        self.bow().along(point)
    }

    /// How far to the left of the middle of its thickness a point is.
    pub(super) fn off_centre(&self, point: DVec2) -> f64 {
        self.bow().track().side(point) - self.offset
    }

    /// From where to where along its line it goes, with a margin at both ends.
    pub(super) fn span(&self, margin: f64) -> RangeInclusive<f64> {
        let [before, after] = self.extensions.map(|it| it.unwrap_or(0.0) + margin);
        -before..=self.length() + after
    }

    /// Its own frame has the origin at the base of its start, and x toward its end.
    pub(super) fn world_from_local(&self) -> DAffine3 {
        frames::heading(self.start.extend(self.bottom), self.direction())
    }

    /// Its line in its own frame.
    pub(super) fn local_bow(&self) -> Bow {
        Bow {
            start: DVec2::ZERO,
            end: DVec2::X * self.start.distance(self.end),
            sweep: self.sweep,
        }
    }
}
