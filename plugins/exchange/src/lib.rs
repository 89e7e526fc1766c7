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

mod glb;
mod obj;
mod omissions;
mod schedule;
mod step;

use std::{fs, path::Path};

use corbel_drawings::{
    Format,
    schedule::{Schedule, Table},
};
use corbel_model::{Code, Entry, Error, Result, from_ron, read_text, replace_file, to_ron};
use corbel_scene::{Command, ProjectMut, ProjectRef};
pub use omissions::omissions;

/// The extensions that [`export`] knows, in lower case. It takes `stp` for `step` too.
pub const EXPORTS: &[&str] = &[
    "ifc", "glb", "csv", "step", "obj", "ron", "pdf", "svg", "dxf", "png",
];
/// The extensions that [`import`] knows.
pub const IMPORTS: &[&str] = &["ifc", "step", "stp", "ron"];

/// Writes one of [`EXPORTS`]. A file that is there already is replaced only once the new one is whole.
///
/// This tells nothing of what the file lacks. [`export_view`] does.
pub fn export(project: ProjectRef<'_>, path: &Path) -> Result<()> {
    export_view(project, path, None).map(drop)
}

/// Like [`export`]. For a drawing, `view` says [what it shows](corbel_drawings::export). Returns
/// warnings about what was written, starting with its [`omissions`].
pub fn export_view(
    project: ProjectRef<'_>,
    path: &Path,
    view: Option<&str>,
) -> Result<Vec<String>> {
    spare_project(project, path)?;
    let warnings = match (Format::of_extension(&extension(path)), view) {
        (Some(format), _) => {
            let drawing = corbel_drawings::export(project, format, view)?;
            replace_file(path, |file| file.write_all(&drawing.bytes))?;
            Ok(drawing.warnings)
        }
        (None, Some(_)) => Err(unknown_format(
            path,
            "export a view to",
            &["pdf", "svg", "dxf", "png"],
        )),
        (None, None) => export_model(project, path),
    }?;
    Ok([omissions(project, path), warnings].concat())
}

/// Writes one schedule as CSV. [`omissions`] tells what it lacks.
pub fn export_schedule(project: ProjectRef<'_>, path: &Path, schedule: &Schedule) -> Result<()> {
    spare_project(project, path)?;
    if extension(path) != "csv" {
        return Err(unknown_format(path, "export a schedule to", &["csv"]));
    }
    let table = Table::new(project, schedule)?;
    replace_file(path, |file| schedule::write_table(&table, file))
}

fn spare_project(project: ProjectRef<'_>, path: &Path) -> Result<()> {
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

/// Returns the format's own warnings.
fn export_model(project: ProjectRef<'_>, path: &Path) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    match extension(path).as_str() {
        "ifc" => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            replace_file(path, |file| {
                warnings = corbel_ifc::export(project, &name, file)?;
                Ok(())
            })
        }
        "glb" => replace_file(path, |file| glb::write(project, file)),
        "csv" => replace_file(path, |file| schedule::write(project, file)),
        "step" | "stp" => {
            let text = step::text(project)?;
            replace_file(path, |file| file.write_all(&text))
        }
        "obj" => replace_file(path, |file| obj::write(project, file)),
        "ron" => {
            let text = to_ron(&entries(project)?)?;
            replace_file(path, |file| file.write_all(text.as_bytes()))
        }
        _ => Err(unknown_format(path, "export", EXPORTS)),
    }?;
    Ok(warnings)
}

/// Adds a file's elements to a project as one step, and says for people what became of them, in one
/// or more lines whose wording may change. If the file is refused, the project is unchanged.
pub fn import(project: &mut ProjectMut<'_>, path: &Path) -> Result<String> {
    match extension(path).as_str() {
        "ifc" => corbel_ifc::import(project, path),
        "step" | "stp" => step::import(project, path),
        "ron" => import_ron(project, path),
        other => Err(match remedy(other) {
            Some(remedy) => Error::new(Code::BAD_FILE, remedy).at(path.display()),
            None => unknown_format(path, "import", IMPORTS),
        }),
    }
}

/// What to do with a file that holds a model in a form that cannot be imported.
fn remedy(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "ifczip" => {
            "it is a ZIP archive; rename it to .zip, unpack it and import the .ifc file inside"
        }
        "zip" | "gz" | "stpz" => "it is compressed; unpack it and import the file inside",
        "ifcxml" | "ifcjson" | "ifcx" => {
            "only plain IFC is read; export the model again as an .ifc file"
        }
        "rvt" | "pln" | "skp" | "fcstd" | "vwx" | "dwg" => {
            "only its own program reads it; export the model from there as an .ifc file"
        }
        "corbel" => {
            "it is a project; export it as a .ron file and import that, or merge two copies"
        }
        _ => return None,
    })
}

fn import_ron(project: &mut ProjectMut<'_>, path: &Path) -> Result<String> {
    let entries = from_ron(&read_text(path)?).map_err(|error| error.at(path.display()))?;
    let ids = entries.iter().filter_map(|it| it.id);
    let replaced = ids.filter(|&id| project.view().contains(id)).count();
    let import = Command::insert(entries).imported_from(path);
    let count = project.execute(&import)?.created.len();
    let plural = if count == 1 { "" } else { "s" };
    Ok(match replaced {
        0 => format!("Imported {count} element{plural}."),
        _ => format!(
            "Imported {count} element{plural}; {replaced} replaced those with the same ids."
        ),
    })
}

/// Generated elements are left to their generators.
fn entries(project: ProjectRef<'_>) -> Result<Vec<Entry>> {
    let entry = |id| {
        Ok(Entry::new(
            id,
            project.record(id).map_err(|error| error.at(id))?,
        ))
    };
    let ids = project.ids().into_iter();
    let stored = ids.filter(|&id| project.generator_of(id).is_none());
    stored.map(entry).collect()
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

fn unknown_format(path: &Path, action: &str, known: &[&str]) -> Error {
    let known = known.join(" or .");
    let message = format!(
        "cannot {action} {}: its name must end in .{known}",
        path.display()
    );
    Error::new(Code::BAD_FILE, message)
}
