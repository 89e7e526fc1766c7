//! Runs a command by its operation.

use corbel_model::{Code, Error, Result};

use super::Effect;
use crate::{
    Command, ProjectRef,
    command::{draft::Draft, intent::IntentReader},
};

/// Operations may run each other this many deep, which ends any that would do so for ever.
const DEEPEST: usize = 32;

/// What a draft knows of the commands that run in it.
#[derive(Default)]
pub(in crate::command) struct Running {
    /// What they have meant so far.
    pub intent: IntentReader,
    /// How many operations are under way, one within another.
    depth: usize,
}

impl ProjectRef<'_> {
    pub(in crate::command) fn effect_of(self, command: &Command) -> Result<Effect> {
        Ok(self.operations().of(command)?.effect)
    }

    /// A few words for the history. Ask before the command runs.
    pub(in crate::command) fn summary_of(self, command: &Command) -> String {
        let definition = self.operations().of(command);
        definition.map_or_else(|_| String::new(), |it| (it.summary)(command, self))
    }
}

impl Draft<'_, '_> {
    /// Adds what a command does to the draft.
    pub(in crate::command) fn apply(&mut self, command: &Command) -> Result<()> {
        let definition = self.view().operations().of(command)?;
        let Effect::OnDraft(run) = definition.effect else {
            let op = definition.op;
            let message = format!("`{op}` is a step of its own; take it out of the batch");
            return Err(Error::new(Code::BAD_COMMAND, message));
        };
        self.view().check_editable(command)?;
        self.prepare_for(command)?;
        self.running.intent.note(command, self.project.view());
        run(command, self)
    }

    /// Does the work of the operation `op`, within any that are under way.
    pub(super) fn nested(
        &mut self,
        op: &str,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.running.depth == DEEPEST {
            let message = format!(
                "`{op}` is within {DEEPEST} other operations, which is the limit; \
                 one of them may be running itself without end"
            );
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        self.running.depth += 1;
        let done = work(self);
        self.running.depth -= 1;
        done
    }
}
