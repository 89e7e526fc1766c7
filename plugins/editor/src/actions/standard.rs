//! The editor's own actions, in the order of its menus.

use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::{
    action::{EditorAction, Place, ToolsEnded, Workspace, menu},
    editing::{edit_menu, modify},
    ids,
    plain::{action, aside},
    window,
};
use crate::{
    state::{Editor, FileTask},
    tasks::{projects::missing_defaults, rooms},
};

pub(super) fn all() -> impl Iterator<Item = EditorAction> {
    let in_menu =
        |name, actions: Vec<EditorAction>| actions.into_iter().map(move |it| it.menu(name));
    in_menu(menu::FILE, file_menu())
        .chain(in_menu(menu::EDIT, edit_menu()))
        .chain(super::selecting::all())
        .chain(modify().map(|it| it.place(Place::Modify)))
        .chain(in_menu(menu::EDIT, history()))
        .chain(window::panes())
        .chain(in_menu(menu::VIEW, view_menu()))
        .chain(super::seeing::all())
        .chain(super::picture::all())
        .chain(window::settings())
        .chain(super::by_hand::all())
        .chain(in_menu(menu::SHARE, share_menu()))
        .chain([window::search()])
        .chain(in_menu(menu::HELP, help_menu()))
        .chain(in_no_menu())
        .chain(super::naming::all())
}

/// One that asks for a path, and then runs a task.
fn asking(id: &str, task: FileTask) -> EditorAction {
    aside(
        id,
        &format!("{}…", task.title()),
        move |editor, project| {
            let project = project.view();
            editor.files.ask(task, project, project.document().path());
        },
    )
}

fn file_menu() -> Vec<EditorAction> {
    vec![
        action("file.start_page", "Start page", |editor, _| {
            editor.files.shows_start_page = true
        })
        .help("Samples, recent projects and the ways to start one")
        .glyph(icon::HOUSE)
        .section("projects"),
        asking("file.new", FileTask::New)
            .help("Start a project")
            .glyph(icon::FILE_PLUS)
            .section("projects")
            .keys("Ctrl+N"),
        asking("file.open", FileTask::Open)
            .help("Open a project")
            .glyph(icon::FOLDER_OPEN)
            .section("projects")
            .keys("Ctrl+O"),
        asking("file.save_copy", FileTask::SaveCopy)
            .help("Copy the project to a new file")
            .glyph(icon::FLOPPY_DISK)
            .section("projects")
            .keys("Ctrl+Shift+S"),
        asking("file.import", FileTask::Import)
            .help("Add a file's elements")
            .glyph(icon::DOWNLOAD_SIMPLE)
            .section("exchange"),
        asking("file.import_as_new", FileTask::ImportAsNew)
            .help("Make a project of an IFC file, or another model")
            .glyph(icon::FILE_ARROW_DOWN)
            .section("exchange"),
        asking("file.export", FileTask::Export)
            .help("Write another format")
            .glyph(icon::EXPORT)
            .section("exchange"),
        asking(ids::PRINT, FileTask::Print)
            .help("Write the open drawing, or else the active level's plan, as a PDF")
            .glyph(icon::PRINTER)
            .section("print")
            .keys("Ctrl+P"),
        asking(ids::PRINT_ALL, FileTask::PrintSet)
            .help("Write every sheet as one PDF")
            .glyph(icon::FILES)
            .section("print")
            .keys("Ctrl+Shift+P"),
        aside(ids::TITLE_BLOCK, "Title block", |editor, _| {
            editor.windows.title_block ^= true
        })
        .help("Fill in the project, client, address, author, date and revision for every sheet")
        .glyph(icon::IDENTIFICATION_CARD)
        .section("contents")
        .on_when(|editor| editor.windows.title_block),
        aside(
            "file.add_defaults",
            "Add default levels and types",
            add_defaults,
        )
        .glyph(icon::BOOKS)
        .section("contents"),
    ]
}

fn history() -> Vec<EditorAction> {
    vec![
        aside(ids::HISTORY, "History", |editor, _| {
            editor.history.is_open ^= true
        })
        .help("See the project at any step, name versions, roll back and branch")
        .glyph(icon::CLOCK_COUNTER_CLOCKWISE)
        .section("history")
        .keys("Ctrl+H")
        .on_when(|editor| editor.history.is_open),
        aside(ids::EXPLAIN, "Explain", |editor, _| {
            editor.windows.explain ^= true
        })
        .help("Say why the selected element exists and has its shape")
        .glyph(icon::QUESTION)
        .section("history")
        .keys("Ctrl+E")
        .on_when(|editor| editor.windows.explain),
    ]
}

fn view_menu() -> Vec<EditorAction> {
    vec![
        action(ids::FIT, "Fit", fit)
            .help("Zoom to the selection, or to everything")
            .glyph(icon::CORNERS_OUT)
            .section("camera")
            .keys("F")
            .ends(ToolsEnded::None),
        action(ids::WALK, "Walk", walk)
            .help("Walk through the building; by key, from where the pointer is")
            .glyph(icon::PERSON_SIMPLE_WALK)
            .section("camera")
            .keys("G")
            .only_in(Workspace::Model),
        changing_level("view.level_up", "Level up", 1)
            .help("Work on the level above")
            .glyph(icon::ARROW_LINE_UP)
            .section("levels")
            .keys("PageUp"),
        changing_level("view.level_down", "Level down", -1)
            .help("Work on the level below")
            .glyph(icon::ARROW_LINE_DOWN)
            .section("levels")
            .keys("PageDown"),
        action(ids::HIDE, "Hide", |editor, _| editor.session.hide())
            .help("Hide the selection for now")
            .glyph(icon::EYE_SLASH)
            .needs_selection()
            .section("visibility")
            .keys("H")
            .only_in(Workspace::Model),
        aside(ids::SHOW_ALL, "Show all", |editor, _| {
            editor.session.show_all()
        })
        .help("Show every hidden element and level")
        .glyph(icon::EYE)
        .section("visibility")
        .keys("Shift+H")
        .only_in(Workspace::Model),
        action(ids::DRAWINGS, "Drawings", Editor::switch_workspace)
            .help("Switch between the model and its views and sheets")
            .glyph(icon::RULER)
            .section("window")
            .submenu("Panels")
            .keys("F4")
            .on_when(|editor| editor.drawings.is_open),
        aside(ids::SCHEDULES, "Schedules", |editor, _| {
            editor.schedules.is_open ^= true
        })
        .help("List the doors, windows, rooms or materials")
        .glyph(icon::TABLE)
        .section("window")
        .submenu("Panels")
        .keys("F6")
        .on_when(|editor| editor.schedules.is_open),
        aside("view.performance", "Performance", |editor, _| {
            editor.windows.performance ^= true
        })
        .help("Timings, a stress grid and the invariant check")
        .glyph(icon::GAUGE)
        .section("window")
        .submenu("Panels")
        .keys("F3")
        .on_when(|editor| editor.windows.performance),
    ]
}

fn share_menu() -> Vec<EditorAction> {
    vec![
        aside(ids::CONNECT, "Connect…", |editor, project| {
            rooms::ask_for_room(editor, project.view())
        })
        .help("Edit together with others, through a server")
        .glyph(icon::CLOUD)
        .keys("Ctrl+K"),
        aside("share.disconnect", "Disconnect", |editor, project| {
            rooms::disconnect(editor, project.view())
        })
        .help("Work alone; connecting again catches up")
        .glyph(icon::CLOUD_SLASH)
        .available_when(|context| context.editor.team.is_connected())
        .otherwise("This project is not connected"),
        asking("share.merge", FileTask::Merge)
            .help("Take in the edits made in another copy of this project")
            .glyph(icon::GIT_MERGE)
            .keys("Ctrl+M"),
        aside("share.lost_values", "Lost values", |editor, _| {
            editor.team.lost.list_all()
        })
        .help("List and restore the values that lost in merging")
        .glyph(icon::CLOCK_COUNTER_CLOCKWISE),
    ]
}

fn help_menu() -> Vec<EditorAction> {
    vec![
        aside(ids::SHORTCUTS, "Shortcuts", |editor, _| {
            editor.windows.shortcuts ^= true
        })
        .help("List the keys and mouse buttons")
        .glyph(icon::KEYBOARD)
        .keys("F1")
        .unlisted(),
    ]
}

fn in_no_menu() -> [EditorAction; 4] {
    const SAVED: &str = "Every edit is saved as it is made.";
    [
        // Ending the tool in use is all that it has to do.
        action(ids::SELECT, "Select", |_, _| {})
            .help("Select, drag and reshape elements")
            .glyph(icon::CURSOR)
            .keys("V")
            .on_when(|editor| match editor.drawings.is_open {
                true => editor.drawings.drafting.tool().is_none(),
                false => editor.session.action().is_none(),
            }),
        aside("file.save", "Save", |editor, _| {
            editor.notice = Some(SAVED.into())
        })
        .help(SAVED)
        .glyph(icon::FLOPPY_DISK)
        .keys("Ctrl+S")
        .unlisted(),
        asking(ids::EXPORT_SCHEDULE, FileTask::Schedule).glyph(icon::TABLE),
        asking(ids::BRANCH, FileTask::Branch).glyph(icon::GIT_BRANCH).help(
            "Copy the project as it is shown to a new file, which can be edited and merged back",
        ),
    ]
}

fn add_defaults(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    match missing_defaults(project.view()) {
        Ok(command) => _ = editor.session.execute(project, &command),
        Err(error) => editor.session.refusal = Some(error),
    }
}

fn fit(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    match editor.drawings.is_open {
        true => editor.drawings.drafting.fit(),
        false => editor.zoom_to_selection(project),
    }
}

fn walk(editor: &mut Editor, project: &mut ProjectMut<'_>) {
    editor.session.selection.clear();
    let entrance = editor.viewport.entrance(&editor.session, project.view());
    editor.viewport.walking_from = Some(entrance);
}

/// An action that makes the level so many above the active one active.
fn changing_level(id: &str, title: &str, up: isize) -> EditorAction {
    let change = aside(id, title, move |editor, project| {
        let storeys = project.view().storeys();
        let active = editor.session.scope.active(project.view());
        let index = storeys.iter().position(|&storey| Some(storey) == active);
        if let Some(level) = index.and_then(|it| storeys.get(it.checked_add_signed(up)?)) {
            editor.session.set_level(project, level.id);
        }
    });
    change.only_in(Workspace::Model)
}
