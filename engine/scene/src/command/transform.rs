//! Moves, rotates and stretches elements, and keeps what a stretched host holds where it was.

use std::{collections::BTreeSet, mem};

use corbel_model::{Id, Record, Result};

use super::{draft::Draft, intent::Move};
use crate::{Motion, Stretch, facet::Edit, kind::Snapshot};

/// A motion whose effects are yet to be [settled](Draft::settle).
pub(super) struct Moved {
    motion: Motion,
    /// Each element that it slid along a host that stayed: its id, that host, and its former record.
    sliding: Vec<(Id, Id, Record)>,
}

impl Draft<'_, '_> {
    /// Has some elements make a motion, and their neighbours keep up with them.
    pub(super) fn transform(&mut self, motion: Motion) -> Result<()> {
        self.project.describe_for(motion.elements());
        let around = motion
            .elements()
            .iter()
            .flat_map(|&id| self.view().around(id));
        self.reconnect(&around.collect())?;
        let (view, moved) = (self.view(), motion.elements());
        if let Some(&id) = moved.iter().find(|&&id| view.instance(id).is_none()) {
            return view
                .description(id)
                .map(drop)
                .map_err(|error| error.at(view.label(id)));
        }
        let neighbours = moved.iter().flat_map(|&id| view.neighbours(id));
        let stretched = neighbours.filter(|id| !moved.contains(id)).collect();
        let stretched = view.edit_all(&stretched, Edit::Stretch(&motion))?;
        let records = view.edit_all(moved, Edit::Transform(&motion))?;
        let slides = |&id: &Id| Some((id, view.host(id).filter(|it| !moved.contains(it))?));
        let sliding = (moved.iter().filter_map(slides))
            .map(|(id, host)| Ok((id, host, view.record(id)?)))
            .collect::<Result<Vec<_>>>()?;
        self.authored.extend(records.iter().map(|(id, _)| id));
        self.note_stretching(&stretched);
        self.put(records.into_iter().chain(stretched));
        self.moved = Some(Moved { motion, sliding });
        Ok(())
    }

    /// Makes an earlier step's moves in turn, of the elements that pass a test.
    pub(super) fn make_moves(&mut self, moves: &[Move], may: impl Fn(&Id) -> bool) -> Result<()> {
        for it in moves {
            self.settle()?;
            self.transform(it.motion(self.view(), &may))?;
        }
        Ok(())
    }

    /// Makes a change to hosts, in which what they host stays where it is and must still fit.
    pub(super) fn stretch(
        &mut self,
        hosts: &BTreeSet<Id>,
        change: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let view = self.view();
        let before = Vec::from_iter(hosts.iter().map(|&id| (id, view.snapshot(id))));
        let holders = hosts.iter().flat_map(|&host| view.holders(host));
        let fitting = holders.filter(|&(id, how)| how.is_hosting() && view.description(id).is_ok());
        let fitting = Vec::from_iter(fitting.map(|(id, _)| id));
        change(self)?;
        self.stretched.extend(before);
        self.authored.extend(fitting);
        Ok(())
    }

    /// Remembers elements as they are, before they get these records by following others.
    pub(super) fn note_stretching(&mut self, records: &[(Id, Option<Record>)]) {
        for &(id, _) in records {
            self.note_places(id);
            let before = || self.project.view().snapshot(id);
            self.stretched.entry(id).or_insert_with(before);
        }
    }

    /// Has whatever is in a stretched host stay where it was, or go by the motion that names it.
    pub(super) fn keep_hosted_in_place(&mut self, moved: Option<Moved>) -> Result<()> {
        let stretched = mem::take(&mut self.stretched);
        let (motion, sliding) = moved.map(|it| (it.motion, it.sliding)).unzip();
        // What slid along a host that has been stretched since starts again from where it was.
        for (id, host, record) in sliding.into_iter().flatten() {
            if stretched.contains_key(&host) {
                self.authored.insert(id);
                self.put([(id, Some(record))]);
            }
        }
        let mut records = Vec::new();
        for (&host, before) in &stretched {
            records.extend(self.staying_in(host, before.as_ref(), motion.as_ref())?);
        }
        self.put(records);
        Ok(())
    }

    /// The new records by which the elements in one host stay where they were.
    fn staying_in(
        &self,
        host: Id,
        before: Option<&Snapshot>,
        motion: Option<&Motion>,
    ) -> Result<Vec<(Id, Option<Record>)>> {
        let view = self.view();
        let Some((before, (host_kind, after))) = before.zip(view.kind_and_instance(host)) else {
            return Ok(Vec::new());
        };
        let stretch = |id| Stretch {
            host: [&**before, after],
            host_kind,
            motion: motion.filter(|it| it.moves(id)),
        };
        let hosted = view.holders(host).filter(|(_, how)| how.is_hosting());
        (hosted.filter_map(|(id, _)| view.edited_record(id, Edit::Stay(stretch(id))))).collect()
    }
}
