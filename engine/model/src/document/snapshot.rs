//! A project as it was at one moment, for another thread to work on.

use std::sync::Arc;

use super::Document;
use crate::{Result, store::Store};

/// A copy of a project's file in memory. Taking it only copies bytes, so a frame can afford that, and
/// leave the reading to another thread.
pub struct Snapshot {
    store: Store,
    author: String,
}

impl Document {
    /// The project as it is stored now. Later steps do not reach the snapshot.
    #[doc(hidden)]
    pub fn snapshot(&self) -> Result<Snapshot> {
        self.snapshot_later()()
    }

    /// What takes a snapshot when it is called, on any thread. That fails in the middle of a write.
    #[doc(hidden)]
    pub fn snapshot_later(&self) -> impl FnOnce() -> Result<Snapshot> + Send + use<> {
        let (store, author) = (Arc::clone(&self.store), self.author.clone());
        move || {
            let store = store.snapshot()?;
            Ok(Snapshot { store, author })
        }
    }
}

impl Snapshot {
    /// Reads it. The document has the original's [path](Document::path), which titles and messages
    /// are made from, but nothing that is done to it reaches that file.
    pub fn open(self) -> Result<Document> {
        let mut document = Document::load(self.store)?;
        document.set_author(self.author);
        Ok(document)
    }
}
