//! Opens and makes project files.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use corbel_elements::{ElementsPlugin, default_library};
use corbel_model::{Code, Document, Entry, Error, Relationship, Result, replication::Ledger};
use corbel_scene::{Command, Engine, ProjectMut, ProjectRef, Script};

use crate::state::{EXTENSION, Preferences, Sample};

/// Opens a project. A `.corbel` file that is missing is made, with the default levels and types.
/// With no path, it is the project that was open last, or else one in the user's data folder.
pub fn open_or_create(path: Option<&Path>) -> Result<Document> {
    let last = || {
        Preferences::load()
            .recent
            .into_iter()
            .find(|path| path.exists())
    };
    let path = match path.map(Path::to_owned).or_else(last) {
        Some(path) => path,
        None => {
            let folder = dirs::data_dir().unwrap_or_default().join("corbel");
            make_folder(&folder)?;
            folder.join("Untitled").with_extension(EXTENSION)
        }
    };
    match path.exists() || !is_project(&path) {
        true => Document::open(&path),
        false => create(&path),
    }
}

pub(crate) fn make_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| Error::io("make", folder, &cause))
}

/// A sample gets the default types that it lacks, so that every tool works in it.
pub(super) fn fill_with_sample(project: &mut ProjectMut<'_>, sample: &Sample) -> Result<()> {
    project.run(&Script::parse(sample.script)?)?;
    match missing_defaults(project.view())? {
        Command::Insert { elements, .. } if elements.is_empty() => Ok(()),
        defaults => project.execute(&defaults).map(drop),
    }
}

fn is_project(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case(EXTENSION))
}

pub(super) fn with_extension(path: &Path) -> PathBuf {
    if is_project(path) {
        path.to_owned()
    } else {
        path.with_added_extension(EXTENSION)
    }
}

fn default_project() -> Result<Engine> {
    let mut engine = Engine::new(ElementsPlugin, Document::in_memory()?);
    engine.execute(&default_library()?)?;
    engine.project_mut().forget_undo()?;
    Ok(engine)
}

pub(super) fn create(path: &Path) -> Result<Document> {
    default_project()?.project().document().save_copy(path)?;
    Document::open(path)
}

/// A project with no steps, for a room to fill.
pub(super) fn create_empty(path: &Path) -> Result<Document> {
    if path.exists() {
        let message = format!("{} exists already; choose another name", path.display());
        return Err(Error::new(Code::FILE_EXISTS, message));
    }
    Ledger::open(path)?.make_file()?;
    Document::open(path)
}

/// The command that adds the defaults of each kind that a project has none of, and their materials.
pub(crate) fn missing_defaults(project: ProjectRef<'_>) -> Result<Command> {
    let mut engine = default_project()?;
    let defaults = engine.project();
    let missing = defaults
        .kinds()
        .filter(|(kind, _)| project.of_kind(kind).next().is_none());
    let missing = missing.flat_map(|(_, members)| members);
    let ids: BTreeSet<_> = missing
        .flat_map(|id| {
            defaults
                .targets(id, &Relationship::USES_MATERIAL)
                .chain([id])
        })
        .collect();
    let entries = ids
        .into_iter()
        .map(|id| Ok(Entry::new(id, defaults.record(id)?)));
    entries.collect::<Result<_>>().map(Command::insert)
}
