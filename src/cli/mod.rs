//! The `corbel` program as a function, for running it with plugins of your own.

mod agent;
mod arguments;
mod bench;
mod faces;
mod help;
mod history;
mod inspect;
mod output;
mod progress;
mod project_file;
mod recover;
mod table;
mod together;

use std::{io, path::Path, process::ExitCode};

use arguments::Action;
use project_file::Files;

use crate::{
    drawings::schedule::Schedule,
    elements::default_library,
    exchange::{self, ExportOptions},
    model::{read_text, read_text_from},
    prelude::*,
    scene::ProjectMut,
};

const SAMPLE: &str = include_str!("../../examples/house.jsonl");

/// Does what the process's arguments ask, as `corbel` does: opens the editor, or runs a subcommand.
///
/// `extend` adds kinds, operations, formats and other plugins to each [`App`] that is made, after
/// the standard ones. Only the editor's app has a window and runs frames. Wrong usage and `--help`
/// exit the process.
///
/// ```no_run
/// # fn my_plugin(_: &mut corbel::prelude::App) {}
/// fn main() -> std::process::ExitCode {
///     corbel::cli::run(my_plugin)
/// }
/// ```
pub fn run(extend: fn(&mut App)) -> ExitCode {
    let files = Files(extend);
    let done = help::parse_arguments(files).and_then(|arguments| match arguments.action {
        Some(action) => act(action, files),
        None => open_editor(arguments.file.as_deref(), extend),
    });
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error[{}]: {error}", error.code()));
            ExitCode::FAILURE
        }
    }
}

fn act(action: Action, files: Files) -> Result<()> {
    match action {
        Action::New { file, sample } => new(files, &file, sample),
        Action::Apply { file, script } => {
            let text = match script.as_os_str() == "-" {
                true => read_text_from(io::stdin().lock(), "standard input".as_ref())?,
                false => read_text(&script)?,
            };
            let script = Script::parse_with(&text, files.empty()?.project().operations())?;
            drop(text);
            let (_, outcome) = files.change(&file, |project| project.run(&script))?;
            for warning in &outcome.warnings {
                output::note(format_args!("warning: {warning}"));
            }
            Ok(())
        }
        Action::Report { file, json, kernel } => {
            inspect::report(&mut *files.open_for_good(&file)?, json, kernel.into())
        }
        Action::Faces(arguments) => faces::faces(files, &arguments),
        Action::Check { file, no_cache } => {
            inspect::check(&mut *files.open_for_good(&file)?, no_cache)
        }
        Action::Bench { file, json } => bench::bench(files, &file, json),
        Action::Export {
            file,
            out,
            view,
            schedule,
        } => {
            let mut engine = files.open_for_good(&file)?;
            let project = engine.project();
            let schedule = schedule.map(|name| Schedule::find(project, &name));
            let (schedule, mut options) = (schedule.transpose()?, ExportOptions::default());
            (options.view, options.schedule) = (view.as_deref(), schedule.as_ref());
            let export = || exchange::export_with(project, &out, options);
            for warning in progress::during("Writing", export)? {
                output::note(format_args!("warning: {warning}"));
            }
            inspect::mention_diagnostics(engine.project(), &file);
            Ok(())
        }
        Action::Import { input, file } => {
            let (mut engine, summary) = files.change(&file, |project| {
                progress::during("Importing", || exchange::import(project, &input))
            })?;
            summary.lines().for_each(output::note);
            inspect::mention_diagnostics(engine.project(), &file);
            Ok(())
        }
        Action::History(arguments) => history::history(files, arguments),
        Action::Name(arguments) => history::name(files, arguments),
        Action::Branch(arguments) => history::branch(arguments),
        Action::Rollback(arguments) => history::rollback(files, arguments),
        Action::Diff(arguments) => history::diff(files, arguments),
        Action::Explain(arguments) => history::explain(files, &arguments),
        Action::Merge(arguments) => together::merge(files, arguments),
        Action::Lost { file } => together::lost(files, &file),
        Action::Serve(arguments) => together::serve(arguments),
        Action::Sync(arguments) => together::sync(files, arguments),
        Action::Mcp(arguments) => agent::mcp(files, arguments),
        Action::Schema => agent::schema(files),
        Action::Recover(arguments) => recover::recover(files, &arguments),
        Action::Completions { shell } => {
            // The generator panics if its output is closed.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut help::program(files)?, "corbel", &mut script);
            output::print(|out| out.write_all(&script))
        }
        Action::Stress { file, grid } => {
            let build =
                |project: &mut ProjectMut<'_>| Ok(project.execute_all(grid.to_grid().commands()?)?);
            let (_, outcome) = files.change(&file, build)?;
            output::note(format_args!("Made {} elements.", outcome.created.len()));
            Ok(())
        }
    }
}

fn new(files: Files, file: &Path, sample: bool) -> Result<()> {
    let start = |project: &mut ProjectMut<'_>| {
        match sample {
            true => project.run(&Script::parse(SAMPLE)?)?,
            false => project.execute(&default_library()?)?,
        };
        project.forget_undo()
    };
    files.create(file, start).map(drop)
}

#[cfg(feature = "editor")]
fn open_editor(file: Option<&Path>, extend: fn(&mut App)) -> Result<()> {
    crate::editor::run(
        (CorbelPlugins, extend),
        crate::editor::open_or_create(file)?,
    )
}

#[cfg(not(feature = "editor"))]
fn open_editor(_: Option<&Path>, _: fn(&mut App)) -> Result<()> {
    let message =
        "this program was built without its editor; see `corbel --help` for what it can do";
    Err(Error::new(crate::model::Code::NO_WINDOW, message))
}
