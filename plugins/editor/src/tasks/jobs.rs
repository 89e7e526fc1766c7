//! Starts the part of each file task that takes long, on another thread.
//!
//! That thread cannot borrow the open project, so it opens a [twin](corbel_scene::Twin):
//!
//! | A task that | Works on | And the open project |
//! |---|---|---|
//! | Only reads the project, as an export does | A snapshot in memory | Stays as it is |
//! | Changes it, as an import does | Its file, like any other writer | Catches up afterwards |

use std::path::{Path, PathBuf};

use bevy::app::App;
use corbel_elements::default_library;
use corbel_exchange::Formats;
use corbel_model::{Document, Moment, Result};
use corbel_scene::{Engine, Job, Progress, ProjectMut, ProjectRef};

use super::{export::Export, picture, projects};
use crate::state::{Editor, FileTask, Finished, free_path};

/// To catch up with more new elements than this would hold a frame, so the file is opened again.
const MOST_CAUGHT_UP: usize = 4000;

type TaskJob = Job<Result<Finished>>;

pub(super) fn start(
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    (task, path): (FileTask, PathBuf),
    progress: Progress,
) -> Result<TaskJob> {
    let named = projects::with_extension(&path);
    progress.show("Reading the project", 0, 0);
    match task {
        FileTask::Open => Ok(Job::start_parallel(move || {
            Document::open(&path).map(Finished::Opened)
        })),
        FileTask::New => Ok(create(projects::create, named, progress)),
        FileTask::Sample(sample) => Ok(make(project.view(), named, progress, |project| {
            projects::fill_with_sample(project, sample)?;
            Ok("This is your own copy of the sample.".into())
        })),
        FileTask::ImportAsNew => {
            let folder = &editor.files.preferences.projects_folder;
            let made = free_path(folder, path.file_stem().unwrap_or_default());
            Ok(make(project.view(), made, progress, move |project| {
                project.execute(&default_library()?)?;
                corbel_exchange::import(project, &path)
            }))
        }
        FileTask::Join => Ok(create(projects::create_empty, named, progress)),
        FileTask::SaveCopy => Ok(save_copy(project.view(), None, named, progress)),
        FileTask::Branch => {
            let last = project.view().document().last_step();
            let moment = editor.history.chosen.clone().unwrap_or(last.into());
            Ok(save_copy(project.view(), Some(moment), named, progress))
        }
        FileTask::Import => change(project, progress, move |project, progress| {
            import(project, &path, progress)
        }),
        FileTask::Merge => change(project, progress, move |project, progress| {
            merge(project, &path, progress).map(Finished::Changed)
        }),
        FileTask::Picture => picture::order(editor, path, progress),
        FileTask::Export | FileTask::Print | FileTask::PrintSet | FileTask::Schedule => {
            let export = Export::new(editor, project.view(), task, &path);
            Ok(read(project.view(), progress, move |twin, progress| {
                export.write(twin, progress).map(Finished::Written)
            }))
        }
    }
}

fn create(create: fn(&Path) -> Result<Document>, path: PathBuf, progress: Progress) -> TaskJob {
    Job::start(move || {
        progress.show("Writing the file", 0, 0);
        progress.begin_writing()?;
        create(&path).map(Finished::Opened)
    })
}

/// Makes a project, whose file appears only if `fill` succeeds. That returns what to tell the user.
fn make(
    like: ProjectRef<'_>,
    path: PathBuf,
    progress: Progress,
    fill: impl FnOnce(&mut ProjectMut<'_>) -> Result<String> + Send + 'static,
) -> TaskJob {
    let open = opener(like, &progress);
    Job::start_parallel(move || {
        let mut engine = open(Document::in_memory()?);
        let mut project = engine.project_mut();
        let report = fill(&mut project)?;
        project.forget_undo()?;
        progress.show("Writing the file", 0, 0);
        progress.begin_writing()?;
        projects::make_folder(&path.with_file_name(""))?;
        project.view().document().save_copy(&path)?;
        let notice = format!("{}\nIt is saved as {}", report.trim_end(), path.display());
        Ok(Finished::Made(notice, Document::open(&path)?))
    })
}

/// Copies the whole project, or makes a branch of it at a moment.
fn save_copy(
    project: ProjectRef<'_>,
    moment: Option<Moment>,
    path: PathBuf,
    progress: Progress,
) -> TaskJob {
    let snapshot = project.document().snapshot_later();
    Job::start_parallel(move || {
        let (document, name) = (snapshot()?.open()?, path.display());
        let (copy, notice) = match moment {
            None => (document, format!("Saved a copy as {name}.")),
            Some(moment) => (
                document.branch(&moment)?,
                format!(
                    "Saved {moment} as {name}. Share > Merge a copy brings its edits back here."
                ),
            ),
        };
        progress.show("Writing the file", 0, 0);
        progress.begin_writing()?;
        copy.save_copy(&path).map(|()| Finished::Written(notice))
    })
}

fn import(project: &mut ProjectMut<'_>, file: &Path, progress: &Progress) -> Result<Finished> {
    let before = project.view().element_count();
    progress.show("Reading the file", 0, 0);
    let summary = corbel_exchange::import(project, file)?;
    progress.show("Reading the project", 0, 0);
    let is_large = project.view().element_count() > before + MOST_CAUGHT_UP;
    let document = project.view().document();
    let path = document.path().filter(|_| is_large);
    // If it cannot be read, catching up says why.
    Ok(
        match path.and_then(|it| open_as(document.author(), it).ok()) {
            Some(document) => Finished::Reopened(summary, document),
            None => Finished::Changed(summary),
        },
    )
}

/// Each author undoes only their own steps.
fn open_as(author: &str, path: &Path) -> Result<Document> {
    let mut document = Document::open(path)?;
    document.set_author(author);
    Ok(document)
}

/// Gives the project the steps of a copy. Returns what to tell the user.
fn merge(project: &mut ProjectMut<'_>, copy: &Path, progress: &Progress) -> Result<String> {
    let (theirs, before) = (Document::open(copy)?, project.view().document().last_step());
    progress.show("Taking in its steps", 0, 0);
    progress.begin_writing()?;
    theirs.merge_into(project.view().document())?;
    project.catch_up()?;
    let name = copy.file_name().unwrap_or_default().display();
    Ok(match project.view().document().last_step() - before {
        0 => format!("{name} has nothing that this project lacks."),
        1 => format!("Merged 1 step from {name}."),
        steps => format!("Merged {steps} steps from {name}."),
    })
}

/// Has `work` look at a twin of the project as it is shown. Nothing in it is built yet.
pub(super) fn read<T: Send + 'static>(
    project: ProjectRef<'_>,
    progress: Progress,
    work: impl FnOnce(&mut Engine, &Progress) -> Result<T> + Send + 'static,
) -> Job<Result<T>> {
    let (snapshot, open) = (
        project.document().snapshot_later(),
        opener(project, &progress),
    );
    let moment = project.revisited().cloned();
    Job::start_parallel(move || {
        let mut engine = open(snapshot()?.open()?);
        engine.project_mut().revisit(moment.as_ref())?;
        progress.check()?;
        work(&mut engine, &progress)
    })
}

/// Has `work` change the project's file through a twin.
fn change(
    project: &mut ProjectMut<'_>,
    progress: Progress,
    work: impl FnOnce(&mut ProjectMut<'_>, &Progress) -> Result<Finished> + Send + 'static,
) -> Result<TaskJob> {
    // This is refused if the file is no longer the project's.
    project.catch_up()?;
    let view = project.view();
    let Some(path) = view.document().path().map(Path::to_owned) else {
        // No other writer can reach a project that has no file.
        let changed = work(project, &progress);
        return Ok(Job::start(|| changed));
    };
    let (author, moment) = (
        view.document().author().to_owned(),
        view.revisited().cloned(),
    );
    let open = opener(view, &progress);
    Ok(Job::start_parallel(move || {
        let mut engine = open(open_as(&author, &path).inspect(Document::hold_briefly)?);
        let mut project = engine.project_mut();
        project.revisit(moment.as_ref())?;
        work(&mut project, &progress)
    }))
}

/// What opens a document with the project's kinds and formats.
pub(super) fn opener(
    project: ProjectRef<'_>,
    progress: &Progress,
) -> impl FnOnce(Document) -> Engine + use<> {
    let (twin, formats, progress) = (
        project.twin(),
        Formats::of(project).clone(),
        progress.clone(),
    );
    let extend = move |app: &mut App| {
        (app.insert_resource(formats.clone())).insert_resource(progress.clone());
    };
    move |document| twin.open(document, extend)
}
