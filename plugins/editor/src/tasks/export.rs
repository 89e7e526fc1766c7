//! Writes the project, its drawings or a schedule.

use std::path::Path;

use corbel_exchange::{ExportOptions, export_with};
use corbel_model::Result;
use corbel_scene::ProjectMut;

use crate::state::{Editor, FileTask};

/// Returns what to tell the user. A name with no ending gets the task's usual one.
pub(super) fn export(
    editor: &Editor,
    project: &mut ProjectMut<'_>,
    task: FileTask,
    path: &Path,
) -> Result<String> {
    project.rebuild();
    let project = project.view();
    let path = match (path.extension(), task) {
        (None, FileTask::Print | FileTask::PrintSet) => path.with_extension("pdf"),
        (None, FileTask::Schedule) => path.with_extension("csv"),
        _ => path.to_owned(),
    };
    let shown = (editor.drawings.drafting.shown()).filter(|_| editor.drawings.is_open);
    let subject = shown.or(editor.session.scope.active(project).map(|it| it.id));
    let subject = subject.map(|it| it.to_string());
    let mut options = ExportOptions::default();
    match task {
        FileTask::Schedule => options.schedule = Some(&editor.schedules.schedule),
        FileTask::Print => options.view = subject.as_deref(),
        _ => {}
    }
    let warnings = export_with(project, &path, options);
    let warnings = String::from_iter(warnings?.iter().map(|it| format!("\nWarning: {it}.")));
    Ok(format!("Exported {}.{warnings}", path.display()))
}
