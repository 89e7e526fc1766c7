//! Builds solids on other threads, so that no frame waits long for the modeller.

use std::{
    mem,
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
};

use corbel_kernel::{Kernel, Recipe};
use corbel_model::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use web_time::Instant;

use super::Built;
use crate::job::{Job, cores};

#[derive(Default)]
pub(super) struct BackgroundBuilder {
    shared: Arc<Shared>,
    workers: Vec<Job<()>>,
    /// The keys that each element has asked for.
    requests: FxHashMap<Id, Vec<u128>>,
    /// The same, the other way round.
    requesters: FxHashMap<u128, FxHashSet<Id>>,
    /// Kept until the last element that asked for it has taken it.
    ready: FxHashMap<u128, Built>,
    /// What was [ordered](super::order) for the command or rebuild that is running.
    pub(super) delivered: FxHashMap<u128, Built>,
}

#[derive(Default)]
struct Shared {
    work: Mutex<Work>,
    finished: Condvar,
}

#[derive(Default)]
struct Work {
    /// The newest is built first, since it is what the user is looking at.
    queue: Vec<u128>,
    /// Those of the queue that are still wanted.
    recipes: FxHashMap<u128, Recipe>,
    finished: Vec<(u128, Built)>,
    workers: usize,
}

impl BackgroundBuilder {
    /// How many elements wait for solids.
    pub(super) fn waiting_count(&self) -> usize {
        self.requests.len()
    }

    pub(super) fn retained(&self) -> usize {
        self.requests.len() + self.requesters.len() + self.ready.len()
    }

    pub(super) fn waiting_elements(&self) -> impl Iterator<Item = Id> {
        self.requests.keys().copied()
    }

    pub(super) fn finished(&self, key: u128) -> Option<Built> {
        self.ready.get(&key).or(self.delivered.get(&key)).cloned()
    }

    /// Makes these all that an element waits for, unless it has them all. Those that it has are kept
    /// until the rest arrive, and what nobody wants any more is not built.
    pub(super) fn request(
        &mut self,
        element: Id,
        recipes: &[Recipe],
        at_hand: &[Option<Built>],
        kernel: &Arc<Kernel>,
    ) {
        let is_complete = at_hand.iter().all(Option::is_some);
        if is_complete && !self.requests.contains_key(&element) {
            return;
        }
        let recipes = if is_complete { &[] } else { recipes };
        let keys = Vec::from_iter(recipes.iter().map(Recipe::key));
        let mut work = self.shared.work();
        for (recipe, built) in recipes.iter().zip(at_hand) {
            let requesters = self.requesters.entry(recipe.key()).or_default();
            if let Some(built) = built {
                self.ready.insert(recipe.key(), built.clone());
            } else if requesters.is_empty() {
                work.queue.push(recipe.key());
                work.recipes.insert(recipe.key(), recipe.clone());
            }
            requesters.insert(element);
        }
        let former = self.requests.remove(&element).unwrap_or_default();
        for key in former.iter().filter(|key| !keys.contains(key)) {
            if let Some(requesters) = self.requesters.get_mut(key)
                && requesters.remove(&element)
                && requesters.is_empty()
            {
                self.requesters.remove(key);
                self.ready.remove(key);
                work.recipes.remove(key);
            }
        }
        self.requests
            .extend((!keys.is_empty()).then_some((element, keys)));

        if work.workers < cores().min(work.recipes.len()) {
            work.workers += 1;
            drop(work);
            self.start_worker(kernel);
        }
    }

    fn start_worker(&mut self, kernel: &Arc<Kernel>) {
        self.workers.retain(|worker| !worker.is_finished());
        let (shared, kernel) = (Arc::clone(&self.shared), Arc::clone(kernel));
        (self.workers).push(Job::start(move || shared.work_off(&kernel)));
    }

    /// The elements that have had a solid finished. If there are none, it waits for one until `until`.
    pub(super) fn collect(&mut self, until: Instant) -> Vec<Id> {
        let patience = until.saturating_duration_since(Instant::now());
        let is_busy = |work: &mut Work| work.finished.is_empty() && work.workers > 0;
        let (mut work, _) = (self.shared.finished)
            .wait_timeout_while(self.shared.work(), patience, is_busy)
            .unwrap_or_else(PoisonError::into_inner);
        let mut elements = Vec::new();
        for (key, built) in mem::take(&mut work.finished) {
            if let Some(requesters) = self.requesters.get(&key) {
                elements.extend(requesters);
                self.ready.insert(key, built);
            }
        }
        elements
    }
}

/// No thread outlives the project.
impl Drop for BackgroundBuilder {
    fn drop(&mut self) {
        self.shared.work().queue.clear();
        for worker in self.workers.drain(..) {
            worker.join();
        }
    }
}

impl Shared {
    fn work(&self) -> MutexGuard<'_, Work> {
        self.work.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work_off(&self, kernel: &Kernel) {
        let mut work = self.work();
        while let Some(key) = work.queue.pop() {
            if let Some(recipe) = work.recipes.remove(&key) {
                drop(work);
                let built = kernel.build_slowly(&recipe);
                work = self.work();
                work.finished.push((key, built));
                self.finished.notify_one();
            }
        }
        work.workers -= 1;
        self.finished.notify_one();
    }
}
