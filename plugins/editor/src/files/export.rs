//! Writes the project, its drawings or a schedule.

use std::path::Path;

use corbel_exchange::{export_schedule, export_view, omissions};
use corbel_model::Result;
use corbel_scene::ProjectMut;

use super::Errand;
use crate::editor::Editor;

impl Editor {
    /// Returns what to tell the user. A name with no ending gets the errand's usual one.
    pub(super) fn export(
        &self,
        project: &mut ProjectMut<'_>,
        errand: Errand,
        path: &Path,
    ) -> Result<String> {
        project.rebuild();
        let project = project.view();
        let path = match (path.extension(), errand) {
            (None, Errand::Print | Errand::PrintSet) => path.with_extension("pdf"),
            (None, Errand::Schedule) => path.with_extension("csv"),
            _ => path.to_owned(),
        };
        let warnings = match errand {
            Errand::Schedule => export_schedule(project, &path, self.schedules.schedule())
                .map(|()| omissions(project, &path)),
            Errand::Print => {
                let shown = self
                    .drawings
                    .drafting
                    .shown()
                    .filter(|_| self.drawings.is_open);
                let subject = shown.or(self.session.scope.active(project).map(|it| it.id));
                export_view(project, &path, subject.map(|it| it.to_string()).as_deref())
            }
            _ => export_view(project, &path, None),
        };
        let warnings = String::from_iter(warnings?.iter().map(|it| format!("\nWarning: {it}.")));
        Ok(format!("Exported {}.{warnings}", path.display()))
    }
}
