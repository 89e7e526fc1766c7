//! The menu bar, the status bar, and the message over the view.

use bevy_egui::egui::{self, Align, Align2, Color32, Layout, RichText, Ui};
use corbel_authoring::Units;
use corbel_scene::{Diagnostics, ProjectMut};
use egui_phosphor::regular as icon;

use super::browser::Tab;
use crate::{
    act::Act,
    editor::Editor,
    files::{Errand, missing_defaults},
    team,
    theme::{self, CAUTION, DANGER, INK, MUTED},
    wording::plain,
};

pub(crate) fn menus(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.menu_button("File", |ui| file_menu(ui, editor, project));
        ui.menu_button("Edit", |ui| {
            menu_items(ui, editor, project, Act::EDIT);
            ui.separator();
            menu_items(ui, editor, project, Act::MODIFY);
        });
        ui.menu_button("View", |ui| {
            menu_items(ui, editor, project, Act::VIEW);
            ui.separator();
            for (units, name) in [
                (Units::Metric, "Metres"),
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
        });
        ui.menu_button("Share", |ui| {
            for &act in Act::SHARE {
                let is_possible = act != Act::Disconnect || editor.team.is_connected();
                ui.add_enabled_ui(is_possible, |ui| menu_items(ui, editor, project, &[act]));
            }
        });
        ui.menu_button("Help", |ui| {
            menu_items(ui, editor, project, &[Act::Shortcuts])
        });
        workspaces(ui, editor, project);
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
            team::badge(ui, editor, project);
        });
    });
}

/// Tabs for the model and the drawings, and a switch for the schedules.
fn workspaces(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    ui.add_space(28.0);
    ui.spacing_mut().button_padding.x = 9.0;
    let (on_paper, listing) = (editor.is_on(Act::Drawings), editor.is_on(Act::Schedules));
    for (name, act, is_on) in [
        ("Design", Act::Drawings, !on_paper),
        ("Drawings", Act::Drawings, on_paper),
        ("Schedules", Act::Schedules, listing),
    ] {
        let caption = act.caption();
        let keys = caption.shortcut.map(|it| ui.ctx().format_shortcut(&it));
        let help = format!("{}  ({})", caption.help, keys.unwrap_or_default());
        if act == Act::Schedules {
            ui.separator();
        }
        let is_clicked = ui
            .selectable_label(is_on, name)
            .on_hover_text(help)
            .clicked();
        if is_clicked && (act == Act::Schedules || !is_on) {
            editor.perform(project, act);
        }
    }
}

fn file_menu(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    menu_items(ui, editor, project, Act::FILE);
    if ui
        .button(format!("{}  Add default levels and types", icon::BOOKS))
        .clicked()
    {
        match missing_defaults(project.view()) {
            Ok(command) => _ = editor.session.execute(project, &command),
            Err(error) => editor.session.refusal = Some(error),
        }
    }
    ui.separator();
    theme::section(ui, "Recent");
    for path in editor.files.preferences.recent.clone() {
        let name = path.file_name().unwrap_or_default().display().to_string();
        if ui
            .button(name)
            .on_hover_text(path.display().to_string())
            .clicked()
        {
            editor.files.begin(Errand::Open, path);
        }
    }
}

pub(crate) fn menu_items(
    ui: &mut Ui,
    editor: &mut Editor,
    project: &mut ProjectMut<'_>,
    acts: &[Act],
) {
    for &act in acts {
        let caption = act.caption();
        let keys = caption
            .shortcut
            .map(|it| ui.ctx().format_shortcut(&it))
            .unwrap_or_default();
        let button =
            egui::Button::new(format!("{}  {}", caption.icon, caption.name)).shortcut_text(keys);
        if ui
            .add(button.selected(editor.is_on(act)))
            .on_hover_text(caption.help)
            .clicked()
        {
            editor.perform(project, act);
        }
    }
}

pub(crate) fn status(ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 22.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            let problems = project.view().having::<Diagnostics>().len();
            let button = egui::Button::new(
                RichText::new(format!("{} {problems}", icon::WARNING)).color(CAUTION),
            );
            if problems > 0
                && ui
                    .add(button.frame(false))
                    .on_hover_text("List the problems")
                    .clicked()
            {
                editor.browser.tab = Tab::Problems;
                if editor.drawings.is_open {
                    editor.switch_workspace(project);
                }
            }
            if let left @ 1.. = project.view().backlog() {
                let done = 1.0 - left as f32 / editor.backlog.max(left) as f32;
                ui.add(
                    egui::ProgressBar::new(done)
                        .desired_width(140.0)
                        .desired_height(8.0),
                );
                ui.weak("Building");
            }
            let hidden = editor.session.scope.hidden.len();
            let button = egui::Button::new(format!("{} {hidden} hidden", icon::EYE_SLASH));
            if hidden > 0
                && ui
                    .add(button.frame(false))
                    .on_hover_text("Show all")
                    .clicked()
            {
                editor.perform(project, Act::ShowAll);
            }
            let (session, overlay) = (&editor.session, editor.session.overlay());
            if let Some(point) = overlay.snapped.as_ref().map(|it| it.pick.point) {
                ui.weak(format!(
                    "x {}   y {}",
                    session.units.length(point.x),
                    session.units.length(point.y)
                ));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let drafting = &editor.drawings.drafting;
                let (problem, hint) = match editor.drawings.is_open {
                    true => (&drafting.marks().problem, drafting.hint().into()),
                    false => (&overlay.problem, session.hint()),
                };
                let text = match problem {
                    Some(problem) => RichText::new(plain(problem.message())).color(DANGER),
                    None => RichText::new(hint),
                };
                ui.add(egui::Label::new(text).truncate());
            });
        },
    );
}

/// A refusal or some news, at the foot of the view, until the user's next action.
pub(crate) fn message(ui: &mut Ui, editor: &mut Editor) {
    match &std::mem::take(&mut editor.session.warnings)[..] {
        [] => {}
        [only] => editor.news = Some(plain(only)),
        [first, others @ ..] => {
            editor.news = Some(format!("{} And {} more.", plain(first), others.len()));
        }
    }
    let (symbol, color, text) = match (&editor.session.refusal, &editor.news) {
        (Some(refusal), _) => (icon::WARNING_CIRCLE, DANGER, plain(refusal.message())),
        (None, Some(news)) => (icon::INFO, MUTED, news.clone()),
        (None, None) => return,
    };
    let at = editor.viewport.center_bottom() - egui::vec2(0.0, 16.0);
    let area = egui::Area::new("message".into())
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(at)
        .interactable(false);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style())
            .fill(Color32::WHITE)
            .inner_margin(10)
            .show(ui, |ui| {
                ui.set_max_width((editor.viewport.width() - 60.0).clamp(100.0, 560.0));
                ui.horizontal(|ui| {
                    ui.label(RichText::new(symbol).size(18.0).color(color));
                    ui.add(egui::Label::new(RichText::new(text).color(INK)).wrap());
                });
            });
    });
}
