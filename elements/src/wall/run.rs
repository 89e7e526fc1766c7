use corbel_kernel::{Aabb, tolerance};
use corbel_model::{Error, Result};
use corbel_scene::Context;
use glam::{DAffine3, DVec2};

use super::{Join, Wall, WallEnd};
use crate::extent;

/// Ends join in chains, each within the join tolerance of the next. This is how far a chain is followed.
const NODE_RADIUS: f64 = 5.0 * tolerance::JOIN;

/// A valid wall with its type and levels looked up. Heights are elevations in the model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub start: DVec2,
    pub end: DVec2,
    pub thickness: f64,
    pub offset: f64,
    pub level: f64,
    pub bottom: f64,
    pub top: f64,
    /// Whether it is sure to fill its whole height, and to take what it overlaps from a lesser wall.
    pub(super) is_solid: bool,
    joins: [Join; 2],
    extensions: [Option<f64>; 2],
}

impl Wall {
    pub(crate) fn run(&self, cx: Context<'_>) -> Result<Run> {
        let wall_type = cx.get(self.wall_type)?;
        let level = cx.get(self.level)?.elevation;
        let bottom = level + self.base_offset.unwrap_or(0.0);
        let top = match self.top_level {
            Some(top_level) => extent::top_above(top_level, bottom, cx)?,
            None => bottom + self.height.unwrap_or(wall_type.height),
        };
        let length = extent::checked_length(self.start.distance(self.end))?;
        let extensions = [self.start_extension, self.end_extension];
        if length + extensions.iter().flatten().sum::<f64>() <= tolerance::JOIN {
            return Err(Error::invalid(
                "`start_extension` and `end_extension` leave nothing of it; raise or clear them",
            ));
        }
        Ok(Run {
            start: self.start,
            end: self.end,
            thickness: wall_type.thickness,
            offset: self.offset.unwrap_or(0.0),
            level,
            bottom,
            top,
            is_solid: self.clips.as_ref().is_none_or(Vec::is_empty)
                && self.keep_overlaps != Some(true),
            extensions,
            joins: [self.start_join, self.end_join].map(Option::unwrap_or_default),
        })
    }
}

impl Run {
    /// How many of the first numbers of a [rank](Self::rank) tell the wall's height and elevation.
    pub(super) const HEIGHT_IN_RANK: usize = 2;

    pub(crate) fn length(&self) -> f64 {
        self.start.distance(self.end)
    }

    pub(super) fn height(&self) -> f64 {
        self.top - self.bottom
    }

    pub(crate) fn direction(&self) -> DVec2 {
        (self.end - self.start) / self.length()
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

    /// How far along the line a point is.
    pub(crate) fn along(&self, point: DVec2) -> f64 {
        (point - self.start).dot(self.direction())
    }

    /// The wall's frame has its origin at the base of its start, and x along its line.
    pub(crate) fn world_from_wall(&self) -> DAffine3 {
        extent::heading(self.start.extend(self.bottom), self.direction())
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
        let off_line = self.direction().perp_dot(point - self.start).abs();
        off_line <= JOINED
            && (0.0..self.length()).contains(&self.along(point))
            && !joined(point, self.start)
            && !joined(point, self.end)
    }

    /// Whether it is within about a degree of parallel, so that it cannot be said to end at the other.
    pub(super) fn runs_along(&self, other: &Self) -> bool {
        const SINE: f64 = 0.02;
        self.direction().perp_dot(other.direction()).abs() < SINE
    }

    /// The taller wall prevails, then the thicker, then the longer. Position settles the rest, so
    /// that neither the order nor the direction of drawing matters.
    pub(super) fn rank(&self) -> [f64; 10] {
        let level = |length: f64| (length / tolerance::LENGTH).round();
        let (a, b) = (self.start.to_array(), self.end.to_array());
        let ([x0, y0], [x1, y1], offset) = match a < b {
            true => (a, b, self.offset),
            false => (b, a, -self.offset),
        };
        let butts = self
            .joins
            .iter()
            .filter(|&&join| join == Join::Butt)
            .count() as f64;
        let (height, top, length) = (level(self.height()), level(self.top), level(self.length()));
        [
            height,
            top,
            self.thickness,
            length,
            x0,
            y0,
            x1,
            y1,
            offset,
            -butts,
        ]
    }
}

/// Exactly 1 mm still joins, however it was rounded.
const JOINED: f64 = tolerance::JOIN + tolerance::LENGTH;

/// Whether two ends in plan are close enough to join.
pub(super) fn joined(a: DVec2, b: DVec2) -> bool {
    a.distance(b) <= JOINED
}
