//! The commands that kinds carry out themselves, and what follows from them for other elements.

use std::{collections::BTreeSet, mem};

use corbel_model::{Code, Error, Id, OnChange, OnDelete, Record, Relationship, Result};
use rayon::prelude::*;

use super::draft::Draft;
use crate::{
    Changes, Instance, Motion, ProjectRef, Stretch,
    facet::{Edit, editing::Edited},
    kind::{Nearby, RegisteredKind},
    pipeline::GRAIN,
};

/// Elements that follow each other in a ring may never come to rest. They stop after this many
/// rounds, which is far longer than any real chain of followers.
const MOST_ROUNDS: usize = 100;

/// Elements in a heap cost the square of their number. So those that change together may have this
/// many neighbours each on average, and [`SPARE_NEIGHBOURS`] more among them.
const MOST_NEIGHBOURS: usize = 1000;
const SPARE_NEIGHBOURS: usize = 5_000_000;

impl Draft<'_, '_> {
    pub(super) fn transform(&mut self, motion: &Motion) -> Result<()> {
        self.project.describe_for(motion.elements());
        let around = motion
            .elements()
            .iter()
            .flat_map(|&id| self.view().neighbours(id));
        self.reconnect(&around.collect())?;
        let (view, moved) = (self.view(), motion.elements());
        if let Some(&id) = moved.iter().find(|&&id| view.instance(id).is_none()) {
            return view
                .description(id)
                .map(drop)
                .map_err(|error| error.at(view.label(id)));
        }
        let neighbours = moved.iter().flat_map(|&id| view.neighbours(id));
        let stretched = neighbours.filter(|id| !moved.contains(id)).collect();
        let stretched = view.edit_all(&stretched, Edit::Stretch(motion))?;
        let records = view.edit_all(moved, Edit::Transform(motion))?;
        let slides = |&id: &Id| Some((id, view.host(id).filter(|it| !moved.contains(it))?));
        let sliding = (moved.iter().filter_map(slides))
            .map(|(id, host)| Ok((id, host, view.record(id)?)))
            .collect::<Result<Vec<_>>>()?;
        self.authored.extend(records.iter().map(|(id, _)| id));
        self.note_stretching(&stretched);
        self.put(records.into_iter().chain(stretched));
        self.come_to_rest()?;
        // What slid along a host that has been stretched since starts again from where it was.
        for (id, host, record) in sliding {
            if self.stretched.0.contains_key(&host) {
                self.authored.insert(id);
                self.put([(id, Some(record))]);
            }
        }
        self.keep_hosted_in_place(Some(motion))
    }

    /// Has the neighbours of elements that are about to change note their connections. Some may have
    /// come about with no command between them, as when a level is raised or copies merge.
    pub(super) fn reconnect(&mut self, changing: &BTreeSet<Id>) -> Result<()> {
        let view = self.view();
        let neighbours = changing.iter().flat_map(|&id| view.around(id)).collect();
        self.put(view.edit_all(&neighbours, Edit::Settle(&Changes::default()))?);
        self.settle()
    }

    /// Lets elements whose parameters have been replaced since they last settled look back at what
    /// they were.
    pub(super) fn revise(&mut self, ids: &[Id]) -> Result<()> {
        let existed = |id: &Id| self.unsettled.0.get(id).is_some_and(Option::is_some);
        let replaced = ids.iter().copied().filter(existed).collect();
        let records = (self.view()).edit_all(&replaced, Edit::Revise(&self.unsettled))?;
        self.put(records);
        Ok(())
    }

    pub(super) fn delete(&mut self, named: BTreeSet<Id>) -> Result<()> {
        let view = self.view();
        let named = view.with_members(named);
        let deleted = view.closure(named, |how| how.on_delete == OnDelete::Cascade);
        let holders = deleted.iter().flat_map(|&target| view.holders(target));
        let detached: BTreeSet<Id> = holders.map(|(holder, _)| holder).collect();
        let survivors = detached.difference(&deleted);
        let records = survivors.map(|&id| Ok((id, Some(view.detached(id, &deleted)?))));
        let mut records = records.collect::<Result<Vec<_>, Error>>()?;
        (detached.difference(&deleted)).try_for_each(|&id| view.check_detachable(id, &deleted))?;
        records.extend(view.disowning(&deleted)?);
        self.put(
            records
                .into_iter()
                .chain(deleted.into_iter().map(|id| (id, None))),
        );
        Ok(())
    }

    /// Works out all that follows from the changes so far.
    pub(super) fn settle(&mut self) -> Result<()> {
        self.come_to_rest()?;
        self.keep_hosted_in_place(None)
    }

    /// Remembers elements as they are, before they get these records by following others.
    fn note_stretching(&mut self, records: &[(Id, Option<Record>)]) {
        for &(id, _) in records {
            self.note_places(id);
            let before = || self.project.view().snapshot(id);
            self.stretched.0.entry(id).or_insert_with(before);
        }
    }

    /// Makes a change to hosts, in which what they host stays where it is and must still fit.
    pub(super) fn stretch(
        &mut self,
        hosts: &BTreeSet<Id>,
        change: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let view = self.view();
        let contract = |&id: &Id| (id, view.snapshot(id));
        let before = Vec::from_iter(hosts.iter().map(contract));
        let holders = hosts.iter().flat_map(|&host| view.holders(host));
        let fitting = holders.filter(|&(id, how)| how.is_hosting() && view.description(id).is_ok());
        let fitting = Vec::from_iter(fitting.map(|(id, _)| id));
        change(self)?;
        self.stretched.0.extend(before);
        self.authored.extend(fitting);
        self.settle()
    }

    /// Has whatever is in a stretched host stay where it was, or go by `motion` if that names it.
    fn keep_hosted_in_place(&mut self, motion: Option<&Motion>) -> Result<()> {
        let (stretched, mut records) = (mem::take(&mut self.stretched), Vec::new());
        let view = self.view();
        for (&host, before) in &stretched.0 {
            if let Some((before, (kind, after))) =
                before.as_deref().zip(view.kind_and_instance(host))
            {
                for (id, edited) in view.staying(host, [before, after], kind, motion) {
                    records.push((id, Some(view.record_with(id, edited)?)));
                }
            }
        }
        if !records.is_empty() {
            self.put(records);
        }
        self.come_to_rest()
    }

    /// Lets the elements around each change react, and then those around their reactions. Within a
    /// round all see the same project, so their order does not matter.
    fn come_to_rest(&mut self) -> Result<()> {
        for _ in 0..MOST_ROUNDS {
            let mut changes = mem::take(&mut self.unsettled);
            let mut affected = BTreeSet::new();
            changes.1 = self.view().former_neighbours(&changes, &mut affected)?;
            self.project.propagate();
            if changes.0.is_empty() {
                break;
            }
            let view = self.view();
            affected.extend(view.neighbourhood(changes.0.keys().copied())?);
            for &id in changes.0.keys() {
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
        self.unsettled.0.clear();
        self.project.propagate();
        Ok(())
    }
}

impl ProjectRef<'_> {
    /// An element's neighbours, less its host, which has no reason to follow what is in it.
    fn around(self, id: Id) -> impl Iterator<Item = Id> {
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
        let existed = changes.0.iter().filter(|(_, before)| before.is_some());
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
            .filter(|&&id| self.generator_of(id).is_none())
            .map(|&id| (id, self.edit(id, edit)))
            .filter(|(_, edited)| !edited.is_empty())
            .map(|(id, edited)| Ok((id, Some(self.record_with(id, edited)?))))
            .collect()
    }

    /// What must change in the elements that `host` hosts, for them to stay where they are while it
    /// goes from the first of these contracts to the second.
    fn staying(
        self,
        host: Id,
        contracts: [&dyn Instance; 2],
        host_kind: &RegisteredKind,
        motion: Option<&Motion>,
    ) -> Vec<(Id, Edited)> {
        let stay = |id| Stretch {
            host: contracts,
            host_kind,
            motion: motion.filter(|it| it.moves(id)),
        };
        self.holders(host)
            .filter(|&(id, how)| how.is_hosting() && self.generator_of(id).is_none())
            .map(|(id, _)| (id, self.edit(id, Edit::Stay(stay(id)))))
            .filter(|(_, edited)| !edited.is_empty())
            .collect()
    }

    fn record_with(self, id: Id, edited: Edited) -> Result<Record> {
        let mut record = self.record(id)?;
        for (name, value) in edited {
            record.set(name, value);
        }
        Ok(record)
    }

    /// An element's record with no reference to the deleted.
    pub(super) fn detached(self, id: Id, deleted: &BTreeSet<Id>) -> Result<Record> {
        let mut record = self.record_with(id, self.edit(id, Edit::Detach(deleted)))?;
        let lost = self
            .edges(id)
            .iter()
            .filter(|edge| deleted.contains(&edge.target));
        let lost: Vec<String> = lost.map(|edge| edge.target.to_string()).collect();
        for param in self.schemas().of(&record)?.params() {
            if let Some(mut value) = record.params.remove(param.name) {
                lost.iter()
                    .for_each(|target| param.value_type.remove_references(&mut value, target));
                record.set(param.name, value);
            }
        }
        Ok(record)
    }
}
