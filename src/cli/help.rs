//! The parts of `--help` that depend on the operations and formats that plugins have added.

use clap::{Command, CommandFactory, FromArgMatches, Parser};

use super::{arguments::Arguments, opener::Opener};
use crate::{
    exchange::{FileContents, Formats, Importer},
    model::Result,
};

/// Reads the process's arguments. Wrong usage and `--help` exit the process.
pub(crate) fn parse_arguments(opener: Opener) -> Result<Arguments> {
    // Plugins are asked only if there is something to print, since they may print things too.
    if let Ok(arguments) = Arguments::try_parse() {
        return Ok(arguments);
    }
    let matches = program(opener)?.get_matches();
    Ok(Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()))
}

/// The program's subcommands and arguments, with all their help.
pub(crate) fn program(opener: Opener) -> Result<Command> {
    let mut engine = opener.empty()?;
    let project = engine.project();
    let formats = Formats::of(project);
    let operations = project.operations().iter();
    let operations = table(
        "Operations",
        operations.map(|it| (it.op().into(), it.help())),
    );
    let exporters = formats
        .exporters()
        .map(|it| (dotted(it.extensions()), it.help()));
    let importers = formats
        .importers()
        .map(|it| (dotted(it.extensions()), it.help()));

    let written = |is_drawing: bool| {
        let all = formats.exporters();
        let chosen = all.filter(|it| (it.contents() == FileContents::Drawing) == is_drawing);
        any_of(chosen.map(|it| it.extension()))
    };
    let (models, drawings) = (written(false), written(true));
    let about_export = format!("Write the project as {models}, or draw it as {drawings}");
    let read = any_of(formats.importers().map(Importer::extension));
    let about_import = format!("Add the elements of an {read} file to a project");

    // This keeps the subcommands in their order.
    Ok(
        Arguments::command().mut_subcommands(|it| match it.get_name() {
            "apply" => it.after_help(&operations),
            "export" => (it.about(&about_export)).after_help(table("Formats", exporters.clone())),
            "import" => (it.about(&about_import)).after_help(table("Formats", importers.clone())),
            _ => it,
        }),
    )
}

/// Such as ".step, .stp".
fn dotted(extensions: &[&str]) -> String {
    format!(".{}", extensions.join(", ."))
}

/// Such as ".ifc, .step or .ron".
fn any_of(extensions: impl Iterator<Item = &'static str>) -> String {
    match &Vec::from_iter(extensions)[..] {
        [others @ .., last] if !others.is_empty() => format!("{} or .{last}", dotted(others)),
        few => dotted(few),
    }
}

fn table(heading: &str, rows: impl Iterator<Item = (String, &'static str)>) -> String {
    let rows = Vec::from_iter(rows);
    let width = rows.iter().map(|it| it.0.len()).max().unwrap_or(0);
    let lines = (rows.iter()).map(|(name, help)| format!("\n  {name:width$}  {help}"));
    format!("{heading}:{}", String::from_iter(lines))
}
