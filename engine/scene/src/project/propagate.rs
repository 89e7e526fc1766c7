//! Finds what a change affects, along relationships and among neighbours.

use std::mem;

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Id, OnChange};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{GRAIN, ProjectMut, ProjectRef, spatial};

/// The box under which an element is in the index of reaches.
#[derive(Component, Debug, PartialEq)]
pub(super) struct Reach(pub Aabb);

impl ProjectMut<'_> {
    pub(crate) fn propagate(&mut self) {
        let changed = mem::take(&mut self.state.pending.to_propagate);
        if changed.is_empty() {
            return;
        }
        let mut stale = mem::take(&mut self.state.pending.to_describe);
        let view = self.view();
        let redefined = Vec::from_iter(view.redefined_by(changed, &mut stale));
        let shifts: Vec<_> = (redefined.par_iter().with_min_len(GRAIN))
            .map(|&id| {
                let old = view.last_component::<Reach>(id).map(|reach| reach.0);
                let new = view.contract(id).and_then(|it| it.reach(view.context(id)));
                (id, old, new.filter(spatial::is_indexable))
            })
            .collect();
        // Neighbours that are not in the index yet are among the redefined.
        for reach in shifts
            .iter()
            .flat_map(|&(_, old, new)| old.into_iter().chain(new))
        {
            stale.extend(view.reaching(reach));
        }
        stale.extend(redefined);
        self.state.pending.to_describe = stale;
        self.state.reaches.update(&shifts);
        for (id, _, reach) in shifts {
            if let Some(entity) = self.view().last_entity(id) {
                self.set(entity, reach.map(Reach));
            }
        }
    }
}

impl<'w> ProjectRef<'w> {
    /// Grows `changed` by all that it redefines, and adds to `stale` what it merely rebuilds.
    /// Each element is visited once, so cycles end.
    fn redefined_by(self, mut changed: FxHashSet<Id>, stale: &mut FxHashSet<Id>) -> FxHashSet<Id> {
        let mut unvisited = Vec::from_iter(changed.iter().copied());
        while let Some(target) = unvisited.pop() {
            for (holder, relationship) in self.holders(target) {
                match relationship.on_change {
                    OnChange::Redefine => {
                        unvisited.extend(changed.insert(holder).then_some(holder))
                    }
                    _ => _ = stale.insert(holder),
                }
            }
        }
        changed
    }

    /// An element's entity, even if it has been removed since the last rebuild.
    pub(super) fn last_entity(self, element: Id) -> Option<Entity> {
        self.entity(element)
            .or_else(|| self.state.pending.removed.get(&element).copied())
    }

    pub(super) fn last_component<C: Component>(self, element: Id) -> Option<&'w C> {
        self.world.get(self.last_entity(element)?)
    }
}
