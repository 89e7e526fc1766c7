//! Asks stale elements to describe themselves, and indexes the results in space.

use std::{
    hash::{DefaultHasher, Hasher},
    mem,
    num::NonZero,
};

use corbel_model::{Code, Error, Id};
use rayon::prelude::*;

use super::{
    Deadline, Derived, Described, Frame, GRAIN, ProjectMut, ProjectRef, SnapIndex, cut, spatial,
};
use crate::{Datum, Description, Diagnostic, Identity};

/// A description that differs from the last.
struct Change {
    id: Id,
    described: Option<Described>,
    /// The other elements that are to be built again for it.
    affected: Vec<Id>,
    watchers: Vec<Id>,
    /// Those that go to another level with it.
    lodgers: Vec<Id>,
}

impl ProjectMut<'_> {
    pub(super) fn describe(&mut self, deadline: Deadline) {
        self.propagate();
        let mut stale = mem::take(&mut self.state.pending.to_describe);
        let total = stale.len();
        self.expect_shifts(total);
        while let Some(count) = deadline.batch(stale.len()) {
            (self.state.progress).show("Describing", total - stale.len(), total);
            let mut batch = stale.take(count, self.view());
            let features =
                Vec::from_iter(batch.extract_if(.., |&mut id| self.view().reads_shapes(id)));
            self.state.pending.features.extend(features);
            let surveyors = Vec::from_iter(batch.extract_if(.., |&mut id| self.view().surveys(id)));
            self.state.pending.to_survey.extend(surveyors);
            self.describe_batch(&batch);
        }
        if stale.is_empty() && mem::take(&mut self.state.pending.reloads_bounds) {
            self.reload(|state| &mut state.bounds, Derived::bounds);
        }
        if stale.is_empty() {
            self.describe_features();
            self.describe_surveyors(deadline);
            // Those that read a surveyor's shape.
            self.describe_features();
        }
        self.state.pending.to_describe = stale;
    }

    /// Stops updating the indexes of bounds and snaps, if so many elements are to be described that
    /// they are quicker to load anew.
    pub(super) fn expect_shifts(&mut self, count: usize) {
        if self.state.bounds.is_quicker_to_load(count) {
            self.state.pending.reloads_bounds = true;
            self.state.snaps = SnapIndex::default();
        }
    }

    /// Brings all descriptions up to date.
    pub(crate) fn describe_all(&mut self) {
        self.describe(Deadline(None));
    }

    /// The same, if any of these elements reads others' shapes. The rest read only contracts, which
    /// are always current.
    pub(crate) fn describe_for<'a>(&mut self, ids: impl IntoIterator<Item = &'a Id>) {
        if ids.into_iter().any(|&id| self.view().reads_shapes(id)) {
            self.describe_all();
        }
    }

    pub(super) fn describe_batch(&mut self, batch: &[Id]) {
        let view = self.view();
        let changes: Vec<_> = (batch.par_iter().with_min_len(GRAIN))
            .map(|&id| view.change(id))
            .collect();
        changes.into_iter().flatten().for_each(|it| self.adopt(it));
        self.state.pending.described += batch.len();
        self.state.journal.note(batch);
        self.state.storeys.take();
        for id in batch {
            if let Some(entity) = self.state.pending.removed.remove(id) {
                self.world.try_despawn(entity).ok();
            }
        }
    }

    fn adopt(&mut self, change: Change) {
        let Change {
            id,
            described,
            affected,
            watchers,
            lodgers,
        } = change;
        self.state.pending.features.extend(lodgers);
        self.state.pending.to_survey.extend(watchers);
        self.watch(id, described.as_ref());
        for &reshaped in affected.iter().chain([&id]) {
            (self.state.pending.features).extend(self.state.readers.of(reshaped));
        }
        self.state.pending.to_build.extend(affected);
        self.state.pending.to_build.insert(id);
        if let Some((entity, new)) = self.view().entity(id).zip(described.as_ref()) {
            self.set(entity, new.shape.appearance.as_deref().copied());
            let is_drawn = (new.shape.modelling.as_ref()).is_some_and(|it| it.drawing.is_some());
            let is_datum = is_drawn || new.snaps.iter().any(|it| it.label().is_some());
            self.set(entity, is_datum.then_some(Datum));
        }
        let entity = self.view().last_entity(id);
        let Some(mut derived) = entity.and_then(|it| self.world.get_mut::<Derived>(it)) else {
            return;
        };
        let old = mem::replace(&mut derived.described, described);
        if !self.state.pending.reloads_bounds {
            let [old, new] = [old.as_ref(), derived.described.as_ref()];
            let [old_box, new_box] = [old, new].map(|it| it?.bounds());
            self.state.bounds.shift(id, old_box, new_box);
            self.state.snaps.shift(id, old, new);
        }
    }
}

impl ProjectRef<'_> {
    fn change(self, id: Id) -> Option<Change> {
        let old = self.last_described(id);
        let new = self.contains(id).then(|| self.describe_now(id));
        if old == new.as_ref() {
            return None;
        }
        let cuts = (self.edges(id).iter()).filter(|it| it.reference.relationship.cuts_target);
        let passed = old.into_iter().chain(&new).flat_map(|it| it.shape.passed());
        let cut = cuts.map(|edge| edge.target).chain(passed.copied());
        // Rivals that are not in the index yet have changed themselves.
        let ranked = old.into_iter().chain(&new).filter(|it| it.rank.is_some());
        let near = spatial::covering(ranked.filter_map(Described::bounds));
        // With half the margin, no rounding hides a rival that finds this one.
        let near = near.flat_map(|bounds| self.near(bounds.grown(-cut::GRAZE / 2.0)));
        // Passing over them here, on every core, spares the one thread that takes in the changes.
        let (to_build, readers) = (&self.state.pending.to_build, &self.state.readers);
        let near = near.filter(|&id| !to_build.has_new(id) || readers.is_read(id));
        let rivals = near.filter(|&id| self.described(id).is_some_and(|it| it.rank.is_some()));
        let has_moved = old
            .zip(new.as_ref())
            .is_some_and(|(old, new)| old.level != new.level);
        let lodgers = has_moved.then(|| self.lodgers(id));
        Some(Change {
            id,
            affected: cut.chain(rivals).collect(),
            watchers: self.watchers(old, new.as_ref()),
            lodgers: lodgers.into_iter().flatten().collect(),
            described: new,
        })
    }

    pub(super) fn rank(self, id: Id) -> Option<Vec<f64>> {
        self.contract(id)?.rank(self.context(id))
    }

    pub(super) fn describe_now(self, id: Id) -> Described {
        let mut diagnostics = Vec::from_iter(self.duplicate_mark(id).map(Diagnostic::warning));
        let description = match self.description(id) {
            Ok(description) => {
                diagnostics.extend(self.dangling_links(id).map(Diagnostic::warning));
                description
            }
            // The element itself is sound; it is this program that lacks a plugin.
            Err(cause) if [Code::UNKNOWN_KIND, Code::NEWER_VERSION].contains(&cause.code()) => {
                diagnostics.push(Diagnostic::warning(cause));
                Description::default()
            }
            Err(cause) => {
                diagnostics.push(Diagnostic::error(cause));
                Description::default()
            }
        };
        let mut shape = description.shape;
        shape.diagnostics.extend(diagnostics);
        let hint = (shape.parts.first()).map(|part| (part.recipe.key(), part.material));
        Described {
            rank: self.rank(id).map(|rank| hash(&rank)),
            frame: Frame::new(description.world_from_local),
            snaps: description.snaps.into(),
            level: self.level_of(id).and_then(|level| self.entity(level)),
            shape: self.state.shapes.share(hint, shape),
        }
    }

    fn duplicate_mark(self, id: Id) -> Option<Error> {
        let mark = self.get::<Identity>(id)?.mark.as_ref()?;
        let other = self.marked(mark).iter().find(|&&other| other != id)?;
        let message = format!("{other} has the mark {mark:?} too; give one of them another");
        Some(Error::new(Code::DUPLICATE_MARK, message))
    }

    fn dangling_links(self, id: Id) -> impl Iterator<Item = Error> {
        self.edges(id).iter().filter_map(move |edge| {
            let (found, wanted) = (self.kind(edge.target), edge.reference.kind);
            (found.is_none() || wanted.is_some() && found != wanted).then(|| {
                let (name, kind) = (
                    edge.reference.relationship.name,
                    wanted.unwrap_or("element"),
                );
                let message = format!("the {kind} {} ({name}) is missing", edge.target);
                Error::new(
                    Code::MISSING_REFERENCE,
                    message + "; choose another or clear it",
                )
            })
        })
    }
}

fn hash(numbers: &[f64]) -> NonZero<u64> {
    let mut hasher = DefaultHasher::new();
    numbers.iter().for_each(|it| hasher.write_u64(it.to_bits()));
    NonZero::<u64>::MIN | hasher.finish()
}
