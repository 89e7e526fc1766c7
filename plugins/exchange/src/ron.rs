//! RON: the project's elements as text, just as they are stored.

use corbel_model::{Entry, Result, from_ron, to_ron};
use corbel_scene::{Command, ProjectRef};

use crate::{ExportFile, ImportFile, ImportPlan};

/// Generated elements are left to their generators.
pub(crate) fn write(project: ProjectRef<'_>, file: &mut ExportFile<'_>) -> Result<()> {
    let entry = |id| {
        let record = project.record(id).map_err(|error| error.at(id))?;
        Ok(Entry::new(id, record))
    };
    let ids = project.ids().into_iter();
    let stored = ids.filter(|&id| project.generator_of(id).is_none());
    let text = to_ron(&stored.map(entry).collect::<Result<Vec<_>>>()?)?;
    file.write_all(text.as_bytes())
}

pub(crate) fn read(project: ProjectRef<'_>, file: &mut ImportFile<'_>) -> Result<ImportPlan> {
    let entries = from_ron(&file.text()?)?;
    let ids = entries.iter().filter_map(|it| it.id);
    let (count, replaced) = (
        entries.len(),
        ids.filter(|&id| project.contains(id)).count(),
    );
    let plural = if count == 1 { "" } else { "s" };
    let summary = match replaced {
        0 => format!("Imported {count} element{plural}."),
        _ => format!(
            "Imported {count} element{plural}; {replaced} replaced those with the same ids."
        ),
    };
    Ok(ImportPlan::new(Command::insert(entries), summary))
}
