//! `corbel faces`: what an element's faces, edges and vertices are called, and where they came from.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{opener::Opener, output};
use crate::{agent::ElementFaces, prelude::*, scene::Focus};

#[derive(clap::Args)]
pub(crate) struct Faces {
    /// The project to read
    file: PathBuf,
    /// The id or mark of an element with a solid
    element: String,
    /// Print JSON, with each one's reference
    #[arg(long)]
    json: bool,
    /// Print, as JSON, only what this reference means there now
    #[arg(long, value_name = "REFERENCE")]
    resolve: Option<String>,
}

pub(crate) fn faces(opener: Opener, arguments: &Faces) -> Result<()> {
    let mut engine = opener.open_until_exit(&arguments.file)?;
    let id = engine.project_mut().view().find(&arguments.element)?;
    let project = engine.project_for(&Focus::on(id));
    let surface = ElementFaces::of(project, id)?;
    if let Some(text) = &arguments.resolve {
        let reference = serde_json::from_str(text).unwrap_or_else(|_| Value::from(&**text));
        let answer = surface.resolve(&reference)?;
        return output::print(|out| writeln!(out, "{answer}"));
    }
    let marked = |names: &[String]| Vec::from_iter(names.iter().map(|it| project.with_marks(it)));
    let history = project.provenance(id);
    let history = history.map_err(|it| Error::new(it.code(), project.with_marks(it.message())))?;
    let map = surface.map();
    let history = [
        ("created", history.created),
        ("modified", history.modified),
        ("split", history.split),
        ("deleted", history.deleted),
    ]
    .map(|(fate, names)| (fate, marked(&names)));
    output::print(|out| {
        if arguments.json {
            let (entities, history) = (
                Value::from_iter(map.entities().iter().map(|it| surface.describe(it))),
                Value::from_iter(history),
            );
            return writeln!(
                out,
                "{}",
                json!({"entities": entities, "provenance": history})
            );
        }
        for line in project.with_marks(&map.to_string()).lines() {
            writeln!(out, "{}", output::printable(line))?;
        }
        history
            .iter()
            .try_for_each(|(fate, names)| writeln!(out, "{fate} {names:?}"))
    })
}
