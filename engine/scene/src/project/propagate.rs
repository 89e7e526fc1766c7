//! Finds what a change affects, along relationships and among neighbours.

use std::mem;

use corbel_kernel::Aabb;
use corbel_model::{Id, OnChange};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Backlog, Derived, GRAIN, ProjectMut, ProjectRef, rebuild::BATCH, spatial};

impl ProjectMut<'_> {
    pub(crate) fn propagate(&mut self) {
        let changed = mem::take(&mut self.state.pending.to_propagate);
        if changed.is_empty() {
            return;
        }
        let mut stale = mem::take(&mut self.state.pending.to_describe);
        let members = self.view().redefined_by(changed, &mut stale);
        self.expect_shifts(members.len());
        let redefined = self
            .view()
            .in_spatial_order(members.iter().copied().collect());
        let reloads = self.state.reaches.is_quicker_to_load(redefined.len());
        let mut has_shifted = false;
        for batch in redefined.chunks(BATCH) {
            let view = self.view();
            let (shifts, neighbours): (Vec<_>, Vec<_>) = (batch.par_iter().with_min_len(GRAIN))
                .map(|&id| {
                    let old = view.last_derived(id).and_then(Derived::reach);
                    let new = view.reach(id);
                    // Neighbours that are not in the index yet are among the redefined.
                    let around = spatial::covering(old.into_iter().chain(new));
                    let neighbours = around
                        .flat_map(|it| view.reaching(it).chain(view.state.watches.meeting(it)));
                    let neighbours = Vec::from_iter(neighbours.filter(|it| !members.contains(it)));
                    ((id, old, new), neighbours)
                })
                .unzip();
            stale.extend(neighbours.into_iter().flatten());
            for (id, old, new) in shifts.into_iter().filter(|(_, old, new)| old != new) {
                has_shifted = true;
                if !reloads {
                    self.state.reaches.shift(id, old, new);
                }
                if let Some(derived) = self.derived_mut(id) {
                    derived.reach = new.map(Box::new);
                }
            }
        }
        drop(members);
        if reloads && has_shifted {
            self.reload(|state| &mut state.reaches, Derived::reach);
        }
        stale.extend(redefined);
        self.state.pending.to_describe = stale;
    }
}

impl ProjectRef<'_> {
    pub(super) fn reach(self, id: Id) -> Option<Aabb> {
        let reach = self.contract(id)?.reach(self.context(id));
        reach.filter(spatial::is_indexable)
    }

    /// Whether an element's reach differs in plan from what it was at the last propagation.
    pub(crate) fn is_resized(self, id: Id) -> bool {
        let in_plan = |it: Aabb| [it.min.truncate(), it.max.truncate()];
        let old = self.last_derived(id).and_then(Derived::reach);
        old.is_some() && old.map(in_plan) != self.reach(id).map(in_plan)
    }

    /// Grows `changed` by all that it redefines, and adds to `stale` what it merely rebuilds.
    /// Each element is visited once, so cycles end.
    fn redefined_by(self, mut changed: FxHashSet<Id>, stale: &mut Backlog) -> FxHashSet<Id> {
        let all = &self.state.entities;
        if changed.len() >= all.len() && all.keys().all(|id| changed.contains(id)) {
            return changed;
        }
        let mut unvisited = Vec::from_iter(changed.iter().copied());
        while !unvisited.is_empty() {
            let targets = unvisited.split_off(unvisited.len().saturating_sub(BATCH));
            let holders: Vec<_> = (targets.into_par_iter().with_min_len(GRAIN))
                .flat_map_iter(|target| self.holders(target))
                .collect();
            for (holder, relationship) in holders {
                match relationship.on_change {
                    OnChange::Redefine => {
                        unvisited.extend(changed.insert(holder).then_some(holder))
                    }
                    _ => stale.insert(holder),
                }
            }
        }
        changed
    }
}
