//! The open file, and the task that is under way with another. This outlasts the open project.

use std::path::{Path, PathBuf};

use bevy_egui::egui;
use corbel_model::Document;
use corbel_scene::ProjectRef;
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
    /// The room of the file that is being asked for, or is to be shown next.
    pub to_join: Option<Address>,
    pub question: Option<PathQuestion>,
    pub running: Option<RunningTask>,
    watch: Option<Watch>,
}

impl Files {
    /// Asks for a task's path, unless a question is open.
    pub(crate) fn ask(&mut self, task: FileTask, project: ProjectRef<'_>, beside: Option<&Path>) {
        self.question
            .get_or_insert_with(|| PathQuestion::ask(task, project, beside));
    }

    /// Runs a task once the window says that it is under way.
    pub(crate) fn begin(&mut self, task: FileTask, path: PathBuf) {
        self.running = Some(RunningTask::new(task, path));
    }

    pub(crate) fn opened(&mut self, path: Option<PathBuf>) {
        self.watch = path.clone().map(Watch::new);
        if let Some(path) = path {
            self.preferences.remember(&path);
        }
    }

    /// Whether another program has written to the open file since this was last asked.
    pub(crate) fn has_changed(&mut self, ctx: &egui::Context) -> bool {
        (self.watch.as_mut()).is_some_and(|watch| watch.has_changed(ctx))
    }

    /// Whether no task is being asked for or run, and no project waits to be shown.
    pub(crate) fn is_idle(&self) -> bool {
        self.question.is_none() && self.running.is_none() && self.to_open.is_none()
    }
}
