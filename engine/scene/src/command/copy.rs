//! Copying and pasting.

mod cuts;

use std::collections::{BTreeMap, BTreeSet};

use corbel_model::{Entry, Error, Id, OnDelete, Record, Relationship, Result, Schema};
use glam::DVec2;

use super::draft::Draft;
use crate::{Motion, ProjectRef, Storey, facet::Edit};

impl ProjectRef<'_> {
    /// Takes elements, with all that they host or are made of, for [`Command::paste`](super::Command::paste).
    /// They let go of other elements that they follow or cut, and keep their types and levels.
    /// Pasting gives them the cuts that their originals then have, where there is something to match.
    /// A generator stands for its members, whose copies are ordinary elements.
    pub fn clip(self, elements: impl IntoIterator<Item = Id>) -> Result<Vec<Entry>> {
        let mut named = self.with_members(elements.into_iter().collect());
        named.retain(|&id| self.members(id).len() == 0);
        let taken = self.closure(self.with_ingredients(named), Relationship::is_hosting);
        let kept = [
            &Relationship::CONSTRAINED_TO_LEVEL,
            &Relationship::USES_MATERIAL,
        ];
        let entry = |&id: &Id| {
            let loose = self.edges(id).iter().filter(|edge| {
                let how = edge.reference.relationship;
                how.on_delete == OnDelete::Detach
                    && !kept.contains(&how)
                    && !taken.contains(&edge.target)
            });
            let record = self.detached(id, &loose.map(|edge| edge.target).collect());
            Ok(Entry::new(
                id,
                record.map_err(|error| error.at(self.label(id)))?,
            ))
        };
        taken.iter().map(entry).collect()
    }

    /// An element's record on the level `steps` higher. It lets go of a top level that would be
    /// above the highest.
    fn on_other_level(self, id: Id, steps: isize, storeys: &[Storey]) -> Result<Record> {
        let shifted = |level: Id| {
            let index = storeys.iter().position(|it| it.id == level)?;
            Some(
                storeys
                    .get(index.checked_add_signed(steps)?)?
                    .id
                    .to_string(),
            )
        };
        let top = self.target(id, &Relationship::CONSTRAINED_TO_LEVEL);
        let lost = top.filter(|&top| shifted(top).is_none());
        let mut record = self.detached(id, &lost.into_iter().collect())?;
        let schema = self.schemas().of(&record)?;
        for relationship in [&Relationship::ON_LEVEL, &Relationship::CONSTRAINED_TO_LEVEL] {
            if let Some((param, _)) = schema.holder_of(relationship)
                && let Some(level) = self.target(id, relationship)
            {
                let level = shifted(level);
                if level.is_none() && param.required {
                    return Err(Error::invalid(
                        "the copy needs a level above the highest; add one",
                    ));
                }
                record.set(param.name, level.into());
            }
        }
        Ok(record)
    }
}

impl Draft<'_, '_> {
    pub(super) fn paste(
        &mut self,
        clip: &[Entry],
        by: Option<DVec2>,
        level: Option<&str>,
        is_numbered: bool,
    ) -> Result<()> {
        let originals = clip.iter().filter_map(|entry| entry.id);
        let new_ids: BTreeMap<Id, Id> = originals.map(|old| (old, self.view().new_id())).collect();
        let copies = self.renamed(clip, &new_ids)?;
        self.insert(&copies)?;
        let ids: BTreeSet<Id> = copies.iter().filter_map(|entry| entry.id).collect();
        self.project.describe_for(&ids);
        // Originals and copies now lie on each other, so nothing is stretched.
        let motion = Motion::shift(ids.clone(), by.unwrap_or_default());
        self.put(self.view().edit_all(&ids, Edit::Transform(&motion))?);
        let view = self.view();
        let (storeys, level) = (view.storeys(), level.map(|it| view.find(it)).transpose()?);
        let index = |level: Id| storeys.iter().position(|it| it.id == level);
        let not_a_level = |id| Error::invalid(format!("`level`: {} is no level", view.label(id)));
        let to = level
            .map(|level| index(level).ok_or_else(|| not_a_level(level)))
            .transpose()?;
        let from = ids
            .iter()
            .filter_map(|&id| index(view.target(id, &Relationship::ON_LEVEL)?))
            .min();
        let steps = from
            .zip(to)
            .map_or(0, |(from, to)| to.cast_signed() - from.cast_signed());
        let record = |&id: &Id| Ok((id, Some(view.on_other_level(id, steps, &storeys)?)));
        self.put(ids.iter().map(record).collect::<Result<Vec<_>>>()?);
        // A copy is new, so its ends are its own and follow no host.
        self.unsettled
            .before
            .extend(ids.iter().map(|&id| (id, None)));
        self.authored.extend(ids);
        if is_numbered {
            self.number_copies(clip, &new_ids, steps as i64)?;
        }
        self.carry_cuts(&new_ids, steps)
    }

    /// The entries with new ids and no marks or sources, referring to each other by the new ids.
    fn renamed(&self, clip: &[Entry], new_ids: &BTreeMap<Id, Id>) -> Result<Vec<Entry>> {
        let rename = |entry: &Entry| {
            let (schema, mut record) = (
                self.view().schemas().require(&entry.kind)?,
                entry.to_record(),
            );
            schema.migrate(&mut record, schema.version())?;
            schema.conform(&mut record.params, &mut |_, target| {
                if let Some(new) = Id::parse(target).and_then(|old| new_ids.get(&old)) {
                    *target = new.to_string();
                }
                Ok(())
            })?;
            record.mark = None;
            record.params.remove(Schema::SOURCE);
            Ok(Entry::new(
                entry.id.map_or_else(Id::random, |old| new_ids[&old]),
                record,
            ))
        };
        clip.iter().map(rename).collect()
    }
}
