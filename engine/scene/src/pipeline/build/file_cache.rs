//! Keeps the solids that needed the modeller in the project's file, for the next time it is opened.

use std::{
    mem,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use corbel_kernel::Solid;
use corbel_model::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::own;
use crate::{ProjectMut, ProjectRef};

/// The cache may hold this many solids that nothing uses, or else as many as are used.
const SPARE: usize = 256;

#[derive(Default)]
pub(super) struct FileCache {
    is_ignored: bool,
    /// The unsaved solids that elements use now. The many that a drag passes through never reach
    /// the file.
    in_use: FxHashMap<Id, Vec<Arc<Solid>>>,
    /// For each element, the last unsaved solid in which its faces were looked up.
    read: Mutex<FxHashMap<Id, Arc<Solid>>>,
    /// How many more may be added before the unused are looked for.
    allowance: usize,
}

impl FileCache {
    pub(super) fn note_use<'a>(&mut self, id: Id, solids: impl Iterator<Item = &'a Arc<Solid>>) {
        match Vec::from_iter(solids.filter(|it| it.is_unsaved()).cloned()) {
            unsaved if unsaved.is_empty() => self.in_use.remove(&id),
            unsaved => self.in_use.insert(id, unsaved),
        };
    }

    pub(super) fn note_reading(&self, id: Id, solid: &Arc<Solid>) {
        if solid.is_unsaved() {
            self.read().insert(id, Arc::clone(solid));
        }
    }

    pub(super) fn retained(&self) -> usize {
        self.in_use.len() + self.read().len()
    }

    fn read(&self) -> MutexGuard<'_, FxHashMap<Id, Arc<Solid>>> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The solid that the file has for a recipe's key.
pub(super) fn stored(view: ProjectRef<'_>, key: u128) -> Option<Arc<Solid>> {
    let is_used = !view.pipeline().solids.file_cache.is_ignored;
    let bytes = is_used.then(|| view.document().cached(key))??;
    view.kernel().restore(key, &bytes)
}

impl ProjectMut<'_> {
    /// Neither takes solids from the file's cache nor adds to it, from now on.
    pub fn ignore_cache(&mut self) {
        own(self).file_cache.is_ignored = true;
    }
}

/// A file that is busy or read-only goes without.
pub(in crate::pipeline) fn keep_costly_solids(project: &mut ProjectMut<'_>) {
    if !project.state.draft.is_empty() {
        return;
    }
    let cache = &mut project.state.pipeline.solids.file_cache;
    let (in_use, read) = (mem::take(&mut cache.in_use), mem::take(&mut *cache.read()));
    if cache.is_ignored || project.state.document.path().is_none() {
        return;
    }
    let view = project.view();
    let is_kept = |&(id, _): &(Id, _)| view.contains(id) && view.is_reproducible(id);
    let read = read.into_iter().filter(is_kept).map(|(_, solid)| solid);
    let solids = in_use.into_values().flatten().chain(read);
    let added = Vec::from_iter(solids.filter_map(|it| Some((it.key(), it.save()?))));
    if added.is_empty() {
        return;
    }
    let is_all_built = view.backlog() == 0;
    let cache = &mut project.state.pipeline.solids.file_cache;
    let removed = match cache.allowance.checked_sub(added.len()) {
        Some(rest) => {
            cache.allowance = rest;
            Vec::new()
        }
        None if is_all_built => surplus(project),
        // What is yet to be built may use any of them.
        None => Vec::new(),
    };
    project.state.document.update_cache(&added, &removed);
}

/// The keys to remove from the file, if too many are unused.
fn surplus(project: &mut ProjectMut<'_>) -> Vec<u128> {
    let view = project.view();
    let mut unused = FxHashSet::from_iter(view.state.document.cached_keys());
    let stored = unused.len();
    if stored > SPARE {
        let bodies = view.ids().into_iter().filter_map(|id| view.solid(id));
        for piece in bodies.flat_map(|body| &body.pieces) {
            unused.remove(&piece.solid.key());
        }
    }
    let allowance = SPARE.max(stored - unused.len());
    own(project).file_cache.allowance = allowance;
    Vec::from_iter(unused.iter().copied().filter(|_| unused.len() > allowance))
}
