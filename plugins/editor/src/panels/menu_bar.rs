//! The menus, the tabs of the workspaces, the search, and how the file and the connection stand.

use bevy_egui::egui::{self, Align, Layout, RichText, Ui, WidgetInfo, WidgetType, vec2};
use corbel_scene::ProjectMut;
use egui_phosphor::regular as icon;

use super::{
    buttons::{self, action_button, small_button, with_shortcut},
    team::badge,
};
use crate::{
    actions::{Actions, EditorAction, ids, menu},
    state::{Editor, FileTask, Files},
};

pub(crate) fn show(
    ui: &mut Ui,
    actions: &Actions,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        for name in actions.menus() {
            ui.menu_button(name, |ui| {
                ui.set_min_width(230.0);
                buttons::menu(ui, &actions.in_menu(name), editor, project);
                if name == menu::FILE {
                    recent_projects(ui, &mut editor.files);
                }
            });
        }
        workspace_tabs(ui, actions, editor, project);
        search_box(ui, actions, editor, project);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for fold in actions.each(&[ids::RIGHT_PANEL, ids::LEFT_PANEL]) {
                action_button(ui, fold, small_button, editor, project);
            }
            ui.spacing_mut().item_spacing.x = 14.0;
            ui.add_space(12.0);
            if badge::show(ui, &editor.team) {
                actions.perform(ids::CONNECT, editor, project);
            }
            if let Some(path) = project.view().document().path() {
                let name = path.file_name().unwrap_or_default().display();
                let name = RichText::new(format!("{}  {name}", icon::CHECK_CIRCLE)).weak();
                let help = format!("Every edit is saved as it is made, in {}", path.display());
                (ui.add(egui::Label::new(name).truncate())).on_hover_text(help);
            }
        });
    });
}

fn recent_projects(ui: &mut Ui, files: &mut Files) {
    if files.preferences.recent.is_empty() {
        return;
    }
    ui.separator();
    buttons::submenu(ui, "Recent projects", |ui| {
        for path in files.preferences.recent.clone() {
            let name = path.file_name().unwrap_or_default().display().to_string();
            let button = ui.button(name).on_hover_text(path.display().to_string());
            if button.clicked() {
                files.begin(FileTask::Open, path);
            }
        }
    });
}

/// It looks like a field, and opens the search.
fn search_box(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let Some(search) = actions.get(ids::SEARCH) else {
        return;
    };
    let text = RichText::new(format!("{}  {}", icon::MAGNIFYING_GLASS, search.title)).weak();
    let button = egui::Button::new(text)
        .shortcut_text(search.shortcut_label(ui.ctx()).unwrap_or_default())
        .fill(ui.visuals().text_edit_bg_color())
        .stroke(ui.visuals().window_stroke)
        .min_size(vec2(230.0, 22.0));
    ui.add_space(24.0);
    let response = ui.add(button).on_hover_text(&search.help);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, "Search"));
    if response.clicked() {
        search.perform(editor, project);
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
