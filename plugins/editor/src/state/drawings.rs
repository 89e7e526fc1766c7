//! The drawings workspace, which takes the place of the model's view, tools and browser.

use corbel_authoring::Session;
use corbel_drawings::drafting::{Contents, Drafting, FirstDrawing};
use corbel_model::{Id, Result};
use corbel_scene::{Command, Job, ProjectMut, ProjectRef};

/// The first drawing of more elements than this would hold a frame for too long.
const MOST_DRAWN_IN_A_FRAME: usize = 1000;

#[derive(Default)]
pub(crate) struct Drawings {
    pub is_open: bool,
    pub drafting: Drafting,
    pub contents: Contents,
    /// The drawing that a frame may draw, since it is small or has been drawn before.
    pub ready: Option<Id>,
    /// The large one that is being drawn on another thread.
    pub job: Option<(Id, Job<Result<FirstDrawing>>)>,
    /// The project's revision when the contents were listed.
    listed: Option<u64>,
}

impl Drawings {
    /// Whether a frame can afford to bring the open drawing up to date.
    pub(crate) fn is_ready(&mut self, project: ProjectRef<'_>) -> bool {
        let Some(id) = self.drafting.shown().filter(|&id| self.ready != Some(id)) else {
            return true;
        };
        let is_under_way = self.job.as_ref().is_some_and(|it| it.0 == id);
        let is_small = project.element_count() <= MOST_DRAWN_IN_A_FRAME
            || !is_under_way
                && project.backlog() == 0
                && FirstDrawing::size(project, id) <= MOST_DRAWN_IN_A_FRAME;
        self.ready = is_small.then_some(id);
        is_small
    }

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
