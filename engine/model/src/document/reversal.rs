//! What it takes to undo a step. This is part of the file format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::replica::{Replica, Table, Write};
use crate::{Error, Result, Value};

/// The key of the entry that holds a [`OriginalIntent`]. No step writes it, so it is never put back.
const MEANING: &str = "meaning";

/// The command at the root of a reversal, if that moved anything.
#[derive(Serialize, Deserialize)]
pub(super) struct OriginalIntent {
    pub intent: Value,
    /// Whether the step to reverse took the command back.
    pub is_undone: bool,
}

impl OriginalIntent {
    pub(super) fn of(intent: &Value) -> Option<Self> {
        intent.get("moves").map(|_| Self {
            intent: intent.clone(),
            is_undone: false,
        })
    }
}

/// A stored reversal, as it applies now.
pub(super) struct Reversal {
    /// A key that someone else has changed since is theirs, and is not among these.
    pub writes: Vec<Write>,
    /// Whether there is such a key.
    pub is_partial: bool,
    pub meaning: Option<OriginalIntent>,
}

/// For each key that a step wrote: the text it had before, and a hash of the text the step left.
#[derive(Serialize, Deserialize)]
struct Restore(Table, Arc<str>, Option<Arc<str>>, Option<u64>);

fn fingerprint(text: Option<&str>) -> Option<u64> {
    text.map(|text| xxh3_64(text.as_bytes()))
}

/// The reversal of `writes`, which have yet to be made. Origins are never taken back.
pub(super) fn record(
    replica: &Replica,
    writes: &[Write],
    meaning: Option<OriginalIntent>,
) -> Result<String> {
    let restore = |Write { table, key, text }: &Write| {
        let before = replica.get(*table, key);
        Restore(*table, key.clone(), before, fingerprint(text.as_deref()))
    };
    let reversible = writes.iter().filter(|it| it.table != Table::Origins);
    let meaning = meaning.and_then(|it| serde_json::to_string(&it).ok());
    let meaning =
        meaning.map(|it| Restore(Table::Origins, MEANING.into(), Some(it.into()), Some(0)));
    let restores: Vec<Restore> = reversible.map(restore).chain(meaning).collect();
    let mut json = serde_json::to_string(&restores).map_err(|it| Error::invalid(it.to_string()))?;
    json.insert_str(0, &checksum(&json));
    Ok(json)
}

fn checksum(json: &str) -> String {
    format!("{:016x}", xxh3_64(json.as_bytes()))
}

/// It gives nothing for a damaged reversal. The checksum before the JSON is optional.
pub(super) fn read(replica: &Replica, reversal: &str) -> Option<Reversal> {
    let (sum, json) = reversal.split_at(reversal.find('[')?);
    if !sum.is_empty() && sum != checksum(json) {
        return None;
    }
    let mut restores: Vec<Restore> = serde_json::from_str(json).ok()?;
    let meaning = restores.pop_if(|it| (it.0, &*it.1) == (Table::Origins, MEANING));
    let write = |Restore(table, key, text, left)| {
        let untouched = fingerprint(replica.get(table, &key).as_deref()) == left;
        untouched.then_some(Write { table, key, text })
    };
    let (count, writes) = (
        restores.len(),
        Vec::from_iter(restores.into_iter().filter_map(write)),
    );
    Some(Reversal {
        is_partial: writes.len() < count,
        writes,
        meaning: meaning.and_then(|it| serde_json::from_str(&it.2?).ok()),
    })
}
