//! The only way in which a building reaches the disk.

use std::{
    mem,
    path::{Path, PathBuf},
};

use bevy::prelude::*;
use corbel_model::{Code, Document, Error, Result};
use corbel_scene::{CorbelSystems, Project, ProjectRef};

pub(crate) fn plugin(app: &mut App) {
    // Saves are collected before requests are applied and written after, so that each includes
    // every request sent before it, whatever the order of the app's systems.
    app.add_message::<Save>()
        .add_message::<Saved>()
        .init_resource::<PendingSaves>()
        .add_systems(PreUpdate, collect)
        .add_systems(Update, write.after(CorbelSystems::Apply))
        .add_systems(Last, (collect, write).chain().run_if(on_message::<AppExit>));
}

/// Asks for a building to be written to a file, in the next frame or as the app exits.
///
/// A new file appears whole or not at all. A file that holds a copy of the same project gains the
/// steps that it lacks and keeps those of other writers, who may have it open. Any other file is
/// refused untouched.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct Save {
    /// The entity with the project.
    pub building: Entity,
    /// A path of the file system, not of an asset source.
    pub path: PathBuf,
}

impl Save {
    /// A request to write `building` to `path`.
    pub fn new(building: Entity, path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self { building, path }
    }
}

/// What came of a [`Save`].
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// What was asked.
    pub save: Save,
    /// Why nothing was written, if nothing was.
    pub result: Result<()>,
}

#[derive(Resource, Default)]
struct PendingSaves(Vec<Save>);

fn collect(mut saves: ResMut<Messages<Save>>, mut pending: ResMut<PendingSaves>) {
    pending.0.extend(saves.drain());
}

fn write(world: &mut World) {
    for save in mem::take(&mut world.resource_mut::<PendingSaves>().0) {
        if world.get(save.building).is_some_and(Project::is_pending) {
            world.resource_mut::<PendingSaves>().0.push(save);
            continue;
        }
        let result = match ProjectRef::new(world, save.building) {
            Some(project) => write_file(project.document(), &save.path),
            None => Err(Error::new(
                Code::BAD_COMMAND,
                "that entity is not a project",
            )),
        };
        if let Err(error) = &result {
            error!("a building was not saved: {error}");
        }
        world.write_message(Saved { save, result });
    }
}

fn write_file(document: &Document, path: &Path) -> Result<()> {
    match document.save_copy(path) {
        Err(error) if error.code() == Code::FILE_EXISTS => {
            document.merge_into(&Document::open(path)?)
        }
        created => created,
    }
}
