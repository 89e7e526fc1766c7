//! Brings back the elements that [an export](crate::round_trip) carries, where the file still agrees
//! with them. The rest of the importer reads all others by their geometry.

mod candidate;
mod seal;
mod volumes;

use std::collections::BTreeMap;

use candidate::Candidate;
use corbel_elements::{GridLine, Material};
use corbel_kernel::tolerance;
use corbel_model::{Entry, Id, Params, Value};
use corbel_scene::{Contract, ProjectRef};
use ifc_lite_core::IfcType;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use seal::Digests;

use super::{IndexedFile, entries::ids_in, file::Entity, summary::Summary};
use crate::{
    guid,
    round_trip::{self, MADE_UP, Native},
};

#[derive(Default)]
pub(super) struct Recalled<'a> {
    elements: BTreeMap<Id, Candidate<'a>>,
    /// The elements that objects of the file stand for, by record.
    objects: FxHashMap<u32, Id>,
    /// How many elements with shapes Corbel exported, of those that the file still has.
    exported: usize,
    /// How often volumes have been compared.
    rounds: usize,
}

impl<'a> Recalled<'a> {
    pub(super) fn of(model: &IndexedFile<'a>, project: ProjectRef<'_>) -> Self {
        let (file, schemas) = (model.file, project.schemas());
        let root = file.all(IfcType::IfcProject).first().copied();
        let others = root.and_then(|it| carried(it, model, round_trip::OTHERS));
        let Some(others) = others.filter(|_| file.units.metres == 1.0) else {
            return Self::default();
        };
        let read = |digests: &mut Digests, object| {
            let text = carried(object, model, round_trip::ELEMENT)?;
            let seal = carried(object, model, round_trip::SEAL);
            let is_whole = seal == Some(digests.seal(object, model, &text));
            let native = is_whole.then(|| serde_json::from_str(&text).ok()).flatten();
            Some((
                object,
                is_whole,
                native.and_then(|it| Candidate::of_object(it, object, model, schemas)),
            ))
        };
        let objects = file.all(IfcType::IfcObjectDefinition).into_par_iter();
        let objects: Vec<_> = objects.map_init(Digests::default, read).flatten().collect();
        let built = objects.iter().filter(|it| it.0.is(IfcType::IfcElement));
        let exported = built.count();

        let shown = shown(model);
        let others: Vec<Native> = serde_json::from_str(&others).unwrap_or_default();
        let others = others
            .into_iter()
            .filter(|it| it.shown.iter().all(|it| shown.contains(it)));
        let others = others.filter_map(|it| Candidate::of_other(it, schemas));
        // An object says some things through its type, such as a door's hand.
        let changed = FxHashSet::from_iter(objects.iter().filter(|it| !it.1).map(|it| it.0.id));
        let is_retyped =
            |object| (model.relations.type_of(object)).is_some_and(|it| changed.contains(&it.id));
        let objects = objects.into_iter().filter(|it| !is_retyped(it.0));
        let all = others.chain(objects.filter_map(|(.., it)| it));
        let elements = candidate::consistent(all.map(|it| (it.id, it)).collect());
        let objects = (elements.values()).filter_map(|it| Some((it.object?.id, it.id)));
        Self {
            objects: objects.collect(),
            elements,
            exported,
            rounds: 0,
        }
    }

    /// The element that an object of the file stands for, if it comes back as it was.
    pub(super) fn get(&self, object: Entity<'_>) -> Option<&Entry> {
        Some(&self.elements.get(self.objects.get(&object.id)?)?.entry)
    }

    /// Its elements, and those of `read` that are none of them.
    pub(super) fn join(
        &self,
        mut read: Vec<Entry>,
        project: ProjectRef<'_>,
        summary: &mut Summary,
    ) -> Vec<Entry> {
        // What was read knows an object by its GlobalId, which need not be its element's id.
        let mut renamed = FxHashMap::default();
        for candidate in self.elements.values() {
            let known_as = candidate
                .object
                .and_then(|it| guid::expand(&it.global_id()));
            let id = (candidate.entry.kind != MADE_UP).then_some(candidate.id);
            renamed.extend(known_as.filter(|&it| Some(it) != id).map(|it| (it, id)));
        }
        let lines = Vec::from_iter(
            self.elements
                .values()
                .filter(|it| it.entry.kind == GridLine::KIND),
        );
        read.retain(|entry| {
            let is_known = |id| self.elements.contains_key(&id) || renamed.contains_key(&id);
            let is_same = |it: &&Candidate<'_>| is_same_line(&it.entry.params, &entry.params);
            !(entry.id.is_some_and(is_known)
                || entry.kind == GridLine::KIND && lines.iter().any(is_same))
        });
        for entry in read.iter_mut().filter(|_| !renamed.is_empty()) {
            for value in entry.params.values_mut() {
                if let Some(new) = value.as_str().and_then(|it| renamed.get(&Id::parse(it)?)) {
                    *value = new.map(|it| it.to_string()).into();
                }
            }
        }
        if !self.elements.is_empty() {
            drop_unused_materials(&mut read);
        }
        let kinds = read
            .iter()
            .chain(self.elements.values().map(|it| &it.entry));
        let kinds = FxHashMap::from_iter(kinds.filter_map(|it| Some((it.id?, it.kind.clone()))));
        for candidate in self.elements.values().filter(|it| it.entry.kind != MADE_UP) {
            let object = candidate.object.filter(|it| it.is(IfcType::IfcElement));
            if let Some((object, schema)) = object.zip(project.schemas().get(&candidate.entry.kind))
            {
                summary.count(object, schema.kind());
                summary.recalled += 1;
            }
            if (candidate.generator).is_none_or(|it| !self.elements.contains_key(&it)) {
                read.push(candidate.clone().finish(&kinds, project));
            }
        }
        summary.changed = self.exported - summary.recalled;
        read
    }
}

/// The text of a property in an object's own set.
fn carried(object: Entity<'_>, model: &IndexedFile<'_>, name: &str) -> Option<String> {
    let own = object
        .is(IfcType::IfcTypeObject)
        .then(|| object.at(5).entities());
    let mut sets = own
        .into_iter()
        .flatten()
        .chain(model.relations.definitions(object).iter().copied());
    let set = sets.find(|it| it.name().is_some_and(|it| it == round_trip::SET))?;
    let value = set
        .at(4)
        .entities()
        .find(|it| it.at(0).text().is_some_and(|it| it == name))?
        .at(2);
    match value.is_list() {
        true => value.list().map(|it| it.text()).collect(),
        false => value.text(),
    }
}

/// The digests of all entities of the classes that show elements which are no objects.
fn shown(model: &IndexedFile<'_>) -> FxHashSet<u64> {
    let (file, mut digests) = (model.file, Digests::default());
    let classes = [
        IfcType::IfcMaterial,
        IfcType::IfcSurfaceStyle,
        IfcType::IfcGridAxis,
    ];
    let grids = file
        .all(IfcType::IfcGrid)
        .into_iter()
        .filter_map(|it| it.at(5).entity());
    let all = classes.into_iter().flat_map(|it| file.all(it)).chain(grids);
    all.map(|it| digests.of(it).digest).collect()
}

/// What was read by its geometry may have been given a recalled type, with materials of its own.
fn drop_unused_materials(read: &mut Vec<Entry>) {
    let values = read.iter().flat_map(|it| it.params.values());
    let used = FxHashSet::from_iter(ids_in(values));
    read.retain(|it| it.kind != Material::KIND || it.id.is_some_and(|id| used.contains(&id)));
}

fn is_same_line(a: &Params, b: &Params) -> bool {
    let number = |params: &Params, end: &str, axis: usize| {
        params.get(end)?.get(axis).and_then(Value::as_f64)
    };
    [("start", 0), ("start", 1), ("end", 0), ("end", 1)]
        .into_iter()
        .all(|(end, axis)| {
            let pair = number(a, end, axis).zip(number(b, end, axis));
            pair.is_some_and(|(a, b)| (a - b).abs() <= tolerance::LENGTH)
        })
}
