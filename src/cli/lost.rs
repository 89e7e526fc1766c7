//! `corbel lost`, and what a merge or a sync tells of the values that lost.

use std::path::Path;

use super::{inspect, opener::Opener, output};
use crate::{
    model::{LostValue, Subject},
    prelude::*,
    scene::ProjectRef,
};

pub(crate) fn lost(opener: Opener, file: &Path) -> Result<()> {
    let mut engine = opener.open(file)?;
    if list_lost(engine.project_mut().view(), 0)? == 0 {
        output::note("No value has been lost.");
    }
    Ok(())
}

/// Tells what needs attention now that others' steps have followed the step `before`.
pub(crate) fn review(engine: &mut Engine, before: i64, file: &Path) -> Result<()> {
    if let count @ 1.. = list_lost(engine.project_mut().view(), before)? {
        output::note(format_args!(
            "warning: lost values: {count}; to restore one, give its line to `corbel apply {} -`",
            output::argument(file)
        ));
    }
    inspect::mention_diagnostics(engine.project(), file);
    Ok(())
}

/// Prints a script that restores each value, and returns how many there are.
fn list_lost(project: ProjectRef<'_>, after: i64) -> Result<usize> {
    let values = project.document().lost_values(after, project.schemas())?;
    output::print(|out| {
        values.iter().try_for_each(|value| {
            writeln!(out, "# {}", output::printable(&describe(project, value)))?;
            serde_json::to_writer(&mut *out, &Command::restore(value))?;
            writeln!(out)
        })
    })?;
    Ok(values.len())
}

fn describe(project: ProjectRef<'_>, value: &LostValue) -> String {
    const LONGEST: usize = 80;
    let label = |id| value.label(id).unwrap_or_else(|| project.label(id));
    let show = |value: &Value| match (value.as_str().and_then(Id::parse), value.to_string()) {
        (Some(element), _) => label(element),
        _ if value.is_null() => "unset".into(),
        (_, text) if text.len() > LONGEST => {
            format!("{}...", &text[..text.floor_char_boundary(LONGEST)])
        }
        (_, text) => text,
    };
    let (kept, lost) = (show(&value.kept), show(&value.lost));
    let author = Some(&*value.author)
        .filter(|it| !it.is_empty())
        .unwrap_or("someone");
    let element = label(value.element);
    match &value.subject {
        Subject::Deleted => {
            let changes = value.lost.as_object().into_iter().flatten();
            let changes = changes.map(|(name, value)| format!("`{name}` {}", show(value)));
            let changes = Vec::from_iter(changes).join(", ");
            format!("{element} is deleted; {author} had made its {changes}")
        }
        subject => format!("{element}: `{subject}` is {kept}; {author} had made it {lost}"),
    }
}
