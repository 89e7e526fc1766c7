//! The second stage. It finds what a change affects, along relationships and among neighbours.

use std::mem;

use corbel_kernel::Aabb;
use corbel_model::{Id, OnChange};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{
    BATCH, GRAIN,
    backlog::in_spatial_order,
    derived::{derived_mut, load_index},
};
use crate::{
    ProjectMut, ProjectRef,
    index::{self, SpatialIndex},
    kind::Memo,
};

/// After more changes than this at once, their neighbours are stale without being asked.
const MOST_ASKED_ABOUT: usize = 256;

#[derive(Default)]
pub(crate) struct Propagation {
    /// Where each element looks for its neighbours.
    reaches: SpatialIndex,
    /// The elements that were [fittings](ProjectRef::is_fitting) at the last propagation.
    fittings: FxHashSet<Id>,
    /// For describing to take.
    stale: FxHashSet<Id>,
    /// What kinds have worked out since the last change.
    memo: Memo,
}

pub(super) fn run(project: &mut ProjectMut<'_>, changed: FxHashSet<Id>) {
    if changed.is_empty() {
        return;
    }
    project.state.pipeline.propagation.memo = Memo::default();
    let mut stale = project.state.pipeline.propagation.take_stale();
    let redefined = follow_links(project.view(), changed, &mut stale);
    update_reaches(project, &redefined, &mut stale);
    index::absorb(&mut stale, redefined);
    project.state.pipeline.propagation.stale = stale;
}

/// Grows `changed` by all that it redefines, and adds to `stale` what it merely rebuilds. Each
/// element is visited once, so cycles end.
fn follow_links(
    view: ProjectRef<'_>,
    mut changed: FxHashSet<Id>,
    stale: &mut FxHashSet<Id>,
) -> FxHashSet<Id> {
    let all = view.pipeline().projection.entities();
    if changed.len() >= all.len() && all.keys().all(|id| changed.contains(id)) {
        return changed;
    }
    let mut unvisited = Vec::from_iter(changed.iter().copied());
    while !unvisited.is_empty() {
        let targets = unvisited.split_off(unvisited.len().saturating_sub(BATCH));
        let holders: Vec<_> = (targets.into_par_iter().with_min_len(GRAIN))
            .flat_map_iter(|target| view.holders(target))
            .collect();
        for (holder, relationship) in holders {
            match relationship.on_change {
                OnChange::Redefine => unvisited.extend(changed.insert(holder).then_some(holder)),
                _ => _ = stale.insert(holder),
            }
        }
    }
    changed
}

/// Indexes the redefined elements' new reaches. Adds to `stale` all others that look, or have
/// surveyed, where one of them was or is.
fn update_reaches(
    project: &mut ProjectMut<'_>,
    redefined: &FxHashSet<Id>,
    stale: &mut FxHashSet<Id>,
) {
    let ordered = in_spatial_order(project.view(), redefined.iter().copied().collect());
    let reloads = (project.state.pipeline.propagation.reaches).is_quicker_to_load(ordered.len());
    let (mut has_shifted, mut questions) = (false, Vec::new());
    for batch in ordered.chunks(BATCH) {
        let view = project.view();
        let shifts: Vec<_> = (batch.par_iter().with_min_len(GRAIN))
            .map(|&id| Shift::of(view, id, redefined))
            .collect();
        for Shift {
            id,
            reaches: [old, new],
            is_fitting,
            neighbours,
            surveyors,
        } in shifts
        {
            stale.extend(surveyors);
            match ordered.len() <= MOST_ASKED_ABOUT {
                true => questions.extend(neighbours),
                false => stale.extend(neighbours.into_iter().map(|it| it.0)),
            }
            let fittings = &mut project.state.pipeline.propagation.fittings;
            match is_fitting {
                true => fittings.insert(id),
                false => fittings.remove(&id),
            };
            if old == new {
                continue;
            }
            has_shifted = true;
            if !reloads {
                (project.state.pipeline.propagation.reaches).shift(id, old, new);
            }
            if let Some(derived) = derived_mut(project, id) {
                derived.reach = new;
            }
        }
    }
    if reloads && has_shifted {
        // The old one goes first, so that the two are never in memory together.
        project.state.pipeline.propagation.reaches = SpatialIndex::default();
        project.state.pipeline.propagation.reaches = load_index(project.view(), |it| it.reach);
    }
    // They may look around before they answer, so the index had to be complete.
    for (neighbour, reach) in questions {
        if !stale.contains(&neighbour) && project.view().heeds(neighbour, reach) {
            stale.insert(neighbour);
        }
    }
}

/// What a redefined element's change means for its surroundings.
struct Shift {
    id: Id,
    /// The old one and the new.
    reaches: [Option<Aabb>; 2],
    is_fitting: bool,
    /// Those that are stale if they heed it, each with its reach that they meet.
    neighbours: Vec<(Id, Aabb)>,
    /// Those that are stale for having surveyed there.
    surveyors: Vec<Id>,
}

impl Shift {
    fn of(view: ProjectRef<'_>, id: Id, redefined: &FxHashSet<Id>) -> Self {
        let last = view.last_derived(id);
        let reaches = [last.and_then(|it| it.reach), view.reach(id)];
        let is_known = last.is_some_and(|it| it.reach.is_some() || it.described.is_some());
        let was_noticed = is_known && !view.pipeline().propagation.has_fitting(id);
        let is_fitting = view.is_fitting(id);
        let is_noticed = was_noticed || !is_fitting;
        let notices =
            |it: &Id| !redefined.contains(it) && (is_noticed || !view.ignores_fittings(*it));
        let (mut neighbours, mut surveyors) = (Vec::new(), Vec::new());
        // Neighbours that are not in the index yet are among the redefined.
        for reach in index::covering(reaches.into_iter().flatten()) {
            neighbours.extend(view.reaching(reach).filter(notices).map(|it| (it, reach)));
            surveyors.extend(view.surveying(reach).filter(notices));
        }
        // Describing will take it for a fitting, and not tell those that saw it as something else.
        if was_noticed && is_fitting {
            surveyors.extend(view.last_surveyors(id));
        }
        Self {
            id,
            reaches,
            is_fitting,
            neighbours,
            surveyors,
        }
    }
}

impl Propagation {
    pub(super) fn has_fitting(&self, id: Id) -> bool {
        self.fittings.contains(&id)
    }

    pub(super) fn reaches(&self) -> &SpatialIndex {
        &self.reaches
    }

    pub(super) fn waiting(&self) -> usize {
        self.stale.len()
    }

    pub(super) fn take_stale(&mut self) -> FxHashSet<Id> {
        mem::take(&mut self.stale)
    }
}

impl<'w> ProjectRef<'w> {
    /// There is none while a change is on its way here, since that may have outdated it.
    pub(crate) fn memo(self) -> Option<&'w Memo> {
        let pipeline = self.pipeline();
        (pipeline.projection.waiting() == 0).then_some(&pipeline.propagation.memo)
    }

    /// Asks an element for its reach now.
    pub(super) fn reach(self, id: Id) -> Option<Aabb> {
        let reach = self.instance(id)?.reach(self.context(id));
        reach.filter(index::is_indexable)
    }

    /// The elements whose reach meets a box.
    pub(crate) fn reaching(self, bounds: Aabb) -> impl Iterator<Item = Id> + 'w {
        self.pipeline().propagation.reaches.meeting(bounds)
    }

    /// The elements whose reach meets this one's, itself among them.
    pub(crate) fn neighbours(self, element: Id) -> impl Iterator<Item = Id> + 'w {
        let reach = self.get::<super::Derived>(element).and_then(|it| it.reach);
        reach.into_iter().flat_map(move |it| self.reaching(it))
    }

    /// Whether an element's reach differs in plan from what it was at the last propagation.
    pub(crate) fn is_resized(self, id: Id) -> bool {
        let in_plan = |it: Aabb| [it.min.truncate(), it.max.truncate()];
        let old = self.last_derived(id).and_then(|it| it.reach);
        old.is_some() && old.map(in_plan) != self.reach(id).map(in_plan)
    }
}
