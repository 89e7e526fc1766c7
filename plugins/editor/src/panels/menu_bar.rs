//! The menus, the tabs of the workspaces, and how the file and the connection stand.

use bevy_egui::egui::{self, Align, Layout, Ui};
use corbel_authoring::Units;
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::{
    buttons::{menu_items, with_shortcut},
    team::badge,
};
use crate::{
    actions::{Actions, EditorAction, Place, ids, menu},
    state::{Editor, FileTask, Files},
    widgets,
};

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    egui::MenuBar::new().ui(ui, |ui| {
        for name in actions.menus() {
            ui.menu_button(name, |ui| {
                menu_items(ui, &actions.in_menu(name), editor, project);
                below_the_actions(ui, name, actions, editor, project);
            });
        }
        workspace_tabs(ui, actions, editor, project);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(name) = project
                .view()
                .document()
                .path()
                .and_then(|it| it.file_name())
            {
                ui.weak(format!("{}  {}", icon::CHECK_CIRCLE, name.display()))
                    .on_hover_text("Every edit is saved as it is made");
            }
            ui.spacing_mut().item_spacing.x = 14.0;
            ui.add_space(8.0);
            if badge::show(ui, &editor.team) {
                actions.perform(ids::CONNECT, editor, project);
            }
        });
    });
}

/// The second part of the menus that have one.
fn below_the_actions(
    ui: &mut Ui,
    name: &str,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    match name {
        menu::FILE => {
            ui.separator();
            recent_projects(ui, &mut editor.files);
        }
        menu::EDIT => {
            ui.separator();
            menu_items(ui, &actions.at(&Place::Modify), editor, project);
        }
        menu::VIEW => {
            ui.separator();
            unit_choices(ui, editor);
        }
        _ => {}
    }
}

fn recent_projects(ui: &mut Ui, files: &mut Files) {
    widgets::section(ui, "Recent");
    for path in files.preferences.recent.clone() {
        let name = path.file_name().unwrap_or_default().display().to_string();
        if ui
            .button(name)
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            files.begin(FileTask::Open, path);
        }
    }
}

fn unit_choices(ui: &mut Ui, editor: &mut Editor) {
    for (units, name) in [
        (Units::Metric, "Metres"),
        (Units::Millimetres, "Millimetres"),
        (Units::Imperial, "Feet and inches"),
    ] {
        if ui
            .radio_value(&mut editor.session.units, units, name)
            .clicked()
        {
            editor.session.snaps.grid_step = units.grid_step();
            editor.files.preferences.set_units(units);
        }
    }
}

/// Tabs for the model and the drawings, and a switch for the schedules.
fn workspace_tabs(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    let [drawings, schedules] = actions.each(&[ids::DRAWINGS, ids::SCHEDULES])[..] else {
        return;
    };
    let tab = |ui: &mut Ui, name: &str, action: &EditorAction, is_on| {
        let help = with_shortcut(ui, &action.help, action);
        ui.selectable_label(is_on, name)
            .on_hover_text(help)
            .clicked()
    };
    ui.add_space(28.0);
    ui.spacing_mut().button_padding.x = 9.0;
    let on_paper = drawings.is_on(editor);
    for (name, is_on) in [("Design", !on_paper), ("Drawings", on_paper)] {
        if tab(ui, name, drawings, is_on) && !is_on {
            drawings.perform(editor, project);
        }
    }
    ui.separator();
    if tab(ui, "Schedules", schedules, schedules.is_on(editor)) {
        schedules.perform(editor, project);
    }
}
