//! An element that a file carries, and whether it can stand with the others that it does.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Entry, Id, Record, Reference, Relationship, Schema, Schemas, Value, ValueType};
use corbel_scene::ProjectRef;
use rustc_hash::FxHashMap;
use serde_json::{Map, json};

use crate::{
    import::{IndexedFile, file::Entity, properties::Properties},
    round_trip::{self, ATTRIBUTES, MADE_UP, NUMBER, Native, is_plain_group},
    standard_sets::read_back,
};

#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub id: Id,
    pub entry: Entry,
    pub object: Option<Entity<'a>>,
    pub volume: Option<f64>,
    /// The elements without which it would not be what the file shows.
    pub needs: Vec<Id>,
    /// The generator that makes it just as the file has it.
    pub generator: Option<Id>,
    /// The links that it can let go of, each with its parameter.
    loose: Vec<(&'static str, Reference, Id)>,
    is_held: bool,
}

impl<'a> Candidate<'a> {
    /// It takes its labels and properties from the file, where another program may have changed them.
    /// One whose kind this program lacks is better read by its geometry.
    pub(super) fn of_object(
        mut native: Native,
        object: Entity<'a>,
        model: &IndexedFile<'a>,
        schemas: &Schemas,
    ) -> Option<Self> {
        let (written, id) = (native.element.to_record(), native.element.id?);
        let mut record = written.clone();
        relabel(&mut record, native.labels.take(), object, model);
        if record.kind == MADE_UP {
            (record == written).then_some(())?;
        } else {
            schemas.of(&record).ok()?;
        }
        native.generated.take_if(|it| !it.is(&record));
        let source = json!({"global_id": object.global_id(), "class": object.class.name()});
        record.params.entry(Schema::SOURCE.into()).or_insert(source);
        native.element = Entry::new(id, record);
        Some(Self {
            object: Some(object),
            ..Self::of_other(native, schemas)?
        })
    }

    /// Nothing, if a project would refuse it.
    pub(super) fn of_other(native: Native, schemas: &Schemas) -> Option<Self> {
        let (mut needs, mut loose) = (native.needs, Vec::new());
        let mut record = native.element.to_record();
        if let Ok(schema) = schemas.of(&record) {
            schema.migrate(&mut record, schema.version()).ok()?;
            for param in schema.params() {
                let is_link = matches!(param.value_type, ValueType::Reference(_));
                let mut value = record.params.remove(param.name).unwrap_or_default();
                let conformed = param.conform(&mut value, &mut |to, target| {
                    let (target, how) = (target.parse()?, *to.relationship);
                    let follows = is_link && !param.required && how == Relationship::CONNECTED_TO;
                    match follows || param.name == Schema::CUTS {
                        _ if native.lacks.contains(&target) => {}
                        true => loose.push((param.name, *to, target)),
                        false => needs.push(target),
                    }
                    Ok(())
                });
                conformed.ok()?;
            }
            record.params.is_empty().then_some(())?;
        }
        Some(Self {
            id: native.element.id?,
            entry: native.element,
            object: None,
            volume: native.volume,
            needs,
            generator: native.generated.map(|it| it.by),
            loose,
            is_held: native.held,
        })
    }

    /// Its entry, without a mark that the project has on another element, or links to what is gone.
    pub(super) fn finish(
        mut self,
        kinds: &FxHashMap<Id, String>,
        project: ProjectRef<'_>,
    ) -> Entry {
        let is_taken =
            |mark: &mut String| project.find(mark).is_ok_and(|it| !kinds.contains_key(&it));
        self.entry.mark.take_if(is_taken);
        for (name, to, target) in std::mem::take(&mut self.loose) {
            let kind = kinds.get(&target);
            if kind.is_none_or(|kind| !project.schemas().accepts(&to, kind)) {
                self.let_go(name, target);
            }
        }
        self.entry
    }

    fn let_go(&mut self, param: &str, target: Id) {
        match self.entry.params.get_mut(param) {
            Some(Value::Array(members)) => members.retain(|it| *it != target.to_string()),
            Some(link) => *link = Value::Null,
            None => {}
        }
    }
}

/// The candidates that have all they need, but for those that were there only for the others' sake.
pub(super) fn consistent(mut all: BTreeMap<Id, Candidate<'_>>) -> BTreeMap<Id, Candidate<'_>> {
    let mut needed_by: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    for candidate in all.values() {
        for &need in &candidate.needs {
            needed_by.entry(need).or_default().push(candidate.id);
        }
    }
    let mut gone = Vec::from_iter(needed_by.keys().copied().filter(|it| !all.contains_key(it)));
    while let Some(id) = gone.pop() {
        let dependents = needed_by.remove(&id).into_iter().flatten();
        gone.extend(dependents.filter(|it| all.remove(it).is_some()));
    }

    let mut open = Vec::from_iter(all.values().filter(|it| !it.is_held).map(|it| it.id));
    let mut wanted = BTreeSet::from_iter(open.iter().copied());
    while let Some(candidate) = open.pop().and_then(|it| all.get(&it)) {
        let links = candidate
            .needs
            .iter()
            .chain(candidate.loose.iter().map(|it| &it.2));
        open.extend(links.filter(|&&it| all.contains_key(&it) && wanted.insert(it)));
    }
    all.retain(|id, _| wanted.contains(id));

    // What is read by its geometry has its holes already.
    for candidate in all.values_mut() {
        let is_spent = |it: &mut (&str, _, Id)| it.0 == Schema::CUTS && !wanted.contains(&it.2);
        for (name, _, target) in Vec::from_iter(candidate.loose.extract_if(.., is_spent)) {
            candidate.let_go(name, target);
        }
    }
    all
}

fn relabel<'a>(
    record: &mut Record,
    borrowed: Option<[Option<String>; 4]>,
    object: Entity<'a>,
    model: &IndexedFile<'a>,
) {
    let groups = |value: Value| match value {
        Value::Object(groups) => groups,
        _ => Map::new(),
    };
    let mut written = round_trip::labels(record);
    for ((_, label), borrowed) in written.iter_mut().zip(borrowed.into_iter().flatten()) {
        *label = borrowed;
    }
    let mut all = groups(record.params.remove(Schema::PROPERTIES).unwrap_or_default());
    let read = groups(Properties::of_sets(object, &model.relations).into());
    let entered = all.clone();
    all.retain(|group, _| !is_plain_group(group));
    for (group, mut members) in read.into_iter().filter(|(group, _)| is_plain_group(group)) {
        // A value that only changed its form on the way out comes back as it was entered.
        for (name, value) in members.as_object_mut().into_iter().flatten() {
            let before = entered.get(&group).and_then(|it| it.get(name));
            if let Some(before) = before.filter(|it| read_back(&group, name, it) == *value) {
                *value = before.clone();
            }
        }
        all.insert(group, members);
    }
    let names =
        ifc_lite_core::attribute_names_for_schema(&model.file.schema, object.class.as_str());
    let is_numbered = record.params.get(NUMBER).is_some_and(Value::is_string);
    for (name, written) in written {
        let place = names.and_then(|names| names.iter().position(|it| *it == name));
        match place
            .map(|it| object.at(it).text())
            .filter(|now| *now != written)
        {
            Some(now) if is_numbered && name == "Name" => record.set(NUMBER, now.into()),
            Some(now) if name == "Name" || is_numbered && name == "LongName" => {
                record.set(Schema::NAME, now.into())
            }
            Some(now) => {
                let mut members = groups(all.remove(ATTRIBUTES).unwrap_or_default());
                members.insert(name.into(), now.into());
                all.insert(ATTRIBUTES.into(), members.into());
            }
            None => {}
        }
    }
    record.set(Schema::PROPERTIES, (!all.is_empty()).then_some(all).into());
}
