//! An export that another thread may call off.

use std::path::Path;

use corbel_model::{Result, replace_file};
use corbel_scene::{Progress, ProjectRef};

use crate::{ExportOptions, check_is_not_the_project, export_to};

/// Like [`export_with`](crate::export_with), but no file is touched if `progress` has been cancelled
/// by the time that the contents are made.
#[doc(hidden)]
pub fn export_unless_cancelled(
    project: ProjectRef<'_>,
    path: &Path,
    options: ExportOptions<'_>,
    progress: &Progress,
) -> Result<Vec<String>> {
    check_is_not_the_project(project, path)?;
    let mut contents = Vec::new();
    let warnings = export_to(project, path, options, &mut contents)?;
    progress.begin_writing()?;
    replace_file(path, |file| file.write_all(&contents))?;
    Ok(warnings)
}
