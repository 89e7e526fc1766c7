//! What commands do about generators and the elements that they make.

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
};

use corbel_model::{Code, Error, Id, Record, Result};

use super::{Command, draft::Draft};
use crate::{Family, ProjectRef, generate::Turnover};

impl Draft<'_, '_> {
    /// Has the generators' changed members settle like the elements that a command changes itself.
    pub(super) fn unsettle_members(&mut self) {
        let turnover = self.project.state.families.turnover.iter_mut();
        for (id, before) in turnover.flat_map(|it| mem::take(&mut it.unsettled)) {
            self.unsettled.before.entry(id).or_insert(before);
        }
    }

    /// Lets the command leave generators and members that cannot be built.
    pub(super) fn tolerate_families(&mut self) {
        if let Some(turnover) = &mut self.project.state.families.turnover {
            turnover.is_lenient = true;
        }
    }

    /// Makes members ordinary elements. A generator that is named itself goes.
    pub(super) fn release(&mut self, named: BTreeSet<Id>) -> Result<()> {
        let view = self.view();
        let is_idle = |&&id: &&Id| view.generator_of(id).is_none() && view.members(id).len() == 0;
        if let Some(&id) = named.iter().find(is_idle) {
            let why = "it is not generated and makes nothing, so there is nothing to release";
            return Err(Error::invalid(why).at(view.label(id)));
        }
        let (all, mut records) = (view.with_members(named), Vec::new());
        for &id in &all {
            let member = view.member(id);
            if let Some(fault) = member.and_then(|it| it.fault.clone()) {
                return Err(fault.at(view.origin_label(id)));
            }
            records.push((id, member.map(|it| it.record.clone())));
        }
        let origin = |&id: &Id| {
            let generator = view.generator_of(id)?;
            Some((id, crate::Origin::Generated { generator }))
        };
        let origins = Vec::from_iter(all.iter().filter_map(origin));
        self.arrivals.others.extend(origins);
        self.put(records);
        Ok(())
    }

    /// Has released elements, or all of a generator's, generated again.
    pub(super) fn reclaim(&mut self, named: BTreeSet<Id>) -> Result<()> {
        let (view, mut reclaimed) = (self.view(), Vec::new());
        for id in named {
            match (view.released_from(id), view.released(id)) {
                (Some(_), _) => reclaimed.push(id),
                (None, []) => {
                    let why = "it is no released member of a family, and has none to take back";
                    return Err(Error::invalid(why).at(view.label(id)));
                }
                (None, all) => reclaimed.extend(all),
            }
        }
        self.put(reclaimed.into_iter().map(|id| (id, None)));
        Ok(())
    }

    /// Ends a command: refuses it if it broke a generator, has the members that it changed validated,
    /// and deals with what was attached to those that it took away.
    pub(super) fn reconcile_families(&mut self) -> Result<()> {
        let turnover = self.project.state.families.turnover.as_mut();
        let turnover = turnover.map(mem::take).unwrap_or_default();
        self.check_generators(&turnover)?;
        let view = self.view();
        let differs = |(id, before): &(&Id, &Option<_>)| {
            !turnover.is_lenient
                && (view.member(**id)).is_some_and(|it| Some(it) != before.as_ref())
        };
        let changed = Vec::from_iter(turnover.members.iter().filter(differs).map(|it| *it.0));
        changed.iter().try_for_each(|&id| view.check_member(id))?;
        self.authored.extend(changed);
        self.delete_departed(turnover)
    }

    fn check_generators(&self, turnover: &Turnover) -> Result<()> {
        let (view, runs) = (self.view(), &self.project.state.families.runs);
        let named = (turnover.generators.keys()).filter(|id| self.authored.contains(id));
        let were_sound = (turnover.generators.iter())
            .filter(|(_, was_sound)| **was_sound && !turnover.is_lenient)
            .map(|(id, _)| id);
        let fault = |id: &Id| Some(runs.get(id)?.fault.clone()?.at(view.label(*id)));
        named.chain(were_sound).find_map(fault).map_or(Ok(()), Err)
    }

    /// A member that a sound generator no longer makes goes as if it were deleted. Its holders need
    /// to see it in order to let go, so it is put back for that.
    fn delete_departed(&mut self, turnover: Turnover) -> Result<()> {
        let (view, runs) = (self.view(), &self.project.state.families.runs);
        let departed = (turnover.members.into_iter())
            .filter_map(|(id, before)| Some((id, before.filter(|_| !view.contains(id))?)))
            .filter(|(_, it)| runs.get(&it.generator).is_none_or(|it| it.fault.is_none()));
        let departed = Vec::from_iter(departed);
        if (departed.iter()).all(|(id, _)| view.holders(*id).next().is_none()) {
            return Ok(());
        }
        let ids = departed.iter().map(|(id, _)| *id).collect();
        self.put(departed.into_iter().map(|(id, mut member)| {
            member.record.mark = None;
            (id, Some(member.record))
        }));
        self.delete(ids)?;
        self.settle()
    }
}

impl ProjectRef<'_> {
    /// Refuses a command that would change a member behind its generator's back.
    pub(super) fn check_editable(self, command: &Command) -> Result<()> {
        let found = |name: &String| self.find(name).ok();
        let changed = match command {
            _ if !self.has_members() => return Ok(()),
            Command::Set { element, .. }
            | Command::RepairReference { element, .. }
            | Command::Cut {
                cutter: element, ..
            }
            | Command::Uncut {
                cutter: element, ..
            } => found(element).into_iter().collect(),
            Command::Move { elements, .. } | Command::Rotate { elements, .. } => {
                let named = elements.iter().filter_map(found).collect();
                self.with_ingredients(self.with_members(named))
            }
            _ => return Ok(()),
        };
        let refusal = |id| {
            let generator = self.label(self.generator_of(id)?);
            let message = format!(
                "it is made by {generator}; change that, or `release` it to edit it by hand"
            );
            Some(Error::new(Code::GENERATED, message).at(self.label(id)))
        };
        changed.into_iter().find_map(refusal).map_or(Ok(()), Err)
    }

    /// Refuses to delete what a member that stays would have to let go of.
    pub(super) fn check_detachable(self, holder: Id, deleted: &BTreeSet<Id>) -> Result<()> {
        let mut targets = self.edges(holder).iter().map(|edge| edge.target);
        match (self.generator_of(holder)).zip(targets.find(|it| deleted.contains(it))) {
            None => Ok(()),
            Some((generator, target)) => {
                let [holder, generator] = [holder, generator].map(|id| self.label(id));
                let message =
                    format!("{holder} refers to it; change {generator}, which makes that");
                Err(Error::new(Code::GENERATED, message).at(self.label(target)))
            }
        }
    }

    /// Grows a set by all that its generators make.
    pub(super) fn with_members(self, mut elements: BTreeSet<Id>) -> BTreeSet<Id> {
        let members = Vec::from_iter(elements.iter().flat_map(|&id| self.members(id)));
        elements.extend(members);
        elements
    }

    /// The new records of the generators that have members among `leaving`, released or not, and stay.
    pub(super) fn disowning(self, leaving: &BTreeSet<Id>) -> Result<Vec<(Id, Option<Record>)>> {
        let mut losses: BTreeMap<Id, BTreeSet<Id>> = BTreeMap::new();
        for &id in leaving {
            let generator = self.generator_of(id).or(self.released_from(id));
            if let Some(generator) = generator.filter(|it| !leaving.contains(it)) {
                losses.entry(generator).or_default().insert(id);
            }
        }
        let disown = |(generator, members): (Id, BTreeSet<Id>)| {
            let mut record = self.record(generator)?;
            if let Some(generation) = self.registry().generators.get(&*record.kind) {
                (generation.disown)(&mut record, &members)?;
            }
            Ok((generator, Some(record)))
        };
        losses.into_iter().map(disown).collect()
    }

    /// Lets a generator put a record that is about to be its own into the form that is stored.
    pub(super) fn prepare_generator(self, id: Id, record: &mut Record) {
        if let Some(generation) = self.registry().generators.get(&*record.kind) {
            // One that cannot be read says so when it is projected.
            (generation.prepare)(record, &mut Family::new(self, id, &[])).ok();
        }
    }

    /// An element's label, and if it is generated, by what and for which values.
    pub(super) fn origin_label(self, id: Id) -> String {
        let Some(trace) = self.generator_of(id).and_then(|_| self.trace(id)) else {
            return self.label(id);
        };
        let values = (trace.values.iter()).map(|it| format!(", {} = {}", it.name, it.value));
        let (generator, values) = (self.label(trace.generator), String::from_iter(values));
        format!(
            "{} ({generator}, {}{values})",
            self.label(id),
            trace.template
        )
    }

    fn check_member(self, id: Id) -> Result<()> {
        let mark = self.member(id).and_then(|it| it.record.mark.as_deref());
        mark.map_or(Ok(()), |mark| self.check_mark(mark, |&other| other == id))
            .map_err(|error| error.at(self.origin_label(id)))
    }
}
