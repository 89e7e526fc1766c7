//! Writes the project, its drawings or a schedule.

use std::path::{Path, PathBuf};

use corbel_drawings::schedule::Schedule;
use corbel_exchange::{ExportOptions, build_for, export_unless_cancelled};
use corbel_model::Result;
use corbel_scene::{Engine, Progress, ProjectRef};

use crate::state::{Editor, FileTask};

/// What is to be written, and where.
pub(super) struct Export {
    path: PathBuf,
    view: Option<String>,
    schedule: Option<Schedule>,
}

impl Export {
    /// A name with no ending gets the task's usual one.
    pub(super) fn new(
        editor: &Editor,
        project: ProjectRef<'_>,
        task: FileTask,
        path: &Path,
    ) -> Self {
        let path = match (path.extension(), task) {
            (None, FileTask::Print | FileTask::PrintSet) => path.with_extension("pdf"),
            (None, FileTask::Schedule) => path.with_extension("csv"),
            _ => path.to_owned(),
        };
        let shown = (editor.drawings.drafting.shown()).filter(|_| editor.drawings.is_open);
        let subject = shown.or(editor.session.scope.active(project).map(|it| it.id));
        Self {
            path,
            view: (subject.filter(|_| task == FileTask::Print)).map(|it| it.to_string()),
            schedule: (task == FileTask::Schedule).then(|| editor.schedules.schedule.clone()),
        }
    }

    /// Returns what to tell the user.
    pub(super) fn write(&self, twin: &mut Engine, progress: &Progress) -> Result<String> {
        let project = build_for(twin, &self.path, self.view.as_deref());
        progress.check()?;
        let mut options = ExportOptions::default();
        (options.view, options.schedule) = (self.view.as_deref(), self.schedule.as_ref());
        progress.show("Writing the file", 0, 0);
        let warnings = export_unless_cancelled(project, &self.path, options, progress)?;
        let warnings = String::from_iter(warnings.iter().map(|it| format!("\nWarning: {it}.")));
        Ok(format!("Exported {}.{warnings}", self.path.display()))
    }
}
