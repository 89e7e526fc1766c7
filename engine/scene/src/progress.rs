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

    pub(crate) fn show(&self, name: &'static str, done: usize, total: usize) {
        self.status().task = Some(Task { name, done, total });
    }

    pub(crate) fn hide(&self) {
        self.status().task = None;
    }

    pub(crate) fn allow_interruption(&self, allowed: bool) {
        self.status().is_interrupted = allowed.then_some(false);
    }

    pub(crate) fn check(&self) -> Result<()> {
        match self.status().is_interrupted {
            Some(true) => Err(Error::new(
                Code::INTERRUPTED,
                "stopped; the project is as it was",
            )),
            _ => Ok(()),
        }
    }

    fn status(&self) -> MutexGuard<'_, Status> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
