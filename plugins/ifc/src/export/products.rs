//! Elements with shapes, their openings and their connections.

use std::{
    collections::BTreeSet,
    hash::{DefaultHasher, Hash, Hasher},
    io, mem,
};

use corbel_kernel::Recipe;
use corbel_model::{Id, Relationship};
use corbel_scene::{Body, IfcContact, ProjectRef};
use glam::{DAffine3, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{
    BATCH, Exporter,
    class::{Class, Row},
    item::Item,
    materials::Makeup,
    quantities::Measures,
    shape::{Draft, Gross, Shape, is_trimmed_by},
    writer::{Arg, Ref, args},
};
use crate::round_trip::digest::Seal;

/// What products have to know of each other.
#[derive(Default)]
pub(super) struct Products {
    entities: FxHashMap<Id, Ref>,
    /// The shapes that several elements share, by [`likeness`] and by where they lie in their objects.
    maps: FxHashMap<(u64, [i64; 12]), Ref>,
    /// Each hosted element's opening, and the placement of that.
    fillings: FxHashMap<Id, (Ref, Ref)>,
    connections: Vec<(Id, IfcContact, Id, IfcContact)>,
}

/// All that can be worked out for a product without the file.
struct Plan<'w> {
    item: Item,
    body: &'w Body,
    draft: Draft,
    /// The [`likeness`] of its shape, if it shares that with others.
    shared: Option<u64>,
    openings: Vec<Opening>,
    /// The elements that `cut` it and make no opening, since its shape shows what they take.
    trimmers: Vec<Id>,
    gross: Gross,
}

struct Opening {
    cutter: Id,
    is_hosted: bool,
    /// Whether it is in a body that the product consumes, and so in the product's shape already.
    is_inherited: bool,
    host_from_opening: DAffine3,
    void: Recipe,
}

impl<'w> Exporter<'w, '_> {
    pub(super) fn write_products(&mut self, mut ids: Vec<Id>) -> io::Result<()> {
        let project = self.project;
        let mut counts: FxHashMap<u64, usize> = FxHashMap::default();
        for body in ids.iter().filter_map(|&id| project.get::<Body>(id)) {
            *counts.entry(likeness(body)).or_default() += 1;
        }
        // What fills an opening is placed in it, so hosts come first.
        ids.sort_by_cached_key(|&id| {
            let has = |how| project.target(id, how).is_some();
            (!has(&Relationship::ON_LEVEL), has(&Relationship::HOSTED_BY))
        });
        for batch in ids.chunks(BATCH) {
            let plan = |&id: &Id| Plan::new(project, id, &counts);
            let plans: Vec<_> = batch.par_iter().filter_map(plan).collect();
            (self.solids).prepare(project, plans.iter().flat_map(Plan::recipes))?;
            plans.into_iter().for_each(|plan| self.write_product(plan));
            if self.file.has_failed() {
                return Ok(());
            }
        }
        self.write_fillings_and_connections(&ids);
        Ok(())
    }

    fn write_product(&mut self, plan: Plan<'w>) {
        let Plan {
            mut item,
            body,
            draft,
            shared,
            openings,
            trimmers: mut needs,
            gross,
        } = plan;
        self.identify(&mut item);
        let (id, class) = (item.id, item.row.class);
        let place = self.places.of(self.project.level_of(id));
        let whole = self.whole_of(&item, place);
        let local_from_object = local_from_object(&item, body);
        let object_from_local = local_from_object.inverse();
        // A part is placed in its whole, even if it fills an opening.
        let placement = match self.products.fillings.get(&id).filter(|_| whole.is_none()) {
            Some(&(_, opening)) => self.file.placement(Some(opening), local_from_object),
            None => {
                let world_from_object = body.world_from_local * local_from_object;
                self.place_on(whole.unwrap_or(place), world_from_object)
            }
        };
        let (solids, map, is_cut) = match shared {
            Some(likeness) => {
                let map = self.map_of(likeness, draft, body, object_from_local);
                (self.instance_of(map), Some(map), false)
            }
            None => {
                let shape = draft.shape(body, &self.solids);
                let solids = self.write_shape(&shape, object_from_local, "Body", true);
                (solids, None, matches!(shape, Shape::Meshes(_)))
            }
        };
        let shapes = Vec::from_iter(
            item.ifc
                .axis
                .map(|it| self.axis(it, item.ifc.axis_through))
                .into_iter()
                .chain([solids]),
        );
        item.row.set("ObjectPlacement", placement);
        item.row.set(
            "Representation",
            self.file
                .add("IfcProductDefinitionShape", &args![(), (), shapes]),
        );
        let its_type = self.project.type_of(id);
        let mut its_type = its_type.and_then(|it| self.types.get_mut(&it));
        let defining = (its_type.as_mut()).filter(|it| it.item.row.class.defines(class));
        let variant = defining.map(|it| it.variant_for(&mut item.row));
        let entity = self.file.add(class.0, &item.row.args);
        // Walls still connect to one that a feature stands for.
        let known_as = [id, self.project.stands_for(id)];
        (self.products.entities).extend(known_as.map(|it| (it, entity)));
        let parent = match whole {
            Some(whole) => self.places.add(whole, entity, true),
            None => self.places.add(place, entity, class.is_space()),
        };
        let mut seal = Seal::default().within(parent);

        let (mut makeup, mut type_name, mut inherited) = (None, None, None);
        if let Some(its_type) = its_type {
            (makeup, type_name) = (its_type.makeup, Some(its_type.name.clone()));
            if let Some(variant) = variant.map(|it| &mut its_type.variants[it]) {
                variant.add(entity, map);
                inherited = makeup.map(Makeup::entity);
                seal = seal.typed(&variant.global_id);
            }
        }
        let materials = body.pieces.iter().filter_map(|piece| piece.material);
        let material = class
            .is_physical()
            .then(|| self.usage(makeup, &item.ifc, materials.collect()))
            .flatten();
        seal = seal.made_of(material.or(inherited));
        if let Some(material) = material {
            self.relate(
                "IfcRelAssociatesMaterial",
                &[&item.global_id],
                args![[entity], material],
            );
        }
        for opening in &openings {
            let host = (&item, entity, placement);
            if let Some(row) = self.write_opening(opening, host, object_from_local, is_cut) {
                seal = seal.voided_by(row.class.0, &row.args);
                needs.push(opening.cutter);
            }
        }
        let mut sets = self.property_sets(&item, type_name.as_deref());
        sets.extend(self.quantity_sets(&item, gross.measures(body, &self.solids)));
        sets.push(self.sealed(&item, seal, needs, None));
        self.define(entity, &item.global_id, sets);
        let connections = item.ifc.connections.iter();
        (self.products.connections)
            .extend(connections.map(|&(own, other, theirs)| (id, own, other, theirs)));
    }

    /// The map of a shape that several elements share. It is written for the first of them.
    fn map_of(
        &mut self,
        likeness: u64,
        draft: Draft,
        body: &Body,
        object_from_local: DAffine3,
    ) -> Ref {
        let frame = object_from_local.to_cols_array();
        let key = (likeness, frame.map(|it| (it * 1e9).round() as i64));
        let map = self.products.maps.get(&key).copied().unwrap_or_else(|| {
            let shape = draft.shape(body, &self.solids);
            let solids = self.write_shape(&shape, object_from_local, "Body", true);
            let origin = self.file.axes(DAffine3::IDENTITY);
            self.file
                .add("IfcRepresentationMap", &args![origin, solids])
        });
        self.products.maps.insert(key, map);
        map
    }

    fn instance_of(&mut self, map: Ref) -> Ref {
        let unmoved = args![(), (), self.file.point(DVec3::ZERO), (), ()];
        let unmoved = self
            .file
            .share("IfcCartesianTransformationOperator3D", &unmoved);
        let item = self.file.add("IfcMappedItem", &args![map, unmoved]);
        let args = args![self.contexts.body, "Body", "MappedRepresentation", [item]];
        self.file.add("IfcShapeRepresentation", &args)
    }

    fn axis(&mut self, ends: [DVec3; 2], through: Option<DVec3>) -> Ref {
        let points = through.map(|it| [ends[0], it, ends[1]]);
        let (form, line) = match (points, ends.iter().chain(&through).all(|it| it.z == 0.0)) {
            (Some(points), true) => ("Curve2D", self.file.arc(points.map(DVec3::truncate))),
            (Some(points), false) => ("Curve3D", self.file.arc(points)),
            (None, true) => ("Curve2D", self.file.polyline(&ends.map(DVec3::truncate))),
            (None, false) => ("Curve3D", self.file.polyline(&ends)),
        };
        self.file.add(
            "IfcShapeRepresentation",
            &args![self.contexts.axis, "Axis", form, [line]],
        )
    }

    /// If the host's shape `is_cut` already, the opening's is only for reference.
    fn write_opening(
        &mut self,
        opening: &Opening,
        host: (&Item, Ref, Ref),
        object_from_host: DAffine3,
        is_cut: bool,
    ) -> Option<Row> {
        let shape = Shape::of_void(&opening.void, &self.solids)?;
        let (host, host_entity, host_placement) = host;
        let class = Class("IfcOpeningElement");
        let is_bare = opening.is_hosted && self.project.get::<Body>(opening.cutter).is_none();
        let record = is_bare
            .then(|| self.project.record(opening.cutter).ok())
            .flatten();
        let (mut row, global_id, sets) = match record {
            Some(record) => {
                let mut item = Item::new(opening.cutter, record, Default::default(), class);
                self.identify(&mut item);
                let mut sets = self.property_sets(&item, None);
                sets.extend(self.quantity_sets(&item, Measures::default()));
                (item.row, item.global_id, sets)
            }
            None => {
                let global_id = super::derived_id(&[&host.global_id, &opening.cutter.to_string()]);
                let mut row = Row::new(class);
                row.set("GlobalId", &*global_id);
                row.set("Name", "Opening");
                (row, global_id, Vec::new())
            }
        };
        let placement = self.file.placement(
            Some(host_placement),
            object_from_host * opening.host_from_opening,
        );
        let solids = self.write_shape(
            &shape,
            DAffine3::IDENTITY,
            if is_cut || opening.is_inherited {
                "Reference"
            } else {
                "Body"
            },
            false,
        );
        row.set("ObjectPlacement", placement);
        row.set(
            "Representation",
            self.file
                .add("IfcProductDefinitionShape", &args![(), (), [solids]]),
        );
        let entity = self.file.add(class.0, &row.args);
        self.relate(
            "IfcRelVoidsElement",
            &[&global_id],
            args![host_entity, entity],
        );
        self.define(entity, &global_id, sets);
        if opening.is_hosted {
            self.products
                .fillings
                .insert(opening.cutter, (entity, placement));
        }
        Some(row)
    }

    fn write_fillings_and_connections(&mut self, ids: &[Id]) {
        let Products {
            entities,
            fillings,
            connections,
            ..
        } = mem::take(&mut self.products);
        for id in ids {
            if let Some((&(opening, _), &filling)) = fillings.get(id).zip(entities.get(id)) {
                self.relate(
                    "IfcRelFillsElement",
                    &[&id.to_string()],
                    args![opening, filling],
                );
            }
        }
        let word = |contact| match contact {
            IfcContact::Start => "ATSTART",
            IfcContact::End => "ATEND",
            IfcContact::Path => "ATPATH",
        };
        for (id, own, other, theirs) in connections {
            if let Some((&related, &relating)) = entities.get(&id).zip(entities.get(&other)) {
                let (own, theirs) = (word(own), word(theirs));
                let [none, own_word, their_word] =
                    [Arg::List(Vec::new()), Arg::word(own), Arg::word(theirs)];
                let ends = args![
                    (),
                    relating,
                    related,
                    none.clone(),
                    none,
                    own_word,
                    their_word
                ];
                let key = [&id.to_string(), own, &other.to_string(), theirs];
                self.relate("IfcRelConnectsPathElements", &key, ends);
            }
        }
    }
}

impl<'w> Plan<'w> {
    fn new(project: ProjectRef<'w>, id: Id, counts: &FxHashMap<u64, usize>) -> Option<Self> {
        let (item, body) = (Item::product(project, id)?, project.get::<Body>(id)?);
        // Each with whether this is its host. A door also opens the walls that are stacked on its own.
        let holders = project.holders(id).filter(|(_, how)| how.cuts_target);
        let mut cutters = Vec::from_iter(holders.map(|(cutter, how)| (cutter, how.is_hosting())));
        if !body.cut_by.is_empty() {
            cutters.extend(project.passing_through(id).map(|cutter| (cutter, false)));
        }
        cutters.retain(|(cutter, _)| body.cut_by.contains(cutter) && !item.row.class.is_space());
        cutters.sort_by_key(|&(cutter, is_hosted)| (cutter, !is_hosted));
        cutters.dedup_by_key(|(cutter, _)| *cutter);
        let trims = |it: &mut (Id, bool)| !it.1 && is_trimmed_by(project, id, it.0);
        let trimmers = Vec::from_iter(cutters.extract_if(.., trims).map(|it| it.0));
        let opening = |cutter, is_hosted, is_inherited| {
            let (void, host_from_opening) = project.void(cutter, id)?;
            Some(Opening {
                cutter,
                is_hosted,
                is_inherited,
                host_from_opening,
                void,
            })
        };
        let own = |(cutter, is_hosted)| opening(cutter, is_hosted, false);
        let mut openings = Vec::from_iter(cutters.into_iter().filter_map(own));
        let cutters = Vec::from_iter(openings.iter().map(|it| it.cutter));
        let inherited = inherited_fillings(project, id).into_iter();
        openings.extend(inherited.filter_map(|it| opening(it, true, true)));
        // Other programs edit a wall, slab or member only if its shape is its own.
        let is_editable = item.ifc.axis.is_some() || item.ifc.layering.is_some();
        let is_repeated = |likeness: &u64| counts.get(likeness).is_some_and(|&it| it > 1);
        let may_share = !is_editable && body.cut_by.is_empty();
        Some(Self {
            draft: Draft::new(project, id, body, &cutters),
            shared: may_share.then(|| likeness(body)).filter(is_repeated),
            gross: Gross::new(project, id, &item.ifc),
            item,
            body,
            openings,
            trimmers,
        })
    }

    /// All whose solids it needs.
    fn recipes(&self) -> impl Iterator<Item = &Recipe> {
        let voids = self.openings.iter().map(|it| &it.void);
        (self.draft.recipes().chain(voids)).chain(self.gross.recipes())
    }
}

/// Where an element's object lies in the frame of its body. Rounding leaves out the noise of survey
/// coordinates, so that equal elements still share a shape.
fn local_from_object(item: &Item, body: &Body) -> DAffine3 {
    let Some(world_from_object) = item.ifc.placement.filter(|_| item.ifc.axis.is_none()) else {
        return DAffine3::IDENTITY;
    };
    let local_from_world = body.world_from_local.matrix3.transpose();
    let offset =
        local_from_world * (world_from_object.translation - body.world_from_local.translation);
    DAffine3::from_mat3_translation(
        local_from_world * world_from_object.matrix3,
        (offset * 1e6).round() / 1e6,
    )
}

/// The doors and windows in the bodies that a feature stands in for.
fn inherited_fillings(project: ProjectRef<'_>, feature: Id) -> Vec<Id> {
    let operands = |id| project.targets(id, &Relationship::CONSUMES);
    let (mut consumed, mut unvisited) = (BTreeSet::new(), Vec::from_iter(operands(feature)));
    while let Some(id) = unvisited.pop() {
        if consumed.insert(id) {
            unvisited.extend(operands(id));
        }
    }
    let holders = consumed.into_iter().flat_map(|id| project.holders(id));
    let hosted = holders.filter(|(id, how)| {
        how.is_hosting() && how.cuts_target && project.get::<Body>(*id).is_some()
    });
    hosted.map(|(id, _)| id).collect()
}

/// The same for bodies with the same solids and looks.
fn likeness(body: &Body) -> u64 {
    let mut hasher = DefaultHasher::new();
    for piece in &body.pieces {
        let look = piece.default_appearance;
        let look = (look.color.map(f32::to_bits), look.opacity.to_bits());
        (piece.solid.key(), piece.material, look).hash(&mut hasher);
    }
    hasher.finish()
}
