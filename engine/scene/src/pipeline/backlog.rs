//! Elements that wait for a stage of the rebuild.

use std::mem;

use corbel_model::Id;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Derived, GRAIN};
use crate::{ProjectRef, index};

/// The latest arrivals are taken first, and neighbours together. That keeps what they read in the
/// processor's cache, and has a large change sweep across the view.
#[derive(Default)]
pub(super) struct Backlog {
    arrivals: FxHashSet<Id>,
    /// Taken from the end.
    queue: Vec<Id>,
}

impl Backlog {
    pub(super) fn len(&self) -> usize {
        self.arrivals.len() + self.queue.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn absorb(&mut self, ids: FxHashSet<Id>) {
        index::absorb(&mut self.arrivals, ids);
    }

    pub(super) fn into_set(mut self) -> FxHashSet<Id> {
        self.arrivals.extend(self.queue);
        self.arrivals
    }

    /// Up to `count` distinct elements.
    pub(super) fn take(&mut self, count: usize, project: ProjectRef<'_>) -> Vec<Id> {
        if !self.arrivals.is_empty() {
            let arrivals = mem::take(&mut self.arrivals);
            self.queue.retain(|id| !arrivals.contains(id));
            let arrivals = in_spatial_order(project, Vec::from_iter(arrivals));
            match self.queue.is_empty() {
                true => self.queue = arrivals,
                false => self.queue.extend(arrivals),
            }
        }
        match self.queue.len().checked_sub(count) {
            Some(rest @ 1..) => self.queue.split_off(rest),
            _ => mem::take(&mut self.queue),
        }
    }
}

impl<T> Extend<T> for Backlog
where
    FxHashSet<Id>: Extend<T>,
{
    fn extend<I: IntoIterator<Item = T>>(&mut self, ids: I) {
        self.arrivals.extend(ids);
    }
}

pub(super) fn in_spatial_order(view: ProjectRef<'_>, mut ids: Vec<Id>) -> Vec<Id> {
    let mut placed: Vec<_> = (ids.par_iter().with_min_len(16 * GRAIN))
        .map(|&id| (place_in_order(view, id), id))
        .collect();
    placed.par_sort_unstable();
    ids.clear();
    ids.extend(placed.into_iter().map(|(_, id)| id));
    ids
}

fn place_in_order(view: ProjectRef<'_>, id: Id) -> u64 {
    let derived = view.last_derived(id);
    let origin = |it: &Derived| Some(it.described.as_ref()?.world_from_local.translation);
    let place = derived.and_then(|it| origin(it).or(it.reach.map(|reach| reach.min)));
    place.map_or(0, index::z_order)
}
