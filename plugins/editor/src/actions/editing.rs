//! Undoing, the clipboard, deleting, and the commands that change the selection.

use corbel_authoring::{Action, Event};
use corbel_scene::{Body, ProjectMut};
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, ToolsEnded, Workspace},
    ids,
    plain::{action, aside},
    tools::starting,
};
use crate::state::Editor;

pub(super) fn edit_menu() -> Vec<EditorAction> {
    vec![
        aside(ids::UNDO, "Undo", undo)
            .help("Take back the last step")
            .glyph(icon::ARROW_U_UP_LEFT)
            .section("undo")
            .keys("Ctrl+Z"),
        aside(ids::REDO, "Redo", |editor, project| {
            editor.session.redo(project)
        })
        .help("Take back the last undo")
        .glyph(icon::ARROW_U_UP_RIGHT)
        .section("undo")
        .keys("Ctrl+Y")
        .keys("Ctrl+Shift+Z"),
        action(ids::CUT, "Cut", cut)
            .help("Move the selection to the clipboard")
            .glyph(icon::SCISSORS)
            .section("clipboard")
            .needs_selection()
            .keys("Ctrl+X")
            .only_in(Workspace::Model),
        action(ids::COPY, "Copy", copy)
            .help("Copy the selection")
            .glyph(icon::COPY)
            .section("clipboard")
            .needs_selection()
            .keys("Ctrl+C")
            .only_in(Workspace::Model),
        starting(ids::PASTE, Action::Paste)
            .help("Place the copy on the active level")
            .glyph(icon::CLIPBOARD)
            .section("clipboard")
            .available_when(|context| context.session().has_copy())
            .otherwise("Copy something first")
            .keys("Ctrl+V"),
        action(ids::DELETE, "Delete", delete)
            .help("Delete the selection")
            .glyph(icon::TRASH)
            .section("clipboard")
            .keys("Delete")
            .ends(ToolsEnded::None),
        action(ids::SELECT_ALL, "Select all", select_all)
            .help("Select everything visible; in plan, on the active level")
            .glyph(icon::SELECTION_ALL)
            .section("select")
            .keys("Ctrl+A")
            .only_in(Workspace::Model),
    ]
}

pub(super) fn modify() -> [EditorAction; 4] {
    [
        starting("modify.move", Action::Move)
            .help("Move the selection, stretching walls joined to it")
            .glyph(icon::ARROWS_OUT_CARDINAL)
            .needs_selection()
            .keys("M"),
        starting("modify.rotate", Action::Rotate)
            .help("Turn the selection about a point")
            .glyph(icon::ARROW_CLOCKWISE)
            .needs_selection()
            .keys("R"),
        starting("modify.cut", Action::Cut)
            .help("Keep the selection's shape cut out of other elements")
            .glyph(icon::SUBTRACT_SQUARE)
            .needs_selection()
            .keys("X"),
        action("modify.uncut", "Uncarve", |editor, project| {
            editor.session.uncut(project)
        })
        .help("Fill in what the selection carves, and what is carved out of it")
        .glyph(icon::UNITE_SQUARE)
        .available_when(|context| context.session().has_carvings(context.project.view()))
        .otherwise("Select something that carves or is carved first")
        .keys("Shift+X")
        .only_in(Workspace::Model),
    ]
}

/// In the middle of an outline, what was done last is its last point.
fn undo(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    match editor.session.has_loose_points() {
        true => editor.session.handle(project, Event::Backspace),
        false => editor.session.undo(project),
    }
}

fn cut(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    const DONE: &str = "Cut. Ctrl+V places it on the active level.";
    match editor.session.cut(project).map(|tied| tied.len()) {
        Ok(0) => editor.notice = Some(DONE.into()),
        Ok(tied) => {
            let others = if tied == 1 { "other element" } else { "others" };
            editor.notice = Some(format!(
                "{DONE} It is no longer tied to {tied} {others}. To keep that, undo and use Move."
            ));
        }
        Err(refusal) => editor.session.refusal = Some(refusal),
    }
}

fn copy(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    editor.session.copy(project);
    editor.notice = Some("Copied. Ctrl+V places it on the active level.".into());
}

fn delete(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    match (editor.drawings.is_open, editor.session.selection.is_empty()) {
        (true, _) => delete_in_drawing(editor, project),
        // The session says that something must be selected.
        (false, true) => editor.session.delete(project),
        (false, false) => editor.delete(project, editor.session.selection.clone()),
    }
}

/// A view deletes what is selected of the model too. A sheet only takes things off itself.
fn delete_in_drawing(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (drafting, session) = (&mut editor.drawings.drafting, &mut editor.session);
    if drafting.shows_model_in(project.view(), &session.selection) {
        drafting.cancel();
        editor.delete(project, editor.session.selection.clone());
    } else if let Some(command) = drafting.removal(project.view(), &session.selection) {
        drafting.cancel();
        session.execute(project, &command);
        session.selection.clear();
    } else if !session.selection.is_empty() {
        editor.notice =
            Some("This drawing does not show what is selected, so nothing was deleted.".into());
    }
}

fn select_all(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (session, view) = (&mut editor.session, project.view());
    let active = session.scope.active(view).map(|level| level.id);
    let in_view = |id| match session.camera.cut {
        Some(_) => view.level_of(id) == active,
        None => !session.is_cut_away(view, id),
    };
    let is_seen = |&id: &_| view.get::<Body>(id).is_some() || view.space(id).is_some();
    let solids = view.ids().into_iter().filter(is_seen);
    session.selection = solids
        .filter(|&id| session.scope.shows(view, id) && in_view(id))
        .collect();
}
