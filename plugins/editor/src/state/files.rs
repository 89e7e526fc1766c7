//! The open file, and the task that is under way with another. This outlasts the open project.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use corbel_model::Document;
use corbel_scene::{Loading, ProjectRef};
use corbel_sync::Address;

use super::{
    file_task::{FileTask, RunningTask},
    path_question::PathQuestion,
    preferences::Preferences,
    watch::Watch,
};

#[derive(Default)]
pub(crate) struct Files {
    pub preferences: Preferences,
    /// For the window to show next.
    pub to_open: Option<Document>,
    /// Whether that is the open project once more, so that the view and the room are to stay.
    pub is_reopening: bool,
    /// The project that takes the window, while its elements are spawned.
    pub loading: Option<Loading>,
    /// The room of the file that is being asked for, or is to be shown next.
    pub to_join: Option<Address>,
    pub question: Option<PathQuestion>,
    /// The task that has its path, and is yet to start.
    pub chosen: Option<(FileTask, PathBuf)>,
    pub running: Option<RunningTask>,
    /// Whether the window is to close, once no work is under way.
    pub is_closing: bool,
    /// Whether the start page covers the window.
    pub shows_start_page: bool,
    /// Whether what is behind that is only a stand-in, which has no file and must not be edited.
    pub has_no_project: bool,
    /// What to tell the user once the next project is shown.
    pub arrival_notice: Option<String>,
    /// Whether the view is yet to go to what has been imported.
    pub has_imported: bool,
    path: Option<PathBuf>,
    watch: Option<Watch>,
}

impl Files {
    /// Asks for a task's path, unless a question is open.
    pub(crate) fn ask(&mut self, task: FileTask, project: ProjectRef<'_>, beside: Option<&Path>) {
        self.question
            .get_or_insert_with(|| PathQuestion::ask(task, project, beside));
    }

    /// Has a task start in this frame or the next.
    pub(crate) fn begin(&mut self, task: FileTask, path: PathBuf) {
        self.chosen = Some((task, path));
    }

    pub(crate) fn opened(&mut self, path: Option<PathBuf>) {
        self.watch = path.clone().map(Watch::new);
        if let Some(path) = &path {
            self.preferences.remember(path);
        }
        self.path = path;
        (self.shows_start_page, self.has_no_project) = (false, false);
    }

    /// That of the open project.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether another program has written to the open file since this was last asked.
    pub(crate) fn has_changed(&mut self, ctx: &egui::Context) -> bool {
        (self.watch.as_mut()).is_some_and(|watch| watch.has_changed(ctx))
    }

    /// Whether a task is under way, or a project is yet to be shown.
    pub(crate) fn is_working(&self) -> bool {
        let is_opening = self.to_open.is_some() || self.loading.is_some();
        self.chosen.is_some() || self.running.is_some() || is_opening
    }
}
