//! What kinds have worked out from contracts, kept until any contract changes.

use std::{
    any::{Any, TypeId},
    sync::{Arc, PoisonError, RwLock},
};

use corbel_model::Id;
use rustc_hash::FxHashMap;

type Entry = Arc<dyn Any + Send + Sync>;

/// At most one value of each type for each element.
#[derive(Default)]
pub(crate) struct Memo(RwLock<FxHashMap<(Id, TypeId), Entry>>);

impl Memo {
    /// Two threads that ask at once may both do the work, since neither waits for the other.
    pub(super) fn get_or<T: Any + Send + Sync>(&self, id: Id, work: impl FnOnce() -> T) -> Arc<T> {
        let key = (id, TypeId::of::<T>());
        let entries = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let known = entries.get(&key).cloned();
        drop(entries);
        known.and_then(|it| it.downcast().ok()).unwrap_or_else(|| {
            let value = Arc::new(work());
            let mut entries = self.0.write().unwrap_or_else(PoisonError::into_inner);
            entries.insert(key, value.clone());
            value
        })
    }
}
