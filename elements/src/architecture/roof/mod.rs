//! Roofs.
//!
//! [`overhang`] finds the outline of the eaves. [`wavefront`] moves its edges inward, each as fast as
//! its slope is shallow. [`pitch`] makes a plane of what each has swept, and [`geometry`] gives those
//! their thickness.

mod geometry;
mod overhang;
mod pitch;
mod reshape;
mod soffits;
mod tools;
mod underside;
mod wavefront;

use std::collections::BTreeSet;

use corbel_model::{
    Code, Error, Id, OnChange, OnDelete, Range, Relationship, Result, Unit, Value, ValueType,
};
use corbel_scene::{
    Context, Contract, Description, Element, Facets, Grip, Ifc, IfcQuantity, Link, Motion,
    Parameter, Part, Pick, Slots, Snap, Soffit, Tool, facet::BoundsRooms,
};
use glam::DAffine3;
use pitch::{Eave, pairs};

use crate::{
    architecture::{Corner, Underside},
    shared::{Material, Numbered, finishes::TILES, sides},
    site::Level,
};

/// Finding the planes takes time with up to the cube of this.
const MOST_CORNERS: usize = 200;
const STEEPEST_DEG: f64 = 89.0;

/// What is attached to a roof must hear of it when one of its corners moves with what it is tied to.
const RESTS_ON: Relationship = Relationship::new("rests_on", OnDelete::Detach, OnChange::Redefine);

/// What roofs of one construction share.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "roof_type")]
#[non_exhaustive]
pub struct RoofType {
    /// From its underside to its top, square to the slope.
    pub thickness: f64,
    /// What it is made of.
    #[param(slots = ["body"], relationship = Relationship::USES_MATERIAL)]
    pub materials: Slots<Material>,
}

impl Element for RoofType {
    fn ifc(&self, _: Context<'_>) -> Result<Ifc> {
        let material = self.materials.get("body").map(Link::id);
        Ok(Ifc::new("IfcRoofType").layer(self.thickness, material))
    }
}

/// A hipped, gabled, shed or flat roof.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "roof")]
#[non_exhaustive]
pub struct Roof {
    /// Its type.
    #[param(name = "type", relationship = Relationship::INSTANCE_OF)]
    pub roof_type: Link<RoofType>,
    /// The level that its underside meets at the boundary.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// How far above its level it lies.
    #[param(range = Range::OFFSET, label = "Above level", default = 0.0)]
    pub offset: Option<f64>,
    /// How far it reaches beyond its boundary. Steeper edges reach less far, to keep the eaves level.
    #[param(range = Range::new(0.0, Range::SIZE.max), default = 0.0)]
    pub overhang: Option<f64>,
    /// The angle at which it rises from each edge, the first being from the first corner to the
    /// second. None makes a gable, and 0 all round a flat roof.
    #[param(common)]
    pub slopes: Vec<Slope>,
    /// Its corners, either way round.
    #[param(relationship = RESTS_ON, label = "Corners")]
    pub boundary: Vec<Numbered<Corner>>,
}

/// The degrees at which a roof rises from an edge, or none at a gable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slope(pub Option<f64>);

impl Parameter for Slope {
    fn value_type() -> ValueType {
        let angle = ValueType::Number(Unit::Angle, Range::new(0.0, STEEPEST_DEG));
        ValueType::Nullable("Gable", angle.into())
    }

    fn read(value: &Value) -> Option<Self> {
        Option::read(value).map(Self)
    }

    fn write(&self) -> Value {
        self.0.write()
    }
}

impl Roof {
    fn elevation(&self, cx: Context<'_>) -> Result<f64> {
        Ok(cx.get(self.level)?.elevation + self.offset.unwrap_or(0.0))
    }

    fn is_flat(&self) -> bool {
        self.slopes.iter().all(|it| it.0.unwrap_or(0.0) == 0.0)
    }

    /// What IFC calls its shape.
    fn predefined_type(&self) -> &'static str {
        let sloping = self.slopes.iter().filter(|it| it.0.is_some()).count();
        match (sloping, self.slopes.len() - sloping) {
            _ if self.is_flat() => "FLAT_ROOF",
            (1, _) => "SHED_ROOF",
            (_, 0) => "HIP_ROOF",
            (_, 1) => "FREEFORM",
            _ => "GABLE_ROOF",
        }
    }
}

impl Element for Roof {
    const TOOLS: &[Tool] = tools::TOOLS;
    const EDITING_TOOLS: &[Tool] = reshape::TOOLS;

    fn facets(facets: &mut Facets<Self>) {
        facets.offer::<dyn Underside>(|roof| roof);
        facets.offer::<dyn BoundsRooms>(|roof| roof);
    }

    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (model, geometry) = (cx.get(self.roof_type)?, self.geometry(cx)?);
        let body = Part::new("body", geometry.recipe(model.thickness));
        let height = (geometry.peaks(model.thickness).map(|it| it.z)).fold(0.0, f64::max);
        if height > Range::SIZE.max {
            let message = format!("it may rise at most {} m; lower `slopes`", Range::SIZE.max);
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let [area, plan_area] = geometry.areas();
        let roof = Description::at(DAffine3::from_translation(geometry.origin))
            .part(body.material_from(&model.materials).looking(&TILES))
            .quantity("area", area, Unit::Area)
            .quantity("plan_area", plan_area, Unit::Area)
            .quantity("height", height, Unit::Length);
        let at = |eave: &Eave| geometry.origin + eave.start.extend(-geometry.drop);
        let eaves = pairs(&geometry.eaves).map(|(a, b)| Snap::line(at(a), at(b)));
        let mut peaks = Vec::from_iter(geometry.peaks(model.thickness));
        peaks.retain(|peak| geometry.eaves.iter().all(|it| it.start != peak.truncate()));
        let peaks = peaks
            .into_iter()
            .map(|it| Snap::point(geometry.origin + it));
        Ok(eaves.chain(peaks).fold(roof, Description::snap))
    }

    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        BoundsRooms::soffits(self, cx)
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        let (thickness, [_, projected]) = (
            cx.get(self.roof_type)?.thickness,
            self.geometry(cx)?.areas(),
        );
        Ok(Ifc::new("IfcRoof")
            .attribute("PredefinedType", self.predefined_type())
            .quantity(IfcQuantity::Areas("Area", thickness))
            .quantity(IfcQuantity::Area("ProjectedArea", projected)))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        reshape::grips(self, cx).unwrap_or_default()
    }

    fn drag(&mut self, grip: usize, to: Pick, cx: Context<'_>) {
        reshape::drag(self, grip, to, cx);
    }

    fn transform(&mut self, motion: &Motion, cx: Context<'_>) {
        (self.boundary.iter_mut()).for_each(|it| it.corner.transform(motion, cx));
    }

    fn revise(&mut self, before: &Self, cx: Context<'_>) {
        sides::carry(&mut self.boundary, &before.boundary, |it| it.point(cx).ok());
    }

    fn detach(&mut self, deleted: &BTreeSet<Id>, cx: Context<'_>) {
        (self.boundary.iter_mut()).for_each(|it| it.corner.detach(deleted, cx));
    }
}
