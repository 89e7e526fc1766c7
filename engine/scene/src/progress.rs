use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy_ecs::prelude::*;
use corbel_model::{Code, Error, Result};

/// Lets another thread watch long work, and stop commands. Insert it before projects are opened.
#[derive(Resource, Clone, Debug, Default)]
pub struct Progress(Arc<Mutex<Status>>);

#[derive(Debug, Default)]
struct Status {
    task: Option<Task>,
    /// Set while commands are running.
    is_interrupted: Option<bool>,
    is_cancelled: bool,
    /// Whether the work has come to where it changes a file.
    has_begun_writing: bool,
}

/// Work that is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Task {
    /// What is being done, for people.
    pub name: &'static str,
    /// How many items are finished.
    pub done: usize,
    /// How many there are, or 0 if that is not known.
    pub total: usize,
}

impl Progress {
    /// What is being done now.
    pub fn task(&self) -> Option<Task> {
        self.status().task
    }

    /// Has the commands that are running refused, unless they are being stored already. Returns
    /// false if none are running, or they were interrupted before.
    pub fn interrupt(&self) -> bool {
        let mut status = self.status();
        let is_first = status.is_interrupted == Some(false);
        status.is_interrupted = status.is_interrupted.map(|_| true);
        is_first
    }

    /// Has all the work that reports here refused from now on, unless it is being stored already.
    /// Returns true if it has written nothing and never will, so that nobody need wait for its end.
    #[doc(hidden)]
    pub fn cancel(&self) -> bool {
        let mut status = self.status();
        status.is_cancelled = true;
        !status.has_begun_writing
    }

    /// Call it before a file is changed. It fails if the work has been [cancelled](Self::cancel).
    #[doc(hidden)]
    pub fn begin_writing(&self) -> Result<()> {
        self.status().has_begun_writing = true;
        self.check()
    }

    /// Says what is being done now.
    #[doc(hidden)]
    pub fn show(&self, name: &'static str, done: usize, total: usize) {
        self.status().task = Some(Task { name, done, total });
    }

    /// Says that it has ended.
    #[doc(hidden)]
    pub fn hide(&self) {
        self.status().task = None;
    }

    pub(crate) fn allow_interruption(&self, allowed: bool) {
        let mut status = self.status();
        status.is_interrupted = allowed.then_some(false);
        status.has_begun_writing |= allowed;
    }

    /// Fails if the work is to stop.
    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        let status = self.status();
        match status.is_cancelled || status.is_interrupted == Some(true) {
            true => Err(Error::new(
                Code::INTERRUPTED,
                "stopped; the project is as it was",
            )),
            false => Ok(()),
        }
    }

    fn status(&self) -> MutexGuard<'_, Status> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
