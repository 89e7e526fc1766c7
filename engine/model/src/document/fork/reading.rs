//! Reads the two sides of a fork from the log.
//!
//! Only the keys that the fork's steps touched are looked up there. All others are as the replica
//! has them, so the work follows the size of the fork and not that of the project.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{Change, Combining, Fork, Records, Side, SideStep, StepId};
use crate::{
    Document, Id, Record, Result, Schemas, Value,
    document::{
        LogIndex, Replica, Table,
        lineage::{Divergence, Note, NotedStep},
        log_index::Address,
        lost::LoggedItem,
        texts::ElementTexts,
    },
};

/// Which of a fork's two sides a state of the project includes, besides what they share.
pub(super) type SideSet = [bool; 2];
const SHARED: SideSet = [false, false];
pub(super) const SIDES: [SideSet; 2] = [[true, false], [false, true]];
pub(super) const BOTH: SideSet = [true, true];

/// What noting a fork's resolution needs to know.
pub(super) struct ForkContext {
    /// The steps that are not shared, by number, each with the side that has it, if one does.
    apart: FxHashMap<i64, Option<usize>>,
    /// The keys that both sides wrote, by number, with their names.
    pub written_twice: Vec<(usize, Arc<str>)>,
    /// The entries of the elements that one side has and the other has deleted.
    pub deleted_entries: BTreeMap<Id, Arc<str>>,
    /// The elements that must stay as they are.
    pub frozen: BTreeSet<Id>,
}

impl ForkContext {
    /// Tells whether a step, by its number, is part of a set of sides.
    pub(super) fn within(&self, side_set: SideSet) -> impl Fn(i64) -> bool + Copy {
        move |step| (self.apart.get(&step)).is_none_or(|side| side.is_some_and(|it| side_set[it]))
    }
}

struct ForkReader<'a> {
    log_index: &'a LogIndex,
    schemas: &'a Schemas,
    context: ForkContext,
    /// The keys that steps of the fork wrote or removed, each with the sides that wrote it.
    keys: BTreeMap<usize, SideSet>,
    names: FxHashMap<usize, (Table, Arc<str>)>,
    items: BTreeMap<Address, LoggedItem>,
}

impl Document {
    /// Gives nothing if the next fork cannot be told from the log, or a side changed no element.
    pub(super) fn read_fork(&self, so_far: &Combining, schemas: &Schemas) -> Result<Option<Fork>> {
        let (replica, log_index) = (self.replica()?, self.log_index()?);
        let (taken, rest) = so_far.heads.split_at(so_far.taken);
        let (next, others) = rest.split_at(1);
        let Some(divergence) =
            log_index.divergence([taken, next], &[others, &so_far.later].concat())
        else {
            return Ok(None);
        };
        let is_idle = |steps: &Vec<StepId>| {
            (steps.iter()).all(|step| {
                log_index
                    .keys_touched(&log_index.lineage[step])
                    .next()
                    .is_none()
            })
        };
        if divergence.sides.iter().any(is_idle) {
            return Ok(None);
        }
        let mut reader = ForkReader::new(&log_index, schemas, &divergence);
        reader.items = self.look_up(reader.addresses(&divergence))?;
        Ok(reader.fork(replica, &divergence, so_far))
    }
}

impl LogIndex {
    /// The keys of elements that a step touched, each with its write unless it removed the key.
    fn keys_touched(&self, step: &NotedStep) -> impl Iterator<Item = (usize, Option<usize>)> {
        let written = (self.writes_in(step.step)).map(|it| (self.writes[it].key, Some(it)));
        let removed = step.removed.iter().map(|&it| (self.writes[it].key, None));
        (written.chain(removed)).filter(|&(key, _)| self.keys[key].owner.is_some())
    }
}

impl<'a> ForkReader<'a> {
    fn new(log_index: &'a LogIndex, schemas: &'a Schemas, divergence: &Divergence) -> Self {
        let [first, second] = &divergence.sides;
        let groups = [
            (first, Some(0)),
            (second, Some(1)),
            (&divergence.others, None),
        ];
        let (mut apart, mut keys) = (FxHashMap::default(), BTreeMap::<_, SideSet>::new());
        for (steps, side) in groups {
            for noted in steps.iter().map(|step| &log_index.lineage[step]) {
                apart.insert(noted.step, side);
                for (key, write) in log_index.keys_touched(noted) {
                    let writers = keys.entry(key).or_default();
                    if let Some(side) = side.filter(|_| write.is_some()) {
                        writers[side] = true;
                    }
                }
            }
        }
        // Nothing says what a step with no note had seen, so its elements are left as yrs has them.
        let parted = apart.keys().copied().min().unwrap_or_default();
        let context = ForkContext {
            apart,
            written_twice: Vec::new(),
            deleted_entries: BTreeMap::new(),
            frozen: log_index.touched_without_note(parted),
        };
        Self {
            log_index,
            schemas,
            context,
            keys,
            names: FxHashMap::default(),
            items: BTreeMap::new(),
        }
    }

    /// The write that holds a key's value in a set of sides, unless it has none there.
    fn standing(&self, key: usize, side_set: SideSet) -> Option<Address> {
        let within = self.context.within(side_set);
        let winner = self.log_index.winner(key, within)?;
        let write = &self.log_index.writes[winner];
        let again = self
            .log_index
            .removed_again
            .get(&winner)
            .into_iter()
            .flatten();
        let is_gone = write.ended.iter().chain(again).any(|&step| within(step));
        (!is_gone).then_some(write.at)
    }

    /// The items whose texts, or whose keys' names, are needed.
    fn addresses(&self, divergence: &Divergence) -> BTreeSet<Address> {
        let log_index = self.log_index;
        let steps = divergence.sides.iter().flatten();
        let writes = steps.flat_map(|step| log_index.writes_in(log_index.lineage[step].step));
        let edits = self.keys.keys().filter(|&&key| !log_index.is_entry(key));
        let first_writes = edits.filter_map(|&key| log_index.writes_of(key).last());
        let shared = (self.keys.keys()).filter_map(|&key| self.standing(key, SHARED));
        let own = writes.chain(first_writes).map(|it| log_index.writes[it].at);
        own.chain(shared).collect()
    }

    fn name(&self, key: usize) -> Option<(Table, Arc<str>)> {
        if self.log_index.is_entry(key) {
            let element = self.log_index.keys[key].owner?;
            return Some((Table::Elements, element.to_string().into()));
        }
        let first = self.log_index.writes[self.log_index.writes_of(key).last()?].at;
        let (table, name) = self.items.get(&first)?.key.as_ref()?;
        Some((*table, name.as_str().into()))
    }

    fn text(&self, address: Address) -> Option<Arc<str>> {
        self.items.get(&address)?.text.as_deref().map(Arc::from)
    }

    fn fork(
        mut self,
        replica: &Replica,
        divergence: &Divergence,
        so_far: &Combining,
    ) -> Option<Fork> {
        let names = self.keys.keys().map(|&key| Some((key, self.name(key)?)));
        self.names = names.collect::<Option<_>>()?;
        let owners = self
            .keys
            .keys()
            .flat_map(|&key| self.log_index.keys[key].owner);
        let owners = BTreeSet::from_iter(owners.chain(so_far.elements())).into_iter();
        let now = BTreeMap::from_iter(owners.map(|id| (id, ElementTexts::of(replica, id))));
        let [shared, first, second, merged] =
            [SHARED, SIDES[0], SIDES[1], BOTH].map(|side_set| self.texts_in(side_set, now.clone()));

        let [first_steps, second_steps] = &divergence.sides;
        let mut sides = [
            self.side(&first, first_steps, shared.clone())?,
            self.side(&second, second_steps, shared)?,
        ];
        sides[0].correct(so_far);
        let mut merged_records = self.records(&merged);
        let frozen = &self.context.frozen;
        merged_records.retain(|id, _| !frozen.contains(id));
        sides.iter_mut().for_each(|side| side.leave_out(frozen));

        let entries = first.into_iter().chain(second);
        let deleted = entries.filter(|(id, _)| merged[id].entry.is_none());
        let deleted = deleted.filter_map(|(id, texts)| Some((id, texts.entry?)));
        let twice = self.keys.iter().filter(|(_, it)| **it == BOTH);
        let twice = twice.map(|(key, _)| (*key, self.names[key].1.clone()));
        let context = ForkContext {
            deleted_entries: deleted.collect(),
            written_twice: twice.collect(),
            ..self.context
        };
        Some(Fork {
            sides,
            merged: merged_records,
            context,
        })
    }

    fn texts_in(
        &self,
        side_set: SideSet,
        mut elements: BTreeMap<Id, ElementTexts>,
    ) -> BTreeMap<Id, ElementTexts> {
        for &key in self.keys.keys() {
            let text = self.standing(key, side_set).and_then(|it| self.text(it));
            if let Some(texts) =
                (self.log_index.keys[key].owner).and_then(|it| elements.get_mut(&it))
            {
                let (table, name) = &self.names[&key];
                texts.put(*table, name, text);
            }
        }
        elements
    }

    fn records(&mut self, elements: &BTreeMap<Id, ElementTexts>) -> Records {
        let records = elements.iter();
        records.map(|(&id, it)| (id, self.record(id, it))).collect()
    }

    /// An element that cannot be read, or is of a kind that this program lacks, is frozen.
    fn record(&mut self, element: Id, texts: &ElementTexts) -> Option<Record> {
        let record = texts.record(self.schemas)?.ok();
        let known = record.filter(|it| self.schemas.of(it).is_ok());
        (self.context.frozen).extend(known.is_none().then_some(element));
        known
    }

    fn side(
        &mut self,
        head: &BTreeMap<Id, ElementTexts>,
        steps: &[StepId],
        mut state: BTreeMap<Id, ElementTexts>,
    ) -> Option<Side> {
        let steps = steps.iter().map(|&step| self.step(step, &mut state));
        Some(Side {
            steps: steps.collect::<Option<_>>()?,
            records: self.records(head),
        })
    }

    /// Reads a step, and takes `state` through it.
    fn step(&mut self, id: StepId, state: &mut BTreeMap<Id, ElementTexts>) -> Option<SideStep> {
        let log_index = self.log_index;
        let noted = &log_index.lineage[&id];
        let mut before = Records::new();
        for (key, write) in log_index.keys_touched(noted) {
            let element = log_index.keys[key].owner?;
            let texts = state.get_mut(&element)?;
            (before.entry(element)).or_insert_with(|| self.record(element, texts));
            let text = write.and_then(|it| self.text(log_index.writes[it].at));
            let (table, name) = &self.names[&key];
            texts.put(*table, name, text);
        }
        let change = |(element, before)| Change {
            element,
            before,
            after: self.record(element, &state[&element]),
        };
        let changes = before.into_iter().map(change);
        let changes = changes.filter(|it| it.before != it.after).collect();
        let written = self.items.get(&Address {
            step: noted.step,
            item: noted.note,
        })?;
        let note = Note::read(written.text.as_deref()?)?;
        Some(SideStep {
            id,
            author: written.author.clone(),
            intent: note.intent,
            combined: note.combined.map(|outcome| outcome.clashing),
            changes,
        })
    }
}

impl Side {
    /// Adds the joint of a side that has several heads, as if it had been stored.
    fn correct(&mut self, so_far: &Combining) {
        let is_current = |it: &&Change| self.records.get(&it.element) == Some(&it.before);
        let changes = Vec::from_iter(so_far.corrections.iter().filter(is_current).cloned());
        (self.records).extend(changes.iter().map(|it| (it.element, it.after.clone())));
        self.steps.push(SideStep {
            id: so_far.heads[so_far.taken - 1],
            author: String::new(),
            intent: Value::Null,
            combined: Some(so_far.outcome.clashing.clone()),
            changes,
        });
    }

    /// A step that touched a frozen element cannot be run again, so it comes to mean its values.
    fn leave_out(&mut self, frozen: &BTreeSet<Id>) {
        self.records.retain(|id, _| !frozen.contains(id));
        for step in &mut self.steps {
            let count = step.changes.len();
            step.changes.retain(|it| !frozen.contains(&it.element));
            if step.changes.len() < count {
                step.intent.take();
            }
        }
    }
}
