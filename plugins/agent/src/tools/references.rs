//! Checking and mending references to faces and edges.

use corbel_model::{Relationship, Result};
use corbel_scene::{Command, HeldReference};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool, apply::execute};
use crate::{ElementFaces, Session, budget::Page};

/// Lists the references to faces and edges that an element holds. A broken one has its `fault`,
/// and `candidates` for `repair_reference`, the likeliest first.
#[derive(Deserialize, JsonSchema)]
pub(super) struct References {
    /// Its id or mark.
    element: String,
    #[serde(flatten)]
    page: Page,
}

impl Tool for References {
    const NAME: &'static str = "references";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project();
        let id = project.find(&self.element)?;
        let body = project.target(id, &Relationship::CONSUMES);
        let candidates = |held: &HeldReference| {
            let surface = ElementFaces::of(project, body.or(held.reference.origin())?).ok()?;
            let mut meaning = surface.resolve(&held.reference.to_string().into()).ok()?;
            meaning.get_mut("candidates").map(Value::take)
        };
        let show = |held: &HeldReference| {
            let faces = held.reference.faces().iter();
            json!({
                "param": held.param,
                "index": held.index,
                "faces": Value::from_iter(faces.map(|it| project.with_marks(it))),
                "reference": held.reference.to_string(),
                "fault": held.fault,
                "candidates": (held.fault.as_ref().and_then(|_| candidates(held))).unwrap_or(json!([])),
            })
        };
        let held = project.held_references(id);
        Ok(session
            .budget
            .page("references", &held, self.page, show)
            .into())
    }
}

/// Says what a reference means now: `found`, `ambiguous` or `not_found`, with candidates.
#[derive(Deserialize, JsonSchema)]
pub(super) struct ResolveReference {
    /// A stref:v1: string, or like {"of":"box","face":"cap.end"} or
    /// {"of":"box","edge":["cap.end","side.a"]}.
    reference: Value,
    /// The element to look on. By default the one that the reference is of.
    element: Option<String>,
}

impl Tool for ResolveReference {
    const NAME: &'static str = "resolve_reference";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project();
        let surface = match &self.element {
            Some(element) => ElementFaces::of(project, project.find(element)?)?,
            None => ElementFaces::named_by(project, &self.reference)?,
        };
        Ok(surface.resolve(&self.reference)?.into())
    }
}

/// Replaces one of an element's references to a face or edge, and leaves its others alone.
#[derive(Deserialize, JsonSchema)]
pub(super) struct RepairReference {
    /// The id or mark of the element that holds it.
    element: String,
    /// The parameter that it is in.
    param: String,
    /// Its place there, if that is a list.
    index: Option<usize>,
    /// The new reference.
    to: Value,
}

impl Tool for RepairReference {
    const NAME: &'static str = "repair_reference";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let index = self.index.unwrap_or(0);
        let command = Command::repair_reference(self.element, &self.param, index, self.to);
        execute(session, |project| project.execute(&command))
    }
}
