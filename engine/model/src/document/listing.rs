//! What the listing holds of each element, and keeping it as current as the log.

use std::{iter, sync::Arc};

use super::{ChangeSet, Document, Replica, Table, layout};
use crate::{Code, Error, Id, Record, Result, Schemas};

/// The elements that others' steps have changed since a step, of which the listing may not know.
pub(super) struct Unlisted {
    since: i64,
    pub changes: ChangeSet,
}

impl Unlisted {
    pub(super) fn since(step: i64) -> Self {
        Self {
            since: step,
            changes: ChangeSet::new(),
        }
    }
}

impl Document {
    /// Brings the listing up to the last step. It costs what changed, unless it must start anew.
    pub(super) fn update_listing(&mut self) -> Result<()> {
        let last = (self.uncommitted.as_ref()).map_or(self.committed, |it| it.last_step);
        // A file that opens from its listing does not look for forks.
        if !self.is_combined() || !self.store.needs_listing()? {
            return Ok(());
        }
        let is_trusted = self.contents.trust_listing();
        let listed = self.store.listed_step().filter(|_| is_trusted);
        let replica = self.replica()?;
        let ids = match listed {
            Some(step) if step == last => return Ok(()),
            Some(step) if (self.unlisted.since..last).contains(&step) => {
                let own = self.uncommitted.iter().flat_map(|it| &it.changes);
                Vec::from_iter(own.chain(&self.unlisted.changes).copied())
            }
            _ => {
                self.store.clear_listing()?;
                replica.ids()
            }
        };
        let rows = ids.into_iter().map(|id| (id, row(replica, id)));
        self.store.update_listing(rows, last)
    }
}

pub(super) fn row(replica: &Replica, id: Id) -> Option<Vec<u8>> {
    let first = replica.get(Table::Elements, &id.to_string())?;
    let edits = (replica.edits_of(id)).flat_map(|(key, text)| [Arc::clone(key), text]);
    let mut row = Vec::with_capacity(size_of::<u32>() + first.len());
    for text in iter::once(first).chain(edits) {
        row.extend((text.len() as u32).to_le_bytes());
        row.extend(text.as_bytes());
    }
    Some(row)
}

pub(super) fn record(mut row: &[u8], schemas: &Schemas) -> Result<Record> {
    let mut next = || {
        let (length, rest) = row.split_first_chunk()?;
        let (text, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        row = rest;
        str::from_utf8(text).ok()
    };
    let first = next().ok_or_else(|| Error::new(Code::BAD_FILE, "its entry cannot be read"))?;
    let edits = iter::from_fn(|| next().zip(next()))
        .filter_map(|(key, text)| Some((key, serde_json::from_str(text).ok()?)));
    layout::assemble(first, edits, schemas)
}
