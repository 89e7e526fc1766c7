//! An element's id is its GlobalId, so that a revised file finds the same elements.

use corbel_model::{Id, Value};
use rustc_hash::FxHashMap;
use serde_json::json;
use xxhash_rust::xxh3::xxh3_128;

use super::{file::Entity, properties::Properties};
use crate::guid;

/// The bits of a UUID that give its version.
const VERSION: u128 = 0xf << 76;
/// The version for UUIDs that a program makes in a way of its own.
const DERIVED: u128 = 8 << 76;

/// The id of what has no GlobalId of its own. The same words give the same id in every import.
pub(super) fn derived_id(words: impl std::fmt::Display) -> Id {
    Id::from_u128(xxh3_128(words.to_string().as_bytes()) & !VERSION | DERIVED)
}

pub(super) fn is_derived(id: Id) -> bool {
    id.as_u128() & VERSION == DERIVED
}

/// Hands out ids. Each object gets its own, even where a file repeats a GlobalId.
#[derive(Default)]
pub(super) struct Ids {
    uses: FxHashMap<Id, usize>,
    /// How many objects had the GlobalId of another.
    pub repeats: usize,
}

impl Ids {
    /// A new id for an object, and the parameters that tell what it is and was.
    pub(super) fn identify(&mut self, object: Entity<'_>, properties: Properties) -> (Id, Value) {
        let written = object.global_id();
        let wanted = guid::expand(&written).unwrap_or_else(|| derived_id(&written));
        let (id, global_id) = match self.repeat(wanted, &written) {
            Some(id) => (id, guid::compress(id)),
            None => (wanted, written),
        };
        self.repeats += usize::from(id != wanted);
        let source = json!({"global_id": global_id, "class": object.class.name()});
        let mut params = json!({"name": object.name(), "source": source});
        params["properties"] = properties.into();
        (id, params)
    }

    /// A new id for what has no GlobalId of its own, and is known by these words.
    pub(super) fn derive(&mut self, words: &str) -> Id {
        let wanted = derived_id(words);
        self.repeat(wanted, words).unwrap_or(wanted)
    }

    /// Another id, if this one has been handed out already.
    fn repeat(&mut self, id: Id, words: &str) -> Option<Id> {
        let uses = self.uses.entry(id).or_default();
        *uses += 1;
        (*uses > 1).then(|| derived_id(format_args!("{words} {uses}")))
    }
}
