//! The ids of Yjs items, and sets of them.

use std::collections::BTreeMap;

use super::{Reader, Writer, malformed, wire::within_limit};
use crate::Result;

/// yrs subtracts clocks as `i32`.
const LAST_CLOCK: u64 = i32::MAX as u64;

/// Each writer, or client, numbers its items from 0 with no gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemId {
    pub client: u64,
    pub clock: u32,
}

impl ItemId {
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let client = reader.number()?;
        let clock = later(0, reader.number()?)?;
        Ok(Self { client, clock })
    }

    pub(super) fn write(self, writer: &mut Writer) {
        writer.number(self.client).number(self.clock);
    }

    /// Another item of the same client.
    pub(crate) fn at(self, clock: u32) -> Self {
        Self { clock, ..self }
    }
}

/// The clock that is `length` items on.
pub(super) fn later(clock: u32, length: u64) -> Result<u32> {
    match u64::from(clock) + length {
        sum @ ..=LAST_CLOCK => Ok(sum as u32),
        _ => Err(malformed("a clock is out of range")),
    }
}

/// A set of items, as the first of each run and the clock after its last. Runs never touch.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Spans(BTreeMap<ItemId, u32>);

impl Spans {
    /// Reads a delete set.
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (mut spans, mut total) = (Self::default(), 0);
        for _ in 0..reader.number()? {
            let (client, runs) = (reader.number()?, reader.number()?);
            total = within_limit(total + runs, "deleted runs")?;
            for _ in 0..runs {
                let clock = later(0, reader.number()?)?;
                spans.insert(ItemId { client, clock }, later(clock, reader.number()?)?);
            }
        }
        Ok(spans)
    }

    pub(super) fn write(&self, writer: &mut Writer) {
        let runs = Vec::from_iter(self.iter());
        let clients = runs.chunk_by(|a, b| a.0.client == b.0.client).rev();
        writer.count(clients.clone().count());
        for runs in clients {
            writer.number(runs[0].0.client).count(runs.len());
            for (first, end) in runs {
                writer.number(first.clock).number(end - first.clock);
            }
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (ItemId, u32)> {
        self.0.iter().map(|(&first, &end)| (first, end))
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        other.iter().for_each(|(at, end)| self.insert(at, end));
    }

    pub(super) fn insert(&mut self, mut first: ItemId, mut end: u32) {
        if first.clock >= end {
            return;
        }
        // Most steps remove just the note before their own, so most runs go on the end.
        if let Some(mut last) = self.0.last_entry()
            && last.key().client == first.client
            && last.key().clock <= first.clock
        {
            match first.clock <= *last.get() {
                true => *last.get_mut() = end.max(*last.get()),
                false => _ = self.0.insert(first, end),
            }
            return;
        }
        while let Some((other, other_end)) = self.last_run_from(first.at(end))
            && other_end >= first.clock
        {
            self.0.remove(&other);
            (first, end) = (first.min(other), end.max(other_end));
        }
        self.0.insert(first, end);
    }

    pub(crate) fn covers(&self, first: ItemId, end: u32) -> bool {
        self.last_run_from(first).is_some_and(|run| run.1 >= end)
    }

    /// Adds those items of a run that `known` lacks.
    pub(super) fn insert_unless(&mut self, first: ItemId, end: u32, known: &Self) {
        let mut from = (known.last_run_from(first)).map_or(first.clock, |it| it.1.max(first.clock));
        if from >= end {
            return;
        }
        for (run, &run_end) in known.0.range(first.at(from)..first.at(end)) {
            self.insert(first.at(from), run.clock);
            from = run_end;
        }
        self.insert(first.at(from), end);
    }

    /// The client's last run that starts at or before an item.
    fn last_run_from(&self, item: ItemId) -> Option<(ItemId, u32)> {
        let (&first, &end) = self.0.range(item.at(0)..=item).next_back()?;
        Some((first, end))
    }
}
