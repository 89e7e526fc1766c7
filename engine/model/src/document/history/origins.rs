//! Where elements came from. How that is stored is part of the file format.
//!
//! An origin is written in the step that first stores its elements, and no step changes it, not even
//! an undo. An import has one for the whole file, which counts the writes that follow it.

use serde::Deserialize;
use serde_json::json;

use crate::{
    Document, Id, Result, Value,
    document::{Replica, Table, replica::Write},
};

const IMPORT: &str = "import/";

/// Where the elements that a step is the first to store come from, if nobody drew them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Origins {
    /// The name of the file that all of them are imported from.
    pub file: Option<String>,
    /// What to remember of single elements.
    pub notes: Vec<(Id, Value)>,
}

#[derive(Deserialize)]
struct Import {
    file: String,
    writes: u64,
}

impl Origins {
    /// Adds them to a step's writes.
    pub(in crate::document) fn add_to(&self, writes: &mut Vec<Write>, replica: &Replica) {
        let origin = |key: String, value: &Value| Write {
            table: Table::Origins,
            key: key.into(),
            text: Some(value.to_string().into()),
        };
        if let (Some(file), false) = (&self.file, writes.is_empty()) {
            let count = writes.iter().filter(|write| write.text.is_some()).count();
            let import = json!({"file": file, "writes": count});
            writes.insert(0, origin(format!("{IMPORT}{}", Id::random()), &import));
        }
        let notes = (self.notes.iter()).map(|(id, note)| origin(id.to_string(), note));
        writes.extend(notes.filter(|it| replica.get(Table::Origins, &it.key).is_none()));
    }
}

impl Document {
    /// The name of the file whose import first stored an element, if one did.
    #[doc(hidden)]
    pub fn imported_from(&self, element: Id) -> Result<Option<String>> {
        let log_index = self.log_index_of(&[element].into())?;
        let Some(first) = log_index.first_write(Table::Elements, &element.to_string()) else {
            return Ok(None);
        };
        let (first, mut imports) = (first.at.item, log_index.metadata(Table::Origins, IMPORT));
        Ok(imports.find_map(|(_, write, text)| {
            let import: Import = serde_json::from_str(text).ok()?;
            let distance = first.clock.checked_sub(write.at.item.clock)?;
            (first.client == write.at.item.client && u64::from(distance) <= import.writes)
                .then_some(import.file)
        }))
    }

    /// What was [noted](Origins::notes) of an element when it was first stored.
    #[doc(hidden)]
    pub fn origin_note(&self, element: Id) -> Result<Option<Value>> {
        let (log_index, key) = (self.log_index_of(&[].into())?, element.to_string());
        let note = log_index.metadata(Table::Origins, &key).next();
        Ok(note.and_then(|(_, _, text)| serde_json::from_str(text).ok()))
    }
}
