//! `corbel report` and `corbel check`.

use std::path::Path;

use super::{output, progress, table};
use crate::{
    kernel::Evaluator,
    model::Code,
    prelude::*,
    scene::{DiagnosticReport, Diagnostics, ProjectRef, Severity},
};

pub(crate) fn report(engine: &mut Engine, json: bool, evaluator: Evaluator) -> Result<()> {
    engine.project_mut().use_evaluator(evaluator);
    let report = progress::during("Measuring", || engine.project().report());
    output::print(|out| match json {
        true => {
            serde_json::to_writer(&mut *out, &report)?;
            writeln!(out)
        }
        false => table::write_report(&report, out),
    })
}

pub(crate) fn check(engine: &mut Engine, no_cache: bool) -> Result<()> {
    if no_cache {
        engine.project_mut().ignore_cache();
    }
    let project = engine.project();
    let (stats, diagnostics) = (project.kernel_stats(), diagnostics(project));
    let (mut meshes, mut triangles) = (0, 0);
    let bodies = project
        .ids()
        .into_iter()
        .filter_map(|id| project.get::<Body>(id));
    for piece in bodies.flat_map(|body| &body.pieces) {
        meshes += 1;
        triangles += piece.solid.mesh().triangles().len();
    }
    let broken = project.broken_invariants()?;
    let errors: Vec<_> = diagnostics
        .iter()
        .filter(|it| it.severity == Severity::Error)
        .collect();
    output::print(|out| {
        let kinds: Vec<_> = project
            .kinds()
            .map(|(kind, members)| format!("{} {kind}", members.len()))
            .collect();
        let (count, kinds) = (
            project.element_count(),
            output::printable(&kinds.join(", ")),
        );
        writeln!(out, "elements     {count} ({kinds})")?;
        writeln!(out, "meshes       {meshes} ({triangles} triangles)")?;
        let (prisms, occt, shared) = (stats.prism_builds, stats.occt_builds, stats.hits);
        let cached = stats.restored;
        writeln!(
            out,
            "solids       {prisms} in Rust, {occt} by OpenCascade, {cached} from the cache, {shared} shared"
        )?;
        writeln!(out, "invariants   {} broken", broken.len())?;
        writeln!(
            out,
            "diagnostics  {} ({} errors)",
            diagnostics.len(),
            errors.len()
        )?;
        table::write_diagnostics(&diagnostics, out)
    })?;
    let others = |count: usize| match count {
        1 => String::new(),
        _ => format!(" (and {} more)", count - 1),
    };
    match (broken.first(), errors.first()) {
        (Some(first), _) => Err(Error::new(
            Code::BROKEN_INVARIANT,
            first.clone() + &others(broken.len()),
        )),
        (_, Some(first)) => Err(Error::new(
            first.code,
            first.message.clone() + &others(errors.len()),
        )),
        (None, None) => Ok(()),
    }
}

/// Makes sure that an element with no geometry does not go unnoticed.
pub(crate) fn mention_diagnostics(project: ProjectRef<'_>, file: &Path) {
    // What has not been built may have more.
    let bound = if project.backlog() > 0 {
        "at least "
    } else {
        ""
    };
    if let count @ 1.. = diagnostics(project).len() {
        let file = output::argument(file);
        output::note(format_args!(
            "warning: diagnostics: {bound}{count}; `corbel check {file}` lists them"
        ));
    }
}

fn diagnostics(project: ProjectRef<'_>) -> Vec<DiagnosticReport> {
    project
        .having::<Diagnostics>()
        .into_iter()
        .flat_map(|id| project.diagnostic_reports(id))
        .collect()
}
