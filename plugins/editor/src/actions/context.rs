//! What an action can see and do.

use corbel_authoring::{Action, Session};
use corbel_model::Result;
use corbel_scene::{Command, Outcome, ProjectMut, ProjectRef};

use crate::state::Editor;

/// The editor and its project, as an [`EditorAction`](crate::EditorAction) gets them.
pub struct ActionContext<'a, 'w> {
    pub(super) editor: &'a mut Editor,
    pub(super) project: &'a mut ProjectMut<'w>,
}

impl ActionContext<'_, '_> {
    /// The open project.
    pub fn project(&self) -> ProjectRef<'_> {
        self.project.view()
    }

    /// The selection, the camera, the active level and the units.
    pub fn session(&self) -> &Session {
        &self.editor.session
    }

    /// The same, for changing.
    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.editor.session
    }

    /// Runs a command as one undo step. Return its error from the action to show it to the user.
    pub fn execute(&mut self, command: &Command) -> Result<Outcome> {
        self.editor.session.resume(self.project);
        let outcome = self.project.execute(command)?;
        self.editor.session.warnings.clone_from(&outcome.warnings);
        Ok(outcome)
    }

    /// Starts a tool in the model's view, or refuses if the tool lacks what it needs, such as a
    /// selection.
    pub fn start(&mut self, tool: Action) -> Result<()> {
        self.editor.drawings.is_open = false;
        self.editor.session.start(self.project, tool);
        self.editor.session.refusal.take().map_or(Ok(()), Err)
    }

    /// Shows a message at the foot of the view, until the user does something else.
    pub fn tell(&mut self, message: impl Into<String>) {
        self.editor.notice = Some(message.into());
    }
}
