//! What a copy has, and so what of an update is new to it.

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
};

use super::{Item, ItemId, Place, Reader, Spans, Step, Update, Writer, wire::within_limit};
use crate::{Code, Error, Result};

/// The items that a copy has, and those of them that it knows to be deleted.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Holdings {
    /// How many items it has of each client: Yjs's state vector.
    clocks: BTreeMap<u64, u32>,
    deleted: Spans,
    /// The item that gave the project its id.
    founding: Option<ItemId>,
}

pub(super) fn founds(item: &Item<'_>) -> bool {
    item.place == Place::Root("project", Some("id"))
}

impl Holdings {
    /// Reads what [`write`](Self::write) wrote.
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let mut holdings = Self::default();
        holdings.add_state_vector(reader.bytes()?)?;
        holdings.deleted = Spans::read(reader)?;
        if reader.number()? > 0 {
            holdings.founding = Some(ItemId::read(reader)?);
        }
        Ok(holdings)
    }

    /// Writes all of it.
    pub fn write(&self, writer: &mut Writer) {
        self.deleted.write(writer.bytes(self.state_vector()));
        writer.number(self.founding.is_some());
        self.founding.inspect(|item| item.write(writer));
    }

    /// What a Yjs program tells of its holdings, which leaves out deletions.
    pub fn state_vector(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        writer.count(self.clocks.len());
        for (&client, &clock) in self.clocks.iter().rev() {
            ItemId { client, clock }.write(&mut writer);
        }
        writer.0
    }

    /// Notes that the copy has what a state vector says.
    pub fn add_state_vector(&mut self, bytes: &[u8]) -> Result<()> {
        let mut reader = Reader(bytes);
        (0..within_limit(reader.number()?, "clients")?)
            .try_for_each(|_| ItemId::read(&mut reader).map(|it| self.reach(it)))
    }

    /// Notes that the copy has a step, but for any items that follow a gap.
    pub fn add_step(&mut self, step: &Step) -> Result<()> {
        Update::parse(&step.update).map(|update| self.add(&update))
    }

    /// Whether it has nothing.
    pub fn is_empty(&self) -> bool {
        self.clocks.is_empty()
    }

    /// Whether the two have any item in common.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.clocks.keys()).any(|client| other.clocks.contains_key(client))
    }

    /// Whether its project has an id.
    pub fn is_founded(&self) -> bool {
        self.founding.is_some()
    }

    /// Refuses the holdings of a copy of another project.
    pub fn check_project(&self, other: &Self) -> Result<()> {
        match self.founding.zip(other.founding) {
            Some((ours, theirs)) if ours != theirs => Err(different_project()),
            _ => Ok(()),
        }
    }

    /// What is new in steps that are in order, in as few updates as can be. The copy then has it.
    pub fn combine(&mut self, steps: &[Step]) -> Result<Vec<Vec<u8>>> {
        let (mut updates, mut combined) = (Vec::new(), Update::default());
        for step in steps {
            let (new, _) = self.sift(Update::parse(&step.update)?);
            // One update cannot hold an item twice.
            let repeats = new.items.iter().any(|it| self.has(it.id));
            if repeats && !combined.is_empty() {
                updates.push(mem::take(&mut combined).encode());
            }
            self.add(&new);
            combined.items.extend(new.items);
            combined.deleted.extend(&new.deleted);
        }
        updates.push(combined.encode());
        Ok(updates)
    }

    /// An update of all its deletions and of the items of another update.
    pub fn with_deletions(&self, update: &[u8]) -> Result<Vec<u8>> {
        let mut update = Update::parse(update)?;
        update.deleted.extend(&self.deleted);
        Ok(update.encode())
    }

    pub(crate) fn has(&self, item: ItemId) -> bool {
        item.clock < self.clock(item.client)
    }

    pub(crate) fn has_deleted(&self, first: ItemId, end: u32) -> bool {
        self.deleted.covers(first, end)
    }

    pub(crate) fn clock(&self, client: u64) -> u32 {
        self.clocks.get(&client).copied().unwrap_or(0)
    }

    pub(crate) fn add(&mut self, update: &Update<'_>) {
        for item in &update.items {
            if item.id.clock <= self.clock(item.id.client) {
                self.reach(item.id.at(item.end));
            }
            self.founding = self.founding.or(founds(item).then_some(item.id));
        }
        self.deleted.extend(&update.deleted);
    }

    fn reach(&mut self, end: ItemId) {
        if end.clock > self.clock(end.client) {
            self.clocks.insert(end.client, end.clock);
        }
    }

    /// The part of an update that it has.
    pub(crate) fn common<'a>(&self, mut update: Update<'a>) -> Update<'a> {
        update.items.retain(|item| self.has(item.id));
        let (all, mut lacking) = (mem::take(&mut update.deleted), Spans::default());
        for (first, end) in all.iter() {
            lacking.insert_unless(first, end, &self.deleted);
            update.deleted.insert_unless(first, end, &lacking);
        }
        update
    }

    /// An update of which only some items are left, with blanks for those before them that the copy
    /// lacks. The copy then has it.
    pub(crate) fn pad(&mut self, update: Update<'_>) -> Vec<u8> {
        let mut padded = Update::default();
        for item in update.items {
            let next = self.clock(item.id.client);
            if next < item.id.clock {
                (padded.items).push(Item::blank(item.id.at(next), item.id.clock));
            }
            self.reach(item.id.at(item.end));
            padded.items.push(item);
        }
        for (first, end) in update.deleted.iter() {
            (padded.deleted).insert(first, end.min(self.clock(first.client)));
        }
        padded.encode_tamed()
    }

    /// One of its own updates, with each item after those that it needs.
    pub(super) fn in_order_of_need<'a>(&self, update: Update<'a>) -> Update<'a> {
        let mut before = Self {
            clocks: self.clocks.clone(),
            ..Self::default()
        };
        let firsts = update.items.iter().rev();
        (before.clocks).extend(firsts.map(|it| (it.id.client, it.id.clock)));
        before.sift(update).0
    }

    /// The part of an update that is new and needs nothing absent, with each item after those that
    /// it needs; and whether that is all that is new.
    pub(crate) fn sift<'a>(&self, update: Update<'a>) -> (Update<'a>, bool) {
        let by_client = update.items.chunk_by(|a, b| a.id.client == b.id.client);
        let mut runs: Vec<&[Item<'a>]> = by_client.collect();
        let (mut new, mut gained) = (Update::default(), BTreeMap::new());
        let clock = |gained: &BTreeMap<u64, u32>, client| {
            (gained.get(&client).copied()).unwrap_or_else(|| self.clock(client))
        };
        // Each run goes as far as it can, and then waits for the item that it needs.
        let (mut awake, mut waiting) = (Vec::from_iter(0..runs.len()), BTreeSet::new());
        while let Some(run) = awake.pop() {
            while let Some(item) = runs[run].first() {
                let (id, next) = (item.id, clock(&gained, item.id.client));
                if id.clock > next {
                    break;
                }
                if item.end > next {
                    let is_absent = |it: &ItemId| it.clock >= clock(&gained, it.client);
                    if let Some(absent) = item.needs().find(is_absent) {
                        waiting.insert((absent, run));
                        break;
                    }
                    gained.insert(id.client, item.end);
                    new.items.push(*item);
                    let served = (id.at(0), 0)..(id.at(item.end), 0);
                    awake.extend(waiting.extract_if(served, |_| true).map(|(_, run)| run));
                }
                runs[run].split_off_first();
            }
        }
        let mut is_whole = runs.iter().all(|run| run.is_empty());
        for (first, end) in update.deleted.iter() {
            let present = end.min(clock(&gained, first.client));
            is_whole &= present == end;
            new.deleted.insert_unless(first, present, &self.deleted);
        }
        (new, is_whole)
    }
}

pub(super) fn different_project() -> Error {
    Error::new(Code::DIFFERENT_PROJECT, "it is a different project")
}
