//! What the left panel shows while nothing is selected.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_scene::ProjectMut;

use super::title_block;
use crate::{
    actions::{Actions, ids},
    state::Editor,
    widgets,
};

/// Each with the action whose keys do it.
const TIPS: [(&str, &str); 4] = [
    ("Find any command", ids::SEARCH),
    ("Switch plan and 3D", ids::PLAN),
    ("Take back the last edit", ids::UNDO),
    ("List all keys", ids::SHORTCUTS),
];

pub(super) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    ui.weak("Select an element to change it here, or choose a tool above to draw one.");
    ui.add_space(4.0);
    for (tip, id) in TIPS {
        let keys = actions.get(id).and_then(|it| it.shortcut_label(ui.ctx()));
        egui::Sides::new().height(18.0).show(
            ui,
            |ui| ui.label(RichText::new(tip).weak()),
            |ui| widgets::key_cap(ui, &keys.unwrap_or_default()),
        );
    }
    widgets::section(ui, "Title block");
    title_block::form(ui, editor, project);
    widgets::section(ui, "Settings");
}
