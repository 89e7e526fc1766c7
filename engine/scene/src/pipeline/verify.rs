//! The invariant check.
//!
//! Each stage of a rebuild is a function of the stages before it. So if every stage, run again, gives
//! what is there already, the project equals a fresh build, and no second copy is needed to see that.

use corbel_kernel::{Aabb, tolerance};
use corbel_model::{Id, Result};
use rayon::prelude::*;

use super::{
    BATCH, Derived, Described, GRAIN, Unreadable,
    backlog::in_spatial_order,
    build::{FinalRecipes, assemble, shown_or_consumed},
    projection::Reading,
};
use crate::{
    Appearance, Body, Diagnostics, Identity, ProjectRef,
    index::{Readers, SpatialIndex},
};

impl ProjectRef<'_> {
    /// Lists every way in which the project differs from a fresh build of its document, or has an
    /// unsound solid. The list is empty unless the engine or a kind has a fault.
    ///
    /// The geometry must be up to date.
    pub fn broken_invariants(self) -> Result<Vec<String>> {
        let (state, progress) = (self.state, &self.state.progress);
        state.document.verify_history()?;
        let mut ids = state.document.ids();
        ids.extend(
            state
                .draft
                .keys()
                .chain(self.pipeline().projection.entities().keys()),
        );
        ids.par_sort_unstable();
        ids.dedup();

        let mut broken = Vec::from_iter(self.stale_indexes(&ids));
        broken.extend(self.stale_families());
        let ids = in_spatial_order(self, ids);
        for (number, batch) in ids.chunks(BATCH).enumerate() {
            progress.show("Checking", number * BATCH, ids.len());
            broken.par_extend(batch.par_iter().with_min_len(GRAIN).flat_map_iter(|&id| {
                let stale = self.stale_parts(id);
                let lie = (!stale.is_empty()).then(|| self.broken_promise(id));
                let unsound = self.unsound_solids(id);
                (lie.flatten().into_iter())
                    .chain(stale.into_iter().map(|it| format!("has stale {it}")))
                    .chain(unsound.map(|slot| format!("has an unsound {slot} solid")))
                    .map(move |fault| format!("{} {fault}", self.label(id)))
            }));
        }
        progress.hide();
        Ok(broken)
    }

    fn stale_indexes(self, ids: &[Id]) -> impl Iterator<Item = String> {
        let checks: [(&str, &(dyn Fn() -> bool + Sync)); 8] = [
            ("links", &|| self.links_are_indexed(ids)),
            ("readers", &|| self.readers_are_indexed(ids)),
            ("marks", &|| self.marks_are_indexed(ids)),
            ("kinds", &|| self.kinds_are_indexed()),
            ("storeys", &|| self.storeys() == self.find_storeys()),
            ("snaps", &|| self.snaps_are_indexed(ids)),
            ("reaches", &|| {
                self.boxes_are_indexed(ids, self.pipeline().propagation.reaches(), |it| it.reach)
            }),
            ("bounds", &|| {
                self.boxes_are_indexed(ids, self.pipeline().descriptions.bounds(), Derived::bounds)
            }),
        ];
        let results: Vec<_> = (checks.into_par_iter())
            .map(|(name, holds)| (name, holds()))
            .collect();
        failed(results).map(|name| format!("the index of {name} is stale"))
    }

    fn links_are_indexed(self, ids: &[Id]) -> bool {
        let entries = |&id: &Id| (self.edges(id).iter()).map(move |it| (it.target, id));
        self.pipeline()
            .projection
            .links()
            .are(ids.iter().flat_map(entries).collect())
    }

    fn readers_are_indexed(self, ids: &[Id]) -> bool {
        let mut readers = Readers::default();
        ids.iter().for_each(|&id| readers.add(id, self.edges(id)));
        readers == *self.pipeline().projection.readers()
    }

    fn marks_are_indexed(self, ids: &[Id]) -> bool {
        let mark = |&id: &Id| Some((self.get::<Identity>(id)?.mark.as_deref()?, id));
        let marks = self.pipeline().projection.names().marks();
        let count: usize = marks.map(|(_, ids)| ids.len().max(1)).sum();
        let is_indexed = |(mark, id)| self.marked(mark).binary_search(&id).is_ok();
        let marked = Vec::from_iter(ids.iter().filter_map(mark));
        marked.len() == count && marked.into_iter().all(is_indexed)
    }

    fn kinds_are_indexed(self) -> bool {
        let count: usize = self.kinds().map(|(_, ids)| ids.len().max(1)).sum();
        count == self.element_count()
            && (self.kinds()).all(|(kind, mut ids)| ids.all(|id| self.kind(id) == Some(kind)))
    }

    fn boxes_are_indexed(
        self,
        ids: &[Id],
        index: &SpatialIndex,
        of: fn(&Derived) -> Option<Aabb>,
    ) -> bool {
        index.holds(ids, |id| of(self.get(id)?))
    }

    fn stale_parts(self, id: Id) -> Vec<&'static str> {
        let (fresh, derived) = match (Reading::of(self, id), self.get::<Derived>(id)) {
            (Some(fresh), Some(derived)) => (fresh, derived),
            (None, None) if !self.contains(id) => return Vec::new(),
            _ => return vec!["identity"],
        };
        let unreadable = self.get::<Unreadable>(id).map(|it| &it.0);
        let instance_agrees = match (&fresh.instance, self.instance(id)) {
            (Ok((_, fresh)), Some(ours)) => ours.equals(&**fresh) && unreadable.is_none(),
            (Err(cause), None) => unreadable == Some(cause),
            _ => false,
        };
        let read = [
            ("identity", self.get(id) == Some(&fresh.identity)),
            ("parameters", instance_agrees),
            ("links", derived.edges == fresh.edges),
        ];
        if !self.is_deterministic(id) {
            return failed(read).collect();
        }
        let described = Described::of(self, id);
        let (body, diagnostics) = FinalRecipes::of(self, id).map_or((None, None), |finals| {
            let solids = finals.recipes.iter().map(|it| self.kernel().build(it));
            let solids = solids.collect();
            assemble(self, finals, &described, solids)
        });
        let (body, consumed) = shown_or_consumed(self, id, body);
        let appearance = described.shape.appearance.as_deref();
        let built = [
            ("heights", self.has_true_heights(id, &described)),
            ("reach", derived.reach == self.reach(id)),
            ("recipes", derived.described.as_ref() == Some(&described)),
            ("appearance", self.get::<Appearance>(id) == appearance),
            (
                "solids",
                self.get::<Body>(id) == body.as_ref() && self.get(id) == consumed.as_ref(),
            ),
            (
                "diagnostics",
                self.get::<Diagnostics>(id) == diagnostics.as_ref(),
            ),
        ];
        failed(read).chain(failed(built)).collect()
    }

    /// Whether an element lies where it says that it does. A surveyor may rise higher.
    fn has_true_heights(self, id: Id, described: &Described) -> bool {
        let told = self.heights(id).filter(|_| !self.surveys(id));
        told.is_none_or(|told| described.bounds().is_none_or(|it| told.holds(it.into())))
    }

    /// The slots whose solids are open, inside out, or outside the element's box in the index.
    fn unsound_solids(self, id: Id) -> impl Iterator<Item = &'static str> {
        let indexed = self.get(id).and_then(Derived::bounds);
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
                    inside && (!piece.solid.is_closed() || mesh.is_closed() && mesh.volume() > 0.0),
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
