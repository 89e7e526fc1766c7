use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{Replica, Table, layout, replica::Write};
use crate::{Id, Record, Result, Schemas};

/// All that a document holds of one element, to be changed without changing the document.
#[derive(Clone, Default)]
pub(super) struct ElementTexts {
    pub entry: Option<Arc<str>>,
    edits: BTreeMap<Arc<str>, Arc<str>>,
}

impl ElementTexts {
    pub(super) fn of(replica: &Replica, element: Id) -> Self {
        let edits = replica.edits_of(element);
        Self {
            entry: replica.get(Table::Elements, &element.to_string()),
            edits: edits.map(|(key, text)| (key.clone(), text)).collect(),
        }
    }

    /// Gives one of the element's keys a text, or removes it.
    pub(super) fn put(&mut self, table: Table, key: &Arc<str>, text: Option<Arc<str>>) {
        match (table, text) {
            (Table::Elements, text) => self.entry = text,
            (_, Some(text)) => _ = self.edits.insert(key.clone(), text),
            (_, None) => _ = self.edits.remove(key),
        }
    }

    /// The writes that make it like another. Keys that are the same are left alone, so that they do
    /// not contest what others change meanwhile.
    pub(super) fn writes_towards(&self, element: Id, other: &Self) -> Vec<Write> {
        let entry = (self.entry != other.entry).then(|| Write {
            table: Table::Elements,
            key: element.to_string().into(),
            text: other.entry.clone(),
        });
        // As in deleting, the edits of an element that goes stay.
        let keys = self.edits.keys().chain(other.edits.keys());
        let keys = BTreeSet::from_iter(keys.filter(|_| other.entry.is_some())).into_iter();
        let changed = keys.filter(|&key| self.edits.get(key) != other.edits.get(key));
        let edits = changed.map(|key| Write {
            table: Table::Edits,
            key: key.clone(),
            text: other.edits.get(key).cloned(),
        });
        entry.into_iter().chain(edits).collect()
    }

    pub(super) fn record(&self, schemas: &Schemas) -> Option<Result<Record>> {
        let edits = self.edits.iter();
        let edits = edits.filter_map(|(key, it)| Some((&**key, serde_json::from_str(it).ok()?)));
        Some(layout::assemble(self.entry.as_ref()?, edits, schemas))
    }
}
