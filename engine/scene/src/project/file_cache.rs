//! Keeps the solids that needed OpenCascade in the project's file, for the next time it is opened.

use std::{mem, sync::Arc};

use corbel_kernel::Solid;
use corbel_model::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ProjectMut, ProjectRef};
use crate::Body;

/// The cache may hold this many solids that nothing uses, or else as many as are used.
const SPARE: usize = 256;

#[derive(Default)]
pub(super) struct FileCache {
    is_ignored: bool,
    /// The keys of solids that were slow to build and are not in the file.
    costly: FxHashSet<u128>,
    /// Those that elements use now. The many that a drag passes through never reach the file.
    in_use: FxHashMap<Id, Vec<Arc<Solid>>>,
    /// How many more may be added before the unused are looked for.
    room: usize,
}

impl FileCache {
    pub(super) fn note_costly(&mut self, key: u128) {
        self.costly.insert(key);
    }

    pub(super) fn note_use<'a>(&mut self, id: Id, solids: impl Iterator<Item = &'a Arc<Solid>>) {
        if !self.costly.is_empty() {
            let costly = solids.filter(|it| self.costly.contains(&it.key()));
            match Vec::from_iter(costly.cloned()) {
                costly if costly.is_empty() => self.in_use.remove(&id),
                costly => self.in_use.insert(id, costly),
            };
        }
    }
}

impl ProjectRef<'_> {
    pub(super) fn solid_from_file(self, key: u128) -> Option<Arc<Solid>> {
        let is_used = !self.state.file_cache.is_ignored;
        let bytes = is_used.then(|| self.state.document.cached(key))??;
        self.state.kernel.restore(key, &bytes)
    }
}

impl ProjectMut<'_> {
    /// Neither takes solids from the file's cache nor adds to it, from now on.
    pub fn ignore_cache(&mut self) {
        self.state.file_cache.is_ignored = true;
    }

    /// A file that is busy or read-only goes without.
    pub(super) fn keep_costly_solids(&mut self) {
        let (cache, document) = (&mut self.state.file_cache, &self.state.document);
        if cache.in_use.is_empty() || !self.state.draft.is_empty() {
            return;
        }
        let solids = mem::take(&mut cache.in_use).into_values().flatten();
        let solids = Vec::from_iter(solids.filter(|it| cache.costly.remove(&it.key())));
        if cache.is_ignored || document.path().is_none() {
            return;
        }
        let added = Vec::from_iter(solids.iter().map(|it| (it.key(), it.to_bytes())));
        let removed = match cache.room.checked_sub(added.len()) {
            Some(room) => {
                cache.room = room;
                Vec::new()
            }
            None => self.surplus(),
        };
        self.state.document.update_cache(&added, &removed);
    }

    /// The keys to remove from the file, if too many are unused.
    fn surplus(&mut self) -> Vec<u128> {
        let view = self.view();
        let mut unused = FxHashSet::from_iter(view.state.document.cached_keys());
        let stored = unused.len();
        if stored > SPARE {
            let bodies =
                (view.state.entities.values()).filter_map(|&it| view.world.get::<Body>(it));
            for piece in bodies.flat_map(|body| &body.pieces) {
                unused.remove(&piece.solid.key());
            }
        }
        let room = SPARE.max(stored - unused.len());
        self.state.file_cache.room = room;
        Vec::from_iter(unused.iter().copied().filter(|_| unused.len() > room))
    }
}
