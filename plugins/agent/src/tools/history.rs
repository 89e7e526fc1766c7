//! The project's steps, and what they made.

use std::path::PathBuf;

use corbel_model::{Document, Moment, Result};
use corbel_scene::Command;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;

use super::{Reply, Tool, apply::change};
use crate::{Session, budget::Page};

/// A step's number, or a version's name.
#[derive(JsonSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "it stands for `Moment` in schemas")]
enum MomentSchema {
    Step(i64),
    Version(String),
}

/// Lists the steps that made the project, oldest first, with who made each and when. To go back to
/// one or to name it, give `apply` a `rollback` or a `name_version`.
#[derive(Deserialize, JsonSchema)]
pub(super) struct History {
    /// Starts from the latest.
    newest_first: Option<bool>,
    #[serde(flatten)]
    page: Page,
}

impl Tool for History {
    const NAME: &'static str = "history";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project_mut();
        let mut steps = (project.view().document()).history(project.view().schemas())?;
        if self.newest_first == Some(true) {
            steps.reverse();
        }
        Ok((session
            .budget
            .page("steps", &steps, self.page, |it| json!(it)))
        .into())
    }
}

/// Lists the elements that were added, removed or changed between two steps, by parameter.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Diff {
    /// The earlier step's number, or a version's name.
    #[schemars(with = "MomentSchema")]
    from: Moment,
    /// The later one. By default, now.
    #[schemars(with = "Option<MomentSchema>")]
    to: Option<Moment>,
    #[serde(flatten)]
    page: Page,
}

impl Tool for Diff {
    const NAME: &'static str = "diff";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let diff = (session.engine.project_mut()).diff(&self.from, self.to.as_ref())?;
        Ok((session
            .budget
            .page("elements", &diff.elements, self.page, |it| json!(it)))
        .into())
    }
}

/// Says why an element exists and has its shape: the steps, elements and values upstream of it.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Explain {
    /// Its id or mark.
    element: String,
}

impl Tool for Explain {
    const NAME: &'static str = "explain";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project();
        Ok(json!(project.explain(project.find(&self.element)?)?).into())
    }
}

/// Copies the project as it was after a step to a new file, which can be edited and merged back.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Branch {
    /// The name of a new .corbel file in the project's folder.
    path: PathBuf,
    /// A step's number, or a version's name. By default, now.
    #[schemars(with = "Option<MomentSchema>")]
    step: Option<Moment>,
}

impl Tool for Branch {
    const NAME: &'static str = "branch";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let (path, project) = (session.locate(&self.path)?, session.engine.project_mut());
        let document = project.view().document();
        match &self.step {
            Some(step) => document.branch(step)?.save_copy(&path)?,
            None => document.save_copy(&path)?,
        }
        Ok(json!({"path": path.to_string_lossy()}).into())
    }
}

/// Takes in the steps of another copy of the project. Where both set the same thing one value
/// loses, and `lost` has the command that restores it.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Merge {
    /// The name of a .corbel file in the project's folder.
    path: PathBuf,
}

impl Tool for Merge {
    const NAME: &'static str = "merge";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let other = Document::open(&session.locate(&self.path)?)?;
        let (lost, mut reply) = change(session, |project| {
            let before = project.view().document().last_step();
            other.merge_into(project.view().document())?;
            project.catch_up()?;
            (project.view().document()).lost_values(before, project.view().schemas())
        })?;
        reply["lost_count"] = lost.len().into();
        reply["lost"] =
            (session.budget).side_list(lost.iter().map(|it| json!(Command::restore(it))));
        Ok(reply.into())
    }
}
