//! The drawings workspace, which takes the place of the model's view, tools and browser.

use corbel_authoring::Session;
use corbel_drawings::drafting::{Contents, Drafting};
use corbel_model::Id;
use corbel_scene::{Command, ProjectMut, ProjectRef};

#[derive(Default)]
pub(crate) struct Drawings {
    pub is_open: bool,
    pub drafting: Drafting,
    pub contents: Contents,
    /// The project's revision when the contents were listed.
    listed: Option<u64>,
}

impl Drawings {
    /// With nothing open, the first drawing is.
    pub(crate) fn update(&mut self, project: ProjectRef<'_>) {
        if self.listed.replace(project.revision()) != Some(project.revision()) {
            self.contents = Contents::of(project);
        }
        let first = || self.contents.views().chain(&self.contents.sheets).next();
        if self.drafting.shown().is_none_or(|id| !project.contains(id))
            && let Some(first) = first()
        {
            self.drafting.open(first.id);
        }
    }

    /// Runs a command, and opens the first drawing that it makes.
    pub(crate) fn add(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        command: &Command,
    ) {
        let outcome = session.execute(project, command);
        if let Some(&id) = outcome.as_ref().and_then(|it| it.created.first()) {
            self.open(session, id);
        }
    }

    pub(crate) fn open(&mut self, session: &mut Session, drawing: Id) {
        session.selection.clear();
        self.drafting.open(drawing);
    }
}
