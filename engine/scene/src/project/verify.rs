//! The invariant check.

use std::collections::BTreeSet;

use bevy_ecs::prelude::*;
use corbel_kernel::tolerance;
use corbel_model::{Document, Id, Result};
use rayon::prelude::*;

use super::{
    Described, GRAIN, ProjectMut, ProjectRef, State,
    projection::{Edges, Unreadable},
    propagate::Reach,
};
use crate::{Appearance, Body, Diagnostics, Identity};

impl ProjectRef<'_> {
    /// Builds the project afresh in another world, and lists every way in which this one differs
    /// or has an unsound solid. The list is empty unless the engine or a kind has a fault.
    ///
    /// The geometry must be up to date.
    pub fn broken_invariants(self) -> Result<Vec<String>> {
        let ours = self.state;
        let (registry, kernel) = (ours.registry.clone(), ours.kernel.clone());
        let mut state = State::empty(ours.entity, Document::in_memory()?, registry, kernel);
        let mut world = World::new();
        let mut fresh = ProjectMut::of(&mut world, &mut state);
        let stored = ours
            .document
            .ids()
            .into_iter()
            .chain(ours.draft.keys().copied());
        let ids = Vec::from_iter(stored.chain(self.ids()).collect::<BTreeSet<Id>>());
        fresh.install_all(self.read_all(&ids));
        fresh.rebuild();
        let fresh = fresh.view();

        let indexes = [
            ("marks", ours.marks == fresh.state.marks),
            ("kinds", ours.kinds == fresh.state.kinds),
            ("links", ours.holders == fresh.state.holders),
            ("reaches", ours.reaches == fresh.state.reaches),
            ("bounds", ours.bounds == fresh.state.bounds),
        ];
        let mut broken: Vec<_> = failed(indexes)
            .map(|it| format!("the index of {it} is stale"))
            .collect();
        broken.par_extend(ids.par_iter().with_min_len(GRAIN).flat_map_iter(|&id| {
            let stale = self
                .differences(fresh, id)
                .map(|it| format!("has stale {it}"));
            let unsound = self
                .unsound_solids(id)
                .map(|slot| format!("has an unsound {slot} solid"));
            stale
                .chain(unsound)
                .map(move |fault| format!("{} {fault}", self.label(id)))
        }));
        Ok(broken)
    }

    fn differences(
        self,
        fresh: ProjectRef<'_>,
        id: Id,
    ) -> impl Iterator<Item = &'static str> + use<> {
        let contracts_agree = match (self.contract(id), fresh.contract(id)) {
            (Some(ours), Some(theirs)) => ours.equals(theirs),
            (ours, theirs) => ours.is_none() && theirs.is_none(),
        };
        failed([
            ("identity", self.agrees::<Identity>(fresh, id)),
            (
                "parameters",
                contracts_agree && self.agrees::<Unreadable>(fresh, id),
            ),
            ("links", self.agrees::<Edges>(fresh, id)),
            ("reach", self.agrees::<Reach>(fresh, id)),
            ("recipes", self.agrees::<Described>(fresh, id)),
            ("appearance", self.agrees::<Appearance>(fresh, id)),
            ("solids", self.agrees::<Body>(fresh, id)),
            ("diagnostics", self.agrees::<Diagnostics>(fresh, id)),
        ])
    }

    fn agrees<C: Component + PartialEq>(self, other: ProjectRef<'_>, id: Id) -> bool {
        self.get::<C>(id) == other.get::<C>(id)
    }

    /// The slots whose solids are open, inside out, or outside the element's box in the index.
    fn unsound_solids(self, id: Id) -> impl Iterator<Item = &'static str> {
        let indexed = self.get::<Described>(id).and_then(|it| it.bounds);
        let indexed = indexed.map(|bounds| bounds.grown(tolerance::JOIN));
        failed(self.get::<Body>(id).into_iter().flat_map(move |body| {
            body.pieces.iter().map(move |piece| {
                let (mesh, bounds) = (
                    piece.solid.mesh(),
                    piece.solid.bounds_in(body.world_from_local),
                );
                let inside = indexed
                    .zip(bounds)
                    .is_some_and(|(all, part)| all.union(part) == all);
                (
                    piece.slot,
                    inside && mesh.is_closed() && mesh.volume() > 0.0,
                )
            })
        }))
    }
}

fn failed<T>(checks: impl IntoIterator<Item = (T, bool)>) -> impl Iterator<Item = T> {
    checks
        .into_iter()
        .filter(|(_, holds)| !holds)
        .map(|(what, _)| what)
}
