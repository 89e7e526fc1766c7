//! Has what the user makes numbered, and keeps back what is to be named first.

use corbel_model::{Result, Schema};
use corbel_scene::{Command, ProjectRef};

use super::{action::Action, naming::Naming, state::Session};

impl Session {
    /// Has a command number what it makes. One that must wait for a name is kept, and not returned.
    pub(super) fn complete(
        &mut self,
        project: ProjectRef<'_>,
        command: Result<Command>,
    ) -> Option<Result<Command>> {
        let command = command.map(Command::numbered);
        if let (Some(Action::Place(kind, _)), Ok(create @ Command::Create { params, .. })) =
            (self.last_action, &command)
            && self.asks_for_names
            && !params.contains_key(Schema::NAME)
            && matches!(create, Command::Create { kind: made, .. } if made == kind)
            && (project.schemas().get(kind)).is_some_and(|it| !it.common_names().is_empty())
        {
            self.naming = Some(Naming::New(kind, create.clone()));
            return None;
        }
        Some(command)
    }

    /// The command that waits for a name, if one does.
    pub(super) fn unnamed(&self) -> Option<&Command> {
        match &self.naming {
            Some(Naming::New(_, command)) => Some(command),
            _ => None,
        }
    }
}
