//! Writes the project, its drawings or a schedule.

use std::path::Path;

use corbel_exchange::{export_schedule, export_view, omissions};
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
    let warnings = match task {
        FileTask::Schedule => export_schedule(project, &path, &editor.schedules.schedule)
            .map(|()| omissions(project, &path)),
        FileTask::Print => {
            let shown = editor
                .drawings
                .drafting
                .shown()
                .filter(|_| editor.drawings.is_open);
            let subject = shown.or(editor.session.scope.active(project).map(|it| it.id));
            export_view(project, &path, subject.map(|it| it.to_string()).as_deref())
        }
        _ => export_view(project, &path, None),
    };
    let warnings = String::from_iter(warnings?.iter().map(|it| format!("\nWarning: {it}.")));
    Ok(format!("Exported {}.{warnings}", path.display()))
}
