//! Describes the elements that [survey](crate::Element::SURVEYS) what is around them, once all that
//! is described, and again whenever something changes where they looked.

use std::mem;

use corbel_kernel::Aabb;
use corbel_model::Id;

use super::{Deadline, Described, ProjectMut, ProjectRef, spatial};
use crate::Space;

impl ProjectMut<'_> {
    pub(super) fn describe_surveyors(&mut self, deadline: Deadline) {
        let mut stale = mem::take(&mut self.state.pending.to_survey);
        for cutter in mem::take(&mut self.state.pending.cutters) {
            let view = self.view();
            stale.extend(view.watchers(None, view.described(cutter)));
        }
        let total = stale.len();
        while let Some(count) = deadline.batch(stale.len()) {
            (self.state.progress).show("Finding rooms", total - stale.len(), total);
            let batch = stale.take(count, self.view());
            self.describe_batch(&batch);
        }
        self.state.pending.to_survey = stale;
    }

    /// Notes where an element looks, ahead of its new description.
    pub(super) fn watch(&mut self, id: Id, new: Option<&Described>) {
        let old = watched(self.view().last_described(id)).to_vec();
        if old != watched(new) {
            let watches = &mut self.state.watches;
            (old.iter()).for_each(|&it| watches.shift(id, Some(it), None));
            (watched(new).iter()).for_each(|&it| watches.shift(id, None, Some(it)));
        }
    }
}

impl<'w> ProjectRef<'w> {
    /// The air that an element stands for, as of the last rebuild.
    pub fn space(self, element: Id) -> Option<&'w Space> {
        self.described(element)?.shape.space()
    }

    pub(super) fn surveys(self, id: Id) -> bool {
        self.contract(id).is_some_and(|it| it.surveys())
    }

    /// The elements that have looked where one was or now is. None looks for another such.
    pub(super) fn watchers(self, old: Option<&Described>, new: Option<&Described>) -> Vec<Id> {
        if self.state.watches.extent().is_none() {
            return Vec::new();
        }
        let seen = old
            .into_iter()
            .chain(new)
            .filter(|it| it.shape.space().is_none());
        // A stair's well and the floor that a feature replaces may both reach beyond its own box.
        let extent = |it: &Described| {
            let replaced = it.shape.replaces().and_then(|id| self.bounds(id));
            let boxes = [it.bounds(), it.void_bounds(), replaced];
            boxes.into_iter().flatten().reduce(Aabb::union)
        };
        let around = spatial::covering(seen.filter_map(extent));
        around
            .flat_map(|it| self.state.watches.meeting(it))
            .collect()
    }
}

fn watched(described: Option<&Described>) -> &[Aabb] {
    let rare = described.and_then(|it| it.shape.modelling.as_ref());
    rare.map_or(&[], |it| &it.watched)
}
