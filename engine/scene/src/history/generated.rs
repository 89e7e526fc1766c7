//! When generated elements came to be. They are never stored, so their generators are run again on
//! the records that each step left.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Id, Record, Result, Revision};

use super::{Factor, Origin, Provenance};
use crate::{ProjectRef, generate::Run};

/// A trace goes through its whole family, so a long chain has them for only its first members.
const MOST_TRACED: usize = 16;

impl ProjectRef<'_> {
    /// Completes the factors that are, or once were, generated.
    pub(super) fn trace_generated(self, chain: &mut [Factor]) -> Result<()> {
        let mut families: BTreeMap<Id, BTreeSet<Id>> = BTreeMap::new();
        for factor in &*chain {
            if let Some(generator) = self.maker(factor) {
                (families.entry(generator).or_default()).insert(factor.cause.id);
            }
        }
        let mut births = BTreeMap::new();
        if !families.is_empty() {
            let revisions = self.revisions_of_generators()?;
            for (generator, members) in families {
                births.append(&mut self.births(generator, members, &revisions));
            }
        }
        for factor in &mut *chain {
            if let Some(birth) = births.remove(&factor.cause.id) {
                factor.steps.insert(0, birth.step);
                factor.provenance = Some(birth);
            }
        }
        let is_member = |it: &&mut Factor| self.generator_of(it.cause.id).is_some();
        for factor in chain.iter_mut().filter(is_member).take(MOST_TRACED) {
            factor.trace = self.trace(factor.cause.id);
        }
        Ok(())
    }

    /// The generator that makes a factor, or did until it was released.
    fn maker(self, factor: &Factor) -> Option<Id> {
        match factor.provenance.as_ref().map(|it| &it.origin) {
            Some(&Origin::Generated { generator }) => Some(generator),
            _ => self.generator_of(factor.cause.id),
        }
    }

    /// Project parameters are among them, and so are those that have been deleted.
    fn revisions_of_generators(self) -> Result<Vec<Revision>> {
        let mut all = BTreeSet::new();
        for kind in self.registry().generators.keys() {
            all.extend(self.document().ever_of_kind(kind)?);
        }
        self.document().revisions(&all, self.schemas())
    }

    /// Finds the first step after which a generator made each of these.
    fn births(
        self,
        generator: Id,
        mut members: BTreeSet<Id>,
        revisions: &[Revision],
    ) -> BTreeMap<Id, Provenance> {
        let (mut births, mut last_run) = (BTreeMap::new(), None);
        let mut records: BTreeMap<Id, &Record> = BTreeMap::new();
        for changes in revisions.chunk_by(|a, b| a.step == b.step) {
            for change in changes {
                match &change.record {
                    Some(record) => records.insert(change.element, record),
                    None => records.remove(&change.element),
                };
            }
            let matters = |change: &Revision| {
                let reads = |run: &Run| run.fault.is_some() || run.inputs.contains(&change.element);
                change.element == generator || last_run.as_ref().is_some_and(reads)
            };
            if !records.contains_key(&generator) || !changes.iter().any(matters) {
                continue;
            }
            let then = Vec::from_iter(records.iter().map(|(&id, &record)| (id, record.clone())));
            let (run, made) = self.generate(generator, &then).unzip();
            let released = run.iter().flat_map(|it| it.released.iter().copied());
            for id in made.into_iter().flatten().map(|it| it.0).chain(released) {
                if members.remove(&id) {
                    let (step, origin) = (changes[0].step, Origin::Generated { generator });
                    births.insert(id, Provenance { step, origin });
                }
            }
            if members.is_empty() {
                break;
            }
            last_run = run;
        }
        births
    }
}
