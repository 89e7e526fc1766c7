//! A wall with its type, levels and roofs looked up, which is what joins work on.

use std::ops::{Deref, DerefMut};

use corbel_kernel::{Aabb, plan::Track, tolerance};
use corbel_model::{Error, Result};
use corbel_scene::{Context, Link};
use glam::DVec2;

use super::{Join, Wall, WallEnd, WallType, arm::Arm, cap, cover::Cover};
use crate::{architecture::Upright, site::level};

/// Ends join in chains, each within the join tolerance of the next. This is how far a chain is followed.
const NODE_RADIUS: f64 = 5.0 * tolerance::JOIN;

/// A valid wall with its type and levels looked up. Heights are elevations in the model.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    upright: Upright,
    /// Its top where no roof is above it.
    pub(super) own_top: f64,
    /// Its top at each end.
    pub(super) end_tops: [f64; 2],
    /// Whether a roof that it is attached to is above it.
    pub(super) is_attached: bool,
    pub(super) wall_type: Link<WallType>,
    pub(super) is_layered: bool,
    pub(super) is_flipped: bool,
    /// Whether it is sure to fill its whole height, and to take what it overlaps from a lesser wall.
    pub(super) is_solid: bool,
    joins: [Join; 2],
}

impl Deref for Run {
    type Target = Upright;

    fn deref(&self) -> &Upright {
        &self.upright
    }
}

impl DerefMut for Run {
    fn deref_mut(&mut self) -> &mut Upright {
        &mut self.upright
    }
}

impl Wall {
    pub(super) fn run(&self, cx: Context<'_>) -> Result<Run> {
        self.run_as(cx.get(self.wall_type)?, cx)
    }

    /// The same, if its type had these parameters.
    pub(super) fn run_as(&self, wall_type: &WallType, cx: Context<'_>) -> Result<Run> {
        let level = cx.get(self.level)?.elevation;
        let bottom = level + self.base_offset.unwrap_or(0.0);
        let top = match self.top_level {
            Some(top_level) => level::top_above(top_level, bottom, cx)?,
            None => bottom + self.height.unwrap_or(wall_type.height),
        };
        let bow = self.checked_bow()?;
        let extensions =
            [&self.start_extension, &self.end_extension].map(|it| it.as_deref().copied());
        if bow.length() + extensions.iter().flatten().sum::<f64>() <= tolerance::JOIN {
            return Err(Error::invalid(
                "`start_extension` and `end_extension` leave nothing of it; raise or clear them",
            ));
        }
        let run = Run {
            upright: Upright {
                start: self.start,
                end: self.end,
                sweep: bow.sweep,
                thickness: wall_type.total_thickness()?,
                offset: self.offset.unwrap_or(0.0),
                level,
                bottom,
                top,
                extensions,
            },
            own_top: top,
            end_tops: [top; 2],
            is_attached: false,
            wall_type: self.wall_type,
            is_layered: wall_type.layers().len() > 1,
            is_flipped: self.flipped == Some(true),
            is_solid: self.clips().is_empty() && self.keep_overlaps != Some(true),
            joins: [self.start_join, self.end_join].map(Option::unwrap_or_default),
        };
        run.check_curve()?;
        let cover = Cover::of(self, &run, cx);
        Ok(cover.and_then(|it| it.attached(&run)).unwrap_or(run))
    }
}

impl Run {
    /// How many of the first numbers of a [rank](Self::rank) tell the wall's height and elevation.
    pub(super) const HEIGHT_IN_RANK: usize = 2;

    /// Its line from one end toward the other, measured from `origin`.
    pub(super) fn track_from(&self, end: WallEnd, origin: DVec2) -> Track {
        self.track_leaving(self.point(end) - origin, end.pick(1.0, -1.0))
    }

    /// A vector of the model in its own frame.
    pub(super) fn turned(&self, vector: DVec2) -> DVec2 {
        (self.direction() * DVec2::new(1.0, -1.0)).rotate(vector)
    }

    /// Its corners before any join, counter-clockwise.
    pub(super) fn outline(&self) -> Vec<DVec2> {
        let arm = Arm::new(self, WallEnd::Start, self.start);
        let corners = arm.outline(&cap::square(&arm), arm.length);
        corners.into_iter().map(|it| self.start + it).collect()
    }

    pub(super) fn point(&self, end: WallEnd) -> DVec2 {
        end.pick(self.start, self.end)
    }

    pub(super) fn join(&self, end: WallEnd) -> Join {
        end.pick(self.joins[0], self.joins[1])
    }

    /// How far beyond this end the wall stops, if that is fixed and not left to a join.
    pub(super) fn extension(&self, end: WallEnd) -> Option<f64> {
        end.pick(self.extensions[0], self.extensions[1])
    }

    /// The box in which to look for walls that join it at or between these points. It leaves out
    /// those that only stand on it or under it.
    pub(super) fn reach(&self, [a, b]: [DVec2; 2]) -> Aabb {
        Aabb {
            min: (a.min(b) - NODE_RADIUS).extend(self.bottom + tolerance::LENGTH),
            max: (a.max(b) + NODE_RADIUS).extend(self.top - tolerance::LENGTH),
        }
    }

    /// Whether a point is on the line, and not at an end.
    pub(super) fn passes_through(&self, point: DVec2) -> bool {
        let off_line = self.bow().track().side(point).abs();
        off_line <= JOINED
            && (0.0..self.length()).contains(&self.along(point))
            && !self.ends_at(point)
    }

    /// Whether one of its ends is close enough to a point to join there.
    pub(super) fn ends_at(&self, point: DVec2) -> bool {
        joined(point, self.start) || joined(point, self.end)
    }

    /// The taller wall prevails, then the thicker, then the longer. Position settles the rest, so
    /// that neither the order nor the direction of drawing matters.
    pub(super) fn rank(&self) -> [f64; 11] {
        self.rank_with(self.top)
    }

    /// Whether the other is sure to take all that the two share in plan.
    pub(super) fn gives_way_to(&self, other: &Self) -> bool {
        let is_covered = other.bottom <= self.bottom && self.top <= other.top;
        is_covered && other.is_solid && self.is_solid && other.rank() > self.rank()
    }

    /// Its rank where its top is at this elevation.
    pub(super) fn rank_with(&self, top: f64) -> [f64; 11] {
        let level = |length: f64| (length / tolerance::LENGTH).round();
        let (a, b) = (self.start.to_array(), self.end.to_array());
        let ([x0, y0], [x1, y1], offset, sweep) = match a < b {
            true => (a, b, self.offset, self.sweep),
            false => (b, a, -self.offset, 0.0 - self.sweep),
        };
        let butts = self
            .joins
            .iter()
            .filter(|&&join| join == Join::Butt)
            .count() as f64;
        let (height, top, length) = (level(top - self.bottom), level(top), level(self.length()));
        [
            height,
            top,
            self.thickness,
            length,
            x0,
            y0,
            x1,
            y1,
            sweep,
            offset,
            -butts,
        ]
    }
}

/// Exactly 1 mm still joins, however it was rounded.
pub(super) const JOINED: f64 = tolerance::JOIN + tolerance::LENGTH;

/// Whether two ends in plan are close enough to join.
pub(super) fn joined(a: DVec2, b: DVec2) -> bool {
    a.distance(b) <= JOINED
}
