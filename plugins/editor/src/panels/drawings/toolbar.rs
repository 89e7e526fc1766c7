//! The toolbar of the drawings workspace.

use bevy_egui::egui::{self, Popup, Ui};
use corbel_drawings::drafting::place;
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use crate::{
    actions::{Actions, Picture, Place, Workspace, ids},
    panels::buttons::{action_buttons, rule, toolbar_button},
    state::Editor,
};

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let has_drawing = editor.drawings.drafting.shown().is_some();
    let group = |ui: &mut Ui, ids: &[&str], editor: &mut Editor, project: &mut ProjectMut<'_>| {
        action_buttons(ui, &actions.each(ids), editor, project);
        rule(ui);
    };
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        group(ui, &[ids::SELECT], editor, project);
        action_buttons(
            ui,
            &actions.at(&Place::Tools(Workspace::Drawings)),
            editor,
            project,
        );
        placing(ui, editor, project);
        rule(ui);
        group(ui, &[ids::DELETE], editor, project);
        group(ui, &[ids::UNDO, ids::REDO], editor, project);
        ui.add_enabled_ui(has_drawing, |ui| {
            group(ui, &[ids::FIT, ids::PRINT], editor, project)
        });
        group(ui, &[ids::PRINT_ALL], editor, project);
    });
    ui.add_space(2.0);
}

/// A menu of the views and schedules that are not on the open sheet.
fn placing(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let (contents, drafting) = (&editor.drawings.contents, &editor.drawings.drafting);
    let sheet = drafting.paper().and(drafting.shown());
    let show =
        |ui: &mut Ui| toolbar_button(ui, "Place", Picture::Glyph(icon::SELECTION_PLUS), false);
    let response = ui.add_enabled_ui(sheet.is_some(), show).inner;
    let response = response.on_hover_text("Put a view or a schedule on this sheet");
    let mut chosen = None;
    Popup::menu(&response).show(|ui| {
        let all = contents.views().chain(&contents.schedules);
        let mut others = all.filter(|it| it.sheet != sheet).peekable();
        if others.peek().is_none() {
            ui.weak("Add a view or a schedule first.");
        }
        egui::ScrollArea::vertical().show(ui, |ui| {
            for entry in others {
                let now = contents.sheets.iter().find(|it| Some(it.id) == entry.sheet);
                let now = now
                    .map(|it| format!("from {}", it.title))
                    .unwrap_or_default();
                let button = egui::Button::new(&entry.title).shortcut_text(now);
                chosen = chosen.or(ui.add(button).clicked().then_some(entry.id));
            }
        });
    });
    if let Some(id) = chosen
        && editor.session.execute(project, &place(id, sheet)).is_some()
    {
        editor.session.selection = [id].into();
    }
}
