//! Changes to deleted elements, where a step has no [note](super::lineage) to say what it had seen.
//!
//! A change that follows its element's deletion, in the log or by the clock, cannot have been seen
//! by whoever deleted it. One that precedes it by both may have been, and is not listed.

use std::collections::BTreeMap;

use super::{
    Document, LogIndex,
    fork::{Loss, Patch},
    layout,
    log_index::{Address, LoggedWrite},
};
use crate::{Entry, Id, Result, Schemas};

/// An edit that a deletion swallowed.
struct Swallowed {
    element: Id,
    entry: Address,
    /// The first write of the edit's key, which alone has its name.
    root: Address,
    edit: Address,
}

impl LogIndex {
    fn swallowed(&self, edit: &LoggedWrite, after: i64) -> Option<Swallowed> {
        let element = self.owner(edit).filter(|_| edit.ended.is_none())?;
        let key = self.entry_of(element).filter(|&key| key != edit.key)?;
        let entry = &self.writes[self.keys[key].latest];
        let steps = [edit.at.step, entry.ended?];
        let [edited, deleted] = steps.map(|step| (step, self.headings[step as usize - 1].time));
        let is_unseen = edited.0 > deleted.0 || edited.1 > deleted.1;
        let lacks_note = steps.iter().any(|step| self.unplaced.contains(step));
        (is_unseen && lacks_note && edited.0.max(deleted.0) > after).then_some(Swallowed {
            element,
            entry: entry.at,
            root: self.writes[self.writes_of(edit.key).last()?].at,
            edit: edit.at,
        })
    }
}

impl Document {
    /// The losses that have come about through the steps after `after`.
    pub(super) fn swallowed_without_note(
        &self,
        after: i64,
        schemas: &Schemas,
    ) -> Result<Vec<Loss>> {
        let log_index = self.log_index()?;
        let touched = log_index.touched_without_note(after);
        let recent = log_index.writes_in(after + 1).start;
        let earlier = touched.iter().flat_map(|&id| log_index.writes_to(id));
        let writes = (earlier.filter(|&it| it < recent)).chain(recent..log_index.writes.len());
        let found = Vec::from_iter(
            writes.filter_map(|it| log_index.swallowed(&log_index.writes[it], after)),
        );
        drop(log_index);

        let addresses = found.iter().flat_map(|it| [it.entry, it.root, it.edit]);
        let (items, replica) = (self.look_up(addresses.collect())?, self.replica()?);
        let mut changes: BTreeMap<_, Vec<&str>> = BTreeMap::new();
        for it in &found {
            if let [Some(entry), Some(root), Some(edit)] =
                [it.entry, it.root, it.edit].map(|address| items.get(&address))
                && let (Some(entry), Some((_, key))) = (&entry.text, &root.key)
            {
                let keys = changes
                    .entry((it.element, &edit.author, entry))
                    .or_default();
                keys.push(key);
            }
        }
        let loss = |((element, author, entry), keys): ((Id, &String, &String), Vec<&str>)| {
            let edits = Vec::from_iter(replica.parsed_edits(element));
            let record = layout::assemble(entry, edits.iter().cloned(), schemas).ok()?;
            Some(Loss {
                element,
                author: author.clone(),
                patch: Patch::of(edits).only(|key| keys.contains(&key)),
                along: Default::default(),
                needs: vec![Entry::new(element, record)],
            })
        };
        Ok(changes.into_iter().filter_map(loss).collect())
    }
}
