//! Runs file tasks, and follows what other programs do to the open file.

use std::path::Path;

use bevy_egui::egui;
use corbel_model::{Code, Document, Result};
use corbel_scene::ProjectMut;

use super::{export::export, projects};
use crate::state::{Editor, FileTask, History, RunningTask};

/// Runs the task that is under way, once it is due.
pub(crate) fn run_due(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if let Some(mut running) = editor.files.running.take_if(RunningTask::is_due) {
        match running.take_document() {
            Some(Ok(document)) => editor.files.to_open = Some(document),
            Some(Err(error)) => editor.session.refusal = Some(error),
            None => run(editor, project, running.task, &running.path),
        }
    }
    if editor.files.is_idle() && editor.team.has_begun() {
        editor.files.to_join = None;
    }
}

/// Runs a task at once, and tells the user what came of it.
pub(crate) fn run(editor: &mut Editor, project: &mut ProjectMut<'_>, task: FileTask, path: &Path) {
    editor.session.cancel(project);
    editor.files.to_join.take_if(|_| task != FileTask::Join);
    (editor.notice, editor.session.refusal) = match attempt(editor, project, task, path) {
        Ok(notice) => (notice, None),
        Err(refusal) => (None, Some(refusal)),
    };
}

/// Returns what to tell the user. A task that opens a project has nothing to tell.
fn attempt(
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    task: FileTask,
    path: &Path,
) -> Result<Option<String>> {
    let named = projects::with_extension(path);
    let mut show = |document| {
        editor.files.to_open = Some(document);
        None
    };
    Ok(match task {
        FileTask::New => show(projects::create(&named)?),
        FileTask::Open => show(Document::open(path)?),
        FileTask::Join => show(projects::create_empty(&named)?),
        FileTask::Merge => Some(merge(editor, project, path)?),
        FileTask::Branch => Some(editor.history.branch(project.view(), &named)?),
        FileTask::SaveCopy => {
            project.view().document().save_copy(&named)?;
            Some(format!("Saved a copy as {}.", named.display()))
        }
        FileTask::Import => {
            let summary = corbel_exchange::import(project, path)?;
            editor.session.selection.clear();
            editor.viewport.wants_fit = true;
            Some(summary)
        }
        FileTask::Export | FileTask::Print | FileTask::PrintSet | FileTask::Schedule => {
            Some(export(editor, project, task, path)?)
        }
    })
}

/// Gives the project the steps of a copy. Returns what to tell the user.
fn merge(editor: &mut Editor, project: &mut ProjectMut<'_>, copy: &Path) -> Result<String> {
    project.catch_up()?;
    let before = project.view().document().last_step();
    Document::open(copy)?.merge_into(project.view().document())?;
    project.catch_up()?;
    editor.team.lost.look(project.view())?;
    let name = copy.file_name().unwrap_or_default().display();
    Ok(match project.view().document().last_step() - before {
        0 => format!("{name} has nothing that this project lacks."),
        1 => format!("Merged 1 step from {name}."),
        steps => format!("Merged {steps} steps from {name}."),
    })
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
