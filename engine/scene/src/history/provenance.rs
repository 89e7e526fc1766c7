//! How elements came to be. It is read from the step that first stored each, and steps never change.

use std::ops::Range;

use corbel_model::{Id, Origins, Result, Revision, Schema, Value};
use serde::{Deserialize, Serialize};

use crate::ProjectRef;

/// How an element came to be. No edit, undo, rollback or later import changes it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Provenance {
    /// The step in which it first was.
    pub step: i64,
    /// What made it.
    #[serde(flatten)]
    pub origin: Origin,
}

/// What made an element.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "origin", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Origin {
    /// A person or program gave its parameters, or copied another.
    Drawn,
    /// A generator worked it out.
    Generated {
        /// That generator.
        generator: Id,
    },
    /// It was read from a file.
    Imported {
        /// The file's name, if that was recorded.
        file: Option<String>,
        /// The `global_id` and `class` that it had there.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        source: Option<Value>,
    },
}

/// Where the new elements of a command come from, if they are not drawn.
#[derive(Default)]
pub(crate) struct Arrivals {
    /// Each file, with the place of its elements among those that the command created.
    pub imports: Vec<(String, Range<usize>)>,
    pub others: Vec<(Id, Origin)>,
}

impl Arrivals {
    pub(crate) fn into_origins(mut self, created: &[Id]) -> Origins {
        let mut origins = Origins::default();
        for (file, range) in self.imports {
            if range.len() == created.len() {
                origins.file = Some(file);
            } else {
                let (file, source) = (Some(file), None);
                let origin = Origin::Imported { file, source };
                (self.others).extend(created[range].iter().map(|&id| (id, origin.clone())));
            }
        }
        let note = |(id, origin)| Some((id, serde_json::to_value(origin).ok()?));
        origins.notes = self.others.into_iter().filter_map(note).collect();
        origins
    }
}

impl ProjectRef<'_> {
    /// The provenance of a stored element, from its first revision.
    pub(super) fn provenance_from(self, first: &Revision) -> Result<Provenance> {
        let (document, id) = (self.document(), first.element);
        let noted = (document.origin_note(id)?).and_then(|it| serde_json::from_value(it).ok());
        let record = first.record.as_ref();
        let source = record.and_then(|it| it.params.get(Schema::SOURCE).cloned());
        let origin = match noted {
            Some(Origin::Imported { file, .. }) => Origin::Imported { file, source },
            Some(other) => other,
            None => match (document.imported_from(id)?, source) {
                (None, None) => Origin::Drawn,
                (file, source) => Origin::Imported { file, source },
            },
        };
        let step = first.step;
        Ok(Provenance { step, origin })
    }
}
