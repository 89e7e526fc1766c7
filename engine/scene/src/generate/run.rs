//! Runs one generator, and puts what it makes into the form that stored elements have.

use std::{collections::BTreeSet, mem};

use corbel_model::{Code, Error, Id, OnDelete, Record, Reference, Result, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Family, Watch};
use crate::ProjectRef;

/// An element that a generator makes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member {
    pub generator: Id,
    pub record: Record,
    /// Why its parameters cannot be read. It keeps its mark all the same, so that which marks there
    /// are never depends on what they stand for.
    pub fault: Option<Error>,
}

/// What is kept of a generator's last run.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Run {
    /// In id order.
    pub members: Vec<Id>,
    /// The stored elements that stand in for members, in id order.
    pub released: Vec<Id>,
    /// The members that were deleted, or went with one that was. Another copy may yet release them.
    pub omitted: Vec<Id>,
    pub fault: Option<Error>,
    pub inputs: BTreeSet<Id>,
    pub watches: BTreeSet<Watch>,
    pub quantities: Vec<(&'static str, f64, Unit)>,
}

/// The members' marks, each with the id and kind of its holder.
type OwnMarks = FxHashMap<String, (Id, String)>;

impl ProjectRef<'_> {
    /// Nothing, if the element is no generator. `earlier` is read in place of the project's records.
    pub(crate) fn generate(
        self,
        generator: Id,
        earlier: &[(Id, Record)],
    ) -> Option<(Run, Vec<(Id, Member)>)> {
        let record = match earlier.iter().find(|it| it.0 == generator) {
            Some((_, record)) => record.clone(),
            None => self.instance(generator).and(self.record(generator).ok())?,
        };
        let generation = self.registry().generators.get(&*record.kind)?;
        let mut family = Family::new(self, generator, earlier);
        let fault = (generation.generate)(&record.params, &mut family).err();
        let (members, released, omitted) = self.members_of(&mut family);
        let run = Run {
            members: members.iter().map(|(id, _)| *id).collect(),
            released,
            omitted,
            fault,
            inputs: family.inputs,
            watches: family.watches,
            quantities: family.quantities,
        };
        Some((run, members))
    }

    /// Whether the draft, or else the document, has a record for an element.
    pub(super) fn is_stored(self, id: Id) -> bool {
        match self.state.draft.get(&id) {
            Some(drafted) => drafted.is_some(),
            None => self.document().record(id, self.schemas()).is_some(),
        }
    }

    /// The members, and the ids of the released and the omitted. Being stored is all that makes one
    /// released: a note of it in the generator could merge one way and the record the other.
    fn members_of(self, family: &mut Family<'_>) -> (Vec<(Id, Member)>, Vec<Id>, Vec<Id>) {
        let mut made = mem::take(&mut family.made);
        made.sort_by_key(|(id, _)| *id);
        made.dedup_by_key(|(id, _)| *id);
        let marked = |(id, it): &(Id, Record)| Some((it.mark.clone()?, (*id, it.kind.clone())));
        let own: OwnMarks = made.iter().filter_map(marked).collect();
        let released = made.extract_if(.., |(id, _)| self.is_stored(*id));
        let released = Vec::from_iter(released.map(|(id, _)| id));
        let mut left_out = mem::take(&mut family.left_out);
        left_out.retain(|id| released.binary_search(id).is_err());
        let deleted = made.extract_if(.., |(id, _)| left_out.contains(id));
        let mut omitted = Vec::from_iter(deleted.map(|(id, _)| id));

        let mut needed_by: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        let complete = |(id, mut record): (Id, Record)| {
            let fault = self.conform_member(&mut record, &mut |to, target| {
                let found = self.referent(to, target, &own, family)?;
                if to.relationship.on_delete == OnDelete::Cascade && !left_out.is_empty() {
                    needed_by.entry(found).or_default().push(id);
                }
                *target = found.to_string();
                Ok(())
            });
            let member = Member {
                generator: family.id(),
                record,
                fault: fault.err(),
            };
            (id, member)
        };
        let mut members: Vec<_> = made.into_iter().map(complete).collect();
        let stranded = stranded(left_out, needed_by);
        let gone = members.extract_if(.., |(id, _)| stranded.contains(id));
        omitted.extend(gone.map(|(id, _)| id));
        (members, released, omitted)
    }

    fn conform_member(
        self,
        record: &mut Record,
        resolve: &mut dyn FnMut(&Reference, &mut String) -> Result<()>,
    ) -> Result<()> {
        let schema = self.schemas().of(record)?;
        self.check_names(schema, &record.params)?;
        schema.conform(&mut record.params, resolve)
    }

    fn referent(
        self,
        to: &Reference,
        target: &str,
        own: &OwnMarks,
        family: &mut Family<'_>,
    ) -> Result<Id> {
        let fits = |(_, kind): &&(Id, String)| self.schemas().accepts(to, kind);
        if let Some(id) = Id::parse(target).or_else(|| Some(own.get(target).filter(fits)?.0)) {
            return Ok(id);
        }
        family.watches.insert(Watch::Mark(target.to_owned()));
        let mut outsiders = family.outsiders(target);
        outsiders
            .find(|&id| self.may_refer_to(to, id))
            .ok_or_else(|| {
                let message = format!("no {} has the mark {target:?}", to.noun());
                Error::new(Code::UNKNOWN_ELEMENT, message)
            })
    }
}

/// The members that cannot be without one that was deleted, whenever they were added to the family.
fn stranded(deleted: BTreeSet<Id>, mut needed_by: FxHashMap<Id, Vec<Id>>) -> FxHashSet<Id> {
    let (mut unvisited, mut all) = (Vec::from_iter(deleted), FxHashSet::default());
    while let Some(id) = unvisited.pop() {
        let holders = needed_by.remove(&id).into_iter().flatten();
        unvisited.extend(holders.filter(|&it| all.insert(it)));
    }
    all
}
