//! The outline of an opening that is no rectangle.

use corbel_kernel::{Profile, Recipe, plan};
use corbel_model::Result;
use glam::{DAffine3, DVec2, DVec3, dvec2};

use crate::shared::{polygon, sides};

/// Each side slices the host that it is cut from.
const MOST_CORNERS: usize = 500;

/// Its corners from the middle of the sill, stretched to a size.
pub(super) fn stretched(outline: &[DVec2], size: DVec2) -> Result<Vec<DVec2>> {
    polygon::check_count("`outline`", outline.len(), MOST_CORNERS)?;
    let least = outline.iter().copied().fold(DVec2::MAX, DVec2::min);
    let span = outline.iter().copied().fold(DVec2::MIN, DVec2::max) - least;
    let stretched = |&corner: &DVec2| ((corner - least) / span - dvec2(0.5, 0.0)) * size;
    let corners = Vec::from_iter(outline.iter().map(stretched));
    polygon::check_simple(&corners).map_err(|it| it.at("`outline`"))?;
    Ok(corners)
}

/// The void, between two depths across the host, and the area of a hole of this outline and size.
pub(super) fn prism(
    outline: &[DVec2],
    size: DVec2,
    [right, left]: [f64; 2],
) -> Result<(Recipe, f64)> {
    let corners = stretched(outline, size)?;
    let area = plan::signed_area(&corners).abs();
    let upright = DAffine3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y, DVec3::ZERO);
    let square = Vec::from_iter(corners.iter().map(|corner| corner / size));
    let profile = Profile::numbered(corners.into_iter().zip(sides::by_place(&square)));
    let void = Recipe::extrusion(profile, -left, -right);
    Ok((void.placed(upright), area))
}
