//! Runs file tasks, and follows what other programs do to the open file.

use std::{mem, path::PathBuf};

use bevy_egui::egui;
use corbel_model::{Code, Result};
use corbel_scene::{Postponed, Progress, ProjectMut, Storey};

use super::jobs;
use crate::state::{Editor, FileTask, Finished, History, RunningTask};

/// Takes in whatever long work has ended, and starts the task that is next.
pub(crate) fn advance(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if editor.session.postponed().is_some_and(Postponed::is_ready) {
        editor.session.resume(project);
    }
    if editor.files.running.is_none()
        && editor.session.postponed().is_none()
        && let Some((task, path)) = editor.files.chosen.take()
    {
        start(editor, project, task, path);
    }
    if (editor.files.running.as_ref()).is_some_and(|it| it.job.is_finished()) {
        finish(editor, project);
    }
    if editor.files.to_open.is_none() && mem::take(&mut editor.files.has_imported) {
        show_import(editor, project);
    }
    if editor.files.question.is_none() && !editor.files.is_working() && editor.team.has_begun() {
        editor.files.to_join = None;
    }
}

/// Runs a task from start to finish.
#[cfg(test)]
pub(crate) fn run(
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    task: FileTask,
    path: &std::path::Path,
) {
    start(editor, project, task, path.to_owned());
    finish(editor, project);
    advance(editor, project);
}

fn start(editor: &mut Editor, project: &mut ProjectMut<'_>, task: FileTask, path: PathBuf) {
    editor.session.cancel(project);
    editor.clear_message();
    editor.files.to_join.take_if(|_| task != FileTask::Join);
    let progress = Progress::default();
    match jobs::start(editor, project, (task, path.clone()), progress.clone()) {
        Err(refusal) => editor.session.refusal = Some(refusal),
        Ok(job) => {
            editor.files.running = Some(RunningTask {
                task,
                path,
                progress,
                job,
                is_cancelled: false,
            });
        }
    }
}

/// Waits for the task that is running, and tells the user what came of it.
fn finish(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if let Some(RunningTask { task, job, .. }) = editor.files.running.take() {
        let taken = job.wait().and_then(|it| take_in(editor, project, task, it));
        editor.session.refusal = taken.err();
    }
}

fn take_in(
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    task: FileTask,
    finished: Finished,
) -> Result<()> {
    match finished {
        Finished::Opened(document) => editor.files.to_open = Some(document),
        Finished::Made(notice, document) => {
            (editor.files.to_open, editor.files.arrival_notice) = (Some(document), Some(notice));
            editor.files.has_imported = task == FileTask::ImportAsNew;
        }
        Finished::Written(notice) => editor.notice = Some(notice),
        Finished::Changed(notice) => {
            project.catch_up()?;
            match task {
                FileTask::Merge => editor.team.lost.look(project.view())?,
                _ => editor.files.has_imported = true,
            }
            editor.notice = Some(notice);
        }
        Finished::Reopened(notice, document) => {
            (editor.files.to_open, editor.files.is_reopening) = (Some(document), true);
            editor.files.has_imported = true;
            editor.notice = Some(notice);
        }
    }
    Ok(())
}

/// Fits the view. If the active level has next to nothing on it, goes to the ground floor: of the
/// levels that have a fair share of the elements, the one nearest to zero.
fn show_import(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    editor.session.selection.clear();
    editor.viewport.wants_fit = true;
    let view = project.view();
    let (mut storeys, load) = (view.storeys(), |it: &Storey| view.holders(it.id).count());
    let most = storeys.iter().map(load).max().unwrap_or_default();
    storeys.retain(|it| load(it) * 5 >= most);
    storeys.sort_by(|a, b| a.elevation.abs().total_cmp(&b.elevation.abs()));
    let is_fine = (editor.session.scope.active(view)).is_some_and(|it| storeys.contains(&it));
    if let Some(ground) = storeys.first().filter(|_| !is_fine) {
        editor.session.set_level(project, ground.id);
    }
}

/// Shows others' steps, and tells the user if the file has been replaced.
pub(crate) fn follow(editor: &mut Editor, ctx: &egui::Context, project: &mut ProjectMut<'_>) {
    if editor.files.has_changed(ctx) {
        match project.catch_up() {
            Ok(()) => _ = (editor.session.refusal).take_if(|it| it.code() == Code::FILE_REPLACED),
            Err(error) => editor.session.refusal = Some(error),
        }
    }
    if let Some(notice) = project.view().document().take_notice() {
        // The panel knows steps by their numbers, which may have changed.
        (editor.history, editor.windows.explain) = (History::default(), false);
        if let Err(error) = project.revisit(None) {
            editor.session.refusal = Some(error);
        }
        let view = project.view();
        let lost = view.document().lost_values(0, view.schemas());
        if lost.is_ok_and(|values| !values.is_empty()) {
            editor.team.lost.list_all();
        }
        editor.notice = Some(notice);
    }
}
