//! Shares the work of a large change among frames.

use std::{mem, time::Duration};

use web_time::Instant;

use super::{BATCH, GRAIN};
use crate::{ProjectMut, ProjectRef};

/// A change to no more elements than this is finished whatever the time, so that it shows at once.
const SMALL_CHANGE: usize = 256;
/// The least that a frame is given, so that work always goes on.
const SHORTEST_ALLOWANCE: Duration = Duration::from_millis(1);
/// The most that a frame is given, however long drawing takes.
const LONGEST_ALLOWANCE: Duration = Duration::from_millis(250);

/// When a stage is to stop, if ever, and how many last elements it finishes even after that.
#[derive(Clone, Copy)]
pub(super) struct Deadline(pub Option<Instant>, usize);

impl Deadline {
    pub(super) const NONE: Self = Self(None, 0);

    /// How many of the waiting elements to take next.
    pub(super) fn batch(self, waiting: usize) -> Option<usize> {
        // Just enough to keep every core busy, since a room may take a millisecond.
        let slice = || (GRAIN * rayon::current_num_threads()).min(SMALL_CHANGE);
        match self.0 {
            _ if waiting == 0 => None,
            None => Some(BATCH),
            Some(_) if waiting <= self.1 => Some(waiting),
            Some(end) => (Instant::now() < end).then(slice),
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
        let deadline = self.state.pipeline.pace.as_ref().map(|pace| {
            // The end of a large change is in no more of a hurry than the rest of it.
            let rest = pace.behind_since.map_or(SMALL_CHANGE, |_| GRAIN);
            Deadline(started.checked_add(pace.left), rest)
        });
        work(self, deadline.unwrap_or(Deadline::NONE));
        if let Some(pace) = &mut self.state.pipeline.pace {
            pace.spent += started.elapsed();
            pace.left = pace.left.saturating_sub(started.elapsed());
        }
    }
}

impl ProjectRef<'_> {
    /// How long a frame may wait for geometry, if there is a limit.
    pub(crate) fn patience(self) -> Option<Duration> {
        Some(self.pipeline().pace.as_ref()?.patience)
    }
}
