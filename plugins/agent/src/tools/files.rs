//! Other programs' files.

use std::path::PathBuf;

use corbel_drawings::schedule::Schedule;
use corbel_exchange::{ExportOptions, Exporter, Formats, Importer, export_with};
use corbel_model::Result;
use corbel_scene::ProjectRef;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool, apply::change};
use crate::Session;

/// Writes the model or its drawings to a file in the project's folder, in place of any there.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Export {
    /// The file's name.
    path: PathBuf,
    /// For a drawing: the id, mark or name of a view or sheet.
    view: Option<String>,
    /// For a .csv: a schedule's id, mark or name, or a kind to list.
    schedule: Option<String>,
}

impl Tool for Export {
    const NAME: &'static str = "export";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let (path, project) = (session.locate(&self.path)?, session.engine.project());
        let schedule = self.schedule.map(|name| Schedule::find(project, &name));
        let (schedule, mut options) = (schedule.transpose()?, ExportOptions::default());
        (options.view, options.schedule) = (self.view.as_deref(), schedule.as_ref());
        let warnings = export_with(project, &path, options)?;
        Ok(json!({"path": path.to_string_lossy(), "warnings": warnings}).into())
    }

    fn refine(schema: &mut Value, project: ProjectRef<'_>) {
        let exporters = Formats::of(project).exporters();
        list_extensions(schema, exporters.map(Exporter::extension));
    }
}

/// Adds the elements of a file in the project's folder, as one step.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Import {
    /// The file's name.
    path: PathBuf,
}

impl Tool for Import {
    const NAME: &'static str = "import";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let path = session.locate(&self.path)?;
        let (summary, mut reply) = change(session, |it| corbel_exchange::import(it, &path))?;
        reply["summary"] = summary.into();
        Ok(reply.into())
    }

    fn refine(schema: &mut Value, project: ProjectRef<'_>) {
        let importers = Formats::of(project).importers();
        list_extensions(schema, importers.flat_map(Importer::extensions).copied());
    }
}

fn list_extensions(schema: &mut Value, extensions: impl Iterator<Item = &'static str>) {
    let text = format!(
        "The file's name, which ends in .{}",
        Vec::from_iter(extensions).join(" or .")
    );
    schema["properties"]["path"]["description"] = text.into();
}
