//! An index of the log: which step wrote and removed each key, and whose key it is.
//!
//! It is built from the log alone, when something first asks about the past, and then grows by the
//! steps that are added. If that first question is about a few elements, it is only an excerpt,
//! which a wider question replaces.

use std::{
    collections::{BTreeMap, BTreeSet},
    iter, mem,
    ops::Range,
};

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{
    Table,
    fork::Loss,
    layout,
    lineage::{NotedStep, StepId},
};
use crate::{
    Id, Result,
    replication::{Heading, Holdings, Item, ItemId, Place, Spans, Update},
    store::Store,
};

/// Where to find an item in the log.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub step: i64,
    pub item: ItemId,
}

/// A write, or a run of them in which each replaces the one before.
pub(super) struct LoggedWrite {
    pub at: Address,
    pub end: u32,
    pub replaces: Option<ItemId>,
    pub key: usize,
    /// The key's previous write in the log.
    pub previous: Option<usize>,
    /// The step that replaced or removed it.
    pub ended: Option<i64>,
}

impl LoggedWrite {
    pub(super) fn last(&self) -> ItemId {
        self.at.item.at(self.end - 1)
    }
}

pub(super) struct Key {
    /// Its latest write.
    pub latest: usize,
    pub owner: Option<Id>,
    /// The key that its owner got before it.
    sibling: Option<usize>,
}

/// The writes of a log, as far as it has been read.
#[derive(Default)]
pub(super) struct LogIndex {
    /// If it is an excerpt, the elements whose keys it has. Beside those it has only the headings,
    /// the versions and the origins.
    only: Option<BTreeSet<Id>>,
    holdings: Holdings,
    /// Each step's, in order.
    pub headings: Vec<Heading>,
    pub writes: Vec<LoggedWrite>,
    by_client: FxHashMap<u64, Vec<usize>>,
    pub keys: Vec<Key>,
    /// By the hash of map and name.
    by_name: FxHashMap<u64, usize>,
    /// Each element's newest key.
    by_owner: FxHashMap<Id, usize>,
    /// The keys of the elements that began as each kind.
    by_kind: BTreeMap<String, Vec<usize>>,
    /// The keys that were written apart.
    pub forked: BTreeSet<usize>,
    /// What an author took back. Yjs programs also delete every loser, which says nothing.
    pub withdrawn: Spans,
    /// The keys of versions and origins, which are few enough to keep whole.
    metadata_by_name: BTreeMap<(Table, String), usize>,
    /// Their texts, by write.
    texts: FxHashMap<usize, String>,
    metadata_keys: BTreeSet<usize>,
    /// The keys of the map `steps`.
    pub step_keys: FxHashSet<usize>,
    /// The steps that are in the log as their writers made them.
    pub lineage: FxHashMap<StepId, NotedStep>,
    /// The numbers of all other steps.
    pub unplaced: BTreeSet<i64>,
    /// For a write that had ended already, the later steps that removed it without knowing so.
    pub removed_again: FxHashMap<usize, Vec<i64>>,
    /// The writes that lost to others which were then combined with them.
    pub absorbed: FxHashSet<ItemId>,
    /// The steps that combined others.
    pub joints: FxHashSet<i64>,
    /// What could not be combined, each with the step that found so.
    pub losses: Vec<(i64, Loss)>,
}

impl LogIndex {
    pub(super) fn last_step(&self) -> i64 {
        self.headings.len() as i64
    }

    /// Makes it fit for a question about these elements, or else for any, once it is read on.
    pub(super) fn widen_to(&mut self, elements: Option<&BTreeSet<Id>>) {
        match (&self.only, elements) {
            _ if self.headings.is_empty() => self.only = elements.cloned(),
            (Some(only), Some(elements)) if only.is_superset(elements) => {}
            (Some(_), _) => *self = Self::default(),
            (None, _) => {}
        }
    }

    pub(super) fn read_through(&mut self, store: &Store, through: i64) -> Result<()> {
        while self.last_step() < through {
            for step in store.steps(self.last_step() + 1..=through)? {
                let (update, is_signed) = (Update::parse(&step.update)?, step.heading.is_signed());
                self.headings.push(step.heading);
                match self.only {
                    Some(_) => self.take_in_excerpt(update),
                    None => self.take_in(update, is_signed),
                }
            }
        }
        Ok(())
    }

    /// Takes in the last step's update.
    fn take_in(&mut self, update: Update<'_>, is_signed: bool) {
        let (update, _) = self.holdings.sift(update);
        if is_signed {
            self.withdrawn.extend(&update.deleted);
        }
        update.items.iter().for_each(|item| self.add(item));
        (update.deleted.iter()).for_each(|(first, end)| self.end(first, end));
        self.read_notes(&update);
        self.holdings.add(&update);
    }

    /// A write ends at its first removal, so an excerpt need not remember which removals it has had.
    fn take_in_excerpt(&mut self, mut update: Update<'_>) {
        let deleted = mem::take(&mut update.deleted);
        let (update, _) = self.holdings.sift(update);
        update.items.iter().for_each(|item| self.add(item));
        deleted.iter().for_each(|(first, end)| self.end(first, end));
        self.holdings.add(&update);
    }

    fn add(&mut self, item: &Item<'_>) {
        let known = self.holdings.clock(item.id.client);
        let (first, place) = match known > item.id.clock {
            true => (item.id.at(known), Place::After(item.id.at(known - 1))),
            false => (item.id, item.place),
        };
        let (index, key_count) = (self.writes.len(), self.keys.len());
        let (key, replaces) = match place {
            Place::Root(map, Some(name)) if self.includes(map, name) => {
                (self.key(map, name, item.text), None)
            }
            Place::After(left) if let Some(write) = self.find(left) => {
                (self.writes[write].key, Some(left))
            }
            _ => return,
        };
        let previous = (key < key_count).then_some(self.keys[key].latest);
        self.keys[key].latest = index;
        if previous.map(|it| self.writes[it].last()) != replaces {
            self.forked.insert(key);
        }
        if let Some(text) = item.text.filter(|_| self.metadata_keys.contains(&key)) {
            self.texts.insert(index, text.into());
        }
        self.by_client.entry(first.client).or_default().push(index);
        self.writes.push(LoggedWrite {
            at: Address {
                step: self.last_step(),
                item: first,
            },
            end: item.end,
            replaces,
            key,
            previous,
            ended: None,
        });
    }

    fn includes(&self, map: &str, name: &str) -> bool {
        (self.only.as_ref()).is_none_or(|only| match Table::named(map) {
            Some(Table::Elements | Table::Edits) => {
                layout::owner(name).is_some_and(|it| only.contains(&it))
            }
            Some(Table::Steps) | None => false,
            Some(_) => true,
        })
    }

    /// A key's number, which it is given if it is new.
    fn key(&mut self, map: &str, name: &str, text: Option<&str>) -> usize {
        let new = self.keys.len();
        let key = *self.by_name.entry(hash(map, name)).or_insert(new);
        if key != new {
            return key;
        }
        let (table, mut owner) = (Table::named(map), None);
        match table {
            Some(Table::Elements | Table::Edits) => owner = layout::owner(name),
            Some(Table::Steps) => _ = self.step_keys.insert(key),
            Some(table) => {
                self.metadata_by_name.insert((table, name.into()), key);
                self.metadata_keys.insert(key);
            }
            None => {}
        }
        if let (Some(Table::Elements), Some(kind)) = (table, text.and_then(layout::kind)) {
            match self.by_kind.get_mut(kind) {
                Some(keys) => keys.push(key),
                None => _ = self.by_kind.insert(kind.into(), vec![key]),
            }
        }
        self.keys.push(Key {
            latest: self.writes.len(),
            owner,
            sibling: owner.and_then(|id| self.by_owner.insert(id, key)),
        });
        key
    }

    /// Notes that the last step deleted a run of items.
    fn end(&mut self, first: ItemId, end: u32) {
        let step = self.last_step();
        for write in self.writes_among(first, end).to_vec() {
            self.writes[write].ended.get_or_insert(step);
        }
    }

    /// The writes that end within a run of items.
    pub(super) fn writes_among(&self, first: ItemId, end: u32) -> &[usize] {
        let own = self.by_client.get(&first.client).map_or(&[][..], |it| it);
        let [from, to] = [first.clock, end].map(|clock| self.ended_by(own, clock));
        own.get(from..to).unwrap_or_default()
    }

    /// The write that an item is, or is in.
    pub(super) fn find(&self, item: ItemId) -> Option<usize> {
        let writes = self.by_client.get(&item.client)?;
        let found = *writes.get(self.ended_by(writes, item.clock))?;
        (self.writes[found].at.item <= item).then_some(found)
    }

    /// How many of a client's writes end by a clock.
    fn ended_by(&self, writes: &[usize], clock: u32) -> usize {
        /// While the log is read, nearly every search is for one of the last few.
        const LATEST: usize = 16;
        let has_ended = |&write: &usize| self.writes[write].end <= clock;
        let (earlier, latest) = writes.split_at(writes.len().saturating_sub(LATEST));
        match earlier.last().is_none_or(has_ended) {
            true => earlier.len() + latest.partition_point(has_ended),
            false => earlier.partition_point(has_ended),
        }
    }

    pub(super) fn owner(&self, write: &LoggedWrite) -> Option<Id> {
        self.keys[write.key].owner
    }

    /// A key's writes, newest first.
    pub(super) fn writes_of(&self, key: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(self.keys[key].latest), |&it| self.writes[it].previous)
    }

    /// The writes that a step made.
    pub(super) fn writes_in(&self, step: i64) -> Range<usize> {
        let before = |step| self.writes.partition_point(|write| write.at.step < step);
        before(step)..before(step + 1)
    }

    pub(super) fn key_named(&self, table: Table, name: &str) -> Option<usize> {
        self.by_name.get(&hash(table.name(), name)).copied()
    }

    /// The key of an element's entry.
    pub(super) fn entry_of(&self, element: Id) -> Option<usize> {
        self.key_named(Table::Elements, &element.to_string())
    }

    pub(super) fn is_entry(&self, key: usize) -> bool {
        (self.keys[key].owner).is_some_and(|element| self.entry_of(element) == Some(key))
    }

    /// The first write of the key with this name.
    pub(super) fn first_write(&self, table: Table, name: &str) -> Option<&LoggedWrite> {
        Some(&self.writes[self.writes_of(self.key_named(table, name)?).last()?])
    }

    /// The writes of all of an element's keys, in no order.
    pub(super) fn writes_to(&self, element: Id) -> impl Iterator<Item = usize> {
        let newest = self.by_owner.get(&element).copied();
        iter::successors(newest, |&key| self.keys[key].sibling).flat_map(|key| self.writes_of(key))
    }

    /// The steps that wrote or removed any key of an element. In no order, and with repeats.
    pub(super) fn steps_of(&self, element: Id) -> impl Iterator<Item = i64> {
        self.writes_to(element)
            .flat_map(|it| iter::once(self.writes[it].at.step).chain(self.writes[it].ended))
    }

    /// The elements that were ever made as this kind.
    pub(super) fn of_kind(&self, kind: &str) -> impl Iterator<Item = Id> + use<'_> {
        let keys = self.by_kind.get(kind).into_iter().flatten();
        keys.filter_map(|&key| self.keys[key].owner)
    }

    /// The keys that start with `prefix` in the map of versions or origins, each with its write and text.
    pub(super) fn metadata<'a>(
        &'a self,
        table: Table,
        prefix: &'a str,
    ) -> impl Iterator<Item = (&'a str, &'a LoggedWrite, &'a str)> {
        let from = self.metadata_by_name.range((table, prefix.to_owned())..);
        from.take_while(move |((of, name), _)| *of == table && name.starts_with(prefix))
            .filter_map(|((_, name), &key)| {
                let standing = (self.writes_of(key)).find(|&it| self.writes[it].ended.is_none())?;
                Some((
                    &**name,
                    &self.writes[standing],
                    &**self.texts.get(&standing)?,
                ))
            })
    }
}

fn hash(map: &str, name: &str) -> u64 {
    xxh3_64_with_seed(name.as_bytes(), xxh3_64(map.as_bytes()))
}
