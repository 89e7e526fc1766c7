//! The kinds of snap, and which are in use.

use std::collections::BTreeSet;

use crate::units::Units;

/// The kinds of snap. [`ALL`](Self::ALL) has them in order of strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SnapKind {
    /// A multiple of 15 degrees from the last point, while Shift is held.
    Angle,
    /// The end of a line, or an element's own point.
    Endpoint,
    /// The middle of a line.
    Midpoint,
    /// Where a line is square to the way from the last point.
    Perpendicular,
    /// Anywhere on a line.
    Body,
    /// Where two extensions or guides cross.
    Intersection,
    /// On a line's extension, or on a guide through the last point.
    Extension,
    /// A multiple of the grid step.
    Grid,
    /// A corner of a wall, column, floor or other solid, as it is built.
    Corner,
    /// Anywhere on a face of one.
    Face,
}

impl SnapKind {
    /// All of them, strongest first.
    pub const ALL: &[Self] = &[
        Self::Angle,
        Self::Endpoint,
        Self::Corner,
        Self::Midpoint,
        Self::Perpendicular,
        Self::Body,
        Self::Face,
        Self::Intersection,
        Self::Extension,
        Self::Grid,
    ];

    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Angle => "15° steps",
            Self::Endpoint => "Endpoint",
            Self::Midpoint => "Midpoint",
            Self::Perpendicular => "Perpendicular",
            Self::Body => "On line",
            Self::Intersection => "Intersection",
            Self::Extension => "Extension",
            Self::Grid => "Grid",
            Self::Corner => "Corner",
            Self::Face => "Face",
        }
    }
}

/// Which snaps are in use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SnapSettings {
    /// Those that are switched off.
    pub off: BTreeSet<SnapKind>,
    /// In metres.
    pub grid_step: f64,
}

impl Default for SnapSettings {
    fn default() -> Self {
        Self {
            off: BTreeSet::new(),
            grid_step: Units::Metric.grid_step(),
        }
    }
}

impl SnapSettings {
    pub(crate) fn is_on(&self, kind: SnapKind) -> bool {
        !self.off.contains(&kind)
    }

    /// A distance in whole grid steps, if the grid is on.
    #[doc(hidden)]
    pub fn round(&self, distance: f64) -> f64 {
        match self.off.contains(&SnapKind::Grid) || self.grid_step <= 0.0 {
            true => distance,
            false => (distance / self.grid_step).round() * self.grid_step,
        }
    }
}
