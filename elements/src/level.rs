use corbel_model::{Range, Result};
use corbel_scene::{Context, Contract, Description, Element, Ifc, Link};

use crate::Building;

/// A storey's height in the model, from which the elements on it are measured.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "level")]
#[non_exhaustive]
pub struct Level {
    /// Its height above the model's origin.
    #[param(range = Range::OFFSET)]
    pub elevation: f64,
    /// The building that it belongs to, where there are several.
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
