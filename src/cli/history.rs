//! `corbel history`, `name`, `branch`, `rollback`, `diff` and `explain`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::{inspect, opener::Opener, output, progress};
use crate::{
    model::{Code, Moment, StepReport},
    prelude::*,
    scene::Focus,
    scene::{Change, Diff},
};

#[derive(Args)]
pub(crate) struct History {
    /// The project to read
    file: PathBuf,
    /// Print JSON instead of a line for each step
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub(crate) struct Name {
    /// The project to change
    file: PathBuf,
    /// What to call the version
    name: String,
    /// The step or version to name [default: the present]
    #[arg(value_parser = moment)]
    step: Option<Moment>,
    /// Take the name away instead
    #[arg(long, conflicts_with = "step")]
    forget: bool,
}

#[derive(Args)]
pub(crate) struct Branch {
    /// The project to copy
    file: PathBuf,
    /// A step's number or a version's name
    #[arg(value_parser = moment, allow_negative_numbers = true)]
    step: Moment,
    /// The file to make; never overwritten
    #[arg(short, long)]
    out: PathBuf,
}

#[derive(Args)]
pub(crate) struct Rollback {
    /// The project to change
    file: PathBuf,
    /// A step's number or a version's name
    #[arg(value_parser = moment, allow_negative_numbers = true)]
    step: Moment,
}

#[derive(Args)]
pub(crate) struct Compare {
    /// The project to read
    file: PathBuf,
    /// The step or version to compare from, or another .corbel file to compare FILE to
    #[arg(value_name = "FROM|OTHER", allow_negative_numbers = true)]
    from: PathBuf,
    /// The step or version to compare to [default: the present]
    #[arg(value_parser = moment, allow_negative_numbers = true)]
    to: Option<Moment>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub(crate) struct Explain {
    /// The project to read
    file: PathBuf,
    /// An element's id or mark
    element: String,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

fn moment(text: &str) -> Result<Moment> {
    Ok(text.into())
}

fn show<T: Serialize>(it: &T, json: bool, lines: impl FnOnce(&T) -> Vec<String>) -> Result<()> {
    output::print(|out| match json {
        true => {
            serde_json::to_writer(&mut *out, it)?;
            writeln!(out)
        }
        false => (lines(it).iter()).try_for_each(|it| writeln!(out, "{}", output::printable(it))),
    })
}

pub(crate) fn history(opener: Opener, History { file, json }: History) -> Result<()> {
    // The log is enough, and an empty project knows the kinds.
    let mut kinds = opener.engine(Document::in_memory()?);
    let steps = progress::during("Reading the history", || {
        Document::open(&file)?.history(kinds.project().schemas())
    })?;
    show(&steps, json, |steps| {
        steps.iter().map(StepReport::to_string).collect()
    })
}

pub(crate) fn name(opener: Opener, arguments: Name) -> Result<()> {
    let command = match arguments.forget {
        true => Command::forget_version(arguments.name),
        false => Command::name_version(arguments.name, arguments.step),
    };
    (opener.open_until_exit(&arguments.file)?.execute(&command)).map(drop)
}

pub(crate) fn branch(Branch { file, step, out }: Branch) -> Result<()> {
    progress::during("Copying", || {
        Document::open(&file)?.branch(&step)?.save_copy(&out)
    })
}

pub(crate) fn rollback(opener: Opener, Rollback { file, step }: Rollback) -> Result<()> {
    let mut engine = opener.open_until_exit(&file)?;
    engine.execute(&Command::rollback(step.clone()))?;
    let mut project = engine.project_mut();
    let last = project.view().document().last_step();
    let diff = project.diff(&Moment::Step(last - 1), None)?;
    let [added, removed, changed] =
        [Change::Added, Change::Removed, Change::Changed].map(|it| diff.count(it));
    output::note(format_args!(
        "Step {last} restores {step}: {added} brought back, {removed} removed, {changed} changed."
    ));
    inspect::mention_diagnostics(engine.project(), &file);
    Ok(())
}

pub(crate) fn diff(opener: Opener, arguments: Compare) -> Result<()> {
    let Compare {
        file,
        from,
        to,
        json,
    } = arguments;
    let mut engine = opener.open_until_exit(&file)?;
    let mut project = engine.project_mut();
    let moment = Moment::from(&*from.to_string_lossy());
    let diff = match project.diff(&moment, to.as_ref()) {
        Err(error) if error.code() == Code::NO_STEP && to.is_none() && is_file(&from, &moment) => {
            (project.view()).diff_to(opener.open_until_exit(&from)?.project_mut().view())
        }
        diff => diff?,
    };
    show(&diff, json, Diff::lines)
}

/// Whether an argument that is no step or version was meant as a file.
fn is_file(path: &Path, moment: &Moment) -> bool {
    let is_project = (path.extension()).is_some_and(|it| it.eq_ignore_ascii_case("corbel"));
    matches!(moment, Moment::Version(_)) && (is_project || path.exists())
}

pub(crate) fn explain(opener: Opener, arguments: &Explain) -> Result<()> {
    let mut engine = opener.open_until_exit(&arguments.file)?;
    let element = engine.project_mut().view().find(&arguments.element)?;
    let project = engine.project_for(&Focus::on(element));
    let explanation = progress::during("Reading the history", || project.explain(element))?;
    show(&explanation, arguments.json, |it| it.lines())
}
