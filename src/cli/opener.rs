//! Opening and making project files.

use std::{mem::ManuallyDrop, path::Path};

use super::progress;
use crate::{model::Code, prelude::*, scene::ProjectMut};

/// Opens files with the standard kinds, and whatever this function adds to them.
#[derive(Clone, Copy)]
pub(crate) struct Opener(pub fn(&mut App));

impl Opener {
    pub(crate) fn open(self, file: &Path) -> Result<Engine> {
        progress::during("Opening", || Ok(self.engine(open_briefly(file)?)))
    }

    /// For a command after which the program ends. Freeing a large project piece by piece takes seconds.
    pub(crate) fn open_until_exit(self, file: &Path) -> Result<ManuallyDrop<Engine>> {
        self.open(file).map(ManuallyDrop::new)
    }

    /// Does the work elsewhere, so that the file appears only if all of it succeeds.
    pub(crate) fn create<T>(
        self,
        file: &Path,
        work: impl FnOnce(&mut ProjectMut<'_>) -> Result<T>,
    ) -> Result<(Engine, T)> {
        let mut engine = self.engine(Document::temporary()?);
        let mut project = engine.project_mut();
        let done = work(&mut project)?;
        progress::during("Writing", || project.view().document().save_copy(file))?;
        Ok((engine, done))
    }

    /// Does the work on the file, which is created if it is missing.
    pub(crate) fn change<T>(
        self,
        file: &Path,
        work: impl Fn(&mut ProjectMut<'_>) -> Result<T>,
    ) -> Result<(Engine, T)> {
        if !file.exists() {
            match self.create(file, &work) {
                // Another program made it meanwhile.
                Err(error) if error.code() == Code::FILE_EXISTS => {}
                created => return created,
            }
        }
        let mut engine = self.open(file)?;
        let done = work(&mut engine.project_mut())?;
        Ok((engine, done))
    }

    /// A project with nothing in it, for asking which kinds, operations and formats there are.
    pub(crate) fn empty(self) -> Result<Engine> {
        Ok(self.engine(Document::in_memory()?))
    }

    pub(crate) fn engine(self, document: Document) -> Engine {
        let watched = |app: &mut App| _ = app.insert_resource(progress::shared());
        Engine::new((CorbelPlugins, self.0, watched), document)
    }
}

/// Opens a file for a command that soon ends, and so needs no private copy of its steps.
pub(crate) fn open_briefly(file: &Path) -> Result<Document> {
    Document::open(file).inspect(Document::hold_briefly)
}
