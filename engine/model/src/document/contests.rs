//! Finds the keys that were written apart, and which write won.
//!
//! Each write names the one that it replaced, so a key's writes form a tree. At every fork Yjs
//! takes the branch of the greatest client id. The tip of any other branch is a value that its
//! author left standing and that nobody has seen since.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::log_index::{Address, LogIndex};
use crate::replication::ItemId;

pub(super) struct Loser {
    /// The key's first write, which alone has its name.
    pub root: Address,
    pub write: Address,
    /// The step that brought it and its rival together.
    pub since: i64,
}

impl LogIndex {
    /// The writes that have lost through steps after `after`.
    pub(super) fn losers(&self, after: i64) -> impl Iterator<Item = Loser> {
        (self.forked.iter())
            .filter(move |&&key| self.writes[self.keys[key].latest].at.step > after)
            .flat_map(|&key| self.losers_of(key, |_| true))
            .filter(move |loser| loser.since > after && self.is_missed(loser))
    }

    /// Whether a write is somebody's own, and has not been combined with the one that beat it.
    pub(super) fn is_missed(&self, loser: &Loser) -> bool {
        !self.joints.contains(&loser.write.step) && !self.absorbed.contains(&loser.write.item)
    }

    /// The write of a key that wins among those of some steps. It may have been removed since.
    pub(super) fn winner(&self, key: usize, is_counted: impl Fn(i64) -> bool) -> Option<usize> {
        let mut writes = self.counted_writes(key, is_counted);
        if !self.forked.contains(&key) {
            return writes.next();
        }
        let line = self.winning_line(&self.winning_replacements(writes));
        (line.into_iter()).find_map(|(write, next)| next.is_none().then_some(write))
    }

    /// Newest first.
    fn counted_writes(
        &self,
        key: usize,
        is_counted: impl Fn(i64) -> bool,
    ) -> impl Iterator<Item = usize> {
        (self.writes_of(key)).filter(move |&it| is_counted(self.writes[it].at.step))
    }

    /// For each item that these writes replaced, the one that won.
    fn winning_replacements(
        &self,
        writes: impl Iterator<Item = usize>,
    ) -> BTreeMap<Option<ItemId>, usize> {
        let mut winning_replacements = BTreeMap::new();
        for index in writes {
            let heir = winning_replacements
                .entry(self.writes[index].replaces)
                .or_insert(index);
            if self.writes[*heir].at.item < self.writes[index].at.item {
                *heir = index;
            }
        }
        winning_replacements
    }

    /// The writes of a key that lose among those of some steps.
    pub(super) fn losers_of(&self, key: usize, is_counted: impl Fn(i64) -> bool) -> Vec<Loser> {
        let mut writes = Vec::from_iter(self.counted_writes(key, is_counted));
        writes.reverse();
        let winning_replacements = self.winning_replacements(writes.iter().copied());
        let winners = self.winning_line(&winning_replacements);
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
                None => winning_replacements
                    .get(&None)
                    .map_or(0, |&it| self.writes[it].at.step),
            };
            beaten.insert(index, rival);
            if !winning_replacements.contains_key(&Some(write.last()))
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
        winning_replacements: &BTreeMap<Option<ItemId>, usize>,
    ) -> FxHashMap<usize, Option<usize>> {
        let (mut line, mut next) = (
            FxHashMap::default(),
            winning_replacements.get(&None).copied(),
        );
        while let Some(index) = next {
            let write = &self.writes[index];
            // Within a run, the next write of the run is a rival too.
            let prevails = |(replaced, heir): &(&Option<ItemId>, &usize)| {
                **replaced == Some(write.last())
                    || self.writes[**heir].at.item.client > write.at.item.client
            };
            let mut branches = winning_replacements.range(Some(write.at.item)..=Some(write.last()));
            next = branches.find(prevails).map(|(_, &heir)| heir);
            line.insert(index, next);
        }
        line
    }
}
