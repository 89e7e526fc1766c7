//! Finds the default levels that an import into a new project leaves with no purpose.

use std::collections::BTreeSet;

use corbel_elements::Level;
use corbel_model::{Entry, Id, Result, Value};
use corbel_scene::{Command, Contract, ProjectRef};

/// What the history names as the origin of the [default library](corbel_elements::default_library).
const DEFAULTS: &str = "defaults.ron";

/// The levels to delete along with `import`. There are none unless it brings levels of its own, and
/// nothing has been put on any level yet.
pub(crate) fn replaced_by(project: ProjectRef<'_>, import: &Command) -> Result<Vec<Id>> {
    let levels = Vec::from_iter(project.storeys().into_iter().map(|it| it.id));
    let is_new = levels
        .iter()
        .all(|&id| project.holders(id).next().is_none());
    let Some(entries) = inserted(import).filter(|_| is_new) else {
        return Ok(Vec::new());
    };
    let is_new_level =
        |it: &&Entry| it.kind == Level::KIND && it.id.is_none_or(|id| !project.contains(id));
    if !entries.iter().any(is_new_level) {
        return Ok(Vec::new());
    }
    let mut unused = Vec::new();
    for level in levels {
        let text = level.to_string();
        let uses =
            |it: &&Entry| it.id == Some(level) || it.params.values().any(|it| has(it, &text));
        if is_untouched_default(project, level)? && !entries.iter().any(uses) {
            unused.push(level);
        }
    }
    Ok(unused)
}

/// All that a command inserts, unless it does anything else, which might need a level.
fn inserted(command: &Command) -> Option<Vec<&Entry>> {
    match command {
        Command::Insert { elements, .. } => Some(elements.iter().collect()),
        Command::Batch { commands, .. } => {
            let each: Option<Vec<_>> = commands.iter().map(inserted).collect();
            Some(each?.concat())
        }
        _ => None,
    }
}

fn has(value: &Value, id: &str) -> bool {
    match value {
        Value::String(text) => text.starts_with(id),
        Value::Array(items) => items.iter().any(|it| has(it, id)),
        Value::Object(fields) => fields.values().any(|it| has(it, id)),
        _ => false,
    }
}

fn is_untouched_default(project: ProjectRef<'_>, level: Id) -> Result<bool> {
    let document = project.document();
    if document.imported_from(level)?.as_deref() != Some(DEFAULTS) {
        return Ok(false);
    }
    let revisions = document.revisions(&BTreeSet::from([level]), project.schemas())?;
    let first = revisions.into_iter().next().and_then(|it| it.record);
    Ok(first.is_some() && first == project.record(level).ok())
}
