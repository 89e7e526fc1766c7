//! How Corbel's own elements travel in an IFC file, and come back.
//!
//! Every object has a property set that holds its element's record and a [seal](digest::Seal) of
//! what the file says of it. The record is believed only while the seal is whole, so whatever
//! another program has changed is read by its geometry. The project's set holds the other elements.
//! All this is a file format: what earlier versions wrote must stay readable.

pub(crate) mod digest;

use std::iter;

use corbel_model::{Entry, Id, Record, Schema, Value};
use corbel_scene::{Body, Diagnostics, ProjectRef};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::standard_sets::{QUANTITIES, read_back};

/// The name of the property set.
pub(crate) const SET: &str = "Corbel";
/// Its property that holds a [`Native`].
pub(crate) const ELEMENT: &str = "Element";
/// Its property that holds the seal.
pub(crate) const SEAL: &str = "Seal";
/// Its property that holds a list of [`Native`]s, for the elements that are no objects.
pub(crate) const OTHERS: &str = "Others";
/// The description of a property that was worked out for the file, and is not the user's.
pub(crate) const DERIVED: &str = "Derived by Corbel";
/// The group of custom properties that are written as attributes.
pub(crate) const ATTRIBUTES: &str = "IFC";
/// An element with text in this parameter has that as its `Name`, and its name as its `LongName`.
pub(crate) const NUMBER: &str = "number";
/// The kind of a place that IFC needs and the project did not have.
pub(crate) const MADE_UP: &str = "";

/// An element as a file carries it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Native {
    pub element: Entry,
    /// That of its body.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
    /// The elements that it does not refer to, but without which it would have another shape.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<Id>,
    /// The elements that it refers to, and that were missing already.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lacks: Vec<Id>,
    /// For one that is no object: the digests of the entities that show it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shown: Vec<u64>,
    /// For one that is no object: whether it is there for others' sake, and goes if they all do.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub held: bool,
    /// For one that a generator makes, and so needs no importing while it is as it was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generated: Option<Generated>,
    /// For a feature: the [`labels`] that it was written with, as the element that it stands for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub labels: Option<[Option<String>; 4]>,
}

/// An element's generator, and a digest of the record that this gave it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Generated {
    pub by: Id,
    digest: u64,
}

impl Generated {
    fn new(by: Id, record: &Record) -> Self {
        let digest = xxh3_64(&serde_json::to_vec(record).unwrap_or_default());
        Self { by, digest }
    }

    pub(crate) fn is(self, record: &Record) -> bool {
        Self::new(self.by, record).digest == self.digest
    }
}

impl Native {
    pub(crate) fn new(project: ProjectRef<'_>, id: Id, record: Record) -> Self {
        let mut lacks = Vec::new();
        if project.get::<Diagnostics>(id).is_some()
            && let Ok(schema) = project.schemas().of(&record)
        {
            let note = &mut |_: &_, target: &mut String| {
                lacks.extend(Id::parse(target).filter(|&it| !project.contains(it)));
                Ok(())
            };
            schema.conform(&mut record.params.clone(), note).ok();
        }
        Self {
            element: Entry::new(id, record),
            volume: (project.get::<Body>(id)).map(|it| (it.volume() * 1e6).round() / 1e6),
            needs: Vec::new(),
            lacks,
            shown: Vec::new(),
            held: false,
            labels: None,
            generated: (project.generator_of(id))
                .and_then(|by| Some(Generated::new(by, &project.record(id).ok()?))),
        }
    }

    /// Leaves out the properties that the object has as such, unless their standard sets have them
    /// in another form, such as a number as text.
    pub(crate) fn of_object(
        project: ProjectRef<'_>,
        id: Id,
        record: &Record,
        needs: Vec<Id>,
    ) -> Self {
        let mut record = record.clone();
        if let Some(Value::Object(mut groups)) = record.params.remove(Schema::PROPERTIES) {
            groups.retain(|group, members| match members.as_object_mut() {
                Some(members) if is_plain_group(group) => {
                    members.retain(|name, value| read_back(group, name, value) != *value);
                    !members.is_empty()
                }
                _ => !is_plain_group(group),
            });
            record.set(
                Schema::PROPERTIES,
                (!groups.is_empty()).then_some(groups).into(),
            );
        }
        Self {
            needs,
            ..Self::new(project, id, record)
        }
    }

    pub(crate) fn text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub(crate) fn text_of_all(all: impl Iterator<Item = Self>) -> String {
        serde_json::to_string(&Vec::from_iter(all)).unwrap_or_default()
    }
}

/// What a type's second and further objects carry in place of a [`Native`]. Each has a seal, so
/// that a change to it is noticed.
pub(crate) fn variant_text(of: Id) -> String {
    serde_json::json!({"variant_of": of}).to_string()
}

/// Whether a group of custom properties is written as a property set, and read back from that.
pub(crate) fn is_plain_group(group: &str) -> bool {
    group != SET && group != ATTRIBUTES && !group.starts_with(QUANTITIES)
}

/// What IFC calls an element: its name, its mark, or else its kind.
pub(crate) fn name_of(record: &Record) -> String {
    let name = record.params.get(Schema::NAME).and_then(Value::as_str);
    name.or(record.mark.as_deref())
        .map(str::to_owned)
        .unwrap_or_else(|| {
            let mut title = record.kind.replace('_', " ");
            title.get_mut(..1).map(str::make_ascii_uppercase);
            title
        })
}

/// The attributes that only label an object, and so can change without breaking its seal.
pub(crate) fn labels(record: &Record) -> [(&'static str, Option<String>); 4] {
    let custom = |name: &str| {
        let value = record.params.get(Schema::PROPERTIES)?[ATTRIBUTES].get(name)?;
        Some(
            value
                .as_str()
                .map_or_else(|| value.to_string(), str::to_owned),
        )
    };
    let text = |param| Some(record.params.get(param)?.as_str()?.to_owned());
    let (name, long_name) = match text(NUMBER) {
        Some(number) => (number, text(Schema::NAME)),
        None => (name_of(record), custom("LongName")),
    };
    [
        ("Name", Some(name)),
        ("Description", custom("Description")),
        ("LongName", long_name),
        ("Tag", custom("Tag").or_else(|| record.mark.clone())),
    ]
}

/// Text in pieces that stay within the 32,769 bytes of ISO 10303-21, however they are escaped.
pub(crate) fn chunks(mut text: &str) -> impl Iterator<Item = &str> {
    const MOST_BYTES: usize = 3000;
    iter::from_fn(move || {
        let (chunk, rest) = text.split_at(text.floor_char_boundary(MOST_BYTES));
        text = rest;
        (!chunk.is_empty()).then_some(chunk)
    })
}
