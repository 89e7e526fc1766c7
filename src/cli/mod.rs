//! The `corbel` program as a function, for running it with plugins of your own.

mod agent;
mod arguments;
mod bench;
mod exchange;
mod faces;
mod help;
mod history;
mod inspect;
mod lost;
mod merge;
mod opener;
mod output;
mod progress;
mod recover;
mod server;
mod table;

use std::{io, path::Path, process::ExitCode};

use arguments::Action;
use opener::Opener;

use crate::{
    elements::default_library,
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
    let opener = Opener(extend);
    let done = help::parse_arguments(opener).and_then(|arguments| match arguments.action {
        Some(action) => act(action, opener),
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

fn act(action: Action, opener: Opener) -> Result<()> {
    match action {
        Action::New { file, sample } => new(opener, &file, sample),
        Action::Apply { file, script } => apply(opener, &file, &script),
        Action::Report { file, json, kernel } => {
            inspect::report(&mut *opener.open_until_exit(&file)?, json, kernel.into())
        }
        Action::Faces(arguments) => faces::faces(opener, &arguments),
        Action::Check { file, no_cache } => {
            inspect::check(&mut *opener.open_until_exit(&file)?, no_cache)
        }
        Action::Bench { file, json } => bench::bench(opener, &file, json),
        Action::Export(arguments) => exchange::export(opener, arguments),
        Action::Import(arguments) => exchange::import(opener, arguments),
        Action::History(arguments) => history::history(opener, arguments),
        Action::Name(arguments) => history::name(opener, arguments),
        Action::Branch(arguments) => history::branch(arguments),
        Action::Rollback(arguments) => history::rollback(opener, arguments),
        Action::Diff(arguments) => history::diff(opener, arguments),
        Action::Explain(arguments) => history::explain(opener, &arguments),
        Action::Merge(arguments) => merge::merge(opener, arguments),
        Action::Lost { file } => lost::lost(opener, &file),
        Action::Serve(arguments) => server::serve(arguments),
        Action::Sync(arguments) => server::sync(opener, arguments),
        Action::Mcp(arguments) => agent::mcp(opener, arguments),
        Action::Schema => agent::schema(opener),
        Action::Recover(arguments) => recover::recover(opener, &arguments),
        Action::Completions { shell } => {
            // The generator panics if its output is closed.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut help::program(opener)?, "corbel", &mut script);
            output::print(|out| out.write_all(&script))
        }
        Action::Stress { file, grid } => {
            let build =
                |project: &mut ProjectMut<'_>| Ok(project.execute_all(grid.to_grid().commands()?)?);
            let (_, outcome) = opener.change(&file, build)?;
            output::note(format_args!("Made {} elements.", outcome.created.len()));
            Ok(())
        }
    }
}

fn apply(opener: Opener, file: &Path, script: &Path) -> Result<()> {
    let text = match script.as_os_str() == "-" {
        true => read_text_from(io::stdin().lock(), "standard input".as_ref())?,
        false => read_text(script)?,
    };
    let script = Script::parse_with(&text, opener.empty()?.project().operations())?;
    drop(text);
    let (_, outcome) = opener.change(file, |project| project.run(&script))?;
    for warning in &outcome.warnings {
        output::note(format_args!("warning: {warning}"));
    }
    Ok(())
}

fn new(opener: Opener, file: &Path, sample: bool) -> Result<()> {
    let start = |project: &mut ProjectMut<'_>| {
        match sample {
            true => project.run(&Script::parse(SAMPLE)?)?,
            false => project.execute(&default_library()?)?,
        };
        project.forget_undo()
    };
    opener.create(file, start).map(drop)
}

#[cfg(feature = "editor")]
fn open_editor(file: Option<&Path>, extend: fn(&mut App)) -> Result<()> {
    use crate::editor::{open_or_create, run, run_from_start_page};
    let plugins = (CorbelPlugins, extend);
    match file {
        Some(_) => run(plugins, open_or_create(file)?),
        None => run_from_start_page(plugins),
    }
}

#[cfg(not(feature = "editor"))]
fn open_editor(_: Option<&Path>, _: fn(&mut App)) -> Result<()> {
    let message =
        "this program was built without its editor; see `corbel --help` for what it can do";
    Err(Error::new(crate::model::Code::NO_WINDOW, message))
}
