use std::{collections::BTreeMap, sync::Arc};

use super::{Replica, Table, layout};
use crate::{Id, Record, Result, Schemas};

/// All that a document holds of one element, to be changed without changing the document.
#[derive(Clone, Default)]
pub(super) struct Texts {
    pub entry: Option<Arc<str>>,
    edits: BTreeMap<Arc<str>, Arc<str>>,
}

impl Texts {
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

    pub(super) fn record(&self, schemas: &Schemas) -> Option<Result<Record>> {
        let edits = self.edits.iter();
        let edits = edits.filter_map(|(key, it)| Some((&**key, serde_json::from_str(it).ok()?)));
        Some(layout::assemble(self.entry.as_ref()?, edits, schemas))
    }
}
