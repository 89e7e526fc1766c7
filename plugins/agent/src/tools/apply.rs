//! Changing the project.

use std::collections::BTreeMap;

use corbel_model::{Error, Id, Result};
use corbel_scene::{Diagnostics, Outcome, ProjectMut, ProjectRef};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Reply, Tool, identify};
use crate::{Session, schema};

/// Runs commands in order, each as a step that can be undone. Either all are stored or, if one is
/// refused, none. Replies with what was created, and the diagnostics that are new.
#[derive(Deserialize, JsonSchema)]
pub(super) struct Apply {
    commands: Vec<Value>,
}

impl Tool for Apply {
    const NAME: &'static str = "apply";
    const WRITES: bool = true;

    fn run(self, session: &mut Session) -> Result<Reply> {
        let at = |index: usize, cause: Error| cause.at(format_args!("commands[{index}]"));
        let project = session.engine.project_mut();
        let (operations, commands) = (
            project.view().operations(),
            self.commands.iter().enumerate(),
        );
        let commands = commands.map(|(index, it)| operations.read(it).map_err(|it| at(index, it)));
        let commands = commands.collect::<Result<Vec<_>>>()?;
        execute(session, |project| {
            (project.execute_all(&commands)).map_err(|refusal| match refusal.index {
                Some(index) => at(index, refusal.cause),
                None => refusal.cause,
            })
        })
    }

    fn refine(schema: &mut Value, project: ProjectRef<'_>) {
        schema["properties"]["commands"]["items"] =
            schema::outline(project.schemas(), project.operations());
        schema["$defs"] = schema::shared();
    }
}

/// A [`change`] whose reply lists what it created.
pub(crate) fn execute(
    session: &mut Session,
    work: impl FnOnce(&mut ProjectMut<'_>) -> Result<Outcome>,
) -> Result<Reply> {
    let (outcome, mut reply) = change(session, work)?;
    let project = session.engine.project();
    let created = outcome.created.iter().filter(|&&id| project.contains(id));
    if !outcome.warnings.is_empty() {
        let warnings = outcome.warnings.iter().map(|it| json!(it));
        reply["warnings"] = session.budget.side_list(warnings);
    }
    reply["created_count"] = created.clone().count().into();
    reply["created"] = session
        .budget
        .side_list(created.map(|&id| identify(project, id)));
    Ok(reply.into())
}

/// Does the work, and says how the project stands after it.
pub(super) fn change<T>(
    session: &mut Session,
    work: impl FnOnce(&mut ProjectMut<'_>) -> Result<T>,
) -> Result<(T, Value)> {
    let before = faults(session.engine.project());
    let done = work(&mut session.engine.project_mut())?;
    session.send_edits();
    let project = session.engine.project();
    let after = faults(project);
    let new = after
        .iter()
        .filter(|&(id, faults)| before.get(id) != Some(faults));
    let new = new.flat_map(|(&id, _)| project.diagnostic_reports(id));
    let reply = json!({
        "step": project.document().last_step(),
        "faulty_count": after.len(),
        "diagnostics": session.budget.diagnostics(new),
    });
    Ok((done, reply))
}

fn faults(project: ProjectRef<'_>) -> BTreeMap<Id, Diagnostics> {
    let faulty = project.having::<Diagnostics>().into_iter();
    BTreeMap::from_iter(faulty.filter_map(|id| Some((id, project.get::<Diagnostics>(id)?.clone()))))
}
