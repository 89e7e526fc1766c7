//! Works a command out before the document hears of it.
//!
//! A yrs transaction cannot be rolled back. So the new records go into a draft that lies over the
//! document, and are projected like any others, which lets kinds judge them in place.

use std::{collections::BTreeSet, mem};

use corbel_model::{Id, Origins, Record, Result, Value};
use rustc_hash::FxHashMap;

use super::{
    Command, Outcome, numbering::Newcomer, operation::Running, strays::Places, transform::Moved,
};
use crate::{Changes, ProjectMut, ProjectRef, history::Arrivals, kind::Snapshot};

pub(super) struct Draft<'a, 'w> {
    pub project: &'a mut ProjectMut<'w>,
    pub running: Running,
    /// The elements that the command names, which must end up valid.
    pub authored: BTreeSet<Id>,
    /// What has changed since elements last settled.
    pub unsettled: Changes,
    /// The hosts that have been stretched since what they hold last kept its place, as they were.
    pub stretched: FxHashMap<Id, Option<Snapshot>>,
    pub moved: Option<Moved>,
    pub places: Places,
    pub created: Vec<Id>,
    /// Where those come from.
    pub arrivals: Arrivals,
    /// Those of them that are yet to be numbered.
    pub newcomers: Vec<Newcomer>,
    /// See [`Outcome::warnings`].
    pub warnings: Vec<String>,
}

/// What the document is to be told of a command, beside the records in the draft.
pub(super) struct Staged {
    pub outcome: Outcome,
    pub intent: Value,
    pub origins: Origins,
}

impl<'a, 'w> Draft<'a, 'w> {
    /// Leaves all of a command's effects in the project's draft, or refuses it.
    pub(super) fn stage(
        project: &'a mut ProjectMut<'w>,
        command: &Command,
        is_preview: bool,
    ) -> Result<Staged> {
        Self::open(project, |draft| {
            (draft.apply(command))
                .and_then(|()| draft.number_newcomers())
                .and_then(|()| draft.follow_through())
                .and_then(|()| draft.validate(is_preview))
                .map_err(|error| draft.view().naming_marks(&error))?;
            draft.warn_of_strays();
            Ok(Staged {
                intent: draft.running.intent.to_value(),
                origins: mem::take(&mut draft.arrivals).into_origins(&draft.created),
                outcome: Outcome {
                    created: mem::take(&mut draft.created),
                    warnings: mem::take(&mut draft.warnings),
                },
            })
        })
    }

    /// Lets `work` add to the project's draft.
    pub(super) fn open<T>(
        project: &'a mut ProjectMut<'w>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut draft = Self {
            project,
            running: Running::default(),
            authored: BTreeSet::new(),
            unsettled: Changes::default(),
            stretched: FxHashMap::default(),
            moved: None,
            places: Places::new(),
            created: Vec::new(),
            arrivals: Arrivals::default(),
            newcomers: Vec::new(),
            warnings: Vec::new(),
        };
        draft.project.state.families.turnover = Some(Default::default());
        let result = work(&mut draft);
        draft.project.state.families.turnover = None;
        result
    }

    /// Has neighbours, generators and locks react to all that has changed.
    pub(super) fn follow_through(&mut self) -> Result<()> {
        self.settle()?;
        self.reconcile_families()?;
        self.keep_locks()
    }

    /// Makes the project ready for a command to read. Only in a batch is there anything to settle.
    pub(super) fn prepare_for(&mut self, command: &Command) -> Result<()> {
        let is_in_motion = self.moved.is_some() || !self.stretched.is_empty();
        // Creating reads no geometry, so a run of creations can settle once at its end.
        if matches!(command, Command::Create { .. }) && !is_in_motion {
            return Ok(());
        }
        if is_in_motion || !self.unsettled.before.is_empty() {
            self.settle()?;
        }
        self.project.propagate();
        Ok(())
    }

    pub(super) fn view(&self) -> ProjectRef<'_> {
        self.project.view()
    }

    /// Gives elements new records, or none.
    pub(super) fn put(&mut self, records: impl IntoIterator<Item = (Id, Option<Record>)>) {
        let mut ids = Vec::new();
        for (id, record) in records {
            let before = || self.project.view().snapshot(id);
            self.unsettled.before.entry(id).or_insert_with(before);
            self.project.state.draft.insert(id, record);
            ids.push(id);
        }
        self.project.project_records(ids);
        self.unsettle_members();
    }

    pub(super) fn find_all(&self, elements: &[String]) -> Result<BTreeSet<Id>> {
        elements
            .iter()
            .map(|element| self.view().find(element))
            .collect()
    }

    pub(super) fn moving(&self, elements: &[String]) -> Result<BTreeSet<Id>> {
        Ok(self.view().with_ingredients(self.find_all(elements)?))
    }
}
