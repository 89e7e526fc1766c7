//! Geometry that was made by another program.

use corbel_kernel::Geometry;
use corbel_model::{Param, Relationship, Value, ValueType};
use corbel_scene::{Contract, Element, Link, Parameter, Part};
use glam::DVec3;

use super::Material;

/// How many of an element's edges can be snapped to.
const MOST_SNAPS: usize = 24;

/// Geometry from another program, kept once for all the elements that have it.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "imported_shape")]
#[non_exhaustive]
pub struct ImportedShape {
    /// Its meshes or solids.
    #[param(relationship = Relationship::USES_MATERIAL)]
    pub parts: Vec<ImportedPart>,
}

/// One mesh or solid of an [`ImportedShape`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImportedPart {
    /// Its surface.
    pub geometry: Geometry,
    /// What it is made of.
    pub material: Option<Link<Material>>,
}

impl Parameter for ImportedPart {
    fn value_type() -> ValueType {
        ValueType::Fields(vec![
            Param::new("geometry", "Its surface.", ValueType::Data),
            Param::new(
                "material",
                "What it is made of.",
                Link::<Material>::value_type(),
            )
            .optional(),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            geometry: Geometry::from_text(value["geometry"].as_str()?)?,
            material: Parameter::read(&value["material"])?,
        })
    }

    fn write(&self) -> Value {
        let material = self.material.map(|link| ("material", link.write()));
        let geometry = ("geometry", self.geometry.to_text().into());
        material.into_iter().chain([geometry]).collect()
    }
}

impl ImportedShape {
    pub(crate) fn parts(&self) -> impl Iterator<Item = Part> {
        let parts = self.parts.iter().filter(|it| !it.geometry.is_empty());
        parts.map(|it| Part::new("body", it.geometry.recipe()).made_of(it.material))
    }

    /// Its longest edges.
    pub(crate) fn lines(&self) -> Vec<[DVec3; 2]> {
        let mut lines = Vec::from_iter(
            self.parts
                .iter()
                .flat_map(|it| it.geometry.lines())
                .copied(),
        );
        let length = |[from, to]: &[DVec3; 2]| from.distance_squared(*to);
        lines.sort_by(|a, b| length(b).total_cmp(&length(a)));
        lines.truncate(MOST_SNAPS);
        lines
    }
}

impl Element for ImportedShape {}
