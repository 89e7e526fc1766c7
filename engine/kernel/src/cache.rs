//! Solids by content key.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Solid;

/// How many released solids are kept, so that undo finds them again.
const SPARE: usize = 1024;

/// More than one, so that checking outruns insertion.
const CHECKS_PER_INSERTION: usize = 3;

/// Keeps every solid that someone holds, and those most recently released.
///
/// Nothing announces a release, so each insertion checks a few held solids and retires those that
/// only the cache still refers to. Every key is in exactly one of the two queues.
#[derive(Default)]
pub(crate) struct Cache {
    solids: FxHashMap<u128, Arc<Solid>>,
    held: VecDeque<u128>,
    retired: VecDeque<u128>,
}

impl Cache {
    pub(crate) fn len(&self) -> usize {
        self.solids.len()
    }

    pub(crate) fn get(&self, key: u128) -> Option<Arc<Solid>> {
        self.solids.get(&key).cloned()
    }

    /// Returns the solid now stored under this one's key, which another thread may have built.
    pub(crate) fn insert(&mut self, solid: Solid) -> Arc<Solid> {
        let key = solid.key();
        if let Some(earlier) = self.get(key) {
            return earlier;
        }
        for _ in 0..CHECKS_PER_INSERTION {
            self.check_oldest();
        }
        let solid = Arc::new(solid);
        self.solids.insert(key, Arc::clone(&solid));
        self.held.push_back(key);
        solid
    }

    fn check_oldest(&mut self) {
        match self.held.pop_front() {
            Some(key) if self.is_held(key) => self.held.push_back(key),
            released => self.retired.extend(released),
        }
        if self.retired.len() > SPARE
            && let Some(oldest) = self.retired.pop_front()
        {
            if self.is_held(oldest) {
                self.held.push_back(oldest);
            } else {
                self.solids.remove(&oldest);
            }
        }
    }

    fn is_held(&self, key: u128) -> bool {
        self.solids
            .get(&key)
            .is_some_and(|solid| Arc::strong_count(solid) > 1)
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::Mesh;

    fn insert(cache: &mut Cache, key: u128) -> Arc<Solid> {
        cache.insert(Solid::faceted(key, Mesh::default()))
    }

    fn churn(cache: &mut Cache, keys: Range<u128>) {
        keys.for_each(|key| drop(insert(cache, key)));
    }

    #[test]
    fn held_solids_stay_and_released_ones_do_not_pile_up() {
        let mut cache = Cache::default();
        let held: Vec<_> = (0..3000).map(|key| insert(&mut cache, key)).collect();
        churn(&mut cache, 3000..50_000);
        assert!(
            held.iter()
                .all(|solid| Arc::ptr_eq(solid, &cache.get(solid.key()).unwrap()))
        );
        assert!(cache.solids.len() <= 2 * held.len() + SPARE);

        drop(held);
        churn(&mut cache, 50_000..55_000);
        assert!(cache.solids.len() <= SPARE + 1);
    }

    #[test]
    fn an_old_solid_is_still_there_soon_after_its_release() {
        let mut cache = Cache::default();
        let old = insert(&mut cache, 0);
        churn(&mut cache, 1..5000);
        drop(old);
        churn(&mut cache, 5000..5500);
        assert!(cache.get(0).is_some());
    }

    #[test]
    fn a_retired_solid_stays_once_it_is_held_again() {
        let mut cache = Cache::default();
        churn(&mut cache, 0..100);
        let revived = cache.get(0).unwrap();
        churn(&mut cache, 100..5000);
        assert!(Arc::ptr_eq(&revived, &cache.get(0).unwrap()));
        assert!(cache.get(1).is_none());
    }
}
