//! Values as people read them.

use std::collections::{BTreeMap, BTreeSet};

use bevy_ecs::entity::Entity;
use corbel_model::{Id, Record, Schema, Schemas, Stref, Value};

use crate::{Identity, ProjectRef};

/// A longer value is cut short, in characters. JSON has all of it.
const LONGEST: usize = 120;

/// What people call elements.
pub(super) type Labels = BTreeMap<Id, String>;

impl ProjectRef<'_> {
    /// Adds the labels of the elements that a record refers to.
    pub(super) fn label_references(self, record: &Record, labels: &mut Labels) {
        let mut ids = BTreeSet::new();
        record.params.values().for_each(|it| ids_in(it, &mut ids));
        for id in ids.into_iter().filter(|&id| self.contains(id)) {
            labels.entry(id).or_insert_with(|| self.label(id));
        }
    }
}

/// How a message would refer to an element that had this record.
pub(super) fn label(id: Id, record: &Record) -> String {
    let name = record.params.get(Schema::NAME).and_then(Value::as_str);
    let identity = Identity {
        project: Entity::PLACEHOLDER,
        id,
        kind: record.kind.clone().into(),
        mark: record.mark.as_deref().map(Into::into),
        name: name.map(Into::into),
    };
    identity.to_string()
}

/// A parameter's value, with only the size of any imported geometry in it.
pub(super) fn abridged(record: &Record, name: &str, schemas: &Schemas) -> Value {
    let mut value = record.params.get(name).cloned().unwrap_or_default();
    if let Some(param) = schemas.get(&record.kind).and_then(|it| it.param(name)) {
        param.value_type.abridge(&mut value);
    }
    value
}

/// Adds the ids that a value has anywhere in it.
pub(super) fn ids_in(value: &Value, found: &mut BTreeSet<Id>) {
    match value {
        Value::String(text) if let Some(reference) = Stref::parse(text) => {
            let note = |element: &mut String| {
                found.extend(Id::parse(element));
                Ok(())
            };
            reference.with_elements(note).ok();
        }
        Value::String(text) => found.extend(Id::parse(text)),
        Value::Array(items) => items.iter().for_each(|it| ids_in(it, found)),
        Value::Object(fields) => fields.values().for_each(|it| ids_in(it, found)),
        _ => {}
    }
}

/// `start = [0, 0], type = wall_type t200`
pub(super) fn list<'a>(
    values: impl Iterator<Item = (&'a str, &'a Value)>,
    labels: &Labels,
) -> String {
    let each = values.map(|(name, value)| format!("{name} = {}", words(value, labels)));
    Vec::from_iter(each).join(", ")
}

pub(super) fn words(value: &Value, labels: &Labels) -> String {
    let mut text = in_full(value, labels);
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.replace_range(end.., "…");
    }
    text
}

fn in_full(value: &Value, labels: &Labels) -> String {
    let named = |text: &str| labels.get(&Id::parse(text)?).cloned();
    match value {
        Value::Null => "unset".into(),
        Value::Number(number) if let Some(number) = number.as_f64() => (number + 0.0).to_string(),
        Value::String(text) if let Some(label) = named(text) => label,
        Value::String(text) if let Some(reference) = Stref::parse(text) => {
            let rename = |element: &mut String| {
                *element = named(element).unwrap_or_else(|| element.clone());
                Ok(())
            };
            let faces = reference.faces().iter();
            let faces = faces.filter_map(|face| Stref::change_elements(face, rename).ok());
            Vec::from_iter(faces).join(" & ")
        }
        Value::Array(items) => {
            let items = items.iter().take(LONGEST).map(|it| in_full(it, labels));
            format!("[{}]", Vec::from_iter(items).join(", "))
        }
        Value::Object(fields) => {
            let field = |(name, value)| format!("{name}: {}", in_full(value, labels));
            let fields = fields.iter().take(LONGEST).map(field);
            format!("{{{}}}", Vec::from_iter(fields).join(", "))
        }
        other => other.to_string(),
    }
}
