//! Runs commands, at once or when their solids have been built.

use corbel_kernel::tolerance;
use corbel_model::Result;
use corbel_scene::{Attempt, Command, Outcome, Postponed, ProjectMut};

use super::{
    action::ToolKind,
    progress::Progress,
    state::{Mode, Session, Waiting},
};

impl Session {
    /// Runs a command, ending any preview. A refusal is kept in [`refusal`](Self::refusal).
    pub fn execute(&mut self, project: &mut ProjectMut<'_>, command: &Command) -> Option<Outcome> {
        self.resume(project);
        project.end_preview();
        if self.doubts_command(project.view(), command) {
            return None;
        }
        self.execute_unasked(project, command)
    }

    /// The same, for a command that loses nothing however much it deletes.
    pub(super) fn execute_unasked(
        &mut self,
        project: &mut ProjectMut<'_>,
        command: &Command,
    ) -> Option<Outcome> {
        self.resume(project);
        let result = project.execute(command);
        self.conclude(project, result)
    }

    /// The same, for a command whose outcome is not needed, and which may so be postponed.
    #[doc(hidden)]
    pub fn submit(&mut self, project: &mut ProjectMut<'_>, command: Command) {
        self.attempt(project, Ok(command));
    }

    /// The command that waits for its solids. Send no events until it has been resumed or abandoned.
    #[doc(hidden)]
    pub fn postponed(&self) -> Option<&Postponed> {
        self.waiting.as_ref().map(|it| &it.command)
    }

    /// Forgets that command. Its tool stays as it would after a refusal.
    #[doc(hidden)]
    pub fn abandon(&mut self) {
        self.waiting = None;
    }

    /// Runs a command, or has it wait for its solids or for an answer. There is no outcome then, and
    /// no refusal.
    pub(super) fn attempt(
        &mut self,
        project: &mut ProjectMut<'_>,
        command: Result<Command>,
    ) -> Option<Outcome> {
        self.resume(project);
        project.end_preview();
        let attempt = match self.complete(project.view(), command)? {
            Ok(command) if self.doubts_command(project.view(), &command) => return None,
            Ok(command) if self.may_postpone => project.attempt(&command),
            command => Attempt::Done(command.and_then(|command| project.execute(&command))),
        };
        match attempt {
            Attempt::Done(result) => self.conclude(project, result),
            Attempt::Postponed(command) => {
                self.clear_preview(project);
                self.refusal = None;
                self.waiting = Some(Waiting {
                    command,
                    tool: None,
                });
                None
            }
        }
    }

    /// Waits for the command that is [postponed](Self::postponed), if one is, and runs it.
    #[doc(hidden)]
    pub fn resume(&mut self, project: &mut ProjectMut<'_>) {
        if let Some(Waiting { command, tool }) = self.waiting.take() {
            let result = project.resume(command);
            if let Some((outcome, tool)) = self.conclude(project, result).zip(tool) {
                self.mode = self.after_tool(&tool, outcome);
            }
        }
    }

    fn conclude(
        &mut self,
        project: &mut ProjectMut<'_>,
        result: Result<Outcome>,
    ) -> Option<Outcome> {
        self.clear_preview(project);
        self.refusal = result.as_ref().err().cloned();
        self.warnings = result.iter().flat_map(|it| it.warnings.clone()).collect();
        self.created = result.iter().flat_map(|it| it.created.clone()).collect();
        let mut outcome = result.ok()?;
        // A batch may delete some of what it has made.
        outcome.created.retain(|&id| project.view().contains(id));
        Some(outcome)
    }

    /// What comes after a tool's command has been accepted.
    pub(super) fn after_tool(&mut self, progress: &Progress, outcome: Outcome) -> Mode {
        let mut next = Progress::new(progress.action);
        match (progress.action.kind(), &progress.picks[..]) {
            (ToolKind::Place(_, tool), _) if tool.menu.is_some() => {
                self.selection = outcome.created.into_iter().collect();
                return Mode::default();
            }
            (ToolKind::Place(_, tool) | ToolKind::Edit(_, tool), &[first, .., last])
                if tool.chains =>
            {
                let start = progress.chain_start().unwrap_or(first.point);
                if start.distance(last.point) > tolerance::JOIN {
                    (next.picks, next.is_flipped) = (vec![last], progress.is_flipped);
                    next.chain = [&progress.chain[..], &[(first.point, outcome.created)]].concat();
                }
            }
            (ToolKind::Place(..) | ToolKind::Edit(..) | ToolKind::Measure, _) => {}
            (ToolKind::Selection(tool), _) if tool.repeats => {}
            (ToolKind::Paste, _) => {
                self.selection = outcome.created.into_iter().collect();
                return Mode::default();
            }
            (ToolKind::Selection(_) | ToolKind::Repair { .. }, _) => return Mode::default(),
        }
        Mode::Tool(next)
    }
}
