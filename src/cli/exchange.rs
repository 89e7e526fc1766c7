//! `corbel export` and `corbel import`.

use std::path::PathBuf;

use clap::Args;

use super::{inspect, opener::Opener, output, progress};
use crate::{
    drawings::schedule::Schedule,
    exchange::{self, ExportOptions},
    model::Result,
};

#[derive(Args)]
pub(crate) struct Export {
    /// The project to read
    file: PathBuf,
    /// The file to write; its extension picks the format
    out: PathBuf,
    /// What to draw: a view, sheet or level; north, east, south or west; or iso, top, front or right
    #[arg(long)]
    view: Option<String>,
    /// What to list in a .csv: doors, windows, rooms, materials, any kind, or a schedule of the project
    #[arg(long, conflicts_with = "view")]
    schedule: Option<String>,
}

#[derive(Args)]
pub(crate) struct Import {
    /// The file to read
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The project to change; made if missing
    file: PathBuf,
}

pub(crate) fn export(opener: Opener, arguments: Export) -> Result<()> {
    let mut engine = opener.open_until_exit(&arguments.file)?;
    let project = exchange::build_for(&mut engine, &arguments.out, arguments.view.as_deref());
    let schedule = arguments.schedule.map(|it| Schedule::find(project, &it));
    let (schedule, mut options) = (schedule.transpose()?, ExportOptions::default());
    (options.view, options.schedule) = (arguments.view.as_deref(), schedule.as_ref());
    let export = || exchange::export_with(project, &arguments.out, options);
    for warning in progress::during("Writing", export)? {
        output::note(format_args!("warning: {warning}"));
    }
    inspect::mention_diagnostics(project, &arguments.file);
    Ok(())
}

pub(crate) fn import(opener: Opener, Import { input, file }: Import) -> Result<()> {
    let (mut engine, summary) = opener.change(&file, |project| {
        progress::during("Importing", || exchange::import(project, &input))
    })?;
    summary.lines().for_each(output::note);
    inspect::mention_diagnostics(engine.project(), &file);
    Ok(())
}
