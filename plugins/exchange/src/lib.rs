//! Writes a project in other formats, and reads other files into it. The extension picks the format.
//!
//! ```
//! use corbel_elements::{ElementsPlugin, default_library};
//! use corbel_model::Document;
//! use corbel_scene::Engine;
//!
//! let mut original = Engine::new(ElementsPlugin, Document::in_memory()?);
//! original.execute(&default_library()?)?;
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("house.ifc");
//! corbel_exchange::export(original.project(), &path)?;
//!
//! let mut copy = Engine::new(ElementsPlugin, Document::in_memory()?);
//! let summary = corbel_exchange::import(&mut copy.project_mut(), &path)?;
//! println!("{summary}");
//! assert_eq!(copy.project().ids(), original.project().ids());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A format of your own
//!
//! A format that a plugin [adds](AddFormat) works in these functions, on the command line, in the
//! editor and for agents.
//!
//! ```
//! use bevy_app::App;
//! use corbel_elements::{ElementsPlugin, Level};
//! use corbel_exchange::*;
//! use corbel_model::Document;
//! use corbel_scene::{Command, Contract, Engine};
//!
//! fn levels(app: &mut App) {
//!     let help = "The height of each level, one a line.";
//!     app.add_exporter(Exporter::new("Levels", &["levels"], help, |project, file| {
//!         let storeys = project.storeys();
//!         storeys.iter().try_for_each(|it| writeln!(file, "{}", it.elevation))
//!     }));
//!     app.add_importer(Importer::new("Levels", &["levels"], help, |_, file| {
//!         let text = file.text()?;
//!         let level = |line| Command::create(Level::KIND).with("elevation", line);
//!         let summary = format!("Imported {} levels.", text.lines().count());
//!         Ok(ImportPlan::new(Command::batch(text.lines().map(level)), summary))
//!     }));
//! }
//!
//! let mut engine = Engine::new((ElementsPlugin, levels), Document::in_memory()?);
//! let name = "house.levels".as_ref();
//! import_bytes(&mut engine.project_mut(), name, b"0 m\n280 cm")?;
//! let mut written = Vec::new();
//! export_to(engine.project(), name, ExportOptions::default(), &mut written)?;
//! assert_eq!(written, b"0\n2.8\n");
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod built_in;
mod cancellable;
mod exporter;
mod formats;
mod glb;
mod importer;
mod obj;
mod omissions;
mod ron;
mod schedule;
mod step;
mod unused_levels;

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

#[doc(hidden)]
pub use cancellable::export_unless_cancelled;
use corbel_drawings::schedule::Schedule;
use corbel_model::{Code, Error, Result, replace_file};
use corbel_scene::{Engine, ProjectMut, ProjectRef};
pub use exporter::{ExportFile, ExportOptions, Exporter, FileContents};
pub use formats::{AddFormat, Formats};
pub use importer::{ImportFile, ImportPlan, Importer};
pub use omissions::omissions;

/// The built-in extensions that [`export`] knows, in lower case. It takes `stp` for `step` too.
/// [`Formats`] has those of plugins as well.
pub const EXPORTS: &[&str] = &[
    "ifc", "glb", "csv", "step", "obj", "ron", "pdf", "svg", "dxf", "png",
];
/// The built-in extensions that [`import`] knows.
pub const IMPORTS: &[&str] = &["ifc", "step", "stp", "ron"];

/// Writes one of the project's [`Formats`]. A file that is there already is replaced only once the
/// new one is whole.
///
/// This tells nothing of what the file lacks. [`export_with`] does.
pub fn export(project: ProjectRef<'_>, path: &Path) -> Result<()> {
    export_view(project, path, None).map(drop)
}

/// [`export_with`] a view. For a drawing, that says [what it shows](corbel_drawings::export).
pub fn export_view(
    project: ProjectRef<'_>,
    path: &Path,
    view: Option<&str>,
) -> Result<Vec<String>> {
    let schedule = None;
    export_with(project, path, ExportOptions { view, schedule })
}

/// Writes one schedule as a table, such as CSV. [`omissions`] tells what it lacks.
pub fn export_schedule(project: ProjectRef<'_>, path: &Path, schedule: &Schedule) -> Result<()> {
    let (view, schedule) = (None, Some(schedule));
    export_with(project, path, ExportOptions { view, schedule }).map(drop)
}

/// Like [`export`], with options. Returns warnings about what was written, starting with its
/// [`omissions`].
pub fn export_with(
    project: ProjectRef<'_>,
    path: &Path,
    options: ExportOptions<'_>,
) -> Result<Vec<String>> {
    check_is_not_the_project(project, path)?;
    let exporter = exporter_for(project, path, options)?;
    let mut written = Ok(Vec::new());
    let replaced = replace_file(path, |writer| {
        written = exporter.write(project, path, options, writer);
        // Any error keeps the old file, and the exporter's own is the one to return.
        (written.as_ref().map(drop)).map_err(|_| io::ErrorKind::Other.into())
    });
    written.and_then(|warnings| replaced.map(|()| warnings))
}

/// The project, with as much of it built as an export of this view to this file needs.
#[doc(hidden)]
pub fn build_for<'e>(engine: &'e mut Engine, path: &Path, view: Option<&str>) -> ProjectRef<'e> {
    let focus = |project: ProjectRef<'_>| {
        let format = Formats::of(project).exporter(path).ok()?.drawing?;
        corbel_drawings::focus(project, format, view?)
    };
    let focus = focus(engine.project_mut().view());
    match focus {
        Some(focus) => engine.project_for(&focus),
        None => engine.project(),
    }
}

/// Like [`export_with`], to any writer. `name` picks the format, and no file is touched.
pub fn export_to(
    project: ProjectRef<'_>,
    name: &Path,
    options: ExportOptions<'_>,
    writer: &mut dyn Write,
) -> Result<Vec<String>> {
    exporter_for(project, name, options)?.write(project, name, options, writer)
}

/// Adds a file's elements to a project as one step, and says for people what became of them, in one
/// or more lines whose wording may change. If the file is refused, the project is unchanged.
///
/// If the file has levels and nothing is on those of the project, that step also deletes the default
/// levels that nobody has changed.
pub fn import(project: &mut ProjectMut<'_>, path: &Path) -> Result<String> {
    let importer = Formats::of(project.view()).importer(path)?.clone();
    let mut opened = File::open(path).map_err(|cause| Error::io("read", path, &cause))?;
    let file = ImportFile {
        name: path,
        size: opened.metadata().map_or(0, |it| it.len()),
        reader: &mut opened,
    };
    importer.run(project, file)
}

/// Like [`import`], for a file's contents. `name` picks the format, and no file is touched.
pub fn import_bytes(project: &mut ProjectMut<'_>, name: &Path, mut bytes: &[u8]) -> Result<String> {
    let importer = Formats::of(project.view()).importer(name)?.clone();
    let file = ImportFile {
        name,
        size: bytes.len() as u64,
        reader: &mut bytes,
    };
    importer.run(project, file)
}

/// The exporter for a file, provided that it can take the options.
fn exporter_for<'w>(
    project: ProjectRef<'w>,
    file: &Path,
    options: ExportOptions<'_>,
) -> Result<&'w Exporter> {
    let formats = Formats::of(project);
    let (action, contents) = match (options.view, options.schedule) {
        (None, None) => return formats.exporter(file),
        (Some(_), None) => ("export a view to", FileContents::Drawing),
        (None, Some(_)) => ("export a schedule to", FileContents::Table),
        (Some(_), Some(_)) => return Err(Error::invalid("give `view` or `schedule`, not both")),
    };
    formats.exporter_among(file, action, |it| it.contents() == contents)
}

fn check_is_not_the_project(project: ProjectRef<'_>, path: &Path) -> Result<()> {
    let real = |path: &Path| fs::canonicalize(path).ok();
    if real(path).is_some_and(|it| Some(it) == project.document().path().and_then(real)) {
        let message = format!(
            "{} is the project itself; choose another name",
            path.display()
        );
        return Err(Error::new(Code::FILE_EXISTS, message));
    }
    Ok(())
}
