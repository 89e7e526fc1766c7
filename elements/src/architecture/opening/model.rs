//! An imported shape that stands in for the standard frame of a door or window.

use corbel_model::{OnChange, OnDelete, Param, Relationship, Result, Value, ValueType};
use corbel_scene::{Link, Parameter};
use glam::{DAffine3, DVec3};

use crate::shared::{ImportedShape, frames};

/// A type that loses its shape goes back to the standard frame.
const MODELLED_BY: Relationship =
    Relationship::new("modelled_by", OnDelete::Detach, OnChange::Redefine);

/// A shape, placed from the middle of an opening's sill, with x along the host and z up.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpeningModel {
    /// The shape.
    pub shape: Link<ImportedShape>,
    /// The width of the opening that it fits.
    pub width: f64,
    /// The height of the opening that it fits.
    pub height: f64,
    /// Where its origin is.
    pub at: DVec3,
    /// Which way its x axis points.
    pub x_axis: Option<DVec3>,
    /// Which way its z axis points.
    pub z_axis: Option<DVec3>,
}

impl OpeningModel {
    pub(super) fn opening_from_shape(&self) -> Result<DAffine3> {
        frames::from_axes(self.at, self.x_axis, self.z_axis).map_err(|it| it.at("`model`"))
    }
}

impl Parameter for OpeningModel {
    fn value_type() -> ValueType {
        let shape = Link::<ImportedShape>::value_type().with_relationship(&MODELLED_BY);
        ValueType::Fields(vec![
            Param::new("shape", "The imported shape.", shape),
            Param::new("width", "Of the opening that it fits.", f64::value_type()),
            Param::new("height", "Of the opening that it fits.", f64::value_type()),
            Param::new(
                "at",
                "Its origin, from the middle of the sill.",
                DVec3::value_type(),
            ),
            Param::new("x_axis", "By default along the wall.", DVec3::value_type()).optional(),
            Param::new("z_axis", "By default up.", DVec3::value_type()).optional(),
        ])
    }

    fn read(value: &Value) -> Option<Self> {
        Some(Self {
            shape: Link::read(&value["shape"])?,
            width: value["width"].as_f64()?,
            height: value["height"].as_f64()?,
            at: DVec3::read(&value["at"])?,
            x_axis: Option::read(&value["x_axis"])?,
            z_axis: Option::read(&value["z_axis"])?,
        })
    }

    fn write(&self) -> Value {
        let fields = [
            ("shape", self.shape.write()),
            ("width", self.width.write()),
            ("height", self.height.write()),
            ("at", self.at.write()),
            ("x_axis", self.x_axis.write()),
            ("z_axis", self.z_axis.write()),
        ];
        fields.into_iter().filter(|it| !it.1.is_null()).collect()
    }
}
