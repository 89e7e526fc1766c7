//! Lists what combining a fork could not keep, each with all that it takes to restore it.

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{
    Entry, Id, Params, Record, Value,
    fork::{Loss, Patch, Resolution},
};

use super::{
    Contest,
    choose::{drop_noise, record_in},
    work::{Given, Work},
};
use crate::{ProjectMut, ProjectRef};

impl ProjectMut<'_> {
    /// Starts with the result in the draft, and leaves another there. `overruled` has the records
    /// that were not valid, and were replaced.
    pub(super) fn list_losses(
        &mut self,
        contest: &Contest<'_>,
        overruled: &BTreeMap<Id, Record>,
        resolution: &mut Resolution,
    ) {
        for side in [&contest.first, &contest.second] {
            for (&element, given) in &side.given {
                let Some(own) = side.record(element) else {
                    continue;
                };
                let loss = match self.view().stored(element) {
                    None => Some(self.view().swallowed(side, element, given)),
                    Some(kept) if kept.kind == own.kind => {
                        let records = [own, &kept, overruled.get(&element).unwrap_or(&kept)];
                        self.displaced(contest, side, element, records)
                    }
                    Some(_) => None,
                };
                if let Some(loss) = loss {
                    loss.patch
                        .keys()
                        .for_each(|it| _ = resolution.contested.remove(it));
                    resolution.losses.push(loss);
                }
            }
        }
        let moves = self.lost_moves(contest, resolution);
        resolution.losses.extend(moves);
    }

    /// The values that a side set on an element which stays, and that it does not have. It gives
    /// nothing where the log alone can tell of them, and they can be restored as they are.
    fn displaced(
        &mut self,
        contest: &Contest<'_>,
        side: &Work<'_>,
        element: Id,
        [own, kept, mixed]: [&Record; 3],
    ) -> Option<Loss> {
        let schemas = self.view().schemas();
        let between = |old, new| Patch::between(element, old, new, schemas);
        let (instead, mending) = (between(own, kept), between(mixed, kept));
        let is_outvoted = |key: &str| !contest.holds(side, element, key, schemas);
        let is_cleared =
            |key: &str| matches!(instead.get(key), Some(Value::Null | Value::Bool(false)));
        let patch = between(kept, own).only(|key| {
            side.has_set(element, key)
                && (is_outvoted(key) || is_cleared(key) || mending.get(key).is_some())
        });
        if patch.is_empty() {
            return None;
        }
        let is_in_log =
            !side.recombined.contains(&element) && patch.keys().all(|it| is_outvoted(it));
        let mut restored = patch.applied_to(kept, schemas);
        let rest = between(&restored, own);
        let mut along = Params::new();
        if !self.accepts(element, &restored) {
            let names = &rest.params() | &patch.params();
            let value = |name: &str| own.params.get(name).cloned().unwrap_or_default();
            along.extend(names.into_iter().map(|name| (name.to_owned(), value(name))));
            restored = own.clone();
        }
        let needs = self.view().deleted_needs(side, &restored);
        (!is_in_log || !along.is_empty() || !needs.is_empty()).then(|| Loss {
            element,
            author: side.given[&element].author.to_owned(),
            patch,
            along,
            needs,
        })
    }

    /// What would be different if the second side's moves had prevailed, where both moved one element.
    fn lost_moves(&mut self, contest: &Contest<'_>, resolution: &Resolution) -> Vec<Loss> {
        let Contest {
            first,
            second,
            moved_twice,
            ..
        } = contest;
        let Some(mover) = moved_twice.iter().find_map(|id| second.given.get(id)) else {
            return Vec::new();
        };
        self.take_back_moves(first, moved_twice);
        self.repeat_moves(second, moved_twice);
        let view = self.view();
        let loss = |(&element, moved): (&Id, &Option<Record>)| {
            let kept = record_in(&resolution.records, element).cloned();
            let kept = kept.or_else(|| view.document().record(element, view.schemas())?.ok())?;
            let mut moved = moved.clone()?;
            drop_noise(&mut moved, &kept);
            let patch = Patch::between(element, &kept, &moved, view.schemas());
            (!patch.is_empty()).then(|| Loss {
                element,
                author: mover.author.to_owned(),
                patch,
                along: Params::new(),
                needs: Vec::new(),
            })
        };
        self.state.draft.iter().filter_map(loss).collect()
    }
}

impl ProjectRef<'_> {
    /// A side's changes to an element that the other side deleted.
    fn swallowed(self, side: &Work<'_>, element: Id, given: &Given<'_>) -> Loss {
        let mut patch = given.moved.clone();
        patch.extend(given.set.clone());
        Loss {
            element,
            author: given.author.to_owned(),
            patch,
            along: Params::new(),
            needs: self.deleted_among(side, vec![element]),
        }
    }

    fn deleted_needs(self, side: &Work<'_>, record: &Record) -> Vec<Entry> {
        self.deleted_among(side, self.references(record))
    }

    /// Those of some elements that a side has and the result lacks, and in turn of all they refer to.
    fn deleted_among(self, side: &Work<'_>, mut wanted: Vec<Id>) -> Vec<Entry> {
        let (mut seen, mut entries) = (BTreeSet::new(), Vec::new());
        while let Some(id) = wanted.pop() {
            if let Some(record) = side
                .record(id)
                .filter(|_| !self.contains(id) && seen.insert(id))
            {
                wanted.extend(self.references(record));
                entries.push(Entry::new(id, record.clone()));
            }
        }
        entries
    }

    fn references(self, record: &Record) -> Vec<Id> {
        let (mut params, mut found) = (record.params.clone(), Vec::new());
        let conformed = self.schemas().of(record).and_then(|schema| {
            schema.conform(&mut params, &mut |_, target| {
                found.extend(Id::parse(target));
                Ok(())
            })
        });
        conformed.map_or_else(|_| Vec::new(), |()| found)
    }
}
