//! What elements are made of, and the colours that they are given.

use corbel_elements::Material;
use corbel_model::{Entry, Id};
use corbel_scene::Contract;
use ifc_lite_core::IfcType;
use rustc_hash::FxHashMap;
use serde_json::json;

use super::{
    entries::entry,
    file::{Entity, File},
    geometry::Item,
    ids::derived_id,
    rounding::to_micrometre,
};

/// For a material that has a name and no colour.
const PLAIN: [f64; 3] = [0.88, 0.87, 0.84];
/// A style may be on the first operand of a boolean, or on the first of that.
const MOST_OPERANDS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct FileMaterial {
    name: Option<String>,
    color: [f64; 3],
    opacity: f64,
}

pub(super) struct Styles<'a> {
    /// The `IfcStyledItem` or colour map of an item, or the styled item of a material.
    styled: FxHashMap<u32, Entity<'a>>,
}

impl FileMaterial {
    /// Equal materials are one, in any file.
    pub(super) fn id(&self) -> Id {
        derived_id(format_args!("{self:?}"))
    }

    pub(super) fn entry(&self) -> Entry {
        let [r, g, b] = self.color.map(|it| (it * 255.0).round() as u8);
        let name = self
            .name
            .clone()
            .unwrap_or_else(|| format!("#{r:02x}{g:02x}{b:02x}"));
        let opacity = Some(self.opacity).filter(|&it| it < 1.0);
        let params = json!({"name": name, "color": self.color, "opacity": opacity});
        entry(self.id(), Material::KIND, params)
    }

    fn colored(name: Option<String>, color: glam::DVec3, opacity: f64) -> Self {
        Self {
            name,
            color: color.to_array().map(|it| to_micrometre(it.clamp(0.0, 1.0))),
            opacity: to_micrometre(opacity.clamp(0.0, 1.0)),
        }
    }
}

impl<'a> Styles<'a> {
    pub(super) fn of(file: &'a File<'a>) -> Self {
        let mut styled = FxHashMap::default();
        for class in [IfcType::IfcIndexedColourMap, IfcType::IfcStyledItem] {
            let each = file.all(class).into_iter();
            styled.extend(each.filter_map(|it| Some((it.at(0).reference()?, it))));
        }
        for definition in file.all(IfcType::IfcMaterialDefinitionRepresentation) {
            let [_, _, shapes, material] = definition.attributes();
            let mut items = shapes.entities().flat_map(|it| it.at(3).entities());
            styled.extend(
                material
                    .reference()
                    .zip(items.find(|&it| look(it).is_some())),
            );
        }
        Self { styled }
    }

    /// The material that an element is mostly made of, given what the file associates with it.
    pub(super) fn material(&self, associated: Option<Entity<'_>>) -> Option<FileMaterial> {
        let layers = constituents(associated?);
        let (material, _) = layers
            .into_iter()
            .reduce(|a, b| if b.1 > a.1 { b } else { a })?;
        let look = self.styled.get(&material.id).and_then(|&it| look(it));
        Some(FileMaterial {
            name: material.at(0).short_label(),
            ..look.unwrap_or_else(|| FileMaterial::colored(None, PLAIN.into(), 1.0))
        })
    }

    /// The material of one item: in its own colour if it has one, and else in its element's.
    pub(super) fn of_item(
        &self,
        item: &Item<'_>,
        of_element: Option<&FileMaterial>,
    ) -> Option<FileMaterial> {
        let mut ids = Vec::new();
        let mut next = Some(item.entity);
        while let Some(entity) = next.filter(|_| ids.len() < MOST_OPERANDS) {
            ids.push(entity.id);
            next = entity
                .is(IfcType::IfcBooleanResult)
                .then(|| entity.at(1).entity())
                .flatten();
        }
        let mut ids = ids.iter().chain(item.mappings.iter().rev());
        match ids.find_map(|id| look(*self.styled.get(id)?)) {
            Some(own) => Some(FileMaterial {
                name: own.name.or_else(|| of_element?.name.clone()),
                ..own
            }),
            None => of_element.cloned(),
        }
    }

    /// The material of an element that has only one: named as the element's, and coloured as its item.
    pub(super) fn of_whole(
        &self,
        item: &Item<'_>,
        of_element: Option<&FileMaterial>,
    ) -> Option<FileMaterial> {
        let own = self.of_item(item, of_element)?;
        Some(FileMaterial {
            name: of_element.and_then(|it| it.name.clone()).or(own.name),
            ..own
        })
    }
}

/// The materials in a set, list or usage, each with its thickness if it is a layer.
pub(super) fn constituents(mut associated: Entity<'_>) -> Vec<(Entity<'_>, f64)> {
    if associated.is(IfcType::IfcMaterialLayerSetUsage)
        || associated.is(IfcType::IfcMaterialProfileSetUsage)
    {
        associated = associated.at(0).entity().unwrap_or(associated);
    }
    let members = match associated.class {
        IfcType::IfcMaterialLayerSet | IfcType::IfcMaterialList => {
            associated.at(0).entities().collect()
        }
        IfcType::IfcMaterialProfileSet | IfcType::IfcMaterialConstituentSet => {
            associated.at(2).entities().collect()
        }
        _ => vec![associated],
    };
    let material = |member| {
        let member: Entity<'_> = member;
        match member.class {
            IfcType::IfcMaterial => Some((member, 0.0)),
            _ if member.is(IfcType::IfcMaterialLayer) => {
                Some((member.at(0).entity()?, member.at(1).length().unwrap_or(0.0)))
            }
            _ => Some((member.at(2).entity()?, 0.0)),
        }
    };
    members.into_iter().filter_map(material).collect()
}

/// The colour that a styled item or a colour map gives, under its style's name.
fn look(styled: Entity<'_>) -> Option<FileMaterial> {
    let [_, second, colours, indices] = styled.attributes();
    if styled.is(IfcType::IfcIndexedColourMap) {
        let first = indices.list().next()?.index()?;
        let color = colours.entity()?.at(0).list().nth(first)?.vector()?;
        return Some(FileMaterial::colored(
            None,
            color,
            second.number().unwrap_or(1.0),
        ));
    }
    let mut styles = second.entities().flat_map(|it| {
        let assigned = it
            .is(IfcType::IfcPresentationStyleAssignment)
            .then(|| it.at(0).entities());
        assigned.into_iter().flatten().chain([it])
    });
    let style = styles.find(|it| it.is(IfcType::IfcSurfaceStyle))?;
    let shading = (style.at(2).entities()).find(|it| it.is(IfcType::IfcSurfaceStyleShading))?;
    let [color, transparency] = shading.attributes();
    let [_, r, g, b] = color.entity()?.attributes();
    let color = glam::dvec3(r.number()?, g.number()?, b.number()?);
    let opacity = 1.0 - transparency.number().unwrap_or(0.0);
    Some(FileMaterial::colored(
        style.at(0).short_label(),
        color,
        opacity,
    ))
}
