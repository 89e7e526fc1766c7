//! Lets a large drawing be done a little in each frame.

use std::{collections::BTreeSet, iter, time::Duration};

use corbel_model::Id;
use web_time::Instant;

/// How many elements are taken between two looks at the clock.
const BATCH: usize = 256;

/// When to stop drawing and leave the rest for the next call. By default, never.
#[derive(Clone, Copy, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) fn after(patience: Option<Duration>) -> Self {
        Self(patience.and_then(|it| Instant::now().checked_add(it)))
    }

    pub(super) fn has_passed(self) -> bool {
        self.0.is_some_and(|it| Instant::now() >= it)
    }

    /// Takes the next elements to work on. With no hurry, that is all of them.
    pub(super) fn take(self, waiting: &mut BTreeSet<Id>) -> Vec<Id> {
        let most = self.0.map_or(usize::MAX, |_| BATCH);
        iter::from_fn(|| waiting.pop_first()).take(most).collect()
    }
}

/// What is left to do. No edge is traced until every shape that might hide it is in place.
#[derive(Default)]
pub(super) struct Backlog {
    pub unprojected: BTreeSet<Id>,
    pub untraced: BTreeSet<Id>,
    /// Whether the picture is being made from nothing.
    pub is_whole: bool,
}

impl Backlog {
    pub(super) fn is_empty(&self) -> bool {
        self.unprojected.is_empty() && self.untraced.is_empty()
    }
}
