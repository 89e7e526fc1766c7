//! Runs one side's steps again, on whatever the draft holds.
//!
//! Nothing is refused here. A step that leaves an element invalid is dealt with when the results
//! are [chosen](super::choose), and one that cannot run at all leaves the values that it left before.

use std::collections::BTreeSet;

use corbel_model::{
    Id, OnDelete, Record, Result,
    fork::{Change, Patch},
};

use super::work::{Edit, Work, creates};
use crate::{
    ProjectMut,
    command::{
        draft::Draft,
        intent::{Intent, Move},
    },
};

impl ProjectMut<'_> {
    /// Runs a side's steps, but sets none of the keys `kept` and moves none of the elements `held`.
    pub(super) fn replay(&mut self, work: &Work<'_>, kept: &BTreeSet<String>, held: &BTreeSet<Id>) {
        for edit in &work.edits {
            let meant = (edit.intent.as_ref())
                .map(|intent| self.rehearse(|draft| draft.carry_out(edit, intent, kept, held)));
            if meant.is_none_or(|done| done.is_err()) {
                (self.rehearse(|draft| draft.copy_values(&edit.step.changes, kept))).ok();
            }
        }
    }

    /// Makes those of a side's moves that name any of `elements`, of just those.
    pub(super) fn repeat_moves(&mut self, work: &Work<'_>, elements: &BTreeSet<Id>) {
        let moves = work.edits.iter().flat_map(Edit::moves);
        self.rehearse_moves(moves.cloned(), elements);
    }

    /// The opposite of [`repeat_moves`](Self::repeat_moves).
    pub(super) fn take_back_moves(&mut self, work: &Work<'_>, elements: &BTreeSet<Id>) {
        let moves = work.edits.iter().flat_map(Edit::moves);
        self.rehearse_moves(moves.rev().map(Move::reversed), elements);
    }

    fn rehearse_moves(&mut self, moves: impl Iterator<Item = Move>, elements: &BTreeSet<Id>) {
        for it in moves.filter(|it| !it.elements.is_disjoint(elements)) {
            let motion = it.motion(self.view(), |id| elements.contains(id));
            self.rehearse(|draft| draft.transform(motion)).ok();
        }
    }

    /// Changes the draft, and lets all follow that would follow a command. Only an error of the
    /// change itself is returned: whatever follows it has by then gone as far as it can.
    pub(super) fn rehearse(
        &mut self,
        change: impl FnOnce(&mut Draft<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        self.propagate();
        Draft::open(self, |draft| {
            draft.tolerate_families();
            change(draft)?;
            draft.follow_through().ok();
            Ok(())
        })
    }
}

impl Draft<'_, '_> {
    fn carry_out(
        &mut self,
        edit: &Edit<'_>,
        intent: &Intent,
        kept: &BTreeSet<String>,
        held: &BTreeSet<Id>,
    ) -> Result<()> {
        self.make_moves(&intent.moves, |id| !held.contains(id))?;
        self.settle()?;
        self.stretch(&intent.stretched, |it| it.set_again(edit, intent, kept))?;
        self.settle()?;
        self.delete_again(&intent.deleted, &edit.step.changes)
    }

    fn set_again(
        &mut self,
        edit: &Edit<'_>,
        intent: &Intent,
        kept: &BTreeSet<String>,
    ) -> Result<()> {
        let named = Vec::from_iter(intent.set.keys().copied());
        self.reconnect(&named.iter().copied().collect())?;
        let schemas = self.view().schemas();
        let record = |change: &Change| {
            let given = edit.given(change, schemas);
            let is_undisturbed = intent.set.contains_key(&change.element)
                && self.view().stored(change.element) == change.before
                && !given.keys().any(|key| kept.contains(key));
            match is_undisturbed && change.after.is_some() || creates(change) {
                true => Some((change.element, change.after.clone())),
                false => self.patched(change.element, given, kept),
            }
        };
        let records = Vec::from_iter(edit.step.changes.iter().filter_map(record));
        self.authored.extend(records.iter().map(|(id, _)| id));
        self.put(records);
        self.revise(&named)
    }

    /// Deletes what was named, and of what depends on that, only what went with it the first time.
    /// An element that the other side has put there since stays, and says what it misses.
    fn delete_again(&mut self, named: &BTreeSet<Id>, changes: &[Change]) -> Result<()> {
        let view = self.view();
        let named = BTreeSet::from_iter(named.iter().copied().filter(|&id| view.contains(id)));
        if named.is_empty() {
            return Ok(());
        }
        let went = changes.iter().filter(|it| it.after.is_none());
        let went = BTreeSet::from_iter(went.map(|it| it.element));
        let all = view.with_members(named.clone());
        let doomed = view.closure(all, |how| how.on_delete == OnDelete::Cascade);
        let spared = (doomed.into_iter()).filter(|id| !went.contains(id));
        let spared = Vec::from_iter(spared.filter_map(|id| Some((id, Some(view.stored(id)?)))));
        self.put(spared.iter().map(|(id, _)| (*id, None)));
        let deleted = (self.delete(named)).and_then(|()| self.reconcile_families());
        self.put(spared);
        deleted
    }

    /// Gives elements the values that a step left, whatever they have now.
    fn copy_values(&mut self, changes: &[Change], kept: &BTreeSet<String>) -> Result<()> {
        let (old, new): (Vec<_>, Vec<_>) = changes.iter().partition(|it| !creates(it));
        // As in an import, new elements bring their own connections.
        self.put(new.into_iter().map(|it| (it.element, it.after.clone())));
        self.unsettled.before.clear();
        let schemas = self.view().schemas();
        let record = |change: &Change| match change.before.as_ref().zip(change.after.as_ref()) {
            Some((before, after)) => {
                let patch = Patch::between(change.element, before, after, schemas);
                self.patched(change.element, patch, kept)
            }
            None => Some((change.element, None)),
        };
        let records = Vec::from_iter(old.into_iter().filter_map(record));
        self.put(records);
        Ok(())
    }

    /// An element's new record, unless it is gone or nothing of the patch is left.
    fn patched(
        &self,
        element: Id,
        patch: Patch,
        kept: &BTreeSet<String>,
    ) -> Option<(Id, Option<Record>)> {
        let patch = Some(patch.only(|key| !kept.contains(key))).filter(|it| !it.is_empty())?;
        let record = patch.applied_to(&self.view().stored(element)?, self.view().schemas());
        Some((element, Some(record)))
    }
}
