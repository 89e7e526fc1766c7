use bevy_app::{App, Plugins};
use corbel_model::{Document, Result};

use crate::{Command, Focus, Outcome, ProjectMut, ProjectRef, project::State};

/// One project in a world of its own, for programs that have no frame loop.
pub struct Engine {
    app: App,
    state: State,
}

impl Engine {
    /// Opens `document` with the kinds that `plugins` add. Nothing is built until it is looked at.
    pub fn new<M>(plugins: impl Plugins<M>, document: Document) -> Self {
        let mut app = App::empty();
        app.add_plugins(plugins);
        let state = State::load(app.world_mut(), document);
        Self { app, state }
    }

    /// Runs one command as one undo step. See [`ProjectMut::execute`].
    pub fn execute(&mut self, command: &Command) -> Result<Outcome> {
        self.project_mut().execute(command)
    }

    /// The project, with its geometry brought up to date.
    pub fn project(&mut self) -> ProjectRef<'_> {
        self.project_mut().rebuild();
        ProjectRef::of(self.app.world(), &self.state)
    }

    /// The project, with only so much of its geometry brought up to date as is in focus. Other
    /// elements may have no bounds, bodies or diagnostics, or wrong ones.
    #[doc(hidden)]
    pub fn project_for(&mut self, focus: &Focus) -> ProjectRef<'_> {
        self.project_mut().rebuild_for(focus);
        ProjectRef::of(self.app.world(), &self.state)
    }

    /// The project, for changing.
    pub fn project_mut(&mut self) -> ProjectMut<'_> {
        ProjectMut::of(self.app.world_mut(), &mut self.state)
    }
}
