//! An index of snaps that is loaded a part at a time.

use rayon::prelude::*;

use super::{Planes, SnapEntry, SnapIndex, load};

#[derive(Default)]
pub(crate) struct PartialSnaps(Planes);

impl PartialSnaps {
    /// Takes in a group of neighbours' snaps.
    pub(crate) fn add(&mut self, group: impl Iterator<Item = SnapEntry> + Send) {
        for (plane, trees) in load([group].into_par_iter()) {
            self.0.entry(plane).or_default().append(trees);
        }
    }
}

impl SnapIndex {
    pub(crate) fn is_loaded(&self) -> bool {
        self.0.get().is_some()
    }

    /// Takes these for all the snaps that there are, unless a query has loaded it meanwhile.
    pub(crate) fn complete(&self, all: PartialSnaps) {
        self.0.set(all.0).ok();
    }
}
