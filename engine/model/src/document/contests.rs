//! Finds the keys that were written apart, and which write won.
//!
//! Each write names the one that it replaced, so a key's writes form a tree. At every fork Yjs
//! takes the branch of the greatest client id. The tip of any other branch is a value that its
//! author left standing and that nobody has seen since.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::{
    Result,
    replication::{Holdings, Item, ItemId, Place, Spans, Update},
    store::Store,
};

/// Where to find an item in the log.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub step: i64,
    pub item: ItemId,
}

pub(super) struct Loser {
    /// The key's first write, which alone has its name.
    pub root: Address,
    pub write: Address,
    /// The step that brought it and its rival together.
    pub since: i64,
}

/// A write, or a run of them in which each replaces the one before.
struct Write {
    at: Address,
    end: u32,
    replaces: Option<ItemId>,
    key: usize,
    /// The key's previous write in the log.
    previous: Option<usize>,
}

impl Write {
    fn last(&self) -> ItemId {
        self.at.item.at(self.end - 1)
    }
}

/// The writes of a log, as far as it has been read.
#[derive(Default)]
pub(super) struct Contests {
    last_step: i64,
    holdings: Holdings,
    writes: Vec<Write>,
    by_client: FxHashMap<u64, Vec<usize>>,
    /// By the hash of map and name.
    keys: FxHashMap<u64, usize>,
    /// Each key's latest write.
    latest: Vec<usize>,
    forked: BTreeSet<usize>,
    /// What an author took back. Yjs programs also delete every loser, which says nothing.
    withdrawn: Spans,
}

impl Contests {
    pub(super) fn read_through(&mut self, store: &Store, through: i64) -> Result<()> {
        while self.last_step < through {
            for step in store.steps(self.last_step + 1..=through)? {
                let (update, _) = self.holdings.sift(Update::parse(&step.update)?);
                self.last_step += 1;
                update.items.iter().for_each(|item| self.note(item));
                self.holdings.add(&update);
                if step.heading.is_signed() {
                    self.withdrawn.extend(&update.deleted);
                }
            }
        }
        Ok(())
    }

    fn note(&mut self, item: &Item<'_>) {
        let known = self.holdings.clock(item.id.client);
        let (first, place) = match known > item.id.clock {
            true => (item.id.at(known), Place::After(item.id.at(known - 1))),
            false => (item.id, item.place),
        };
        let index = self.writes.len();
        let (key, replaces) = match place {
            Place::Root(map, Some(name)) => {
                let hash = xxh3_64_with_seed(name.as_bytes(), xxh3_64(map.as_bytes()));
                (*self.keys.entry(hash).or_insert(self.latest.len()), None)
            }
            Place::After(left) if let Some(write) = self.find(left) => {
                (self.writes[write].key, Some(left))
            }
            _ => return,
        };
        let previous = self.latest.get(key).copied();
        match previous {
            Some(_) => self.latest[key] = index,
            None => self.latest.push(index),
        }
        if previous.map(|it| self.writes[it].last()) != replaces {
            self.forked.insert(key);
        }
        self.by_client.entry(first.client).or_default().push(index);
        self.writes.push(Write {
            at: Address {
                step: self.last_step,
                item: first,
            },
            end: item.end,
            replaces,
            key,
            previous,
        });
    }

    fn find(&self, item: ItemId) -> Option<usize> {
        let writes = self.by_client.get(&item.client)?;
        let found = *writes.get(writes.partition_point(|&it| self.writes[it].end <= item.clock))?;
        (self.writes[found].at.item <= item).then_some(found)
    }

    /// The writes that have lost through steps after `after`.
    pub(super) fn losers(&self, after: i64) -> impl Iterator<Item = Loser> {
        (self.forked.iter())
            .filter(move |&&key| self.writes[self.latest[key]].at.step > after)
            .flat_map(|&key| self.losers_of(key))
            .filter(move |loser| loser.since > after)
    }

    fn losers_of(&self, key: usize) -> Vec<Loser> {
        let earlier = |&write: &usize| self.writes[write].previous;
        let mut writes = Vec::from_iter(std::iter::successors(Some(self.latest[key]), earlier));
        writes.reverse();
        let mut heirs: BTreeMap<Option<ItemId>, usize> = BTreeMap::new();
        for &index in &writes {
            let heir = heirs.entry(self.writes[index].replaces).or_insert(index);
            if self.writes[*heir].at.item < self.writes[index].at.item {
                *heir = index;
            }
        }
        let winners = self.winning_line(&heirs);
        // For each write off the winning line, the step of the write that beat its branch.
        let mut beaten: FxHashMap<usize, i64> = FxHashMap::default();
        let mut losers = Vec::new();
        for &index in writes.iter().filter(|it| !winners.contains_key(it)) {
            let write = &self.writes[index];
            let parent = write.replaces.and_then(|it| self.find(it));
            let rival = match parent.map(|it| (it, winners.get(&it))) {
                Some((_, Some(&Some(next)))) if self.writes[next].replaces <= write.replaces => {
                    self.writes[next].at.step
                }
                Some((parent, Some(_))) => self.writes[parent].at.step,
                Some((parent, None)) => beaten.get(&parent).copied().unwrap_or(0),
                None => heirs.get(&None).map_or(0, |&it| self.writes[it].at.step),
            };
            beaten.insert(index, rival);
            if !heirs.contains_key(&Some(write.last()))
                && !self.withdrawn.covers(write.last(), write.end)
            {
                losers.push(Loser {
                    root: self.writes[writes[0]].at,
                    write: write.at,
                    since: write.at.step.max(rival),
                });
            }
        }
        losers
    }

    /// Each write from the first to the winner, with the next.
    fn winning_line(
        &self,
        heirs: &BTreeMap<Option<ItemId>, usize>,
    ) -> FxHashMap<usize, Option<usize>> {
        let (mut line, mut next) = (FxHashMap::default(), heirs.get(&None).copied());
        while let Some(index) = next {
            let write = &self.writes[index];
            // Within a run, the next write of the run is a rival too.
            let prevails = |(replaced, heir): &(&Option<ItemId>, &usize)| {
                **replaced == Some(write.last())
                    || self.writes[**heir].at.item.client > write.at.item.client
            };
            let mut branches = heirs.range(Some(write.at.item)..=Some(write.last()));
            next = branches.find(prevails).map(|(_, &heir)| heir);
            line.insert(index, next);
        }
        line
    }
}
