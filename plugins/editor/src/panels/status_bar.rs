//! The bar at the foot of the window: the tool's hint, and what needs attention.

use bevy_egui::egui::{self, Align, Layout, Popup, RichText, Ui, WidgetInfo, WidgetType};
use corbel_authoring::Session;
use corbel_scene::{Diagnostics, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::{browser::Browser, buttons::menu_items, snaps};
use crate::{
    actions::{Actions, menu},
    state::Editor,
    widgets::progress_bar,
    wording::plain,
};

/// A plan does not orbit.
const IN_PLAN: &str =
    "Click or drag a box to select. Tab picks what is behind. Right-drag pans, the wheel zooms.";

#[derive(Default)]
pub(crate) struct StatusBar {
    /// The greatest backlog since there was none.
    backlog: usize,
}

impl StatusBar {
    /// Notes how much is left to build.
    pub(crate) fn follow_backlog(&mut self, project: ProjectRef<'_>) {
        self.backlog = match project.backlog() {
            0 => 0,
            left => left.max(self.backlog),
        };
    }

    /// Whether it was last told of anything that is left to build.
    pub(crate) fn is_building(&self) -> bool {
        self.backlog > 0
    }

    pub(crate) fn show(
        &self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
        browser: &mut Browser,
    ) {
        let size = egui::vec2(ui.available_width(), 22.0);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            settings(ui, actions, editor, project);
            let problems = project.view().having::<Diagnostics>().len();
            let text = RichText::new(format!("{} {problems}", icon::WARNING))
                .color(ui.visuals().warn_fg_color);
            if problems > 0 && is_clicked(ui, text, "List the problems") {
                browser.open_problems();
                (editor.files.preferences).change_layout(|it| it.shows_right = true);
                if editor.drawings.is_open {
                    editor.switch_workspace(project);
                }
            }
            if let left @ 1.. = project.view().backlog() {
                let done = 1.0 - left as f32 / self.backlog.max(left) as f32;
                let size = egui::vec2(140.0, 6.0);
                ui.allocate_ui(size, |ui| progress_bar(ui, Some(done), 0.0));
                ui.weak("Building");
            }
            if let Some(snapped) = &editor.session.overlay().snapped {
                let [x, y, _] = snapped
                    .pick
                    .point
                    .to_array()
                    .map(|it| editor.session.units.length(it));
                ui.weak(format!("x {x}   y {y}"));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(hint(ui, editor)).truncate());
            });
        });
    }
}

/// The unit of length and the snaps, each of which opens its choices.
fn settings(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    let button = |ui: &mut Ui, glyph: &str, name: &str| {
        let text = RichText::new(format!("{glyph} {name}")).weak();
        let response = ui.add(egui::Button::new(text).frame_when_inactive(false));
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name));
        response
    };
    let units = (actions.iter()).filter(|it| it.submenu.as_deref() == Some(menu::UNITS));
    let units = Vec::from_iter(units);
    if let Some(current) = units.iter().find(|it| it.is_on(editor)) {
        Popup::menu(&button(ui, icon::RULER, &current.title).on_hover_text("The unit of length"))
            .show(|ui| menu_items(ui, &units, editor, project));
    }
    let snaps = button(ui, icon::MAGNET, "Snaps").on_hover_text("What the pointer snaps to");
    (Popup::menu(&snaps).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside))
        .show(|ui| snaps::switches(ui, editor));
}

fn is_clicked(ui: &mut Ui, text: RichText, help: &str) -> bool {
    let button = egui::Button::new(text).frame(false);
    ui.add(button).on_hover_text(help).clicked()
}

fn is_at_rest_in_plan(session: &Session) -> bool {
    session.camera.cut.is_some() && session.is_idle() && session.selection.is_empty()
}

/// What the user can do next, or why the gesture cannot end here.
fn hint(ui: &Ui, editor: &Editor) -> RichText {
    let (session, drafting) = (&editor.session, &editor.drawings.drafting);
    let (problem, hint) = match editor.drawings.is_open {
        true => (&drafting.marks().problem, drafting.hint().into()),
        false if is_at_rest_in_plan(session) => (&None, IN_PLAN.into()),
        false => (&session.overlay().problem, session.hint()),
    };
    match problem {
        Some(problem) => RichText::new(plain(problem.message())).color(ui.visuals().error_fg_color),
        None => RichText::new(hint),
    }
}
