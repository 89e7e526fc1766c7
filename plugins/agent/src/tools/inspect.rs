//! What the project and the program have.

use std::collections::BTreeMap;

use corbel_elements::{Sketch, SolveStatus};
use corbel_model::{Error, Result, Schema};
use corbel_scene::{Diagnostics, Parameter, ProjectRef};
use corbel_sync::{Presence, Status as Link};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool, identify, tidy};
use crate::{
    Session,
    budget::{Budget, Page},
    filter::Filter,
    schema,
    session::JoinedRoom,
};

/// An outline of the project: its last step, its levels and how many elements of each kind it has.
/// In a server's room, also who else is there and what they have selected.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Status {}

impl Tool for Status {
    const NAME: &'static str = "status";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let (project, budget) = (session.engine.project(), session.budget);
        let document = project.document();
        let levels = project.storeys().into_iter().map(|storey| {
            let mut level = identify(project, storey.id);
            level["elevation"] = storey.elevation.into();
            level
        });
        let [undo, redo] = document.next_undo_and_redo()?;
        Ok(Reply::from(json!({
            "file": document.path().map(|it| it.to_string_lossy()),
            "author": document.author(),
            "step": document.last_step(),
            "undo": undo,
            "redo": redo,
            "counts": Value::from_iter(project.kinds().map(|(kind, ids)| (kind, ids.len()))),
            "faulty_count": project.having::<Diagnostics>().len(),
            "bounds": project.extent().map(|it| [it.min, it.max].map(|it| it.to_array().map(tidy))),
            "levels": budget.side_list(levels),
            "room": session.room.as_ref().map(|room| describe(room, project, budget)),
        })))
    }
}

fn describe(room: &JoinedRoom, project: ProjectRef<'_>, budget: Budget) -> Value {
    let (state, cause) = match room.connection.status() {
        Link::Live => ("live", None),
        Link::Sending(_) => ("sending", None),
        Link::ReadOnly => ("read_only", None),
        Link::Offline(cause) => ("offline", Some(cause.to_string())),
        Link::Stopped(cause) => ("stopped", Some(cause.to_string())),
        _ => ("connecting", None),
    };
    let person = |it: Presence| {
        let selected = it.selection.into_iter().filter(|&id| project.contains(id));
        let selection = Value::from_iter(selected.map(|id| identify(project, id)));
        json!({"name": it.name, "pointer": it.pointer, "selection": selection})
    };
    let people = budget.side_list(room.connection.others().into_iter().map(person));
    json!({"address": room.address.to_string(), "state": state, "cause": cause, "people": people})
}

/// The kinds of element that can be created, with their parameters' names (`?` is optional). Given
/// a kind, the JSON Schema of its parameters.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Kinds {
    kind: Option<String>,
}

impl Tool for Kinds {
    const NAME: &'static str = "kinds";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project_mut();
        let schemas = project.view().schemas();
        let names = |schema: &Schema| {
            let own = schema
                .params()
                .iter()
                .filter(|it| !Schema::COMMON.contains(&it.name));
            let names = own.map(|it| format!("{}{}", it.name, if it.required { "" } else { "?" }));
            (schema.kind(), Value::from_iter(names))
        };
        Ok(Reply::from(match self.kind {
            Some(kind) => schema::kind_schema(schemas.require(&kind)?),
            None => json!({"kinds": Value::from_iter(schemas.iter().map(names))}),
        }))
    }
}

/// Lists the elements that pass all the tests given, with their parameters, quantities, volumes,
/// bounds and diagnostics. `total` and `counts` cover them all, even if the list is cut short.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Report {
    #[serde(flatten)]
    filter: Filter,
    #[serde(flatten)]
    page: Page,
}

impl Tool for Report {
    const NAME: &'static str = "report";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let (project, budget) = (session.engine.project(), session.budget);
        let (found, mut counts) = (self.filter.select(project)?, BTreeMap::new());
        for kind in found.iter().filter_map(|&id| project.kind(id)) {
            *counts.entry(kind).or_insert(0_usize) += 1;
        }
        let mut faulty = project.having::<Diagnostics>();
        faulty.retain(|id| found.binary_search(id).is_ok());
        // From the page on, so that paging through the faulty reaches every diagnostic.
        let first = found.get(self.page.offset.unwrap_or(0));
        let ahead = faulty
            .iter()
            .filter(|&id| first.is_some_and(|first| id >= first));
        let diagnostics = ahead.flat_map(|&id| project.diagnostic_reports(id));
        let show = |&id: &_| json!(project.element_report(id));
        let mut reply = budget.page("elements", &found, self.page, show);
        reply["counts"] = json!(counts);
        reply["faulty_count"] = faulty.len().into();
        reply["diagnostics"] = budget.diagnostics(diagnostics);
        Ok(reply.into())
    }
}

/// What the solver makes of a sketch: whether its constraints settle it, the degrees of freedom
/// that are left, the constraints that conflict, and where its points are.
#[derive(Deserialize, JsonSchema)]
pub(super) struct SketchReport {
    /// A sketch's id or mark.
    element: String,
}

impl Tool for SketchReport {
    const NAME: &'static str = "sketch_report";

    fn run(self, session: &mut Session) -> Result<Reply> {
        let project = session.engine.project_mut();
        let (project, id) = (project.view(), project.view().find(&self.element)?);
        let sketch = project
            .get::<Sketch>(id)
            .ok_or_else(|| Error::invalid("it is not a sketch"));
        let solution = (sketch.and_then(Sketch::solve)).map_err(|it| it.at(project.label(id)))?;
        Ok(Reply::from(json!({
            "status": match solution.status() {
                SolveStatus::UnderConstrained => "under_constrained",
                SolveStatus::FullyConstrained => "fully_constrained",
                SolveStatus::OverConstrained => "over_constrained",
            },
            "dof": solution.dof,
            "conflicts": solution.conflicts,
            "points": solution.points,
            "curves": solution.curves.write(),
        })))
    }
}
