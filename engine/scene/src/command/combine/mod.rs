//! Combines edits that were made apart, so that they give what they would have given in turn.
//!
//! yrs merges two copies value by value. If each moved one wall of a corner, both wrote that
//! corner, one write wins, and a wall ends up askew. So each side's steps are run again on top of
//! the other side's elements, in a draft:
//!
//! ```text
//!            ┌─ first side ─── + the second's steps ─┐
//!   shared ──┤                                       ├─► choose ─► one more step
//!            └─ second side ── + the first's steps ──┘
//! ```
//!
//! The upper result is the answer, but for one thing. A value that the second side typed, such as
//! a door's position, means something in the building that it saw. It is taken from the lower
//! result, where the first side's moves have carried it along.
//!
//! [`work`] sums a side up, [`replay`] runs it again, [`choose`] makes one result of the two, and
//! [`losses`] lists what that could not keep.

mod choose;
mod losses;
mod replay;
mod work;

use std::collections::BTreeSet;

use corbel_model::{
    ChangeSet, Id, Moment, Result,
    fork::{Combining, Fork, Records, Resolution},
};
use work::Work;

use crate::ProjectMut;

/// The two sides of a fork, and where they disagree.
struct Contest<'f> {
    /// Where the two moved the same element, this one prevails.
    first: Work<'f>,
    second: Work<'f>,
    /// The elements as yrs has merged them.
    merged: &'f Records,
    /// The keys that both set.
    set_twice: BTreeSet<String>,
    /// The elements that both moved.
    moved_twice: BTreeSet<Id>,
}

/// What comes of running each side's steps on top of the other's.
struct Replays {
    /// The first side's elements, and then the second's steps.
    first_then_second: Records,
    /// The second side's elements, and then the first's steps.
    second_then_first: Records,
    /// The elements that the first side's deletions reach, on either side.
    bereaved: BTreeSet<Id>,
}

impl ProjectMut<'_> {
    /// Shows the edits that were made apart as combined. That writes nothing.
    pub(crate) fn combine_forks(&mut self) -> Result<()> {
        let stale = self.state.document.drop_stale_joint();
        self.show(stale);
        let Some(start) = self.state.document.start_combining() else {
            return Ok(());
        };
        let so_far = self.combine(start)?;
        let state = &mut *self.state;
        let combined = (state.document).finish_combining(so_far, &state.registry.schemas)?;
        self.show(combined);
        Ok(())
    }

    /// What the edits that were apart at a moment come to, if any were.
    pub(crate) fn combine_at(&mut self, moment: &Moment) -> Result<Option<Combining>> {
        let start = self.state.document.start_combining_at(moment)?;
        start.map(|start| self.combine(start)).transpose()
    }

    fn combine(&mut self, mut so_far: Combining) -> Result<Combining> {
        while let Some(fork) =
            (self.state.document).next_fork(&mut so_far, self.view().schemas())?
        {
            let (resolution, view) = (self.resolve(&fork), self.view());
            (view.document()).resolve_fork(&mut so_far, (fork, resolution), view.schemas())?;
        }
        Ok(so_far)
    }

    fn show(&mut self, changes: ChangeSet) {
        if !changes.is_empty() {
            self.state.revision += 1;
            self.project_records(changes);
        }
    }

    fn resolve(&mut self, fork: &Fork) -> Resolution {
        let contest = Contest::of(fork, self.view().schemas());
        let shown = self.lay(contest.second.records.clone());
        let replays = self.replay_both_ways(&contest);
        let mut resolution = self.choose(&contest, &replays);
        self.lay(shown);
        resolution.clashing = contest.clashing_steps();
        resolution
    }

    /// Starts with the second side's elements in the draft, and leaves the upper result there.
    fn replay_both_ways(&mut self, contest: &Contest<'_>) -> Replays {
        let Contest { first, second, .. } = contest;
        let view = self.view();
        let holders = first.removed.iter().flat_map(|&id| view.holders(id));
        let mut bereaved = BTreeSet::from_iter(holders.map(|(holder, _)| holder));
        bereaved.extend(first.removed.iter().chain(&first.detached));

        self.take_back_moves(second, &contest.moved_twice);
        self.replay(first, &contest.set_twice, &BTreeSet::new());
        let second_then_first = self.lay(first.records.clone());
        self.replay(second, &contest.set_twice, &contest.moved_twice);
        Replays {
            first_then_second: self.state.draft.clone(),
            second_then_first,
            bereaved,
        }
    }
}
