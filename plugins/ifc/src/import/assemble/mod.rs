//! Makes elements of the products that were read.

mod holes;
mod rooms;
mod swing;

use corbel_elements::{
    Beam, BeamType, Column, ColumnType, Floor, FloorType, Imported, Wall, WallType,
};
use corbel_model::{Entry, Id, Range, Result, Value};
use corbel_scene::Contract;
use ifc_lite_core::IfcType;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::{
    IndexedFile,
    entries::{Entries, entry, with_fields},
    file::Entity,
    fillings::Fillings,
    ids::Ids,
    native,
    places::{PlacedLevel, Places},
    product::{Omission, Product, ProductOrOmission, ProductShape},
    properties::Properties,
    recall::Recalled,
    rooms::TrialRoom,
    rounding::{to_micrometre, without_noise},
    shapes::{self, SharedShapes},
    summary::Summary,
    types::{Types, WantedType},
};
use crate::guid;

struct Assembly<'m, 'a> {
    model: &'m IndexedFile<'a>,
    recalled: &'m Recalled<'a>,
    shapes: &'m SharedShapes,
    fillings: Fillings,
    places: Places,
    ids: Ids,
    types: Types,
    entries: Entries,
    summary: Summary,
    /// The products that keep their meshes and have no element yet.
    meshed: FxHashMap<u32, Product<'a>>,
    /// The openings that have become elements. One in a whole may cut several of its parts.
    openings: FxHashSet<u32>,
    trial_rooms: Vec<TrialRoom<'a>>,
}

pub(super) fn assemble<'a>(
    model: &IndexedFile<'a>,
    readings: Vec<ProductOrOmission<'a>>,
    recalled: &Recalled<'a>,
) -> Result<(Vec<Entry>, Vec<TrialRoom<'a>>, Summary)> {
    let mut summary = Summary::new(&model.file.schema);
    let (mut natives, mut meshed, mut spaces) = (Vec::new(), Vec::new(), Vec::new());
    for reading in readings {
        match reading {
            Ok(product) => match product.form {
                ProductShape::Mesh if recalled.get(product.entity).is_some() => {}
                ProductShape::Mesh => meshed.push(product),
                ProductShape::Room(_) => spaces.push(product),
                _ => natives.push(product),
            },
            Err((entity, _)) if recalled.get(entity).is_some() => {}
            Err((entity, why)) => summary.omit(entity, why),
        }
    }
    let mut walls = Vec::from_iter(natives.iter_mut().filter_map(|it| match &mut it.form {
        ProductShape::Wall(wall) => Some(&mut **wall),
        _ => None,
    }));
    let (shapes, joined) = rayon::join(
        || SharedShapes::of(model, &meshed),
        || native::join(&mut walls),
    );
    joined?;
    let obstacles = (!spaces.is_empty()).then(|| rooms::obstacles(&natives));
    natives.retain(|it| recalled.get(it.entity).is_none());
    let order = Vec::from_iter(meshed.iter().map(|it| it.entity.id));
    let (mut ids, mut entries) = Default::default();
    let mut assembly = Assembly {
        model,
        recalled,
        shapes: &shapes,
        fillings: Fillings::of(&meshed, &shapes),
        places: Places::read(model, &mut ids, &mut entries),
        ids,
        types: Types::default(),
        entries,
        summary,
        meshed: meshed.into_iter().map(|it| (it.entity.id, it)).collect(),
        openings: FxHashSet::default(),
        trial_rooms: Vec::new(),
    };
    natives.into_iter().for_each(|it| assembly.add_native(it));
    let mut rest = Vec::from_iter(order.iter().filter_map(|it| assembly.meshed.remove(it)));
    rest.par_iter_mut()
        .for_each(|it| it.properties.complete(it.entity, &model.relations));
    rest.into_iter().for_each(|it| assembly.add_imported(it));
    if let Some(obstacles) = &obstacles {
        spaces
            .into_iter()
            .for_each(|it| assembly.add_room(it, obstacles));
    }

    let Assembly {
        mut entries,
        mut summary,
        places,
        ids,
        trial_rooms,
        ..
    } = assembly;
    (summary.levels, summary.grid_lines) = (places.level_count(), places.grid_lines);
    summary.repeats = ids.repeats;
    let of_shapes = shapes.all.into_iter().flatten().flat_map(|it| it.entries);
    of_shapes.for_each(|it| entries.add(it));
    Ok((entries.into_vec(), trial_rooms, summary))
}

impl<'a> Assembly<'_, 'a> {
    fn add_native(&mut self, product: Product<'a>) {
        let Product {
            entity,
            form,
            material,
            properties,
            ..
        } = product;
        let materials = material.map(|material| {
            self.entries.add(material.entry());
            json!({"body": material.id()})
        });
        let millimetres = |length: f64| format!("{} mm", to_micrometre(length * 1e3));
        let (kind, type_kind, base, height, description, type_params) = match &form {
            ProductShape::Wall(it) => {
                let (block, thickness) = (it.block, it.thickness());
                let (height, name) = (Some(without_noise(block.size().z)), millimetres(thickness));
                (
                    Wall::KIND,
                    WallType::KIND,
                    block.min.z,
                    height,
                    name,
                    json!({"thickness": thickness}),
                )
            }
            ProductShape::Floor(it) => {
                let (name, params) = (
                    millimetres(it.thickness()),
                    json!({"thickness": it.thickness()}),
                );
                (Floor::KIND, FloorType::KIND, it.top(), None, name, params)
            }
            ProductShape::Column(it) => {
                let params = json!({"profile": it.profile});
                (
                    Column::KIND,
                    ColumnType::KIND,
                    it.base(),
                    Some(it.height()),
                    it.description(),
                    params,
                )
            }
            ProductShape::Beam(it) => {
                let params = json!({"profile": it.profile});
                (
                    Beam::KIND,
                    BeamType::KIND,
                    it.base(),
                    None,
                    it.description(),
                    params,
                )
            }
            ProductShape::Room(_) | ProductShape::Mesh => return,
        };
        let level = self.level_of(entity, base);
        let (type_id, type_height) = self.type_of(
            entity,
            WantedType {
                kind: type_kind,
                params: with_fields(type_params, json!({"materials": materials})),
                height,
                description,
            },
        );
        let mut params = match &form {
            ProductShape::Wall(it) => with_fields(
                it.params(level.elevation),
                json!({"clips": it.clip_params(level.elevation)}),
            ),
            ProductShape::Floor(it) => it.params(level.elevation),
            ProductShape::Column(it) => it.column_params(level.elevation),
            ProductShape::Beam(it) => it.beam_params(level.elevation),
            ProductShape::Room(_) | ProductShape::Mesh => return,
        };
        (params["type"], params["level"]) = (json!(type_id), json!(level.id));
        if let Some(own) = height {
            let top_level = self.places.level_at(base + own, level);
            params["top_level"] = json!(top_level);
            params["height"] = height
                .filter(|_| top_level.is_none() && height != type_height)
                .into();
        }
        let id = self.add(entity, properties, kind, params);
        if product.lacks_void {
            self.summary.flaw(entity);
        }
        if let ProductShape::Wall(wall) = &form {
            for (index, hole) in wall.holes.iter().enumerate() {
                self.add_hole((id, wall, level), index, hole);
            }
        }
    }

    fn add_imported(&mut self, product: Product<'a>) {
        let entity = product.entity;
        let placed = self.shapes.get(&product);
        let Some((shape, mut frame)) =
            placed.filter(|it| Range::OFFSET.contains(it.1.translation.z))
        else {
            return self.summary.omit(entity, Omission::Unreadable);
        };
        if shape.is_incomplete || product.lacks_void {
            self.summary.flaw(entity);
        }
        let level = self.level_of(entity, frame.translation.z);
        frame.translation.z -= level.elevation;
        let mut params = with_fields(shapes::placement(shape, frame), json!({"level": level.id}));
        if [
            IfcType::IfcSite,
            IfcType::IfcBuilding,
            IfcType::IfcBuildingStorey,
        ]
        .contains(entity.class)
        {
            // The place itself has the GlobalId, and its shape, such as the terrain, is an element in it.
            let id = self.ids.derive(&format!("{} shape", entity.global_id()));
            let class = if entity.is(IfcType::IfcSite) {
                "IfcGeographicElement"
            } else {
                "IfcBuildingElementProxy"
            };
            params["name"] = entity.name().into();
            params["source"] = json!({"global_id": guid::compress(id), "class": class});
            self.entries.add(entry(id, Imported::KIND, params));
            self.summary.count(entity, Imported::KIND);
        } else {
            self.add(entity, product.properties, Imported::KIND, params);
        }
    }

    fn add(
        &mut self,
        entity: Entity<'_>,
        properties: Properties,
        kind: &'static str,
        params: Value,
    ) -> Id {
        let (id, common) = self.ids.identify(entity, properties);
        self.entries
            .add(entry(id, kind, with_fields(common, params)));
        self.summary.count(entity, kind);
        id
    }

    fn level_of(&mut self, element: Entity<'a>, base: f64) -> PlacedLevel {
        self.places
            .level_of(element, base, self.model, &mut self.entries)
    }

    fn type_of(&mut self, element: Entity<'_>, wanted: WantedType) -> (Id, Option<f64>) {
        self.types.of(
            element,
            wanted,
            (self.model, self.recalled),
            (&mut self.ids, &mut self.entries),
        )
    }
}
