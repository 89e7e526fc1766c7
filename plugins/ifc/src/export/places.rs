//! Sites, buildings and storeys, and what is in them.

use std::mem;

use corbel_model::{Id, Record};
use corbel_scene::Ifc;
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::{
    Exporter, Survey,
    class::Class,
    item::Item,
    quantities::Measures,
    writer::{Arg, Ref, args},
};
use crate::round_trip::{MADE_UP, digest::Seal};

/// What can contain elements or have parts.
pub(super) struct Place {
    entity: Ref,
    global_id: String,
    placement: Ref,
    elevation: f64,
    parts: Vec<Ref>,
    contents: Vec<Ref>,
}

impl Place {
    pub(super) fn new(entity: Ref, global_id: String, placement: Ref, elevation: f64) -> Self {
        Self {
            entity,
            global_id,
            placement,
            elevation,
            parts: Vec::new(),
            contents: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Places {
    all: Vec<Place>,
    by_id: FxHashMap<Id, usize>,
    /// The building of whatever names no place.
    building: usize,
    sites: Vec<Ref>,
}

impl Places {
    /// Where something on this level goes.
    pub(super) fn of(&self, level: Option<Id>) -> usize {
        self.find(level).unwrap_or(self.building)
    }

    /// Puts an element in a place, or makes it a part of it. Returns the place's GlobalId.
    pub(super) fn add(&mut self, place: usize, entity: Ref, is_part: bool) -> &str {
        let place = &mut self.all[place];
        match is_part {
            true => place.parts.push(entity),
            false => place.contents.push(entity),
        }
        &place.global_id
    }

    pub(super) fn insert(&mut self, id: Id, place: Place) -> usize {
        self.by_id.insert(id, self.all.len());
        self.all.push(place);
        self.all.len() - 1
    }

    pub(super) fn global_id(&self, place: usize) -> &str {
        &self.all[place].global_id
    }

    pub(super) fn find(&self, id: Option<Id>) -> Option<usize> {
        self.by_id.get(&id?).copied()
    }
}

impl Exporter<'_, '_> {
    pub(super) fn write_places(&mut self, survey: &mut Survey, project: &Item) {
        let mut parent = None;
        for (class, name) in [("IfcSite", "Site"), ("IfcBuilding", "Building")] {
            let found = survey.take(class).into_iter();
            let mut items = Vec::from_iter(found.filter_map(|(id, ifc)| self.item(id, ifc, class)));
            if items.is_empty() {
                items.push(self.made_up(class, name));
            }
            let first = self.places.all.len();
            for item in items {
                let within = parent.map(|first| self.places.find(item.ifc.within).unwrap_or(first));
                self.write_place(item, within, 0.0, project);
            }
            (parent, self.places.building) = (Some(first), first);
        }
        for storey in self.project.storeys() {
            let ifc = self.project.ifc(storey.id).unwrap_or_default();
            if let Some(mut item) = self.item(storey.id, ifc, "IfcBuildingStorey") {
                item.row.set("Elevation", storey.elevation);
                let building = self.places.of(item.ifc.within);
                self.write_place(item, Some(building), storey.elevation, project);
            }
        }
    }

    /// The placement of something that is at `frame` in the model.
    pub(super) fn place_on(&mut self, place: usize, mut frame: DAffine3) -> Ref {
        let place = &self.places.all[place];
        frame.translation.z -= place.elevation;
        self.file.placement(Some(place.placement), frame)
    }

    /// Says what is in each place, from the project down.
    pub(super) fn relate_places(&mut self, project: Ref, global_id: &str) {
        let Places { all, sites, .. } = mem::take(&mut self.places);
        self.relate("IfcRelAggregates", &[global_id], args![project, sites]);
        for Place {
            entity,
            global_id,
            parts,
            contents,
            ..
        } in all
        {
            if !parts.is_empty() {
                self.relate("IfcRelAggregates", &[&global_id], args![entity, parts]);
            }
            if !contents.is_empty() {
                self.relate(
                    "IfcRelContainedInSpatialStructure",
                    &[&global_id],
                    args![contents, entity],
                );
            }
        }
    }

    fn write_place(
        &mut self,
        mut item: Item,
        parent: Option<usize>,
        elevation: f64,
        project: &Item,
    ) {
        let frame = DAffine3::from_translation(DVec3::Z * elevation);
        let placement = match parent {
            Some(parent) => self.place_on(parent, frame),
            None => self.file.placement(None, frame),
        };
        item.row.set("ObjectPlacement", placement);
        item.row.set("CompositionType", Arg::word("ELEMENT"));
        let whole = parent.map_or(&project.global_id, |it| &self.places.all[it].global_id);
        let entity = self.write_object(&item, Seal::default().within(whole), None);
        match parent {
            Some(parent) => _ = self.places.add(parent, entity, true),
            None => self.places.sites.push(entity),
        }
        self.places.insert(
            item.id,
            Place::new(entity, item.global_id, placement, elevation),
        );
    }

    pub(super) fn write_object(&mut self, item: &Item, seal: Seal, others: Option<String>) -> Ref {
        let entity = self.file.add(item.row.class.0, &item.row.args);
        let mut sets = self.property_sets(item, None);
        sets.extend(self.quantity_sets(item, Measures::default()));
        sets.push(self.sealed(item, seal, Vec::new(), others));
        self.define(entity, &item.global_id, sets);
        entity
    }

    pub(super) fn item(&mut self, id: Id, ifc: Ifc, class: &'static str) -> Option<Item> {
        let mut item = Item::new(id, self.project.record(id).ok()?, ifc, Class(class));
        self.identify(&mut item);
        Some(item)
    }

    /// A place that IFC needs and the project does not have.
    pub(super) fn made_up(&mut self, class: &'static str, name: &str) -> Item {
        let mut record = Record::new(MADE_UP, 1);
        record.set("name", name.into());
        let id = super::derived(&[&self.lineage, class]);
        let mut item = Item::new(id, record, Ifc::default(), Class(class));
        self.identify(&mut item);
        item
    }
}
