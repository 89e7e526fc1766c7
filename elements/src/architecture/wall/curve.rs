//! The arc of a curved wall, and what it must satisfy.

use std::f64::consts::TAU;

use corbel_kernel::{
    plan::{Bow, Track},
    tolerance,
};
use corbel_model::{Code, Error, Range, Result};
use glam::DVec2;

use super::{Run, Wall, WallEnd};
use crate::shared::lengths;

impl Wall {
    pub(super) fn checked_bow(&self) -> Result<Bow> {
        lengths::checked_length(self.start.distance(self.end))?;
        if (self.through.as_deref()).is_some_and(|&it| !is_off_line(it, [self.start, self.end])) {
            return Err(Error::invalid(
                "`through` is within 1 mm of the line through `start` and `end`; move it, or clear \
                 it for a straight wall",
            ));
        }
        let (bow, most) = (self.bow(), Range::SIZE.max);
        if bow.length() > most {
            let message = format!("the arc through `through` may be at most {most} m long");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        Ok(bow)
    }
}

impl Run {
    pub(super) fn check_curve(&self) -> Result<()> {
        if !self.is_curved() {
            return Ok(());
        }
        let extended = self.length()
            + WallEnd::BOTH
                .iter()
                .filter_map(|&it| self.extension(it))
                .sum::<f64>();
        if self.inner_radius() <= tolerance::JOIN {
            Err(Error::invalid(format!(
                "a radius of {:.3} m is too tight for its thickness and `offset`; move `through`",
                self.curvature().abs().recip()
            )))
        } else if extended * self.curvature().abs() >= TAU {
            Err(Error::invalid(
                "`start_extension` and `end_extension` take it round more than a circle; lower them",
            ))
        } else {
            Ok(())
        }
    }

    /// The centre and radius of each of a curved wall's faces.
    pub(super) fn face_circles(&self) -> Vec<(DVec2, f64)> {
        let radii = [0.0, self.thickness].map(|it| self.inner_radius() + it);
        let centre = self.track_from(WallEnd::Start, DVec2::ZERO).centre();
        centre
            .into_iter()
            .flat_map(|centre| radii.map(|it| (centre, it)))
            .collect()
    }
}

/// Whether a point is far enough from the line through two others for an arc through all three.
pub(super) fn is_off_line(point: DVec2, [start, end]: [DVec2; 2]) -> bool {
    Track::through(start, end).is_some_and(|it| it.side(point).abs() > tolerance::JOIN)
}
