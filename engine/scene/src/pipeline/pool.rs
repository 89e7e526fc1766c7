use std::{
    hash::{BuildHasher, Hash},
    sync::{Arc, Mutex, PoisonError},
};

use rustc_hash::FxBuildHasher;

/// Lets equal elements share what was derived for them. A value has one slot here and takes it from
/// any other, so the pool never grows and needs no sweeping.
pub(super) struct Pool<T: ?Sized>(Box<[Mutex<Option<Arc<T>>>]>);

impl<T: ?Sized> Default for Pool<T> {
    fn default() -> Self {
        const SLOTS: usize = 1021;
        Self((0..SLOTS).map(|_| Mutex::default()).collect())
    }
}

impl<T: ?Sized> Pool<T> {
    /// Equal values must come with equal hints.
    pub(super) fn share<V>(&self, hint: impl Hash, value: V) -> Arc<T>
    where
        T: PartialEq<V>,
        Arc<T>: From<V>,
    {
        let slot = &self.0[FxBuildHasher.hash_one(hint) as usize % self.0.len()];
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        match &*slot {
            Some(known) if **known == value => Arc::clone(known),
            _ => Arc::clone(slot.insert(value.into())),
        }
    }
}
