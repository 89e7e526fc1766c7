//! Takes a document's heads one by one, and gathers what the engine makes of each.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use super::{
    Change, Fork, Resolution, StepId, Verdict,
    reading::{BOTH, Groundwork, SIDES},
};
use crate::{
    Document, Id, Result, Schemas,
    document::{Trail, layout},
};

/// What the first few heads come to. They are taken in the same order in every copy.
pub struct Combining {
    pub(super) heads: Vec<StepId>,
    /// How many of them have been taken.
    pub(super) taken: usize,
    /// From what yrs makes of those, to what they should be.
    pub(super) corrections: Vec<Change>,
    /// The entries of deleted elements that a side still has.
    pub(super) spare_entries: BTreeMap<Id, Arc<str>>,
    pub(super) verdict: Verdict,
}

impl Document {
    /// Starts on the edits that were made apart, if there are any that it has not combined.
    #[doc(hidden)]
    pub fn start_combining(&self) -> Option<Combining> {
        let heads = self.contents.loaded()?.heads();
        (heads.len() > 1 && self.joint().is_none()).then(|| Combining {
            heads: heads.to_vec(),
            taken: 1,
            corrections: Vec::new(),
            spare_entries: BTreeMap::new(),
            verdict: Verdict::default(),
        })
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
        let (groundwork, verdict) = (fork.groundwork, &mut so_far.verdict);
        (verdict.absorbed).extend(groundwork.absorbed(&*self.trail()?, &resolution.contested));
        verdict.clashing.extend(resolution.clashing);
        verdict.losses.extend(resolution.losses);
        so_far.spare_entries.extend(groundwork.spare_entries);
        let correction = |(element, after)| Change {
            element,
            before: (fork.merged.remove(&element))
                .unwrap_or_else(|| self.record(element, schemas)?.ok()),
            after,
        };
        let records = resolution.records.into_iter();
        let records = records.filter(|(id, _)| !groundwork.frozen.contains(id));
        so_far.corrections = records.map(correction).collect();
        Ok(())
    }
}

impl Groundwork {
    /// The writes that lose only when the sides meet, on keys that they do not contest.
    fn absorbed(&self, trail: &Trail, contested: &BTreeSet<String>) -> BTreeSet<(u64, u32)> {
        let is_frozen = |name| layout::owner(name).is_some_and(|it| self.frozen.contains(&it));
        let mut absorbed = BTreeSet::new();
        for (key, name) in &self.written_twice {
            if !contested.contains(&**name) && !is_frozen(name) {
                let [both, first, second] = [BOTH, SIDES[0], SIDES[1]].map(|scope| {
                    let losers = trail.losers_of(*key, self.within(scope)).into_iter();
                    let missed = losers.filter(|loser| trail.is_missed(loser));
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
