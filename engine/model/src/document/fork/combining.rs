//! Takes a document's heads one by one, and gathers what the engine makes of each.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{
    Change, Fork, Outcome, Patch, Resolution, StepId,
    reading::{BOTH, ForkContext, SIDES},
};
use crate::{
    Document, Id, Moment, Result, Schemas,
    document::{LogIndex, Replica, Table, layout, replica::Write, texts::ElementTexts},
};

/// What the first few heads come to. They are taken in the same order in every copy.
pub struct Combining {
    pub(super) heads: Vec<StepId>,
    /// How many of them have been taken.
    pub(super) taken: usize,
    /// The document's present heads, if these are of an earlier moment.
    pub(super) later: Vec<StepId>,
    /// From what yrs makes of those, to what they should be.
    pub(super) corrections: Vec<Change>,
    /// The entries of deleted elements that a side still has.
    deleted_entries: BTreeMap<Id, Arc<str>>,
    pub(super) outcome: Outcome,
}

impl Combining {
    fn new(heads: Vec<StepId>, present: &[StepId]) -> Self {
        Self {
            later: Vec::from_iter(present.iter().copied().filter(|it| !heads.contains(it))),
            heads,
            taken: 1,
            corrections: Vec::new(),
            deleted_entries: BTreeMap::new(),
            outcome: Outcome::default(),
        }
    }

    /// The elements that yrs has merged wrongly.
    pub(in crate::document) fn elements(&self) -> impl Iterator<Item = Id> {
        self.corrections.iter().map(|it| it.element)
    }

    /// Corrects those elements as a replica has them. Returns them, and the writes that do so.
    pub(in crate::document) fn correct(
        &self,
        replica: &Replica,
        schemas: &Schemas,
    ) -> Result<(BTreeMap<Id, ElementTexts>, Vec<Write>)> {
        let (mut elements, mut writes) = (BTreeMap::new(), Vec::new());
        for change in &self.corrections {
            let mut texts = ElementTexts::of(replica, change.element);
            // A head that could not be combined may have changed it since.
            if texts.record(schemas).and_then(Result::ok) == change.before {
                writes.extend(self.correct_one(change, &mut texts, schemas)?);
                elements.insert(change.element, texts);
            }
        }
        Ok((elements, writes))
    }

    /// An element that comes back keeps its entry and its edits, so that its authors can go on undoing.
    fn correct_one(
        &self,
        change: &Change,
        texts: &mut ElementTexts,
        schemas: &Schemas,
    ) -> Result<Vec<Write>> {
        let (element, new, mut writes) = (change.element, change.after.as_ref(), Vec::new());
        let mut write = |texts: &mut ElementTexts, table, key: Arc<str>, text: Option<Arc<str>>| {
            texts.put(table, &key, text.clone());
            writes.push(Write { table, key, text });
        };
        if texts.entry.is_some() != new.is_some() {
            let fresh = new.map(layout::first_entry).transpose()?;
            let deleted = self.deleted_entries.get(&element).cloned();
            let entry = fresh.map(|text| deleted.unwrap_or_else(|| text.into()));
            write(texts, Table::Elements, element.to_string().into(), entry);
        }
        if let (Some(Ok(old)), Some(new)) = (texts.record(schemas), new)
            && old.kind == new.kind
        {
            let patch = Patch::between(element, &old, new, schemas);
            for key in patch.keys() {
                let text = patch.get(key).map(|value| value.to_string().into());
                write(texts, Table::Edits, key.as_str().into(), text);
            }
        }
        Ok(writes)
    }
}

impl Document {
    /// Starts on the edits that were made apart, if there are any that it has not combined.
    #[doc(hidden)]
    pub fn start_combining(&self) -> Option<Combining> {
        let heads = self.contents.loaded()?.heads();
        (heads.len() > 1 && self.joint().is_none()).then(|| Combining::new(heads.to_vec(), &[]))
    }

    /// Starts on the edits that had been made apart at a moment, if no step had combined them.
    #[doc(hidden)]
    pub fn start_combining_at(&self, moment: &Moment) -> Result<Option<Combining>> {
        let heads = self.log_index()?.heads_at(moment)?;
        let start = || Ok(Combining::new(heads.clone(), self.replica()?.heads()));
        (heads.len() > 1).then(start).transpose()
    }

    /// The fork between the heads that have been taken and the next one that needs combining.
    #[doc(hidden)]
    pub fn next_fork(&self, so_far: &mut Combining, schemas: &Schemas) -> Result<Option<Fork>> {
        while so_far.taken < so_far.heads.len() {
            let fork = self.read_fork(so_far, schemas)?;
            so_far.taken += 1;
            if fork.is_some() {
                return Ok(fork);
            }
        }
        Ok(None)
    }

    /// Notes what the [next fork](Self::next_fork) comes to.
    #[doc(hidden)]
    pub fn resolve_fork(
        &self,
        so_far: &mut Combining,
        (mut fork, resolution): (Fork, Resolution),
        schemas: &Schemas,
    ) -> Result<()> {
        let (context, outcome) = (fork.context, &mut so_far.outcome);
        (outcome.absorbed).extend(context.absorbed(&*self.log_index()?, &resolution.contested));
        outcome.clashing.extend(resolution.clashing);
        outcome.losses.extend(resolution.losses);
        so_far.deleted_entries.extend(context.deleted_entries);
        let correction = |(element, after)| Change {
            element,
            before: (fork.merged.remove(&element))
                .unwrap_or_else(|| self.record(element, schemas)?.ok()),
            after,
        };
        let records = resolution.records.into_iter();
        let records = records.filter(|(id, _)| !context.frozen.contains(id));
        so_far.corrections = records.map(correction).collect();
        Ok(())
    }
}

impl ForkContext {
    /// The writes that lose only when the sides meet, on keys that they do not contest.
    fn absorbed(&self, log_index: &LogIndex, contested: &BTreeSet<String>) -> BTreeSet<(u64, u32)> {
        let is_frozen = |name| layout::owner(name).is_some_and(|it| self.frozen.contains(&it));
        let mut absorbed = BTreeSet::new();
        for (key, name) in &self.written_twice {
            if !contested.contains(&**name) && !is_frozen(name) {
                let [both, first, second] = [BOTH, SIDES[0], SIDES[1]].map(|side_set| {
                    let losers = log_index.losers_of(*key, self.within(side_set)).into_iter();
                    let missed = losers.filter(|loser| log_index.is_missed(loser));
                    BTreeSet::from_iter(
                        missed.map(|it| (it.write.item.client, it.write.item.clock)),
                    )
                });
                absorbed.extend(&(&both - &first) - &second);
            }
        }
        absorbed
    }
}
