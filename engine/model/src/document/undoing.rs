//! Each author's undo and redo stacks.

use super::{
    ChangeSet, Document, Table, layout,
    replica::Write,
    reversal::{self, OriginalIntent, Reversal},
};
use crate::{
    Code, Error, Id, Record, Result, Schemas, Value, replication::MOST_ITEMS, store::Stack,
};

/// An undo or redo that has been taken off its stack, and is yet to be made.
pub struct Undoing {
    verb: &'static str,
    /// Where its own reversal goes.
    to: Stack,
    label: String,
    reversal: Reversal,
}

impl Undoing {
    /// The intent of the command at the root of it, if others have changed some of the values that
    /// it would put back. The flag is true if it takes that command back, and false if it does it again.
    pub fn disturbed_intent(&self) -> Option<(&Value, bool)> {
        let meaning = self.reversal.meaning.as_ref();
        let meaning = meaning.filter(|_| self.reversal.is_partial)?;
        Some((&meaning.intent, !meaning.is_undone))
    }

    /// Whether it would make or delete an element.
    pub fn creates_or_removes(&self) -> bool {
        (self.reversal.writes.iter()).any(|write| write.table == Table::Elements)
    }

    /// The elements of which it would put back any value.
    pub fn elements(&self) -> ChangeSet {
        let keys = self.reversal.writes.iter().map(|write| &*write.key);
        keys.filter_map(layout::owner).collect()
    }
}

impl Document {
    /// Takes back this author's latest step, as a new step.
    #[doc(hidden)]
    pub fn undo(&mut self) -> Result<ChangeSet> {
        self.start_undo().and_then(|undo| self.put_back(undo))
    }

    /// The first half of [`undo`](Self::undo).
    #[doc(hidden)]
    pub fn start_undo(&mut self) -> Result<Undoing> {
        self.pop("Undo", Stack::Undo, Stack::Redo)
    }

    /// Like [`start_undo`](Self::start_undo), but takes back the latest undo.
    #[doc(hidden)]
    pub fn start_redo(&mut self) -> Result<Undoing> {
        self.pop("Redo", Stack::Redo, Stack::Undo)
    }

    /// Ends an undo or redo by putting back each value that nobody has changed since.
    #[doc(hidden)]
    pub fn put_back(&mut self, mut undoing: Undoing) -> Result<ChangeSet> {
        let writes = std::mem::take(&mut undoing.reversal.writes);
        self.finish(undoing, &writes, Value::Null)
    }

    /// Ends an undo or redo with the records that the engine has worked out in place of those values.
    #[doc(hidden)]
    pub fn write_back<'a>(
        &mut self,
        (undoing, intent): (Undoing, Value),
        records: impl IntoIterator<Item = (Id, Option<&'a Record>)>,
        schemas: &Schemas,
    ) -> Result<ChangeSet> {
        let writes = self.plan_all(records, schemas)?;
        self.finish(undoing, &writes, intent)
    }

    /// The summaries of the steps that undo and redo would reverse.
    #[doc(hidden)]
    pub fn next_undo_and_redo(&self) -> Result<[Option<String>; 2]> {
        let next = |stack| self.store.peek(stack, &self.author);
        Ok([next(Stack::Undo)?, next(Stack::Redo)?])
    }

    /// Makes this author's steps so far the starting point, which undo cannot go behind.
    #[doc(hidden)]
    pub fn forget_undo(&mut self) -> Result<()> {
        self.store.follow_file()?;
        self.store.clear(Stack::Undo, &self.author)?;
        self.store.clear(Stack::Redo, &self.author)
    }

    fn pop(&mut self, verb: &'static str, from: Stack, to: Stack) -> Result<Undoing> {
        let Some((label, stored)) = self.store.pop(from, &self.author)? else {
            let message = format!("there is nothing to {}", verb.to_lowercase());
            return Err(Error::new(Code::NO_STEP, message));
        };
        self.store_joint()?;
        let reversal = reversal::read(self.replica()?, &stored)
            .ok_or_else(|| self.store.damaged(format_args!("in what {verb} needs")))?;
        Ok(Undoing {
            verb,
            to,
            label,
            reversal,
        })
    }

    fn finish(&mut self, undoing: Undoing, writes: &[Write], intent: Value) -> Result<ChangeSet> {
        let (verb, label) = (undoing.verb, &undoing.label);
        let meaning = undoing.reversal.meaning.map(|it| OriginalIntent {
            is_undone: !it.is_undone,
            ..it
        });
        self.keep_reversal(writes, meaning, undoing.to, label)?;
        self.step(&format!("{verb}: {label}"), writes, intent, None)
    }

    /// Puts on a stack the reversal of writes that are about to be made.
    pub(super) fn keep_reversal(
        &self,
        writes: &[Write],
        meaning: Option<OriginalIntent>,
        stack: Stack,
        label: &str,
    ) -> Result<()> {
        // With the step's note as one more, the log could not be read again.
        if writes.len() >= MOST_ITEMS {
            let message = format!("a step must write fewer than {MOST_ITEMS} values; split it");
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let reversal = reversal::record(self.replica()?, writes, meaning)?;
        self.store.push(stack, &self.author, label, &reversal)
    }
}
