//! What a wall is built of: one thickness, or layers.

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Param, Range, Relationship, Result, Value, ValueType};
use corbel_scene::{Context, Contract, Description, Element, Ifc, Link, Parameter, Slots};

use crate::shared::{Material, lengths};

macro_rules! layer_quantities {
    ($($number:literal)*) => {
        &[$([concat!("layer_", $number, "_volume"), concat!("layer_", $number, "_area")]),*]
    };
}

/// The names of each layer's quantities. A type has no more layers than there are of these.
pub(super) const LAYER_QUANTITIES: &[[&str; 2]] =
    layer_quantities!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24);

/// What walls of one construction share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "wall_type")]
#[non_exhaustive]
pub struct WallType {
    /// From face to face, unless it has layers.
    #[param(overruled_by = ["layers"])]
    pub thickness: Option<f64>,
    /// The height of walls that give none and have no top level.
    pub height: f64,
    /// Its layers, from a wall's left face to its right.
    #[param(faces = ["Outside", "Inside"])]
    pub layers: Option<Vec<Layer>>,
    /// What it is made of, and so is any layer that names no material.
    #[param(slots = ["body"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

/// One layer of a [`WallType`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// From face to face.
    pub thickness: f64,
    /// What it is made of.
    pub material: Option<Link<Material>>,
}

impl WallType {
    /// Its layers. A type with one thickness has none.
    pub fn layers(&self) -> &[Layer] {
        self.layers.as_deref().unwrap_or_default()
    }

    /// Its whole thickness. Layers prevail, should a merge have left it with both.
    pub fn total_thickness(&self) -> Result<f64> {
        if self.layers().is_empty() {
            return (self.thickness)
                .ok_or_else(|| Error::invalid("a wall type needs `thickness` or `layers`"));
        }
        let sum = lengths::rounded(self.layers().iter().map(|it| it.thickness).sum());
        let (most, thickest) = (LAYER_QUANTITIES.len(), Range::SIZE.max);
        if self.layers().len() > most || sum > thickest {
            let message = format!("`layers` may be at most {most}, and {thickest} m thick in all");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        Ok(sum)
    }

    pub(super) fn material_of(&self, layer: Option<&Layer>) -> Option<Link<Material>> {
        (layer.and_then(|it| it.material)).or_else(|| self.materials.get("body"))
    }
}

impl Element for WallType {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let sum = self.total_thickness()?;
        match self.thickness {
            Some(given) if (given - sum).abs() > tolerance::LENGTH => Err(Error::invalid(format!(
                "`thickness` is {given} m, but `layers` add up to {sum} m; change the layers, or \
                 clear one of the two"
            ))),
            _ => Ok(Description::default()),
        }
    }

    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        let (ifc, material) = (Ifc::new("IfcWallType"), |layer| {
            self.material_of(layer).map(Link::id)
        });
        Ok(match self.layers() {
            [] => ifc.layer(self.total_thickness()?, material(None)),
            layers => {
                (layers.iter()).fold(ifc, |ifc, it| ifc.layer(it.thickness, material(Some(it))))
            }
        })
    }

    /// Layers take the place of a thickness, and leave theirs behind when the last is removed.
    fn revise(&mut self, before: &Self, _: Context<'_>) {
        self.layers.take_if(|it| it.is_empty());
        if self.layers.is_some() && self.layers != before.layers {
            self.thickness.take_if(|it| Some(*it) == before.thickness);
        } else if self.layers.is_none() && !before.layers().is_empty() {
            self.thickness = self.thickness.or(before.total_thickness().ok());
        }
    }
}

impl Parameter for Layer {
    fn value_type() -> ValueType {
        let material =
            Link::<Material>::value_type().with_relationship(&Relationship::USES_MATERIAL);
        ValueType::Fields(vec![
            Param::new("thickness", "From face to face.", f64::value_type()),
            Param::new("material", "What it is made of.", material).optional(),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            thickness: value["thickness"].as_f64()?,
            material: Option::read(&value["material"])?,
        })
    }

    fn write(&self) -> Value {
        let fields = [
            ("thickness", self.thickness.write()),
            ("material", self.material.write()),
        ];
        fields.into_iter().filter(|it| !it.1.is_null()).collect()
    }
}
