//! The step that combines a document's heads, while it waits to be stored.
//!
//! Every copy that has the same steps works out the same joint, and shows it at once. It is stored
//! only just before that copy's next step. If it were stored at once, each joint would be one more
//! edit for the other copies to combine, and a busy room might never come to rest.

use std::collections::BTreeMap;

use super::{Combining, Loss, Outcome};
use crate::{
    ChangeSet, Document, Id, Result, Schemas, Value,
    document::{replica::Write, texts::ElementTexts},
    replication::MOST_ITEMS,
};

const SUMMARY: &str = "Combine edits that were made apart";

/// What turns the plain merge of a document's heads into the combined one.
#[derive(Default)]
pub(in crate::document) struct Joint {
    /// The file's edition and last step, as of which it holds.
    as_of: (u64, i64),
    /// The elements that it changes, as they are with it.
    pub elements: BTreeMap<Id, ElementTexts>,
    writes: Vec<Write>,
    pub outcome: Outcome,
    /// For each of its losses, the document's last step when that was first found.
    found_at: Vec<i64>,
}

impl Joint {
    fn is_needed(&self) -> bool {
        !self.writes.is_empty() || self.outcome != Outcome::default()
    }

    /// Each of its losses, with the step through which it came about.
    pub(in crate::document) fn losses(&self) -> impl Iterator<Item = (i64, &Loss)> {
        self.found_at.iter().copied().zip(&self.outcome.losses)
    }
}

impl Document {
    /// The joint that waits, unless steps have come since it was worked out.
    pub(in crate::document) fn joint(&self) -> Option<&Joint> {
        (self.joint.as_ref()).filter(|it| it.as_of == (self.edition, self.committed))
    }

    /// Whether the log alone tells what the elements are.
    pub(in crate::document) fn is_combined(&self) -> bool {
        self.start_combining().is_none() && !self.joint().is_some_and(Joint::is_needed)
    }

    /// The elements that a joint was changing until more steps came. It tells of them once.
    #[doc(hidden)]
    pub fn drop_stale_joint(&mut self) -> ChangeSet {
        let is_stale = self.joint().is_none();
        let stale = self.joint.as_mut().filter(|_| is_stale);
        let elements = stale.map(|joint| std::mem::take(&mut joint.elements));
        elements.unwrap_or_default().into_keys().collect()
    }

    /// Shows what the heads come to, and returns the elements that this changes.
    #[doc(hidden)]
    pub fn finish_combining(&mut self, all: Combining, schemas: &Schemas) -> Result<ChangeSet> {
        let earlier = self.joint.take().unwrap_or_default();
        let found_at = |loss| {
            let known = earlier.losses().find(|(_, other)| *other == loss);
            known.map_or(self.committed, |(step, _)| step)
        };
        let (elements, writes) = all.correct(self.replica()?, schemas)?;
        let joint = Joint {
            as_of: (self.edition, self.committed),
            found_at: all.outcome.losses.iter().map(found_at).collect(),
            outcome: all.outcome,
            elements,
            writes,
        };
        let changes = joint.elements.keys().copied().collect();
        self.joint = Some(joint);
        Ok(changes)
    }

    /// Makes the joint that waits the next step, if there is one. Nobody can undo it.
    #[doc(hidden)]
    pub fn store_joint(&mut self) -> Result<()> {
        let is_due = self.joint().is_some();
        let Some(joint) = self.joint.take_if(|_| is_due).filter(Joint::is_needed) else {
            return Ok(());
        };
        let changes = ChangeSet::from_iter(joint.elements.into_keys());
        (self.uncommitted.get_or_insert_default().changes).extend(&changes);
        // One that is too large for a step is stored as several.
        let mut parts = joint.writes.chunks(MOST_ITEMS - 1);
        let last = parts.next_back().unwrap_or_default();
        for part in parts {
            self.step(SUMMARY, part, Value::Null, Some(Outcome::default()))?;
        }
        (self.step(SUMMARY, last, Value::Null, Some(joint.outcome))).map(drop)
    }
}
