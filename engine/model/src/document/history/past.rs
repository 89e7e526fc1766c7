//! Earlier states: reading them, copying them and going back to them.
//!
//! Keys never affect each other, so a few elements can be replayed alone: yrs gets only the steps that
//! touched them, with blanks in place of all else.

use std::collections::{BTreeMap, BTreeSet};

use super::{Moment, moment::LogPart};
use crate::{
    ChangeSet, Document, Id, Record, Result, Schemas, Value,
    document::{
        LogIndex, Replica,
        fork::{Combining, Records},
        fresh_client,
        texts::ElementTexts,
    },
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

impl LogIndex {
    /// The elements that may have changed since.
    fn touched_since(&self, part: &LogPart) -> ChangeSet {
        let missed = self.writes.iter().filter(|write| part.misses(write));
        missed.filter_map(|write| self.owner(write)).collect()
    }

    /// A replica that holds only these elements, as of `part`. `watch` sees it after each step.
    fn replay(
        &self,
        store: &Store,
        (elements, part): (&BTreeSet<Id>, &LogPart),
        mut watch: impl FnMut(i64, &Replica, ChangeSet),
    ) -> Result<Replica> {
        let steps = elements.iter().flat_map(|&id| self.steps_of(id));
        let steps = BTreeSet::from_iter(steps.filter(|&step| part.reaches(step)));
        let (mut replica, mut held) = (Replica::new(fresh_client()), Holdings::default());
        store.for_each_step(steps, |number, step| {
            let mut update = part.share(Update::parse(&step.update)?);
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
    /// One that did not exist then, or cannot be read, has none. `combined` is what any edits that
    /// [were apart then](Self::start_combining_at) come to.
    #[doc(hidden)]
    pub fn past(
        &self,
        moment: &Moment,
        combined: Option<&Combining>,
        schemas: &Schemas,
    ) -> Result<Records> {
        let past = self.touched_since(moment, combined, schemas)?;
        let differing = past.into_iter().filter_map(|(id, texts)| {
            let then = texts.record(schemas);
            (then != self.record(id, schemas)).then(|| (id, then.and_then(Result::ok)))
        });
        Ok(differing.collect())
    }

    /// Every change that a step made to one of these elements, oldest first.
    #[doc(hidden)]
    pub fn revisions(&self, elements: &BTreeSet<Id>, schemas: &Schemas) -> Result<Vec<Revision>> {
        let (mut revisions, all) = (Vec::new(), LogPart::Through(self.head()));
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
        (self.log_index_of(elements)?).replay(&self.store, (elements, &all), watch)?;
        Ok(revisions)
    }

    /// A copy of the project as it was at a moment, with no file and nothing to undo. It has the
    /// steps that led there, so it can be edited and merged back.
    pub fn branch(&self, moment: &Moment) -> Result<Self> {
        let (part, copy) = (self.log_index()?.part_at(moment)?, Store::temporary()?);
        let steps = (1..=self.head()).take_while(|&step| part.reaches(step));
        let mut held = Holdings::default();
        copy.begin()?;
        self.store.for_each_step(steps, |_, step| {
            if let LogPart::Through(_) = part {
                return copy.log(&step.heading, &step.update).map(drop);
            }
            let (share, _) = held.sift(part.share(Update::parse(&step.update)?));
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
    pub fn restore(
        &mut self,
        moment: &Moment,
        combined: Option<&Combining>,
        schemas: &Schemas,
    ) -> Result<ChangeSet> {
        self.store_joint()?;
        let (past, now) = (
            self.touched_since(moment, combined, schemas)?,
            self.replica()?,
        );
        let restoring =
            |(id, then): (Id, ElementTexts)| ElementTexts::of(now, id).writes_towards(id, &then);
        let writes = Vec::from_iter(past.into_iter().flat_map(restoring));
        let mut summary = format!("Roll back to {moment}");
        if let &Moment::Step(step) = moment {
            let log_index = self.log_index()?;
            let quoted = &log_index.require(step)?.summary;
            summary += ": ";
            summary += &quoted[..quoted.floor_char_boundary(LONGEST_QUOTE)];
        }
        self.new_step(&summary, &writes, Value::Null)
    }

    /// The elements that may have changed since a moment, as they were then.
    fn touched_since(
        &self,
        moment: &Moment,
        combined: Option<&Combining>,
        schemas: &Schemas,
    ) -> Result<BTreeMap<Id, ElementTexts>> {
        let log_index = self.log_index()?;
        let part = log_index.part_at(moment)?;
        let mut touched = log_index.touched_since(&part);
        touched.extend(combined.into_iter().flat_map(Combining::elements));
        touched.extend(self.joint().into_iter().flat_map(|it| it.elements.keys()));
        let past = log_index.replay(&self.store, (&touched, &part), |_, _, _| {})?;
        let mut then = BTreeMap::from_iter(
            touched
                .into_iter()
                .map(|id| (id, ElementTexts::of(&past, id))),
        );
        if let Some(combined) = combined {
            then.extend(combined.correct(&past, schemas)?.0);
        }
        Ok(then)
    }
}
