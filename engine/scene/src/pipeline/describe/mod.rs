//! The third stage. It asks stale elements to describe themselves, and indexes the answers in space.
//!
//! Most elements read only contracts, so they go first, in any order and on all cores. Two sorts
//! read other descriptions, and wait for them: features, each after all that it is made of, and
//! surveyors, which look at whatever is around them.

mod described;
mod effects;
mod snap_loading;
mod snaps;

use std::{collections::BTreeSet, mem};

use corbel_kernel::Aabb;
use corbel_model::Id;
pub(crate) use described::Described;
use effects::Effects;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
pub use snap_loading::SnapLoading;

use super::{
    Deadline, Derived, GRAIN, backlog::Backlog, derived::load_index, pool::Pool,
    projection::SideEffects,
};
use crate::{
    Datum, ProjectMut, ProjectRef,
    index::{self, SnapIndex, SpatialIndex},
    kind::Shape,
};

/// A surveyor takes as long as several other elements, so fewer are worth another thread.
const SURVEYOR_GRAIN: usize = 2;
/// The same for the rest. It is less than the other stages' grain, since describing is dearer.
const DESCRIBING_GRAIN: usize = GRAIN / 4;

#[derive(Default)]
pub(crate) struct Descriptions {
    stale: Backlog,
    /// The stale elements that read shapes, or have their level from another.
    features: FxHashSet<Id>,
    surveyors: Backlog,
    /// Those that may have begun or ceased to cut another, which a surveyor may have seen.
    cutters: FxHashSet<Id>,
    shapes: Pool<Shape>,
    /// Where each element is.
    bounds: SpatialIndex,
    snaps: SnapIndex,
    /// Whether so much is being described that those two are left to be loaded anew.
    is_reindexing: bool,
    /// Where each surveyor has looked.
    watches: SpatialIndex,
    /// How many have been described since that was last asked.
    count: usize,
    /// For building to take.
    reshaped: FxHashSet<Id>,
}

/// Which of the stale elements are described. The rest stay stale.
#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    All,
    WithoutSurveyors,
    /// All but those that the caller has taken away, and will give back as stale.
    Without(&'a dyn Fn(Id) -> bool),
}

/// Notes what the earlier stages have found to be stale.
pub(super) fn take_in(
    project: &mut ProjectMut<'_>,
    stale: FxHashSet<Id>,
    side_effects: SideEffects,
) {
    let readers = (side_effects.cut.iter()).flat_map(|&id| project.view().readers_of(id));
    let readers = Vec::from_iter(readers);
    let own = own(project);
    own.stale.absorb(stale);
    own.stale.absorb(side_effects.stale);
    own.features.extend(readers);
    index::absorb(&mut own.cutters, side_effects.cutters);
    index::absorb(&mut own.reshaped, side_effects.relinked);
}

pub(super) fn run(project: &mut ProjectMut<'_>, scope: Scope<'_>, deadline: Deadline) {
    if !describe_independent(project, deadline) {
        return;
    }
    describe_features(project, scope);
    if !matches!(scope, Scope::WithoutSurveyors) {
        describe_surveyors(project, deadline);
        // Those that read a surveyor's shape.
        describe_features(project, scope);
    }
}

fn own<'a>(project: &'a mut ProjectMut<'_>) -> &'a mut Descriptions {
    &mut project.state.pipeline.descriptions
}

/// Describes the elements that need no other description, and sets the rest aside. Returns whether
/// it got through them all.
fn describe_independent(project: &mut ProjectMut<'_>, deadline: Deadline) -> bool {
    let mut stale = mem::take(&mut own(project).stale);
    let total = stale.len();
    if own(project).bounds.is_quicker_to_load(total) {
        own(project).is_reindexing = true;
        own(project).snaps = SnapIndex::default();
    }
    while let Some(count) = deadline.batch(stale.len()) {
        (project.state.progress).show("Describing", total - stale.len(), total);
        let view = project.view();
        let mut batch = stale.take(count, view);
        let features = Vec::from_iter(batch.extract_if(.., |&mut id| view.reads_shapes(id)));
        let surveyors = Vec::from_iter(batch.extract_if(.., |&mut id| view.surveys(id)));
        own(project).features.extend(features);
        own(project).surveyors.extend(surveyors);
        describe_batch(project, &batch, DESCRIBING_GRAIN);
    }
    let is_done = stale.is_empty();
    own(project).stale = stale;
    if is_done && mem::take(&mut own(project).is_reindexing) {
        // The old one goes first, so that the two are never in memory together.
        own(project).bounds = SpatialIndex::default();
        own(project).bounds = load_index(project.view(), Derived::bounds);
    }
    is_done
}

fn describe_features(project: &mut ProjectMut<'_>, scope: Scope<'_>) {
    let mut queue = BTreeSet::new();
    loop {
        let waiting = mem::take(&mut own(project).features).into_iter();
        let waiting =
            waiting.filter(|&id| !matches!(scope, Scope::Without(is_away) if is_away(id)));
        // Whatever an element reads has less upstream of it.
        queue.extend(waiting.map(|id| (project.view().upstream(id).len(), id)));
        match queue.pop_first() {
            Some((_, id)) => describe_batch(project, &[id], DESCRIBING_GRAIN),
            None => break,
        }
    }
}

fn describe_surveyors(project: &mut ProjectMut<'_>, deadline: Deadline) {
    let mut stale = mem::take(&mut own(project).surveyors);
    for cutter in mem::take(&mut own(project).cutters) {
        let view = project.view();
        stale.extend(effects::surveyors(view, None, view.described(cutter)));
    }
    let total = stale.len();
    while let Some(count) = deadline.batch(stale.len()) {
        (project.state.progress).show("Surveying", total - stale.len(), total);
        let batch = stale.take(count, project.view());
        describe_batch(project, &batch, SURVEYOR_GRAIN);
    }
    own(project).surveyors = stale;
}

fn describe_batch(project: &mut ProjectMut<'_>, batch: &[Id], grain: usize) {
    let view = project.view();
    let change = |&id: &Id| {
        let old = view.last_described(id);
        let new = view.contains(id).then(|| Described::of(view, id));
        (old != new.as_ref()).then(|| (id, Effects::of(view, id, old, new.as_ref()), new))
    };
    // Some take a hundred times as long as others, so no thread is left with a long run of them.
    let runs = batch.par_iter().with_min_len(grain).with_max_len(grain);
    let changes: Vec<_> = runs.map(change).collect();
    for (id, effects, new) in changes.into_iter().flatten() {
        let own = own(project);
        own.features.extend(effects.features);
        own.surveyors.extend(effects.surveyors);
        own.reshaped.extend(effects.reshaped);
        keep(project, id, new);
    }
    let pipeline = &mut project.state.pipeline;
    pipeline.descriptions.count += batch.len();
    pipeline.journal.note(batch);
    pipeline.projection.forget_storeys();
    for &id in batch {
        pipeline.projection.despawn_if_removed(id, project.world);
    }
}

/// Puts a new description on its element's entity, and into the indexes.
fn keep(project: &mut ProjectMut<'_>, id: Id, new: Option<Described>) {
    if let Some((entity, new)) = project.view().entity(id).zip(new.as_ref()) {
        project.set(entity, new.shape.appearance.as_deref().copied());
        let is_linework = (new.shape.extras.as_ref()).is_some_and(|it| it.is_linework);
        let is_datum = is_linework || new.snaps.iter().any(|it| it.label().is_some());
        project.set(entity, is_datum.then_some(Datum));
    }
    let pipeline = &mut project.state.pipeline;
    let entity = pipeline.projection.last_entity(id);
    if let Some(mut derived) = entity.and_then(|it| project.world.get_mut::<Derived>(it)) {
        let old = mem::replace(&mut derived.described, new);
        (pipeline.descriptions).reindex(id, [old.as_ref(), derived.described.as_ref()]);
    }
}

impl Descriptions {
    fn reindex(&mut self, id: Id, change: [Option<&Described>; 2]) {
        let [old, new] = change.map(|it| it.map_or(&[][..], |it| it.shape.watched()));
        if old != new {
            (old.iter()).for_each(|&it| self.watches.shift(id, Some(it), None));
            (new.iter()).for_each(|&it| self.watches.shift(id, None, Some(it)));
        }
        if !self.is_reindexing {
            let [old, new] = change.map(|it| it?.bounds());
            self.bounds.shift(id, old, new);
            let [old, new] = change.map(|it| snaps::entries(id, it));
            self.snaps.shift(old, new);
        }
    }

    pub(crate) fn bounds(&self) -> &SpatialIndex {
        &self.bounds
    }

    pub(super) fn watch_count(&self) -> usize {
        self.watches.len()
    }

    /// How many elements are yet to be described.
    pub(super) fn waiting(&self) -> usize {
        self.stale.len() + self.surveyors.len() + self.features.len()
    }

    pub(super) fn reshaped(&self) -> impl Iterator<Item = Id> {
        self.reshaped.iter().copied()
    }

    pub(super) fn reshaped_count(&self) -> usize {
        self.reshaped.len()
    }

    /// Nothing, while any but surveyors are yet to be described.
    pub(super) fn take_reshaped(&mut self) -> Option<FxHashSet<Id>> {
        self.stale.is_empty().then(|| mem::take(&mut self.reshaped))
    }

    /// The caller must know that all that may cut these is described.
    pub(super) fn take_reshaped_among(&mut self, mut ids: FxHashSet<Id>) -> FxHashSet<Id> {
        ids.retain(|id| self.reshaped.remove(id));
        ids
    }

    /// All that is yet to be described.
    pub(super) fn take_stale(&mut self) -> FxHashSet<Id> {
        let mut all = mem::take(&mut self.stale).into_set();
        all.extend(mem::take(&mut self.surveyors).into_set());
        all.extend(mem::take(&mut self.features));
        all
    }

    pub(super) fn add_stale(&mut self, ids: FxHashSet<Id>) {
        self.stale.absorb(ids);
    }

    pub(super) fn take_count(&mut self) -> usize {
        mem::take(&mut self.count)
    }
}

impl<'w> ProjectRef<'w> {
    /// Whether an element is described from what it finds around it.
    pub(super) fn surveys(self, id: Id) -> bool {
        (self.kind_and_entity(id)).is_some_and(|(it, _)| it.kind.surveys())
    }

    /// The surveyors that have looked within a box.
    pub(super) fn surveying(self, bounds: Aabb) -> impl Iterator<Item = Id> + 'w {
        self.pipeline().descriptions.watches.meeting(bounds)
    }
}
