//! Elements whose geometry was made by another program.

use corbel_model::{OnChange, OnDelete, Relationship, Result};
use corbel_scene::{Context, Contract, Description, Element, Grip, Link, Motion, Pick, Snap};
use glam::{DAffine3, DVec3};

use crate::{
    shared::{ImportedShape, frames, stance},
    site::Level,
};

/// An element and the geometry that it shows.
const SHAPED_AS: Relationship =
    Relationship::new("shaped_as", OnDelete::Cascade, OnChange::Redefine);

/// Something that no other kind can stand for, with its true geometry.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "imported")]
#[non_exhaustive]
pub struct Imported {
    /// Its geometry.
    #[param(relationship = SHAPED_AS, advanced)]
    pub shape: Link<ImportedShape>,
    /// The level that it belongs to.
    #[param(relationship = Relationship::ON_LEVEL)]
    pub level: Link<Level>,
    /// Where its origin is, with the height above its level.
    #[param(label = "Origin", common)]
    pub at: DVec3,
    /// Which way its own x axis points. By default along the model's.
    pub x_axis: Option<DVec3>,
    /// Which way its own z axis points. By default up.
    pub z_axis: Option<DVec3>,
}

impl Imported {
    fn world_from_local(&self, cx: Context<'_>) -> Result<DAffine3> {
        let origin = self.at + DVec3::Z * cx.get(self.level)?.elevation;
        frames::from_axes(origin, self.x_axis, self.z_axis)
    }

    /// A low corner to drag it by, since its origin may lie anywhere.
    fn handle(&self, cx: Context<'_>) -> Option<DVec3> {
        let (shape, frame) = (cx.get(self.shape).ok()?, self.world_from_local(cx).ok()?);
        let ends = shape.lines().into_iter().flatten();
        (ends.map(|end| frame.transform_point3(end))).min_by(|a, b| a.z.total_cmp(&b.z))
    }
}

impl Element for Imported {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        let (shape, frame) = (cx.get(self.shape)?, self.world_from_local(cx)?);
        let snaps = shape.lines().into_iter().map(|line| {
            let [from, to] = line.map(|end| frame.transform_point3(end));
            Snap::line(from, to)
        });
        let description = snaps.fold(Description::at(frame), Description::snap);
        Ok(shape.parts().fold(description, Description::part))
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Vec::from_iter(self.handle(cx).map(Grip::in_plan))
    }

    fn drag(&mut self, _: usize, to: Pick, cx: Context<'_>) {
        if let Some(from) = self.handle(cx) {
            let at = self.at.truncate() + (to.point - from).truncate();
            self.at = corbel_kernel::plan::rounded(at).extend(self.at.z);
        }
    }

    fn transform(&mut self, motion: &Motion, _: Context<'_>) {
        self.at = motion.apply(self.at.truncate()).extend(self.at.z);
        if motion.angle_deg() != 0.0 {
            self.x_axis = Some(stance::turned(self.x_axis.unwrap_or(DVec3::X), motion));
            self.z_axis = self.z_axis.map(|axis| stance::turned(axis, motion));
        }
    }
}
