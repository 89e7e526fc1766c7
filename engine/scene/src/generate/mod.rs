//! Keeps the generated elements what their generators say.
//!
//! Members lie beside the stored records, and are projected like any other record. A generator
//! runs again when it, or something that it watches, is projected; only the members that then differ
//! are projected in turn.

mod generative;
mod run;

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Id, Record, Result, Unit};
pub(crate) use generative::Generation;
use generative::Watch;
pub use generative::{Family, Generative, Trace, Traced};
use run::Member;
pub(crate) use run::Run;
use rustc_hash::FxHashMap;

use crate::{Description, Identity, ProjectMut, ProjectRef, kind::Snapshot};

/// Members' marks depend on stored elements alone, so the second run of a generator settles its
/// references and the third changes nothing. Only forged ids could need more.
const MOST_RUNS: usize = 4;

#[derive(Default)]
pub(crate) struct Families {
    pub members: FxHashMap<Id, Member>,
    pub runs: FxHashMap<Id, Run>,
    /// The stored elements that stand in for members, each with its generator.
    pub released: FxHashMap<Id, Id>,
    /// The members that are [omitted](Run::omitted), each with its generator.
    omitted: FxHashMap<Id, Id>,
    watchers: BTreeSet<(Watch, Id)>,
    /// Kept while a command is worked out.
    pub turnover: Option<Turnover>,
}

/// What a command has done to families so far.
#[derive(Default)]
pub(crate) struct Turnover {
    /// The members that it has added, changed or removed, as they were.
    pub members: BTreeMap<Id, Option<Member>>,
    /// The generators that it has run, and whether each was sound before.
    pub generators: BTreeMap<Id, bool>,
    /// The members that have changed since this was last emptied, with their contracts until then.
    pub unsettled: Vec<(Id, Option<Snapshot>)>,
    /// Whether it keeps what cannot be built, as an insertion does.
    pub is_lenient: bool,
}

impl Families {
    pub(crate) fn retained(&self) -> usize {
        let absent = self.released.len() + self.omitted.len();
        self.members.len() + self.runs.len() + absent + self.watchers.len()
    }

    fn watching(&self, watch: Watch) -> impl Iterator<Item = Id> {
        let [first, last] = [0, u128::MAX].map(|bits| (watch.clone(), Id::from_u128(bits)));
        self.watchers.range(first..=last).map(|(_, id)| *id)
    }

    /// Returns the run that it replaces.
    fn replace_run(&mut self, generator: Id, run: Option<Run>) -> Run {
        let old = self.runs.remove(&generator).unwrap_or_default();
        for watch in &old.watches {
            self.watchers.remove(&(watch.clone(), generator));
        }
        for id in &old.released {
            self.released.remove(id);
        }
        for id in &old.omitted {
            self.omitted.remove(id);
        }
        if let Some(run) = run {
            (self.omitted).extend(run.omitted.iter().map(|&id| (id, generator)));
            (self.released).extend(run.released.iter().map(|&id| (id, generator)));
            (self.watchers).extend(run.watches.iter().map(|it| (it.clone(), generator)));
            self.runs.insert(generator, run);
        }
        if let Some(turnover) = &mut self.turnover {
            (turnover.generators.entry(generator)).or_insert(old.fault.is_none());
        }
        old
    }
}

/// Has `project_records` project these elements, and then the members that change because of them.
/// Returns the generators that it ran.
pub(crate) fn keep_families(
    project: &mut ProjectMut<'_>,
    mut ids: Vec<Id>,
    project_records: fn(&mut ProjectMut<'_>, &[Id]),
) -> BTreeSet<Id> {
    let (mut due, mut all) = (project.view().generators_replaced_by(&ids), BTreeSet::new());
    for _ in 0..MOST_RUNS {
        due.extend(project.view().generators_affected_by(&ids));
        project_records(project, &ids);
        due.extend(project.view().generators_affected_by(&ids));
        ids = due.iter().flat_map(|&id| regenerate(project, id)).collect();
        all.append(&mut due);
        if ids.is_empty() {
            return all;
        }
    }
    project_records(project, &ids);
    all
}

/// Runs a generator, and returns the members that are new, different or gone.
fn regenerate(project: &mut ProjectMut<'_>, generator: Id) -> Vec<Id> {
    let (run, members) = project.view().generate(generator, &[]).unzip();
    let members = members.unwrap_or_default();
    let families = &mut project.state.families;
    let old = families.replace_run(generator, run);
    let is_gone = |id: &Id| members.binary_search_by_key(id, |it| it.0).is_err();
    let gone = old.members.into_iter().filter(is_gone);
    let mut changes = Vec::from_iter(gone.map(|id| (id, families.members.remove(&id))));
    for (id, member) in members {
        if families.members.get(&id) != Some(&member) {
            changes.push((id, families.members.insert(id, member)));
        }
    }
    let changed = changes.iter().map(|(id, _)| *id).collect();
    if let Some(mut turnover) = families.turnover.take() {
        for (id, before) in changes {
            turnover.unsettled.push((id, project.view().snapshot(id)));
            turnover.members.entry(id).or_insert(before);
        }
        project.state.families.turnover = Some(turnover);
    }
    changed
}

impl<'w> ProjectRef<'w> {
    /// The generator that makes an element, unless the element is stored.
    pub fn generator_of(self, element: Id) -> Option<Id> {
        Some(self.member(element)?.generator)
    }

    /// The elements that a generator makes, in id order.
    pub fn members(self, generator: Id) -> impl ExactSizeIterator<Item = Id> + use<'w> {
        let run = self.state.families.runs.get(&generator);
        run.map_or(&[][..], |it| &it.members).iter().copied()
    }

    /// The elements that a generator would make if they had not been released, in id order.
    pub fn released(self, generator: Id) -> &'w [Id] {
        let run = self.state.families.runs.get(&generator);
        run.map_or(&[], |it| &it.released)
    }

    /// The generator from which an element has been released, if that would still make it.
    pub fn released_from(self, element: Id) -> Option<Id> {
        self.state.families.released.get(&element).copied()
    }

    /// The project parameters that a generator reads, directly or through others, in id order.
    pub(crate) fn inputs_of(self, generator: Id) -> Vec<Id> {
        let run = self.state.families.runs.get(&generator).into_iter();
        run.flat_map(|it| it.inputs.iter().copied()).collect()
    }

    /// Where a generated element comes from. It goes through the family to find out.
    pub fn trace(self, member: Id) -> Option<Trace> {
        let generator = self.generator_of(member)?;
        let generation = self.registry().generators.get(self.kind(generator)?)?;
        let record = self.record(generator).ok()?;
        let mut family = Family::new(self, generator, &[]);
        (generation.trace)(&record.params, member, &mut family)
    }

    /// What a generated element would be if its generator and inputs had these records in place of
    /// their own, if it would be made at all.
    #[doc(hidden)]
    pub fn member_under(self, member: Id, earlier: &[(Id, Record)]) -> Option<Record> {
        let (_, members) = self.generate(self.generator_of(member)?, earlier)?;
        let found = members.into_iter().find(|(id, _)| *id == member);
        found.map(|(_, it)| it.record)
    }

    pub(crate) fn has_members(self) -> bool {
        !self.state.families.members.is_empty()
    }

    pub(crate) fn member(self, element: Id) -> Option<&'w Member> {
        self.state.families.members.get(&element)
    }

    /// Adds to a generator's description what its last run found.
    pub(crate) fn with_run(self, element: Id, own: Description) -> Result<Description> {
        let Some(run) = self.state.families.runs.get(&element) else {
            return Ok(own);
        };
        if let Some(fault) = &run.fault {
            return Err(fault.clone());
        }
        let count = run.members.len() as f64;
        let members = (count > 0.0).then_some(("members", count, Unit::Ratio));
        let quantities = run.quantities.iter().copied().chain(members);
        Ok(quantities.fold(own, |it, (name, value, unit)| {
            it.quantity(name, value, unit)
        }))
    }

    /// A line for each generator whose family is not what a fresh run gives.
    pub(crate) fn stale_families(self) -> impl Iterator<Item = String> {
        let kinds = self.registry().generators.keys();
        let is_current = move |&id: &Id| {
            let (run, members) = self.generate(id, &[]).unzip();
            run.as_ref() == self.state.families.runs.get(&id)
                && (members.iter().flatten()).all(|(id, it)| self.member(*id) == Some(it))
        };
        let stale =
            (kinds.flat_map(move |kind| self.of_kind(kind))).filter(move |id| !is_current(id));
        stale.map(move |id| format!("{} has a stale family", self.label(id)))
    }

    /// The generators for one of whose members a stored record has come or gone.
    fn generators_replaced_by(self, ids: &[Id]) -> BTreeSet<Id> {
        let replaced = |&id: &Id| {
            let omitted = self.state.families.omitted.get(&id).copied();
            let came = (self.generator_of(id).or(omitted)).filter(|_| self.is_stored(id));
            came.or_else(|| self.released_from(id).filter(|_| !self.is_stored(id)))
        };
        ids.iter().filter_map(replaced).collect()
    }

    fn generators_affected_by(self, ids: &[Id]) -> BTreeSet<Id> {
        let (kinds, families) = (&self.registry().generators, &self.state.families);
        let mut due = BTreeSet::new();
        if !kinds.keys().any(|it| self.has_kind(it)) {
            return due;
        }
        for identity in ids.iter().filter_map(|&id| self.get::<Identity>(id)) {
            if kinds.contains_key(&*identity.kind) {
                due.insert(identity.id);
                due.extend(families.watching(Watch::Kind(identity.kind.to_string())));
            }
            if let Some(mark) = &identity.mark {
                due.extend(families.watching(Watch::Mark(mark.to_string())));
            }
        }
        due
    }
}
