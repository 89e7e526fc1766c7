//! The only way in which a building reaches the disk.

use std::{
    collections::VecDeque,
    iter, mem,
    path::{Path, PathBuf},
};

use bevy::prelude::*;
use corbel_model::{Code, Document, Error, Result, Snapshot};
use corbel_scene::{CorbelSystems, Job, Project, ProjectRef};

pub(crate) fn plugin(app: &mut App) {
    // Saves are collected before requests are applied and copied after, so that each includes
    // every request sent before it, whatever the order of the app's systems.
    app.add_message::<Save>()
        .add_message::<Saved>()
        .init_resource::<PendingSaves>()
        .init_resource::<Writer>()
        .add_systems(PreUpdate, collect)
        .add_systems(Update, (copy, answer).chain().after(CorbelSystems::Apply))
        .add_systems(
            Last,
            (collect, copy, finish)
                .chain()
                .run_if(on_message::<AppExit>),
        );
}

/// Asks for a building to be written to a file, as it is in the next frame or as the app exits.
///
/// The frame only copies it. Another thread writes the copies, in the order of their saves, and
/// [`Saved`] tells when each is done. The app does not exit before they are.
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

fn copy(world: &mut World) {
    for save in mem::take(&mut world.resource_mut::<PendingSaves>().0) {
        if world.get(save.building).is_some_and(Project::is_pending) {
            world.resource_mut::<PendingSaves>().0.push(save);
            continue;
        }
        let snapshot = match ProjectRef::new(world, save.building) {
            Some(project) => project.document().snapshot(),
            None => Err(Error::new(
                Code::BAD_COMMAND,
                "that entity is not a project",
            )),
        };
        (world.resource_mut::<Writer>().queue).push_back((save, snapshot));
    }
}

fn answer(mut writer: ResMut<Writer>, mut saved: MessageWriter<Saved>) {
    while writer.job().is_some_and(Job::is_finished) {
        saved.write_batch(writer.finish_one());
    }
}

fn finish(mut writer: ResMut<Writer>, mut saved: MessageWriter<Saved>) {
    saved.write_batch(iter::from_fn(|| writer.finish_one()));
}

/// Writes one copy at a time, since two may be for the same file.
#[derive(Resource, Default)]
struct Writer {
    queue: VecDeque<(Save, Result<Snapshot>)>,
    job: Option<Job<Saved>>,
}

impl Writer {
    /// The save that is being written. If there is none, this starts the next.
    fn job(&mut self) -> Option<&Job<Saved>> {
        if self.job.is_none() {
            let (save, snapshot) = self.queue.pop_front()?;
            self.job = Some(Job::start_parallel(|| write(save, snapshot)));
        }
        self.job.as_ref()
    }

    fn finish_one(&mut self) -> Option<Saved> {
        self.job()?;
        self.job.take().map(Job::wait)
    }
}

/// An app may end without an [`AppExit`].
impl Drop for Writer {
    fn drop(&mut self) {
        while self.finish_one().is_some() {}
    }
}

fn write(save: Save, snapshot: Result<Snapshot>) -> Saved {
    let result = snapshot.and_then(|it| write_file(&it.open()?, &save.path));
    if let Err(error) = &result {
        error!("a building was not saved: {error}");
    }
    Saved { save, result }
}

fn write_file(document: &Document, path: &Path) -> Result<()> {
    match document.save_copy(path) {
        Err(error) if error.code() == Code::FILE_EXISTS => {
            document.merge_into(&Document::open(path)?)
        }
        created => created,
    }
}
