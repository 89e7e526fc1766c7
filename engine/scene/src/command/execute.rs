//! Runs commands against the file: all of them, durably, or none.

use std::{borrow::Borrow, fmt, mem};

use corbel_model::{ChangeSet, Document, Error, Id, Moment, Result, Undoing};

use super::{
    Command,
    draft::{Draft, Staged},
    operation::Effect,
};
use crate::ProjectMut;

/// What commands did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The elements that they created or inserted, in order.
    pub created: Vec<Id>,
    /// What they left undone, though they were not refused: a cut that a copy could not be given.
    pub warnings: Vec<String>,
}

/// Why several commands were not run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refusal {
    /// The position of the command at fault, unless it was the file.
    pub index: Option<usize>,
    /// What was wrong.
    pub cause: Error,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(formatter)
    }
}

impl std::error::Error for Refusal {}

impl From<Error> for Refusal {
    fn from(cause: Error) -> Self {
        Self { index: None, cause }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        refusal.cause
    }
}

impl ProjectMut<'_> {
    /// Runs a command as one undo step. When it returns, the step is on disk or nothing has changed.
    pub fn execute(&mut self, command: &Command) -> Result<Outcome> {
        Ok(self.execute_all([command])?)
    }

    /// Runs commands, each as an undo step. When it returns, all are on disk or nothing has changed.
    pub fn execute_all(
        &mut self,
        commands: impl IntoIterator<Item: Borrow<Command>>,
    ) -> Result<Outcome, Refusal> {
        self.in_one_write(|project| project.run_all(commands))
    }

    /// Stores the step that combines edits which were made apart, and which otherwise waits for the
    /// next command. Programs that cannot work it out for themselves then see it too.
    #[doc(hidden)]
    pub fn store_joint(&mut self) -> Result<()> {
        let stored = self.in_one_write(|project| {
            project.state.document.store_joint()?;
            Ok(Outcome::default())
        });
        Ok(stored.map(drop)?)
    }

    fn in_one_write(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Outcome, Refusal>,
    ) -> Result<Outcome, Refusal> {
        self.view().require_present()?;
        self.check_interruption()?;
        self.end_preview();
        let progress = self.state.progress.clone();
        progress.show("Reading the history", 0, 0);
        let from_others = (self.state.document.begin()).inspect_err(|_| progress.hide())?;
        self.project_records(from_others);
        self.state.revision += 1;
        progress.allow_interruption(true);
        let result = self.commit(work);
        let restored = match result {
            Ok(_) => Ok(()),
            Err(_) => self.roll_back(),
        };
        progress.allow_interruption(false);
        progress.hide();
        restored?;
        result
    }

    /// Shows what a command would do, without storing it, until the next preview or command.
    pub fn preview(&mut self, command: &Command) -> Result<Outcome> {
        self.view().require_present()?;
        self.end_preview();
        let staged = Draft::stage(self, command, true).inspect_err(|_| self.end_preview())?;
        Ok(staged.outcome)
    }

    /// Ends a [`preview`](Self::preview).
    pub fn end_preview(&mut self) {
        if self.view().revisited().is_none() {
            let draft = mem::take(&mut self.state.draft);
            self.project_records(draft.into_keys());
        }
    }

    fn roll_back(&mut self) -> Result<()> {
        self.end_preview();
        let dropped = self.state.document.rollback()?;
        self.project_records(dropped);
        self.combine_forks()
    }

    fn commit(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Outcome, Refusal>,
    ) -> Result<Outcome, Refusal> {
        self.combine_forks()?;
        let outcome = work(self)?;
        self.state.progress.show("Storing", 0, 0);
        self.state.document.commit()?;
        self.forget_unsteady();
        Ok(outcome)
    }

    fn run_all(
        &mut self,
        commands: impl IntoIterator<Item: Borrow<Command>>,
    ) -> Result<Outcome, Refusal> {
        let (mut all, commands) = (Outcome::default(), commands.into_iter());
        let total = commands.size_hint().1.unwrap_or(0);
        for (index, command) in commands.enumerate() {
            self.state.progress.show("Running commands", index, total);
            let index = Some(index);
            let one = (self.step(command.borrow())).map_err(|cause| Refusal { index, cause })?;
            all.created.extend(one.created);
            all.warnings.extend(one.warnings);
            self.check_interruption()?;
        }
        Ok(all)
    }

    pub(super) fn check_interruption(&self) -> Result<()> {
        self.state.progress.check()
    }

    fn step(&mut self, command: &Command) -> Result<Outcome> {
        match self.view().effect_of(command)? {
            Effect::OnDraft(_) => self.edit(command),
            Effect::OnHistory(run) => run(command, self).map(|()| Outcome::default()),
        }
    }

    /// Undoes or redoes.
    pub(super) fn take_back(&mut self, start: fn(&mut Document) -> Result<Undoing>) -> Result<()> {
        let undoing = start(&mut self.state.document)?;
        self.reverse(undoing)
    }

    pub(super) fn restore_moment(&mut self, to: &Moment) -> Result<()> {
        let (combined, state) = (self.combine_at(to)?, &mut *self.state);
        let changes = (state.document).restore(to, combined.as_ref(), &state.registry.schemas)?;
        self.project_records(changes);
        Ok(())
    }

    pub(super) fn change_history(
        &mut self,
        change: impl FnOnce(&mut Document) -> Result<ChangeSet>,
    ) -> Result<()> {
        let changes = change(&mut self.state.document)?;
        self.project_records(changes);
        Ok(())
    }

    /// Works a command out in the draft, and writes that to the document as one step.
    fn edit(&mut self, command: &Command) -> Result<Outcome> {
        let summary = self.view().summary_of(command);
        let Staged {
            outcome,
            intent,
            origins,
        } = Draft::stage(self, command, false)?;
        let state = &mut *self.state;
        let records = state.draft.iter().map(|(&id, it)| (id, it.as_ref()));
        (state.document).write_from(
            &origins,
            intent,
            &summary,
            records,
            &state.registry.schemas,
        )?;
        state.draft.clear();
        Ok(outcome)
    }
}
