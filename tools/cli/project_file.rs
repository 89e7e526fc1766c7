//! Opening and making project files.

use std::path::Path;

use corbel::{
    model::{Code, Result},
    prelude::*,
    scene::ProjectMut,
};

pub(crate) fn open(file: &Path) -> Result<Engine> {
    Ok(Engine::new(CorbelPlugins, Document::open(file)?))
}

/// Does the work in memory, so that the file appears only if all of it succeeds.
pub(crate) fn create<T>(
    file: &Path,
    work: impl FnOnce(&mut ProjectMut<'_>) -> Result<T>,
) -> Result<(Engine, T)> {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory()?);
    let mut project = engine.project_mut();
    let done = work(&mut project)?;
    project.view().document().save_copy(file)?;
    Ok((engine, done))
}

/// Does the work on the file, which is created if it is missing.
pub(crate) fn change<T>(
    file: &Path,
    work: impl Fn(&mut ProjectMut<'_>) -> Result<T>,
) -> Result<(Engine, T)> {
    if !file.exists() {
        match create(file, &work) {
            // Another program made it meanwhile.
            Err(error) if error.code() == Code::FILE_EXISTS => {}
            created => return created,
        }
    }
    let mut engine = open(file)?;
    let done = work(&mut engine.project_mut())?;
    Ok((engine, done))
}
