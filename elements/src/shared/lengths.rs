//! Checking and rounding lengths.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Code, Error, Range, Result};
use glam::DVec2;

/// Checks the distance between an element's `start` and `end`.
pub(crate) fn checked_length(length: f64) -> Result<f64> {
    let most = Range::SIZE.max;
    if length <= tolerance::JOIN {
        Err(Error::invalid(
            "`start` and `end` must be more than 1 mm apart",
        ))
    } else if length > most {
        let message = format!("`start` and `end` may be at most {most} m apart");
        Err(Error::new(Code::LIMIT_EXCEEDED, message))
    } else {
        Ok(length)
    }
}

/// A computed length to the nanometre, so that one meant to be round is stored round.
pub(crate) fn rounded(length: f64) -> f64 {
    plan::rounded(DVec2::splat(length)).x
}
