//! How records lie in the yrs document. This is part of the file format.
//!
//! The map `elements` has one entry per element, written once: its id, and its first [`Record`] as
//! JSON text. Every later change is an entry of the flat map `edits`, so that two people's changes
//! to one element meet only if they are to the same thing:
//!
//! | Key | JSON text of |
//! |---|---|
//! | `<id>/mark` | the mark, or null |
//! | `<id>/<version>/<param>` | the value, or null |
//! | `<id>/<version>/<param>/<slot>` | the slot's value, or null |
//! | `<id>/<version>/<param>+<member as JSON>` | whether the set has that member, or its index in a list that merges |
//! | `<id>/<version>/<param>["<group>","<name>"]` | the property's value, or null |
//!
//! An edit names the schema version it was made in, and is applied when the chain of migrations
//! passes that version. So migrating writes nothing, and old and new programs' edits merge.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value};

use crate::{Code, Error, Id, Record, Result, Schema, Schemas, ValueType, schema::properties};

const ID_LENGTH: usize = 36;
const MARK: &str = "mark";

/// The element that a key of either map is about.
pub(super) fn owner(key: &str) -> Option<Id> {
    let id = key.get(..ID_LENGTH)?;
    Id::parse(id).filter(|_| !id.bytes().any(|byte| byte.is_ascii_uppercase()))
}

/// The parameter that a key of `edits` is about, unless it is the mark's.
pub(super) fn param(key: &str) -> Option<&str> {
    let (_, path) = key.get(ID_LENGTH + 1..)?.split_once('/')?;
    path.split(['/', '+', '[']).next()
}

/// The kind that a first entry names, without reading the rest.
pub(super) fn kind(first_entry: &str) -> Option<&str> {
    let (kind, _) = first_entry.strip_prefix(r#"{"kind":""#)?.split_once('"')?;
    Some(kind)
}

pub(super) fn first_entry(record: &Record) -> Result<String> {
    serde_json::to_string(record).map_err(|cause| Error::invalid(cause.to_string()))
}

/// Puts a record together from its first entry and its edits, which come sorted by key.
pub(super) fn assemble<'a>(
    first: &str,
    edits: impl Iterator<Item = (&'a str, Value)>,
    schemas: &Schemas,
) -> Result<Record> {
    let record = serde_json::from_str(first).map_err(|cause| {
        Error::new(Code::BAD_FILE, format!("its entry cannot be read: {cause}"))
    })?;
    edited(record, edits, schemas)
}

/// A record with these edits, which come sorted by key.
pub(super) fn edited<'a>(
    mut record: Record,
    edits: impl Iterator<Item = (&'a str, Value)>,
    schemas: &Schemas,
) -> Result<Record> {
    let mut by_version: BTreeMap<u32, Vec<(&str, Value)>> = BTreeMap::new();
    for (key, value) in edits {
        let path = key.get(ID_LENGTH + 1..).unwrap_or_default();
        if path == MARK {
            record.mark = value.as_str().map(str::to_owned);
        } else if let Some((version, path)) = path.split_once('/')
            && let Ok(version) = version.parse()
        {
            by_version.entry(version).or_default().push((path, value));
        }
    }
    let schema = schemas.get(&record.kind);
    let upgrade = |record: &mut Record, to: u32| match schema {
        Some(schema) => schema.migrate(record, to.min(schema.version())),
        None => Ok(()),
    };
    for (version, edits) in by_version {
        upgrade(&mut record, version)?;
        record.version = record.version.max(version);
        // Members with an index are first taken out like those that are gone, and then put in by it.
        let indexed = edits.iter().filter_map(|(path, value)| {
            let (param, member) = path.split_at(path.find(['/', '+', '['])?);
            Some((value.as_u64()?, param, member.strip_prefix('+')?))
        });
        let indexed = BTreeSet::from_iter(indexed);
        for (path, value) in edits {
            apply_edit(&mut record, path, value);
        }
        for (index, param, member) in indexed {
            let list = record
                .params
                .entry(param.to_owned())
                .or_insert(Value::Array(Vec::new()));
            if let (Value::Array(members), Ok(member)) = (list, serde_json::from_str(member)) {
                members.insert(members.len().min(index as usize), member);
            }
        }
    }
    upgrade(&mut record, u32::MAX)?;
    Ok(record)
}

fn apply_edit(record: &mut Record, path: &str, value: Value) {
    let Some(at) = path.find(['/', '+', '[']) else {
        return record.set(path, value);
    };
    let (param, part) = (&path[..at], &path[at + 1..]);
    let whole = record.params.remove(param).unwrap_or_default();
    let whole = match path.as_bytes()[at] {
        b'/' => with_slot(whole, part, value),
        b'+' => with_member(whole, part, value == Value::Bool(true)),
        _ => Some(with_property(whole, &path[at..], value)),
    };
    record.set(param, whole.unwrap_or_default());
}

fn with_property(mut all: Value, names: &str, value: Value) -> Value {
    if let Ok([group, name]) = serde_json::from_str::<[String; 2]>(names) {
        properties::put(&mut all, &group, &name, value);
    }
    all
}

fn with_slot(slots: Value, slot: &str, value: Value) -> Option<Value> {
    let mut slots = match slots {
        Value::Object(slots) => slots,
        _ => Map::new(),
    };
    match value {
        Value::Null => slots.remove(slot),
        value => slots.insert(slot.to_owned(), value),
    };
    (!slots.is_empty()).then(|| slots.into())
}

fn with_member(set: Value, member: &str, present: bool) -> Option<Value> {
    let mut members = match set {
        Value::Array(members) => members,
        _ => Vec::new(),
    };
    let found = match present {
        true => members.binary_search_by(|other| other.to_string().as_str().cmp(member)),
        false => {
            let member = serde_json::from_str::<Value>(member).ok();
            (members.iter().position(|it| Some(it) == member.as_ref())).ok_or(0)
        }
    };
    match (found, present) {
        (Ok(at), false) => drop(members.remove(at)),
        (Err(at), true) => {
            members.splice(at..at, serde_json::from_str(member).ok());
        }
        _ => {}
    }
    (!members.is_empty()).then(|| members.into())
}

/// The edits, as keys and values, that turn `old` into `new`.
pub(super) fn edits(id: Id, old: &Record, new: &Record, schema: &Schema) -> Vec<(String, Value)> {
    let mut edits = Vec::new();
    if old.mark != new.mark {
        edits.push((format!("{id}/{MARK}"), new.mark.clone().into()));
    }
    let names: BTreeSet<&String> = old.params.keys().chain(new.params.keys()).collect();
    for name in names {
        let [old, value] = [old, new].map(|it| it.params.get(name).unwrap_or(&Value::Null));
        if old == value {
            continue;
        }
        let key = format!("{id}/{}/{name}", new.version);
        match schema.param(name).map(|param| &param.value_type) {
            Some(ValueType::Slots(..) | ValueType::Map(_)) => {
                let slots = [old, value].into_iter().filter_map(Value::as_object);
                let slots: BTreeSet<&String> = slots.flat_map(Map::keys).collect();
                let changed = slots.into_iter().filter(|&slot| old[slot] != value[slot]);
                edits.extend(changed.map(|slot| (format!("{key}/{slot}"), value[slot].clone())));
            }
            Some(ValueType::Set(_)) => {
                let [old, new] = [old, value].map(members);
                let changed = old.symmetric_difference(&new);
                edits.extend(changed.map(|it| (format!("{key}+{it}"), new.contains(it).into())));
            }
            Some(ValueType::Union(_)) => {
                let gone = &members(old) - &members(value);
                edits.extend(gone.iter().map(|it| (format!("{key}+{it}"), false.into())));
                let listed = value.as_array().into_iter().flatten().enumerate();
                let moved = listed.filter(|&(index, member)| old[index] != *member);
                edits.extend(moved.map(|(index, it)| (format!("{key}+{it}"), index.into())));
            }
            Some(ValueType::Properties) => {
                edits.extend(properties::changes(old, value).map(|(group, name, value)| {
                    let names = Value::from_iter([group, name]);
                    (format!("{key}{names}"), value.clone())
                }));
            }
            _ => edits.push((key, value.clone())),
        }
    }
    edits
}

fn members(set: &Value) -> BTreeSet<String> {
    set.as_array()
        .into_iter()
        .flatten()
        .map(Value::to_string)
        .collect()
}
