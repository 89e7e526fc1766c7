//! Solids that a job builds meanwhile, for a command that cannot be judged without them, or
//! [ahead](super::ahead) of a large rebuild.

use std::{sync::Arc, time::Duration};

use corbel_kernel::Recipe;
use rustc_hash::FxHashMap;

use super::{Built, file_cache, own};
use crate::{Job, ProjectMut, ProjectRef};

pub(crate) struct Order(Job<FxHashMap<u128, Built>>);

impl Order {
    pub(crate) fn is_ready(&self) -> bool {
        self.0.is_finished()
    }

    pub(crate) fn is_ready_within(&self, patience: Duration) -> bool {
        self.0.finishes_within(patience)
    }
}

impl ProjectRef<'_> {
    /// Starts building all that the file does not have, whether in Rust or by the modeller.
    pub(crate) fn order(self, mut recipes: Vec<Recipe>) -> Order {
        recipes.retain(|it| file_cache::stored(self, it.key()).is_none());
        let kernel = Arc::clone(&self.pipeline().solids.kernel);
        Order(Job::start_parallel(move || {
            let keys = recipes.iter().map(Recipe::key);
            keys.zip(kernel.build_all(&recipes)).collect()
        }))
    }
}

impl ProjectMut<'_> {
    /// Waits for an order, and keeps it at hand. The kernel alone would forget the failures.
    pub(crate) fn take_delivery(&mut self, order: Order) {
        own(self).background.delivered = order.0.wait();
    }

    pub(crate) fn forget_delivery(&mut self) {
        own(self).background.delivered = FxHashMap::default();
    }
}
