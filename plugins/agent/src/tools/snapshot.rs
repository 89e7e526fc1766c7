//! Pictures of the model.

use corbel_drawings::Viewpoint;
use corbel_model::Result;
use corbel_scene::ProjectRef;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool};
use crate::{Session, filter::Filter};

/// A line drawing of the model as a PNG, or of the elements that pass the tests given.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Snapshot {
    /// Where it is seen from. By default iso.
    view: Option<String>,
    #[serde(flatten)]
    filter: Filter,
}

impl Tool for Snapshot {
    const NAME: &'static str = "snapshot";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let view = self.view.as_deref().unwrap_or("iso");
        let (viewpoint, project) = (view.parse()?, session.engine.project());
        let chosen = self.filter.select(project)?;
        Ok(Reply {
            png: Some(corbel_drawings::snapshot_of(project, &chosen, viewpoint)?),
            data: json!({"view": view, "step": project.document().last_step()}),
        })
    }

    fn refine(schema: &mut Value, _: ProjectRef<'_>) {
        schema["properties"]["view"]["type"] = "string".into();
        schema["properties"]["view"]["enum"] = json!(Viewpoint::NAMES);
    }
}
