//! The reverse index of links.

use std::{collections::BTreeSet, hash::BuildHasher};

use corbel_model::Id;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// A link, by a hash of its target, with which a node of the index fits in 256 bytes. Whoever looks
/// one up reads the holder's own links anyway, and so sees through a collision.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry([u16; 3], Id);

impl Entry {
    pub(super) fn new(target: Id, holder: Id) -> Self {
        let hash = FxBuildHasher.hash_one(target.as_u128());
        Self([0, 16, 32].map(|shift| (hash >> shift) as u16), holder)
    }
}

#[derive(Default)]
pub(super) struct Links(BTreeSet<Entry>);

impl Links {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn add(&mut self, mut entries: Vec<Entry>) {
        if self.0.is_empty() {
            // A tree that is built whole is quicker to make, and half the size.
            entries.par_sort_unstable();
            self.0 = entries.into_iter().collect();
        } else {
            self.0.extend(entries);
        }
    }

    pub(super) fn remove(&mut self, entry: Entry) {
        self.0.remove(&entry);
    }

    /// In id order: all that link to `target`, and rarely others.
    pub(super) fn possible_holders(&self, target: Id) -> impl Iterator<Item = Id> {
        let first = Entry::new(target, Id::from_u128(0));
        let rest = self.0.range(first..);
        rest.take_while(move |it| it.0 == first.0).map(|it| it.1)
    }

    pub(super) fn are(&self, mut entries: Vec<Entry>) -> bool {
        entries.par_sort_unstable();
        entries.dedup();
        entries.iter().eq(&self.0)
    }
}
