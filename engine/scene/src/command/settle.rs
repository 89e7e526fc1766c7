//! Lets the elements around a change follow it.

use std::{collections::BTreeSet, mem};

use corbel_model::{Code, Error, Id, OnChange, Record, Relationship, Result};
use rayon::prelude::*;

use super::draft::Draft;
use crate::{
    Changes, ProjectRef,
    facet::{Edit, editing::Edited},
    kind::Nearby,
    pipeline::GRAIN,
};

/// Elements that follow each other in a ring may never come to rest. They stop after this many
/// rounds, which is far longer than any real chain of followers.
const MOST_ROUNDS: usize = 100;

/// Keeping a hosted element in place can itself have a host stretched, but only through a plugin.
const MOST_PASSES: usize = 4;

/// Elements in a heap cost the square of their number. So those that change together may have this
/// many neighbours each on average, and [`SPARE_NEIGHBOURS`] more among them.
const MOST_NEIGHBOURS: usize = 1000;
const SPARE_NEIGHBOURS: usize = 5_000_000;

impl Draft<'_, '_> {
    /// Works out all that follows from the changes so far. First neighbours follow each other until
    /// they are at rest. Then whatever is in the hosts that this has stretched goes back to its place.
    pub(super) fn settle(&mut self) -> Result<()> {
        let mut moved = self.moved.take();
        self.come_to_rest()?;
        for _ in 0..MOST_PASSES {
            if self.stretched.is_empty() {
                break;
            }
            self.keep_hosted_in_place(moved.take())?;
            self.come_to_rest()?;
        }
        Ok(())
    }

    /// Lets the elements around each change react, and then those around their reactions. Within a
    /// round all see the same project, so their order does not matter.
    fn come_to_rest(&mut self) -> Result<()> {
        for _ in 0..MOST_ROUNDS {
            let mut changes = mem::take(&mut self.unsettled);
            if changes.before.is_empty() {
                break;
            }
            let mut affected = BTreeSet::new();
            changes.nearby = self.view().former_neighbours(&changes, &mut affected)?;
            self.project.propagate();
            let view = self.view();
            affected.extend(view.neighbourhood(changes.before.keys().copied())?);
            for &id in changes.before.keys() {
                let followers = view
                    .holders(id)
                    .filter(|(_, how)| how.on_change == OnChange::Rebuild);
                affected.extend(followers.map(|(holder, _)| holder));
                affected.insert(id);
            }
            let records = view.edit_all(&affected, Edit::Settle(&changes))?;
            self.note_stretching(&records);
            self.put(records);
        }
        self.unsettled.before.clear();
        self.project.propagate();
        Ok(())
    }

    /// Has the neighbours of elements that are about to change note their connections. Some may have
    /// come about with no command between them, as when a level is raised or copies merge.
    pub(super) fn reconnect(&mut self, changing: &BTreeSet<Id>) -> Result<()> {
        let view = self.view();
        let neighbours = changing.iter().flat_map(|&id| view.around(id)).collect();
        let records = view.edit_all(&neighbours, Edit::Settle(&Changes::default()))?;
        if records.is_empty() {
            return Ok(());
        }
        self.put(records);
        self.settle()
    }

    /// Lets elements whose parameters have been replaced since they last settled look back at what
    /// they were.
    pub(super) fn revise(&mut self, ids: &[Id]) -> Result<()> {
        let existed = |id: &Id| self.unsettled.before.get(id).is_some_and(Option::is_some);
        let replaced = ids.iter().copied().filter(existed).collect();
        let records = (self.view()).edit_all(&replaced, Edit::Revise(&self.unsettled))?;
        self.put(records);
        Ok(())
    }
}

impl ProjectRef<'_> {
    /// An element's neighbours, less its host, which has no reason to follow what is in it.
    pub(super) fn around(self, id: Id) -> impl Iterator<Item = Id> {
        let host = self.host(id);
        self.neighbours(id).filter(move |&it| Some(it) != host)
    }

    /// Visits each of these elements with each of its neighbours, unless they lie in a heap.
    fn visit_neighbours(
        self,
        elements: impl Iterator<Item = Id>,
        mut visit: impl FnMut(Id, Id),
    ) -> Result<()> {
        let (mut allowed, mut seen) = (SPARE_NEIGHBOURS, 0);
        for id in elements {
            for neighbour in self.around(id) {
                visit(id, neighbour);
                seen += 1;
            }
            allowed += MOST_NEIGHBOURS;
            if seen > allowed {
                let message = "it is one of thousands of elements in one place; spread them out";
                return Err(Error::new(Code::LIMIT_EXCEEDED, message).at(self.origin_label(id)));
            }
        }
        Ok(())
    }

    /// The neighbours of all these elements.
    fn neighbourhood(self, elements: impl Iterator<Item = Id>) -> Result<BTreeSet<Id>> {
        let mut all = BTreeSet::new();
        self.visit_neighbours(elements, |_, neighbour| _ = all.insert(neighbour))?;
        Ok(all)
    }

    /// What [`Changes::nearby`] tells, with those that it tells it to added to `affected`. The
    /// index of reaches must not have heard of the changes yet.
    fn former_neighbours(self, changes: &Changes, affected: &mut BTreeSet<Id>) -> Result<Nearby> {
        let existed = changes.before.iter().filter(|(_, before)| before.is_some());
        let mut changed = BTreeSet::from_iter(existed.map(|(&id, _)| id));
        let holders = changed.iter().flat_map(|&id| self.holders(id));
        let instances = holders.filter(|(_, how)| **how == Relationship::INSTANCE_OF);
        let resized = instances.map(|it| it.0).filter(|&id| self.is_resized(id));
        changed.extend(Vec::from_iter(resized));
        let (changed, mut pairs) = (Vec::from_iter(changed), Vec::new());
        self.visit_neighbours(changed.iter().copied(), |id, neighbour| {
            if let Some(entity) = self.entity(neighbour).filter(|_| neighbour != id) {
                let place = changed.partition_point(|&other| other < id);
                pairs.push((entity.index_u32(), place as u32));
                affected.insert(neighbour);
            }
        })?;
        pairs.sort_unstable();
        Ok(Nearby { changed, pairs })
    }

    /// The new records of those elements that the edit changes. Generated ones stay as they are.
    pub(super) fn edit_all(
        self,
        ids: &BTreeSet<Id>,
        edit: Edit<'_>,
    ) -> Result<Vec<(Id, Option<Record>)>> {
        (Vec::from_iter(ids).into_par_iter().with_min_len(GRAIN))
            .filter_map(|&id| self.edited_record(id, edit))
            .collect()
    }

    /// The same, for one.
    pub(super) fn edited_record(
        self,
        id: Id,
        edit: Edit<'_>,
    ) -> Option<Result<(Id, Option<Record>)>> {
        let edited = (self.generator_of(id).is_none()).then(|| self.edit(id, edit))?;
        (!edited.is_empty()).then(|| Ok((id, Some(self.record_with(id, edited)?))))
    }

    pub(super) fn record_with(self, id: Id, edited: Edited) -> Result<Record> {
        let mut record = self.record(id)?;
        for (name, value) in edited {
            record.set(name, value);
        }
        Ok(record)
    }
}
