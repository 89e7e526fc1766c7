//! Levels, and the heights that other kinds measure up to them.

use std::collections::BTreeSet;

use corbel_model::{Error, Id, Range, Result};
use corbel_scene::{Context, Contract, Description, Element, Ifc, Link, Placement};

use super::Building;
use crate::shared::lengths::rounded;

/// How high a tool takes the storey on the highest level to be.
const TOP_STOREY: f64 = 3.0;

/// A storey's height in the model, from which the elements on it are measured.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "level")]
#[non_exhaustive]
pub struct Level {
    /// Its height above the model's origin.
    #[param(range = Range::OFFSET)]
    pub elevation: f64,
    /// The building that it belongs to, where there are several.
    #[param(advanced, unset = "The only one")]
    pub building: Option<Link<Building>>,
}

impl Element for Level {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        Ok(Description::default().work_plane(self.elevation))
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        Ok(Ifc::new("IfcBuildingStorey").within(self.building.map(Link::id)))
    }
}

/// The height from the elevation `base` up to an element's `top_level`.
pub(crate) fn height_to(top_level: Link<Level>, base: f64, cx: Context<'_>) -> Result<f64> {
    Ok(rounded(top_above(top_level, base, cx)? - base))
}

/// The elevation of an element's `top_level`, which must be above the elevation `base`.
pub(crate) fn top_above(top_level: Link<Level>, base: f64, cx: Context<'_>) -> Result<f64> {
    let top = cx.get(top_level)?.elevation;
    match top - base >= Range::SIZE.min {
        true => Ok(top),
        false => Err(Error::invalid(format!(
            "`top_level` is at {top} m, not above the base at {base} m; choose a higher one"
        ))),
    }
}

/// Whether an element is about to lose its top level.
pub(crate) fn loses(top_level: Option<Link<Level>>, deleted: &BTreeSet<Id>) -> bool {
    top_level.is_some_and(|level| deleted.contains(&level.id()))
}

/// How far it is from the active level to the next.
pub(crate) fn storey_height(placement: &Placement<'_>) -> f64 {
    placement.storey_above().map_or(TOP_STOREY, |above| {
        rounded(above.elevation - placement.level.elevation)
    })
}
