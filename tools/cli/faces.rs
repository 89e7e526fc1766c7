//! `corbel faces`: what an element's faces, edges and vertices are called, and where they came from.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{output, project_file::Files};
use crate::{
    kernel::{Entity, Resolution, Selector},
    model::Stref,
    prelude::*,
    scene::ProjectRef,
};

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

pub(crate) fn faces(files: Files, arguments: &Faces) -> Result<()> {
    let mut engine = files.open(&arguments.file)?;
    let project = engine.project();
    let id = project.find(&arguments.element)?;
    let explained = |cause: Error| {
        let own = project.diagnostic_reports(id).next();
        own.map_or(
            Error::new(cause.code(), project.with_marks(cause.message())),
            |it| Error::new(it.code, it.message),
        )
    };
    let (map, frame) = project.element_map(id).map_err(explained)?;
    let marked = |names: &[String]| Vec::from_iter(names.iter().map(|it| project.with_marks(it)));
    let described = |entity: &Entity| {
        json!({
            "id": entity.id(),
            "type": entity.topology().to_string(),
            "faces": marked(entity.selector().faces()),
            "reference": Stref::new(entity.selector().faces()).map(|it| it.to_string()),
            "centre": frame.transform_point3(entity.centre()),
            "magnitude": entity.magnitude(),
        })
    };
    let list = |entities: Vec<&Entity>| Value::from_iter(entities.into_iter().map(described));
    if let Some(reference) = &arguments.resolve {
        let answer = match map.resolve(&selector(project, reference)?) {
            Resolution::Found(found) => json!({"status": "found", "found": list(found)}),
            Resolution::Ambiguous(all) => json!({"status": "ambiguous", "candidates": list(all)}),
            Resolution::NotFound { reason, candidates } => {
                let reason = project.with_marks(&reason);
                json!({"status": "not_found", "reason": reason, "candidates": list(candidates)})
            }
        };
        return output::print(|out| writeln!(out, "{answer}"));
    }
    let history = project.provenance(id).map_err(explained)?;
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
                list(map.entities().iter().collect()),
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

fn selector(project: ProjectRef<'_>, text: &str) -> Result<Selector> {
    let value = serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
    let malformed = r#"a reference is a stref:v1: string, or like {"of":"box","face":"cap.end"}"#;
    let reference = Stref::read(&value).ok_or_else(|| Error::invalid(malformed))?;
    let reference = reference.with_elements(|element| {
        *element = Id::parse(element)
            .map_or_else(|| project.find(element), Ok)?
            .to_string();
        Ok(())
    })?;
    Ok(Selector::new(reference.faces()))
}
