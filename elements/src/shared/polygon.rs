//! Checks of the polygons that parameters hold.

use corbel_kernel::plan;
use corbel_model::{Code, Error, Result};
use glam::DVec2;

/// Checks that some points are the corners of an area.
pub(crate) fn check_simple(points: &[DVec2]) -> Result<()> {
    let rule = "it needs three or more corners around an area, and edges that do not cross";
    (plan::is_simple(points).then_some(())).ok_or_else(|| Error::invalid(rule))
}

/// Checks the number of corners in `what`, which names parameters.
pub(crate) fn check_count(what: &str, count: usize, most: usize) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let message = format!("{what} may have at most {most} corners, not {count}; use fewer");
    Err(Error::new(Code::LIMIT_EXCEEDED, message))
}
