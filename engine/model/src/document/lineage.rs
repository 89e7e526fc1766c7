//! Which steps each step was made after, and what it meant. This is part of the file format.
//!
//! A step ends by writing a [`Note`] into the map `steps`, under its writer's client id, and
//! removes the notes of the steps that it follows. So the map holds just the *heads*, the steps
//! that nothing follows yet, and has several exactly when edits were made apart:
//!
//! ```text
//!           ┌─ 3 ─ 4      the heads are 4 and 5
//!   1 ─ 2 ──┤
//!           └─ 5
//! ```
//!
//! The log keeps the notes that were removed. Steps of other Yjs programs, and of versions of
//! Corbel that wrote no notes, are outside this order.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{LogIndex, fork::Outcome};
use crate::{
    Id,
    replication::{Item, ItemId, Update},
};

/// A step's name in every copy: its depth, and its writer's client id. A step is deeper than all
/// that it follows, so this order never puts an effect before its cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct StepId(pub(super) u64, pub(super) u64);

impl StepId {
    /// Where its note is in the map `steps`.
    pub(super) fn key(self) -> Arc<str> {
        self.1.to_string().into()
    }
}

/// What a step says of itself.
#[derive(Serialize, Deserialize)]
pub(super) struct Note {
    /// The heads that its writer had.
    pub after: Vec<StepId>,
    /// How many values it wrote before this note.
    pub writes: usize,
    /// The runs of items that it removed, each as a client, its first clock and the clock after its
    /// last. Its update may lack them, since a log drops a removal that it has had from another step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<(u64, u32, u32)>,
    /// What its command meant, in the engine's terms. Without it, the step means just its values.
    #[serde(default, skip_serializing_if = "Value::is_null")]
    pub intent: Value,
    /// Set for a step that combines the heads that it follows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub combined: Option<Outcome>,
}

impl Note {
    pub(super) fn read(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }

    pub(super) fn text(&self) -> Arc<str> {
        let text = serde_json::to_string(self);
        text.expect("a note's maps have text as keys").into()
    }

    /// The id of its step, if `writer` wrote it.
    pub(super) fn id(&self, writer: u64) -> StepId {
        let deepest = self.after.iter().map(|step| step.0).max();
        StepId(deepest.map_or(0, |depth| depth.saturating_add(1)), writer)
    }
}

/// What the [`LogIndex`] keeps of a step that has a note.
pub(super) struct NotedStep {
    /// Its number in this log.
    pub step: i64,
    /// The item that holds its note.
    pub note: ItemId,
    pub after: Vec<StepId>,
    /// The writes that it removed.
    pub removed: Vec<usize>,
}

/// The steps that some heads do not share, each list with causes before their effects.
#[derive(Default)]
pub(super) struct Divergence {
    /// Those that only the first side has, and those that only the second has.
    pub sides: [Vec<StepId>; 2],
    /// Those that neither side has.
    pub others: Vec<StepId>,
}

impl LogIndex {
    /// Takes in what the last step says of itself.
    pub(super) fn read_notes(&mut self, update: &Update<'_>) {
        let (step, mut is_placed) = (self.last_step(), false);
        for item in &update.items {
            let key = self.find(item.id).map(|write| self.writes[write].key);
            let text = (item.text).filter(|_| key.is_some_and(|it| self.step_keys.contains(&it)));
            let Some(mut note) = text.and_then(Note::read) else {
                continue;
            };
            if let Some(outcome) = note.combined.take() {
                self.joints.insert(step);
                let absorbed = outcome.absorbed.into_iter();
                (self.absorbed).extend(absorbed.map(|(client, clock)| ItemId { client, clock }));
                (self.losses).extend(outcome.losses.into_iter().map(|it| (step, it)));
            }
            let is_own = |it: &Item<'_>| it.id.client == item.id.client && it.text.is_some();
            if update.items.len() - 1 == note.writes && update.items.iter().all(is_own) {
                let removed = (note.removed.iter()).flat_map(|&(client, clock, end)| {
                    self.writes_among(ItemId { client, clock }, end)
                });
                let removed = Vec::from_iter(removed.copied());
                for &write in removed
                    .iter()
                    .filter(|&&it| self.writes[it].ended != Some(step))
                {
                    self.removed_again.entry(write).or_default().push(step);
                }
                let noted = NotedStep {
                    step,
                    note: item.id,
                    after: note.after.clone(),
                    removed,
                };
                self.lineage.insert(note.id(item.id.client), noted);
                is_placed = true;
            }
        }
        if !is_placed {
            self.unplaced.insert(step);
        }
    }

    /// The elements that steps with no place in the lineage have touched, after the step `after`.
    pub(super) fn touched_without_note(&self, after: i64) -> BTreeSet<Id> {
        if self.unplaced.last().is_none_or(|&last| last <= after) {
            return BTreeSet::new();
        }
        let is_such = |step: i64| step > after && self.unplaced.contains(&step);
        let writes = self.writes.iter();
        let touched = writes.filter(|it| is_such(it.at.step) || it.ended.is_some_and(is_such));
        touched.filter_map(|write| self.owner(write)).collect()
    }

    /// Walks back from the heads to where the two sides meet. It gives nothing if a note on the way
    /// is missing, as when another Yjs server has run steps together.
    pub(super) fn divergence(
        &self,
        sides: [&[StepId]; 2],
        others: &[StepId],
    ) -> Option<Divergence> {
        let seen_by = [[true, false], [false, true], [false, false]];
        let heads = sides.into_iter().chain([others]).zip(seen_by);
        let heads = heads.flat_map(|(heads, seen)| heads.iter().map(move |&head| (head, seen)));
        let (mut waiting, mut divergence) = (BTreeMap::from_iter(heads), Divergence::default());
        while waiting.values().any(|&seen| seen != [true, true]) {
            let (step, seen) = waiting.pop_last()?;
            for &earlier in self.lineage.get(&step)?.after.iter() {
                // Only a forged note follows a step that is as deep as itself.
                (earlier.0 < step.0).then_some(())?;
                let [first, second] = waiting.entry(earlier).or_default();
                (*first, *second) = (*first || seen[0], *second || seen[1]);
            }
            match seen {
                [true, true] => {}
                [true, false] => divergence.sides[0].push(step),
                [false, true] => divergence.sides[1].push(step),
                [false, false] => divergence.others.push(step),
            }
        }
        let lists = divergence.sides.iter_mut().chain([&mut divergence.others]);
        lists.for_each(|steps| steps.reverse());
        Some(divergence)
    }
}
