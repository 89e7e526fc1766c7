//! The maps of the solids that were measured last. The dimensions of a plan share a few walls, and
//! each finds its faces when it is described and again when it is drawn.

use std::{
    collections::VecDeque,
    ptr,
    sync::{Arc, Mutex, PoisonError, Weak},
};

use corbel_kernel::{ElementMap, Solid};

/// A map is several times as large as its mesh, so few are kept.
const MOST_KEPT: usize = 16;

/// The oldest comes first. A solid is known by its address, which its `Weak` keeps from reuse.
#[derive(Default)]
pub(crate) struct RecentMaps(Mutex<VecDeque<(Weak<Solid>, Arc<ElementMap>)>>);

impl RecentMaps {
    pub(super) fn of(&self, solid: &Arc<Solid>) -> Arc<ElementMap> {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |it: &&(Weak<Solid>, _)| ptr::eq(it.0.as_ptr(), Arc::as_ptr(solid));
        let known = kept().iter().find(is_wanted).map(|it| Arc::clone(&it.1));
        known.unwrap_or_else(|| {
            let map = Arc::new(ElementMap::new(solid.mesh()));
            let mut kept = kept();
            if kept.len() == MOST_KEPT {
                kept.pop_front();
            }
            kept.push_back((Arc::downgrade(solid), Arc::clone(&map)));
            map
        })
    }
}
