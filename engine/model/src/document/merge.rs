//! Merging copies of a project.

use std::sync::Arc;

use super::{Document, Replica, fresh_client};
use crate::{Code, Error, Id, Result, replication::Ledger};

/// The first step of a new project.
pub(crate) fn founding_update() -> Vec<u8> {
    Replica::new(fresh_client()).found_project(Id::random())
}

impl Document {
    /// Gives another copy of this project the steps that it lacks, all or none, and keeps its own.
    /// It shows them when it next [catches up](Self::catch_up).
    pub fn merge_into(&self, other: &Self) -> Result<()> {
        self.give(other).map_err(|error| self.explain(other, error))
    }

    /// A copy with no file that has the steps of both. Each author goes on undoing where they last
    /// worked.
    pub fn merged_with(&self, other: &Self) -> Result<Self> {
        // Damage that was found in the copy could not be told by the name of its file.
        self.verify_history()?;
        let mut merged = Self::load(self.store.temporary_copy()?)?;
        merged.store.adopt_reversals(&other.store)?;
        (other.give(&merged)).map_err(|error| other.explain(self, error))?;
        merged.begin()?;
        merged.commit().map(|()| merged)
    }

    /// How many steps it has. Each copy counts them in the order in which it got them.
    pub fn last_step(&self) -> i64 {
        self.committed
    }

    /// Who makes the next steps.
    pub fn author(&self) -> &str {
        &self.author
    }

    fn give(&self, other: &Self) -> Result<()> {
        if other.store.is_writing() {
            let message = format!(
                "{} is in the middle of a step; commit that",
                other.store.name()
            );
            return Err(Error::new(Code::BUSY, message));
        }
        let ours = Ledger::over(Arc::clone(&self.store))?;
        let through = match self.is_outdated() {
            true => ours.last_step(),
            false => self.committed,
        };
        Ledger::over(Arc::clone(&other.store))?.take_from(&ours, through)
    }

    fn explain(&self, other: &Self, error: Error) -> Error {
        if error.code() != Code::DIFFERENT_PROJECT {
            return error;
        }
        let (ours, theirs) = (self.store.name(), other.store.name());
        let message = format!(
            "{ours} and {theirs} are not copies of one project, so they cannot be merged; \
             to combine them, export one as .ron and import that into the other"
        );
        Error::new(Code::BAD_FILE, message)
    }
}
