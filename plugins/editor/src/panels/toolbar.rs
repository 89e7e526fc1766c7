//! The toolbar over the model's view.

use std::collections::BTreeMap;

use bevy_egui::egui::{self, Sense, Ui, vec2};
use corbel_authoring::SnapKind;
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::buttons::{action_buttons, menu_items, rule, toolbar_button};
use crate::{
    actions::{Actions, Picture, Place, Workspace, ids},
    state::Editor,
    theme::snap_color,
    widgets,
};

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let modify = [actions.at(&Place::Modify), actions.each(&[ids::DELETE])].concat();
    let steps = actions.each(&[ids::UNDO, ids::REDO, ids::HISTORY]);
    let views = actions.each(&[ids::PLAN, ids::SIDE_BY_SIDE, ids::FIT, ids::WALK]);
    ui.add_space(2.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 1.0;
        action_buttons(ui, &actions.each(&[ids::SELECT]), editor, project);
        rule(ui);
        action_buttons(
            ui,
            &actions.at(&Place::Tools(Workspace::Model)),
            editor,
            project,
        );
        tool_menus(ui, actions, editor, project);
        rule(ui);
        for group in [modify, steps, views] {
            action_buttons(ui, &group, editor, project);
            rule(ui);
        }
        let snaps = toolbar_button(ui, "Snaps", Picture::Glyph(icon::MAGNET), false)
            .on_hover_text("Choose what the pointer snaps to");
        let menu =
            egui::Popup::menu(&snaps).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        menu.show(|ui| snap_switches(ui, editor));
    });
    ui.add_space(2.0);
}

/// A button for each menu of tools, with the picture of its first.
fn tool_menus(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let mut menus = BTreeMap::<_, Vec<_>>::new();
    for action in actions.iter() {
        if let Place::ToolMenu(name) = action.place {
            menus.entry(name).or_default().push(action);
        }
    }
    for (name, tools) in menus {
        let is_on = tools.iter().any(|tool| tool.is_on(editor));
        egui::Popup::menu(&toolbar_button(ui, name, tools[0].picture, is_on))
            .show(|ui| menu_items(ui, &tools, editor, project));
    }
}

fn snap_switches(ui: &mut Ui, editor: &mut Editor) {
    let session = &mut editor.session;
    for &kind in SnapKind::ALL {
        ui.horizontal(|ui| {
            let (dot, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
            ui.painter()
                .circle_filled(dot.center(), 4.0, snap_color(kind));
            if ui
                .checkbox(&mut !session.snaps.off.contains(&kind), kind.name())
                .changed()
                && !session.snaps.off.remove(&kind)
            {
                session.snaps.off.insert(kind);
            }
        });
    }
    ui.horizontal(|ui| {
        ui.label("Grid step");
        if let Some(text) = widgets::text(
            ui,
            "Grid step",
            &session.units.length(session.snaps.grid_step),
            "",
            70.0,
        ) {
            match session.units.parse(&text) {
                Ok(step) => session.snaps.grid_step = step.abs(),
                Err(error) => session.refusal = Some(error),
            }
        }
    });
    ui.weak("Hold Shift for 15° steps.");
}
