//! Makes elements of the products that were read.

use corbel_model::{Entry, Id, Range, Result, Value};
use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::{
    Model,
    file::Entity,
    fillings::{Fillings, is_filling},
    ids::Ids,
    native::{self, Hole, WallShape},
    places::{Level, Places},
    product::{Form, Omission, Product, Reading},
    properties::Properties,
    recall::Recalled,
    records::{Records, derived_id, entry, exact, joined, tidy},
    shapes::{self, Shape, Shapes},
    summary::Summary,
    types::{Types, Wanted},
};
use crate::guid;

struct Assembly<'m, 'a> {
    model: &'m Model<'a>,
    recalled: &'m Recalled<'a>,
    shapes: &'m Shapes,
    fillings: Fillings,
    places: Places,
    ids: Ids,
    types: Types,
    records: Records,
    summary: Summary,
    /// The products that keep their meshes and have no element yet.
    meshed: FxHashMap<u32, Product<'a>>,
    /// The openings that have become elements. One in a whole may cut several of its parts.
    openings: FxHashSet<u32>,
}

pub(super) fn assemble<'a>(
    model: &Model<'a>,
    readings: Vec<Reading<'a>>,
    recalled: &Recalled<'a>,
) -> Result<(Vec<Entry>, Summary)> {
    let mut summary = Summary::new(&model.file.schema);
    let (mut natives, mut meshed) = (Vec::new(), Vec::new());
    for reading in readings {
        match reading {
            Ok(Product {
                entity,
                form: Form::Mesh,
                ..
            })
            | Err((entity, _))
                if recalled.get(entity).is_some() => {}
            Ok(
                product @ Product {
                    form: Form::Mesh, ..
                },
            ) => meshed.push(product),
            Ok(product) => natives.push(product),
            Err((entity, why)) => summary.omit(entity, why),
        }
    }
    let mut walls = Vec::from_iter(natives.iter_mut().filter_map(|it| match &mut it.form {
        Form::Wall(wall) => Some(&mut **wall),
        _ => None,
    }));
    let (shapes, joined) = rayon::join(|| Shapes::of(model, &meshed), || native::join(&mut walls));
    joined?;
    natives.retain(|it| recalled.get(it.entity).is_none());
    let order = Vec::from_iter(meshed.iter().map(|it| it.entity.id));
    let (mut ids, mut records) = Default::default();
    let mut assembly = Assembly {
        model,
        recalled,
        shapes: &shapes,
        fillings: Fillings::of(&meshed, &shapes),
        places: Places::read(model, &mut ids, &mut records),
        ids,
        types: Types::default(),
        records,
        summary,
        meshed: meshed.into_iter().map(|it| (it.entity.id, it)).collect(),
        openings: FxHashSet::default(),
    };
    natives.into_iter().for_each(|it| assembly.add_native(it));
    let mut rest = Vec::from_iter(order.iter().filter_map(|it| assembly.meshed.remove(it)));
    rest.par_iter_mut()
        .for_each(|it| it.properties.complete(it.entity, &model.relations));
    rest.into_iter().for_each(|it| assembly.add_imported(it));

    let Assembly {
        mut records,
        mut summary,
        places,
        ids,
        ..
    } = assembly;
    (summary.levels, summary.grid_lines) = (places.level_count(), places.grid_lines);
    summary.repeats = ids.repeats;
    let entries = shapes.all.into_iter().flatten().flat_map(|it| it.entries);
    entries.for_each(|it| records.add(it));
    Ok((records.into_entries(), summary))
}

impl<'m, 'a> Assembly<'m, 'a> {
    fn add_native(&mut self, product: Product<'a>) {
        let Product {
            entity,
            form,
            material,
            properties,
            ..
        } = product;
        let materials = material.map(|material| {
            self.records.add(material.entry());
            json!({"body": material.id()})
        });
        let millimetres = |length: f64| format!("{} mm", tidy(length * 1e3));
        let (kind, type_kind, base, height, description, type_params) = match &form {
            Form::Wall(it) => {
                let (block, thickness) = (it.block, it.thickness());
                let (height, name) = (Some(exact(block.size().z)), millimetres(thickness));
                (
                    "wall",
                    "wall_type",
                    block.min.z,
                    height,
                    name,
                    json!({"thickness": thickness}),
                )
            }
            Form::Floor(it) => {
                let (name, params) = (
                    millimetres(it.thickness()),
                    json!({"thickness": it.thickness()}),
                );
                ("floor", "floor_type", it.top(), None, name, params)
            }
            Form::Column(it) => {
                let params = json!({"profile": it.profile});
                (
                    "column",
                    "column_type",
                    it.base(),
                    Some(it.height()),
                    it.description(),
                    params,
                )
            }
            Form::Beam(it) => {
                let params = json!({"profile": it.profile});
                (
                    "beam",
                    "beam_type",
                    it.base(),
                    None,
                    it.description(),
                    params,
                )
            }
            Form::Mesh => return,
        };
        let level = self.level_of(entity, base);
        let (type_id, type_height) = self.type_of(
            entity,
            Wanted {
                kind: type_kind,
                params: joined(type_params, json!({"materials": materials})),
                height,
                description,
            },
        );
        let mut params = match &form {
            Form::Wall(it) => joined(
                it.params(level.elevation),
                json!({"clips": it.clip_params(level.elevation)}),
            ),
            Form::Floor(it) => it.params(level.elevation),
            Form::Column(it) => it.column_params(level.elevation),
            Form::Beam(it) => it.beam_params(level.elevation),
            Form::Mesh => return,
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
        if let Form::Wall(wall) = &form {
            for (index, hole) in wall.holes.iter().enumerate() {
                self.add_hole((id, wall, level), index, hole);
            }
        }
    }

    /// Adds the door or window that fills a hole, or else a bare opening.
    fn add_hole(
        &mut self,
        (host, wall, level): (Id, &WallShape<'_>, Level),
        index: usize,
        hole: &Hole<'a>,
    ) {
        let mut params = json!({
            "host": host,
            "position": wall.position(hole),
            "sill_height": exact(hole.bounds.min.z - level.elevation),
        });
        let size = hole.size();
        let extent = json!({"width": size.x, "height": size.y, "outline": hole.outline});
        if let Some((product, shape, frame)) = self.take_filling(wall, hole) {
            let mut hole_from_shape = wall.world_from_hole(hole).inverse() * frame;
            if hole_from_shape.matrix3.x_axis.x < 0.0 {
                params["flipped"] = true.into();
                hole_from_shape =
                    DAffine3::from_scale(DVec3::new(-1.0, -1.0, 1.0)) * hole_from_shape;
            }
            // Those that differ only by the noise of arithmetic are of one type.
            hole_from_shape.translation = hole_from_shape.translation.map(tidy);
            let made_for = json!({"width": size.x, "height": size.y});
            let model = joined(shapes::placement(shape, hole_from_shape), made_for);
            let (kind, type_kind) = match product.entity.is(IfcType::IfcDoor) {
                true => ("door", "door_type"),
                false => ("window", "window_type"),
            };
            let (type_id, _) = self.type_of(
                product.entity,
                Wanted {
                    kind: type_kind,
                    params: joined(extent, json!({"model": model})),
                    height: None,
                    description: format!("{} × {} mm", tidy(size.x * 1e3), tidy(size.y * 1e3)),
                },
            );
            params["type"] = json!(type_id);
            if shape.is_incomplete || product.lacks_void {
                self.summary.flaw(product.entity);
            }
            self.add(product.entity, product.properties, kind, params);
        } else if let Some(opening) = hole.opening.filter(|it| self.openings.insert(it.id)) {
            let properties = Properties::of(opening, &self.model.relations);
            self.add(opening, properties, "opening", joined(params, extent));
        } else {
            let id = derived_id(format_args!("{host} hole {index}"));
            params["source"] =
                json!({"global_id": guid::compress(id), "class": "IfcOpeningElement"});
            self.records
                .add(entry(id, "opening", joined(params, extent)));
        }
    }

    /// The door or window that the file puts in a hole, or else one that it puts in none and
    /// that stands there.
    fn take_filling(
        &mut self,
        wall: &WallShape<'_>,
        hole: &Hole<'a>,
    ) -> Option<(Product<'a>, &'m Shape, DAffine3)> {
        let (shapes, relations) = (self.shapes, &self.model.relations);
        let candidates = match hole.opening.map_or(&[][..], |it| relations.fillings(it)) {
            [] => Vec::from_iter(
                self.fillings
                    .in_hole(wall, hole)
                    .into_iter()
                    .filter(|&it| !relations.fills_any(it)),
            ),
            declared => declared
                .iter()
                .filter(|&&it| is_filling(it))
                .map(|it| it.id)
                .collect(),
        };
        let placed = |id| Some((id, shapes.get(self.meshed.get(&id)?)?));
        let (id, (shape, frame)) = candidates.into_iter().find_map(placed)?;
        Some((self.meshed.remove(&id)?, shape, frame))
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
        let mut params = joined(shapes::placement(shape, frame), json!({"level": level.id}));
        if [
            IfcType::IfcSite,
            IfcType::IfcBuilding,
            IfcType::IfcBuildingStorey,
        ]
        .contains(entity.class)
        {
            // The place itself has the GlobalId, and its shape, such as the terrain, is an element in it.
            let id = derived_id(format_args!("{} shape", entity.global_id()));
            let class = if entity.is(IfcType::IfcSite) {
                "IfcGeographicElement"
            } else {
                "IfcBuildingElementProxy"
            };
            params["name"] = entity.name().into();
            params["source"] = json!({"global_id": guid::compress(id), "class": class});
            self.records.add(entry(id, "imported", params));
            self.summary.count(entity, "imported");
        } else {
            self.add(entity, product.properties, "imported", params);
        }
    }

    fn add(
        &mut self,
        entity: Entity<'_>,
        properties: Properties,
        kind: &'static str,
        params: Value,
    ) -> Id {
        let (id, common) = self.ids.introduce(entity, properties);
        self.records.add(entry(id, kind, joined(common, params)));
        self.summary.count(entity, kind);
        id
    }

    fn level_of(&mut self, element: Entity<'a>, base: f64) -> Level {
        self.places
            .level_of(element, base, self.model, &mut self.records)
    }

    fn type_of(&mut self, element: Entity<'_>, wanted: Wanted) -> (Id, Option<f64>) {
        self.types.of(
            element,
            wanted,
            (self.model, self.recalled),
            (&mut self.ids, &mut self.records),
        )
    }
}
