//! What is said beside the pointer while no tool is in use.

use bevy_egui::egui::Ui;
use corbel_scene::ProjectRef;

use crate::{panels::name_tag, state::Editor};

/// How far a held arrow key has taken the selection, or else what a click would select.
pub(super) fn show(ui: &Ui, editor: &Editor, project: ProjectRef<'_>) {
    let (session, view) = (&editor.session, editor.viewport.area);
    let is_busy =
        ui.input(|it| it.pointer.any_down()) || ui.memory(|it| it.top_modal_layer().is_some());
    let is_pointing = editor.viewport.has_pointer && !is_busy;
    // What is selected has its name in the properties panel, and its dimensions need the room.
    let is_news = |id: &_| !session.selection.contains(id) || session.cycled().is_some();
    if let Some(by) = session.nudged() {
        name_tag::show(ui, view, &session.units.length(by.length()), "");
    } else if let Some(id) = session
        .overlay()
        .hovered
        .filter(|it| is_pointing && is_news(it))
    {
        name_tag::of_element(ui, view, project, id, session.cycled());
    }
}
