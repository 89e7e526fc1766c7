//! The `corbel` program.

mod arguments;
mod inspect;
mod output;
mod project_file;
mod table;

use std::{io, path::Path, process::ExitCode};

use arguments::{Action, Arguments};
use clap::Parser;
use corbel::{
    elements::default_library,
    exchange,
    model::{Code, Error, Result, read_text, read_text_from},
    prelude::*,
};

const SAMPLE: &str = include_str!("../../examples/house.jsonl");

fn main() -> ExitCode {
    let Arguments { action, file } = Arguments::parse();
    let done = match action {
        Some(action) => run(action),
        None => open_editor(file.as_deref()),
    };
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error[{}]: {error}", error.code()));
            ExitCode::FAILURE
        }
    }
}

fn run(action: Action) -> Result<()> {
    match action {
        Action::New { file, sample } => new(&file, sample),
        Action::Apply { file, script } => {
            let script = Script::parse(&match script.as_os_str() == "-" {
                true => read_text_from(io::stdin().lock(), "standard input".as_ref())?,
                false => read_text(&script)?,
            })?;
            project_file::change(&file, |project| project.run(&script)).map(drop)
        }
        Action::Report { file, json, kernel } => inspect::report(&file, json, kernel.into()),
        Action::Check { file, .. } => inspect::check(&file),
        Action::Export { file, out } => {
            let mut engine = project_file::open(&file)?;
            exchange::export(engine.project(), &out)?;
            inspect::mention_diagnostics(engine.project(), &file);
            Ok(())
        }
        Action::Import { input, file } => {
            let command = exchange::import(&input)?;
            let (mut engine, outcome) =
                project_file::change(&file, |project| project.execute(&command))?;
            output::note(format_args!("Imported {} elements.", outcome.created.len()));
            inspect::mention_diagnostics(engine.project(), &file);
            Ok(())
        }
        Action::Stress { file, grid } => {
            let build = |project: &mut corbel::scene::ProjectMut<'_>| {
                Ok(project.execute_all(grid.to_grid().commands()?)?)
            };
            let (_, outcome) = project_file::change(&file, build)?;
            output::note(format_args!("Made {} elements.", outcome.created.len()));
            Ok(())
        }
    }
}

fn new(file: &Path, sample: bool) -> Result<()> {
    let start = |project: &mut corbel::scene::ProjectMut<'_>| {
        match sample {
            true => project.run(&Script::parse(SAMPLE)?)?,
            false => project.execute(&default_library()?)?,
        };
        project.forget_undo()
    };
    project_file::create(file, start).map(drop)
}

#[cfg(feature = "editor")]
fn open_editor(file: Option<&Path>) -> Result<()> {
    corbel::editor::run(CorbelPlugins, corbel::editor::open_or_create(file)?)
}

#[cfg(not(feature = "editor"))]
fn open_editor(_: Option<&Path>) -> Result<()> {
    let message =
        "this program was built without its editor; see `corbel --help` for what it can do";
    Err(Error::new(Code::BAD_COMMAND, message))
}
