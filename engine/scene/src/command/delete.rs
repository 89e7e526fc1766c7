//! Deletes elements with all that cannot be without them, and has the rest let go.

use std::collections::BTreeSet;

use corbel_model::{Error, Id, OnDelete, Record, Result};

use super::draft::Draft;
use crate::{ProjectRef, facet::Edit};

impl Draft<'_, '_> {
    pub(super) fn delete(&mut self, named: BTreeSet<Id>) -> Result<()> {
        let view = self.view();
        let named = view.with_members(named);
        let deleted = view.closure(named, |how| how.on_delete == OnDelete::Cascade);
        let holders = deleted.iter().flat_map(|&target| view.holders(target));
        let detached: BTreeSet<Id> = holders.map(|(holder, _)| holder).collect();
        let survivors = detached.difference(&deleted);
        let records = survivors.map(|&id| Ok((id, Some(view.detached(id, &deleted)?))));
        let mut records = records.collect::<Result<Vec<_>, Error>>()?;
        (detached.difference(&deleted)).try_for_each(|&id| view.check_detachable(id, &deleted))?;
        records.extend(view.disowning(&deleted)?);
        self.put(
            records
                .into_iter()
                .chain(deleted.into_iter().map(|id| (id, None))),
        );
        Ok(())
    }
}

impl ProjectRef<'_> {
    /// An element's record with no reference to the deleted.
    pub(super) fn detached(self, id: Id, deleted: &BTreeSet<Id>) -> Result<Record> {
        let mut record = self.record_with(id, self.edit(id, Edit::Detach(deleted)))?;
        let lost = self
            .edges(id)
            .iter()
            .filter(|edge| deleted.contains(&edge.target));
        let lost: Vec<String> = lost.map(|edge| edge.target.to_string()).collect();
        for param in self.schemas().of(&record)?.params() {
            if let Some(mut value) = record.params.remove(param.name) {
                lost.iter()
                    .for_each(|target| param.value_type.remove_references(&mut value, target));
                record.set(param.name, value);
            }
        }
        Ok(record)
    }
}
