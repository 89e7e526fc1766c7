use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Id, Record, Schemas, document::layout};

/// Changes to one element, by the keys under which the document keeps them. A key stands for the
/// least thing that merges alone: a parameter, a material slot, a cut or a custom property.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Patch(BTreeMap<String, Value>);

impl Patch {
    /// What turns one record of an element into another of the same kind.
    pub fn between(element: Id, old: &Record, new: &Record, schemas: &Schemas) -> Self {
        let edits = (schemas.of(new)).map(|schema| layout::edits(element, old, new, schema));
        Self(edits.into_iter().flatten().collect())
    }

    pub(in crate::document) fn of(edits: Vec<(&str, Value)>) -> Self {
        let edits = edits.into_iter();
        Self(edits.map(|(key, value)| (key.to_owned(), value)).collect())
    }

    /// The name of the parameter that a key is part of, or `None` for the mark.
    pub fn param(key: &str) -> Option<&str> {
        layout::param(key)
    }

    /// Its keys.
    pub fn keys(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    /// The parameters that it changes.
    pub fn params(&self) -> BTreeSet<&str> {
        self.keys().filter_map(|key| Self::param(key)).collect()
    }

    /// What it gives a key, if it changes that.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key)
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The part of it whose keys pass a test.
    #[must_use]
    pub fn only(mut self, is_kept: impl Fn(&str) -> bool) -> Self {
        self.0.retain(|key, _| is_kept(key));
        self
    }

    /// Adds a later patch's changes to it.
    pub fn extend(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// A record with these changes, or as it is if they cannot be made.
    pub fn applied_to(&self, record: &Record, schemas: &Schemas) -> Record {
        let edits = self.0.iter().map(|(key, value)| (&**key, value.clone()));
        layout::edited(record.clone(), edits, schemas).unwrap_or_else(|_| record.clone())
    }
}
