//! Keeping a document true to a file that may be replaced while it is open.

use std::sync::Mutex;

use super::{ChangeSet, Contents, Document, Unlisted, fresh_client};
use crate::Result;

impl Document {
    /// What the user should be told if the file was replaced by another copy of the project, which
    /// [`catch_up`](Self::catch_up) and each change notice and merge with. It is given once, and the
    /// steps may have other numbers from then on.
    pub fn take_notice(&self) -> Option<String> {
        self.store.take_notice()
    }

    /// Keeps no private copy of the steps, for a program that is about to end. If the file is
    /// replaced by one that lacks any of them, changes are refused.
    #[doc(hidden)]
    pub fn hold_briefly(&self) {
        self.store.forgo_private_copy();
    }

    /// Whether the store has taken a new file, which the contents have yet to be read from.
    pub(super) fn is_outdated(&self) -> bool {
        self.edition != self.store.edition()
    }

    /// Starts again from the new file's steps, up to `last`. Any element may have changed.
    pub(super) fn read_new_file(&mut self, last: i64) -> Result<ChangeSet> {
        let mut contents = Contents::default();
        contents.reload(fresh_client(), &self.store, last)?;
        let mut changes = self.uncommitted.take().unwrap_or_default().changes;
        changes.extend(self.contents.ids().into_iter().chain(contents.ids()));
        (self.contents, self.committed, self.edition) = (contents, last, self.store.edition());
        (self.unlisted, self.log_index) = (Unlisted::since(last), Mutex::default());
        Ok(changes)
    }
}
