//! What a click in these panels asks for.

use corbel_authoring::Session;
use corbel_model::Id;
use corbel_scene::{Command, ProjectMut};

pub(super) enum Choice {
    Select(Id),
    Run(Command),
    /// Runs it, and selects what it made.
    Create(Command),
}

impl Choice {
    pub(super) fn apply(self, session: &mut Session, project: &mut ProjectMut<'_>) {
        let selected = match self {
            Self::Select(id) => Some(id),
            Self::Run(command) => session.execute(project, &command).and(None),
            Self::Create(command) => {
                (session.execute(project, &command)).and_then(|mut it| it.created.pop())
            }
        };
        if let Some(id) = selected {
            session.cancel(project);
            session.selection = [id].into();
        }
    }
}
