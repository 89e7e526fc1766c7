//! The elements that were rebuilt lately, for keeping what is derived from them current.

use std::{
    collections::VecDeque,
    sync::atomic::{AtomicU64, Ordering},
};

use corbel_model::Id;

use crate::ProjectRef;

/// After a larger change than this, a reader may as well start afresh.
const MOST_ENTRIES: usize = 1 << 14;

/// A moment in the rebuilding of one open project. See [`ProjectRef::touched_since`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bookmark {
    journal: u64,
    entries: u64,
}

pub(super) struct Journal {
    end: Bookmark,
    latest: VecDeque<Id>,
}

impl Default for Journal {
    fn default() -> Self {
        static JOURNALS: AtomicU64 = AtomicU64::new(0);
        let journal = JOURNALS.fetch_add(1, Ordering::Relaxed);
        Self {
            end: Bookmark {
                journal,
                entries: 0,
            },
            latest: VecDeque::new(),
        }
    }
}

impl Journal {
    pub(super) fn note(&mut self, elements: &[Id]) {
        for &element in elements {
            if self.latest.len() == MOST_ENTRIES {
                self.latest.pop_front();
            }
            self.latest.push_back(element);
        }
        self.end.entries += elements.len() as u64;
    }
}

impl ProjectRef<'_> {
    /// The present moment.
    pub fn bookmark(self) -> Bookmark {
        self.pipeline().journal.end
    }

    /// The elements that have been described again, given another body or removed since a moment,
    /// in id order. There is no answer if they are very many, or the moment is another project's.
    pub fn touched_since(self, moment: Bookmark) -> Option<Vec<Id>> {
        let Journal { end, latest } = &self.pipeline().journal;
        let count = (end.journal == moment.journal).then(|| end.entries - moment.entries)?;
        let first = latest.len().checked_sub(usize::try_from(count).ok()?)?;
        let mut touched = Vec::from_iter(latest.range(first..).copied());
        touched.sort_unstable();
        touched.dedup();
        Some(touched)
    }
}
