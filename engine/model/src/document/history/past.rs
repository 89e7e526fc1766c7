//! Earlier states: reading them, copying them and going back to them.
//!
//! Keys never affect each other, so a few elements can be replayed alone: yrs gets only the steps that
//! touched them, with blanks in place of all else.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{Moment, moment::Cut};
use crate::{
    ChangeSet, Document, Id, Record, Result, Schemas, Value,
    document::{Replica, Table, Trail, fresh_client, replica::Write},
    replication::{Holdings, Update},
    store::Store,
};

/// How much of a step's summary the summary of a rollback to it repeats, in bytes.
const LONGEST_QUOTE: usize = 80;

/// What a step made of an element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Revision {
    /// The step's number.
    pub step: i64,
    /// The element.
    pub element: Id,
    /// Its record after the step, unless it was deleted or could not be read.
    pub record: Option<Record>,
}

impl Trail {
    /// The elements that may have changed since.
    fn touched_since(&self, cut: &Cut) -> ChangeSet {
        let missed = self.writes.iter().filter(|write| cut.misses(write));
        missed.filter_map(|write| self.owner(write)).collect()
    }

    /// A replica that holds only these elements, as of `cut`. `watch` sees it after each step.
    fn replay(
        &self,
        store: &Store,
        (elements, cut): (&BTreeSet<Id>, &Cut),
        mut watch: impl FnMut(i64, &Replica, ChangeSet),
    ) -> Result<Replica> {
        let steps = elements.iter().flat_map(|&id| self.steps_of(id));
        let steps = BTreeSet::from_iter(steps.filter(|&step| cut.reaches(step)));
        let (mut replica, mut held) = (Replica::new(fresh_client()), Holdings::default());
        store.for_each_step(steps, |number, step| {
            let mut update = cut.share(Update::parse(&step.update)?);
            update.items.retain(|item| {
                let write = self.find(item.id.at(item.end - 1));
                let owner = write.and_then(|write| self.owner(&self.writes[write]));
                owner.is_some_and(|owner| elements.contains(&owner))
            });
            let changes = replica.merge(&[held.pad(update)])?;
            watch(number, &replica, changes);
            Ok(())
        })?;
        Ok(replica)
    }
}

impl Document {
    /// The records that elements had at a moment, for those whose records are not the same now.
    /// One that did not exist then, or cannot be read, has none.
    #[doc(hidden)]
    pub fn past(&self, moment: &Moment, schemas: &Schemas) -> Result<BTreeMap<Id, Option<Record>>> {
        let (touched, past) = self.touched_since(moment)?;
        let differing = touched.into_iter().filter_map(|id| {
            let then = past.record(id, schemas);
            (then != self.record(id, schemas)).then(|| (id, then.and_then(Result::ok)))
        });
        Ok(differing.collect())
    }

    /// Every change that a step made to one of these elements, oldest first.
    #[doc(hidden)]
    pub fn revisions(&self, elements: &BTreeSet<Id>, schemas: &Schemas) -> Result<Vec<Revision>> {
        let (mut revisions, all) = (Vec::new(), Cut::Through(self.head()));
        let mut latest: BTreeMap<Id, usize> = BTreeMap::new();
        let watch = |step, replica: &Replica, changes: ChangeSet| {
            for element in changes {
                let record = replica.record(element, schemas).and_then(Result::ok);
                let before: Option<&Revision> = latest.get(&element).map(|&it| &revisions[it]);
                if before.and_then(|it| it.record.as_ref()) != record.as_ref() {
                    latest.insert(element, revisions.len());
                    revisions.push(Revision {
                        step,
                        element,
                        record,
                    });
                }
            }
        };
        (self.trail()?).replay(&self.store, (elements, &all), watch)?;
        Ok(revisions)
    }

    /// A copy of the project as it was at a moment, with no file and nothing to undo. It has the
    /// steps that led there, so it can be edited and merged back.
    pub fn branch(&self, moment: &Moment) -> Result<Self> {
        let (cut, copy) = (self.trail()?.cut(moment)?, Store::temporary()?);
        let steps = (1..=self.head()).take_while(|&step| cut.reaches(step));
        let mut held = Holdings::default();
        copy.begin()?;
        self.store.for_each_step(steps, |_, step| {
            if let Cut::Through(_) = cut {
                return copy.log(&step.heading, &step.update).map(drop);
            }
            let (share, _) = held.sift(cut.share(Update::parse(&step.update)?));
            if !share.is_empty() {
                held.add(&share);
                copy.log(&step.heading, &share.encode())?;
            }
            Ok(())
        })?;
        copy.commit()?;
        let mut branch = Self::load(copy)?;
        branch.set_author(self.author());
        // This lists its elements, if it has enough for that to speed its opening.
        branch.begin()?;
        branch.commit().map(|()| branch)
    }

    /// Makes an undoable step that gives every element the state that it had at a moment.
    #[doc(hidden)]
    pub fn restore(&mut self, moment: &Moment) -> Result<ChangeSet> {
        self.store_joint()?;
        let ((touched, past), now) = (self.touched_since(moment)?, self.replica()?);
        let writes = Vec::from_iter(touched.into_iter().flat_map(|id| restoring(id, now, &past)));
        let mut summary = format!("Roll back to {moment}");
        if let &Moment::Step(step) = moment {
            let trail = self.trail()?;
            let quoted = &trail.require(step)?.summary;
            summary += ": ";
            summary += &quoted[..quoted.floor_char_boundary(LONGEST_QUOTE)];
        }
        self.new_step(&summary, &writes, Value::Null)
    }

    /// The elements that steps have touched since a moment, and a replica of them as they were then.
    fn touched_since(&self, moment: &Moment) -> Result<(ChangeSet, Replica)> {
        let trail = self.trail()?;
        let cut = trail.cut(moment)?;
        let touched = trail.touched_since(&cut);
        let past = trail.replay(&self.store, (&touched, &cut), |_, _, _| {})?;
        Ok((touched, past))
    }
}

/// The writes that make an element's keys as they were. Keys that are the same are left alone, so
/// that they do not contest what others change meanwhile.
fn restoring(id: Id, now: &Replica, past: &Replica) -> Vec<Write> {
    let entry: Arc<str> = id.to_string().into();
    // As in deleting, the edits of an element that goes stay.
    let edits = match past.get(Table::Elements, &entry) {
        Some(_) => BTreeSet::from_iter(now.edit_keys(id).chain(past.edit_keys(id))),
        None => BTreeSet::new(),
    };
    let edits = edits.into_iter().map(|key| (Table::Edits, Arc::clone(key)));
    let write = |(table, key): (Table, Arc<str>)| {
        let text = past.get(table, &key);
        (text != now.get(table, &key)).then_some(Write { table, key, text })
    };
    let keys = [(Table::Elements, entry)].into_iter().chain(edits);
    keys.filter_map(write).collect()
}
