//! What an operation may do while it runs.

use corbel_model::{Error, Id, Result};

use super::Operation;
use crate::{Command, ProjectRef, command::draft::Draft};

/// The project, lent to an [`Operation`] while it runs. Nothing is stored until the operation has
/// ended and all that it changed has been found valid.
pub struct OperationContext<'a> {
    draft: &'a mut dyn AnyDraft,
    /// A command that fails may have done half of its work, so nothing can follow it.
    failure: Option<Error>,
}

impl OperationContext<'_> {
    pub(super) fn lend(draft: &mut Draft<'_, '_>, operation: &impl Operation) -> Result<()> {
        let failure = None;
        let mut context = OperationContext { draft, failure };
        operation.run(&mut context)?;
        context.failure.map_or(Ok(()), Err)
    }

    /// The project, with the parameters that the commands so far have left. Its geometry may be
    /// older than that, or absent; [`built`](Self::built) brings it up to date.
    pub fn project(&self) -> ProjectRef<'_> {
        self.draft.project()
    }

    /// The project, with its geometry up to date too. That builds every solid that is stale, so
    /// prefer [`project`](Self::project) where parameters are enough.
    pub fn built(&mut self) -> ProjectRef<'_> {
        self.draft.rebuild();
        self.project()
    }

    /// Runs a command, lets neighbours follow it, and returns the elements that it created. It may
    /// be any that a batch can hold. As in a batch, only the final state has to be valid.
    ///
    /// # Errors
    /// If the command is refused, so is the operation, even if that goes on.
    pub fn run(&mut self, command: &Command) -> Result<Vec<Id>> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        (self.draft.run(command)).inspect_err(|error| self.failure = Some(error.clone()))
    }

    /// Tells the user of something that was left undone, in [`Outcome::warnings`](crate::Outcome).
    pub fn warn(&mut self, warning: impl Into<String>) {
        self.draft.warn(warning.into());
    }
}

/// Keeps the lifetimes of a [`Draft`] out of the public interface.
trait AnyDraft {
    fn project(&self) -> ProjectRef<'_>;
    fn rebuild(&mut self);
    fn run(&mut self, command: &Command) -> Result<Vec<Id>>;
    fn warn(&mut self, warning: String);
}

impl AnyDraft for Draft<'_, '_> {
    fn project(&self) -> ProjectRef<'_> {
        self.view()
    }

    fn rebuild(&mut self) {
        self.project.rebuild();
    }

    fn run(&mut self, command: &Command) -> Result<Vec<Id>> {
        self.project.check_interruption()?;
        let first = self.created.len();
        self.apply(command)?;
        self.settle()?;
        let created = self.created[first..].to_vec();
        self.running.intent.note_created(&created);
        Ok(created)
    }

    fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }
}
