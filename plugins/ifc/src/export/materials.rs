//! Materials, their colours, and the layers, profiles and constituents that things are made of.

use corbel_model::{Id, Relationship, Schema};
use corbel_scene::{Appearance, Ifc, IfcLayering};

use super::{
    Exporter,
    shape::{Look, Section},
    writer::{Arg, Ref, args},
};
use crate::round_trip::name_of;

/// A material that has been written.
#[derive(Clone)]
pub(super) struct Material {
    pub entity: Ref,
    pub style: Ref,
    name: String,
}

/// What a type is made of.
#[derive(Clone, Copy)]
pub(super) enum Makeup {
    Layers(Ref),
    Profile(Ref),
    Plain(Ref),
}

impl Makeup {
    pub(super) fn entity(self) -> Ref {
        let (Self::Layers(entity) | Self::Profile(entity) | Self::Plain(entity)) = self;
        entity
    }
}

impl Exporter<'_, '_> {
    pub(super) fn write_material(&mut self, id: Id, appearance: &Appearance) {
        let Ok(record) = self.project.record(id) else {
            return;
        };
        let name = name_of(&record);
        let entity = self.file.add("IfcMaterial", &args![&*name, (), ()]);
        let style = self.surface_style(Some(&name), appearance);
        let item = self.file.add("IfcStyledItem", &args![(), [style], ()]);
        let styled = args![self.contexts.body, "Body", (), [item]];
        let styled = self.file.add("IfcStyledRepresentation", &styled);
        let definition = args![(), (), [styled], entity];
        self.file
            .add("IfcMaterialDefinitionRepresentation", &definition);
        self.material_properties(id, entity, record.params.get(Schema::PROPERTIES));
        self.materials.insert(
            id,
            Material {
                entity,
                style,
                name,
            },
        );
    }

    pub(super) fn style(&mut self, (material, default): Look) -> Ref {
        match material.and_then(|id| self.materials.get(&id)) {
            Some(material) => material.style,
            None => self.surface_style(None, default),
        }
    }

    fn surface_style(&mut self, name: Option<&str>, appearance: &Appearance) -> Ref {
        // Four digits are finer than any screen, and leave out the noise of single precision.
        let ratio = |value: f32| (f64::from(value) * 1e4).round() / 1e4;
        let [red, green, blue] = appearance.color.map(ratio);
        let colour = self
            .file
            .share("IfcColourRgb", &args![(), red, green, blue]);
        let shading = args![colour, ratio(1.0 - appearance.opacity)];
        let shading = self.file.share("IfcSurfaceStyleShading", &shading);
        self.file.share(
            "IfcSurfaceStyle",
            &args![name, Arg::word("BOTH"), [shading]],
        )
    }

    /// What a type is made of.
    pub(super) fn makeup(&mut self, id: Id, name: &str, ifc: &Ifc) -> Option<Makeup> {
        let used = Vec::from_iter(self.project.targets(id, &Relationship::USES_MATERIAL));
        if !ifc.layers.is_empty() {
            let layers = Vec::from_iter(ifc.layers.iter().map(|&(thickness, material)| {
                let material = self.material(material);
                self.file.add(
                    "IfcMaterialLayer",
                    &args![material, thickness, (), (), (), (), ()],
                )
            }));
            let set = self
                .file
                .add("IfcMaterialLayerSet", &args![layers, name, ()]);
            return Some(Makeup::Layers(set));
        }
        if let Some(section) = ifc.section.as_ref().and_then(Section::of) {
            let (material, profile) = (
                self.material(used.first().copied()),
                self.file.profile(&section),
            );
            let profile = self.file.add(
                "IfcMaterialProfile",
                &args![name, (), material, profile, (), ()],
            );
            let set = self
                .file
                .add("IfcMaterialProfileSet", &args![name, (), [profile], ()]);
            return Some(Makeup::Profile(set));
        }
        self.mixture(used).map(Makeup::Plain)
    }

    /// What an element is made of: its type's layers or profile as it uses them, or else the
    /// materials of its solids.
    pub(super) fn usage(&mut self, makeup: Option<Makeup>, ifc: &Ifc, own: Vec<Id>) -> Option<Ref> {
        /// The middle of a profile's box.
        const CENTRE: i64 = 5;
        match (makeup, ifc.layering) {
            (Some(Makeup::Layers(set)), Some(layering)) => {
                let (axis, sense, from) = match layering {
                    IfcLayering::Upright(from) => ("AXIS2", "POSITIVE", from),
                    IfcLayering::UprightBackward(from) => ("AXIS2", "NEGATIVE", from),
                    IfcLayering::Flat(from) => ("AXIS3", "POSITIVE", from),
                    _ => return self.mixture(own),
                };
                let args = args![set, Arg::word(axis), Arg::word(sense), from, ()];
                Some(self.file.add("IfcMaterialLayerSetUsage", &args))
            }
            (Some(Makeup::Profile(set)), _) if ifc.axis.is_some() => Some(
                self.file
                    .add("IfcMaterialProfileSetUsage", &args![set, CENTRE, ()]),
            ),
            _ => self.mixture(own),
        }
    }

    /// One material, or a set of several.
    fn mixture(&mut self, mut ids: Vec<Id>) -> Option<Ref> {
        ids.retain(|id| self.materials.contains_key(id));
        ids.sort_unstable();
        ids.dedup();
        if ids.len() < 2 {
            return self.material(ids.pop());
        }
        let materials = ids.iter().filter_map(|id| self.materials.get(id));
        let set = self.mixtures.entry(ids.clone()).or_insert_with(|| {
            let parts = Vec::from_iter(materials.map(|Material { entity, name, .. }| {
                self.file.add(
                    "IfcMaterialConstituent",
                    &args![&**name, (), *entity, (), ()],
                )
            }));
            self.file
                .add("IfcMaterialConstituentSet", &args![(), (), parts])
        });
        Some(*set)
    }

    fn material(&self, id: Option<Id>) -> Option<Ref> {
        Some(self.materials.get(&id?)?.entity)
    }
}
