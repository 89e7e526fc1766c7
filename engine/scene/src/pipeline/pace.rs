//! Shares the work of a large change among frames.

use std::{mem, time::Duration};

use web_time::Instant;

use super::BATCH;
use crate::ProjectMut;

/// Elements are taken this many at a time where the time matters. A change no larger is finished
/// whatever the time.
const SLICE: usize = 256;
/// The least that a frame is given, so that work always goes on.
const SHORTEST_ALLOWANCE: Duration = Duration::from_millis(1);
/// The most that a frame is given, however long drawing takes.
const LONGEST_ALLOWANCE: Duration = Duration::from_millis(250);

/// When a stage is to stop, if ever.
#[derive(Clone, Copy)]
pub(super) struct Deadline(pub Option<Instant>);

impl Deadline {
    pub(super) const NONE: Self = Self(None);

    /// How many of the waiting elements to take next.
    pub(super) fn batch(self, waiting: usize) -> Option<usize> {
        match self.0 {
            _ if waiting == 0 => None,
            None => Some(BATCH),
            Some(end) => (waiting <= SLICE || Instant::now() < end).then_some(SLICE),
        }
    }
}

/// The time that rebuilding may take from each frame.
pub(super) struct Pace {
    patience: Duration,
    left: Duration,
    spent: Duration,
    /// When the last frame ended, if it left work undone.
    behind_since: Option<Instant>,
}

impl ProjectMut<'_> {
    /// Lets frames spend only about this long on geometry, or as long as on all else if that is more.
    /// A large change then shows over several frames, and OpenCascade works on other threads.
    pub fn set_patience(&mut self, patience: Duration) {
        let patience = patience.max(SHORTEST_ALLOWANCE);
        self.state.pipeline.pace = Some(Pace {
            patience,
            left: patience,
            spent: Duration::ZERO,
            behind_since: None,
        });
    }

    /// Like [`rebuild`](Self::rebuild), within the frame's [patience](Self::set_patience).
    pub fn keep_up(&mut self) {
        self.paced(|project, deadline| drop(project.build(deadline)));
    }

    pub(crate) fn describe_in_frame(&mut self) {
        self.paced(Self::describe);
    }

    pub(crate) fn finish_frame(&mut self) {
        self.keep_up();
        self.state.pipeline.descriptions.take_count();
        let is_behind = self.view().backlog() > 0;
        if let Some(pace) = &mut self.state.pipeline.pace {
            let whole = pace.behind_since.map(|it| it.elapsed()).unwrap_or_default();
            let rest = whole.saturating_sub(mem::take(&mut pace.spent));
            pace.left = rest.min(LONGEST_ALLOWANCE).max(pace.patience);
            pace.behind_since = is_behind.then(Instant::now);
        }
    }

    fn paced(&mut self, work: impl FnOnce(&mut Self, Deadline)) {
        let started = Instant::now();
        let end =
            (self.state.pipeline.pace.as_ref()).and_then(|pace| started.checked_add(pace.left));
        work(self, Deadline(end));
        if let Some(pace) = &mut self.state.pipeline.pace {
            pace.spent += started.elapsed();
            pace.left = pace.left.saturating_sub(started.elapsed());
        }
    }
}
