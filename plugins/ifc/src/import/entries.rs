//! The elements that an import makes.

use std::collections::BTreeMap;

use corbel_model::{Entry, Id, Record, Value};

/// What an element costs of a file's allowance, where the file may use its record many times.
pub(super) const STEPS_PER_ELEMENT: usize = 200;

/// An element with these parameters, of which the null ones are left out.
pub(super) fn entry(id: Id, kind: &str, params: Value) -> Entry {
    let mut record = Record::new(kind, 1);
    if let Value::Object(params) = params {
        (params.into_iter()).for_each(|(name, value)| record.set(name, value));
    }
    Entry::new(id, record)
}

/// The ids that are anywhere in some values.
pub(super) fn ids_in<'a>(values: impl Iterator<Item = &'a Value>) -> Vec<Id> {
    let (mut open, mut found) = (Vec::from_iter(values), Vec::new());
    while let Some(value) = open.pop() {
        match value {
            Value::String(text) => found.extend(Id::parse(text)),
            Value::Array(items) => open.extend(items),
            Value::Object(fields) => open.extend(fields.values()),
            _ => {}
        }
    }
    found
}

/// The fields of two objects. Those of the second prevail.
pub(super) fn with_fields(mut first: Value, second: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (first.as_object_mut(), second) {
        fields.extend(more);
    }
    first
}

/// Elements by id.
#[derive(Default)]
pub(super) struct Entries(BTreeMap<Id, Entry>);

impl Entries {
    /// Adds an element, unless there is one with its id.
    pub(super) fn add(&mut self, entry: Entry) {
        if let Some(id) = entry.id {
            self.0.entry(id).or_insert(entry);
        }
    }

    pub(super) fn into_vec(self) -> Vec<Entry> {
        self.0.into_values().collect()
    }
}
