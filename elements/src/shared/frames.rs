//! The frames that elements are described in.

use corbel_kernel::tolerance;
use corbel_model::{Error, Result};
use glam::{DAffine3, DVec2, DVec3};

/// The upright frame at `origin` whose x is the unit vector `ahead`.
pub(crate) fn heading(origin: DVec3, ahead: DVec2) -> DAffine3 {
    DAffine3::from_cols(
        ahead.extend(0.0),
        ahead.perp().extend(0.0),
        DVec3::Z,
        origin,
    )
}

/// The frame of a shape whose origin is `at`, and whose axes point these ways.
pub(crate) fn from_axes(
    at: DVec3,
    x_axis: Option<DVec3>,
    z_axis: Option<DVec3>,
) -> Result<DAffine3> {
    let axes = [x_axis.unwrap_or(DVec3::X), z_axis.unwrap_or(DVec3::Z)];
    let [x, z] = axes.map(DVec3::normalize_or_zero);
    if z.cross(x).length() <= tolerance::LENGTH {
        return Err(Error::invalid(
            "`x_axis` and `z_axis` must be directions that are not in line",
        ));
    }
    let y = z.cross(x).normalize();
    Ok(DAffine3::from_cols(y.cross(z), y, z, at))
}
