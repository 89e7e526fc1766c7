//! The panel's layout and buttons, and the notice over a view of the past.

use bevy_egui::egui::{self, Align, Align2, Context, Key, Layout, RichText, Ui};
use corbel_model::Moment;
use corbel_scene::{Command, ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use super::{changes, steps::StepList};
use crate::{
    actions::{Actions, ids},
    state::{Comparison, Editor, History},
    widgets,
};

const COMPARISONS: [(Comparison, &str, &str); 3] = [
    (
        Comparison::Before,
        "Before",
        "The project before the step, with what the step then removed or changed",
    ),
    (
        Comparison::After,
        "After",
        "The project after the step, with what the step added or changed",
    ),
    (
        Comparison::Since,
        "Since then",
        "The project after the step, with what has been removed or changed since",
    ),
];

#[derive(Default)]
pub(crate) struct HistoryPanel {
    steps: StepList,
    /// The name that is being typed for a version.
    name: String,
}

impl HistoryPanel {
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        if editor.history.is_open {
            let margin = egui::Margin::symmetric(12, 8);
            egui::Panel::bottom("history")
                .frame(egui::Frame::side_top_panel(ui.style()).inner_margin(margin))
                .resizable(true)
                .default_size(230.0)
                .size_range(150.0..=520.0)
                .show(ui, |ui| self.contents(ui, actions, editor, project));
        } else {
            // Steps have other numbers once the file has been replaced, which closes the panel.
            self.steps = StepList::default();
        }
        // The panel has been laid out already.
        if editor.history.follow(&mut editor.session, project) {
            ui.ctx().request_repaint();
        }
    }

    fn contents(
        &mut self,
        ui: &mut Ui,
        actions: &Actions,
        editor: &mut Editor,
        project: &mut ProjectMut<'_>,
    ) {
        step_by_key(
            ui.ctx(),
            &mut editor.history,
            project.view().document().last_step(),
        );
        ui.horizontal(|ui| {
            ui.heading("History");
            ui.add_space(12.0);
            self.name_version(ui, editor, project);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let close = widgets::icon_button(
                    ui,
                    icon::X,
                    "Close the history",
                    ui.visuals().weak_text_color(),
                );
                editor.history.is_open &= !close.clicked();
                buttons(ui, actions, editor, project);
            });
        });
        ui.separator();
        let mut clicked = None;
        ui.columns_const(|[left, right]| {
            if let Err(error) = self.steps.show(left, &mut editor.history, project.view()) {
                (editor.session.refusal, editor.history.is_open) = (Some(error), false);
            }
            let shown = editor.history.shown.as_ref();
            clicked = changes::list(right, shown, project.view(), editor.session.units);
        });
        if let Some(element) = clicked {
            editor.session.selection = [element].into();
        }
    }

    fn name_version(&mut self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let hint = match &editor.history.chosen {
            Some(moment) => format!("A name for {moment}"),
            None => "A name for the present".into(),
        };
        let field = egui::TextEdit::singleline(&mut self.name).hint_text(hint);
        let field = ui.add(
            field
                .desired_width(190.0)
                .margin(egui::Margin::symmetric(5, 3)),
        );
        (ui.ctx()).accesskit_node_builder(field.id, |node| node.set_label("Version name"));
        let is_entered = field.lost_focus() && ui.input(|it| it.key_pressed(Key::Enter));
        let is_typed = !self.name.trim().is_empty();
        let button = ui.add_enabled(is_typed, egui::Button::new("Name version"));
        if is_typed && (is_entered || button.clicked()) {
            let command = Command::name_version(&self.name, editor.history.chosen.clone());
            if (editor.history).execute_in_the_present(&mut editor.session, project, &command) {
                self.name.clear();
            }
        }
        if let Some(Moment::Version(name)) = editor.history.chosen.clone()
            && ui.button("Forget name").clicked()
        {
            editor.history.chosen = None;
            (editor.history).execute_in_the_present(
                &mut editor.session,
                project,
                &Command::forget_version(name),
            );
        }
    }
}

/// The arrow keys go from step to step, and Esc to the present.
fn step_by_key(ctx: &Context, history: &mut History, last: i64) {
    let shown = history.shown.as_ref().map(|it| it.step);
    let is_pressed = |key| !ctx.egui_wants_keyboard_input() && ctx.input(|it| it.key_pressed(key));
    match shown {
        Some(step) if is_pressed(Key::ArrowUp) => history.go_to((step + 1).min(last)),
        Some(step) if is_pressed(Key::ArrowDown) => history.go_to((step - 1).max(1)),
        Some(_) if is_pressed(Key::Escape) => history.chosen = None,
        _ => {}
    }
}

/// From right to left.
fn buttons(ui: &mut Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if let Some(branch) = actions.get(ids::BRANCH)
        && ui
            .button(&branch.title)
            .on_hover_text(&branch.help)
            .clicked()
    {
        branch.perform(editor, project);
    }
    let Some(moment) = editor.history.chosen.clone() else {
        return;
    };
    let help = format!("Add a step that restores {moment}. Nothing is erased, and it undoes.");
    let rollback = Command::rollback(moment.clone());
    if ui.button("Roll back").on_hover_text(help).clicked()
        && (editor.history).execute_in_the_present(&mut editor.session, project, &rollback)
    {
        editor.history.chosen = None;
        editor.notice = Some(format!("Rolled back to {moment}. Ctrl+Z takes that back."));
    }
    if let Moment::Step(_) = moment {
        ui.add_space(18.0);
        for (comparison, name, help) in COMPARISONS.into_iter().rev() {
            (ui.selectable_value(&mut editor.history.comparison, comparison, name))
                .on_hover_text(help);
        }
    }
}

/// Says over the view that it shows the past.
pub(crate) fn mark_the_past(ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
    let Some(moment) = project.revisited() else {
        return;
    };
    let area = egui::Area::new("past".into())
        .order(egui::Order::Foreground)
        .pivot(Align2::CENTER_TOP)
        .fixed_pos(editor.viewport.area.center_top() + egui::vec2(0.0, 10.0));
    area.show(ctx, |ui| {
        egui::Frame::popup(ui.style())
            .fill(ui.visuals().selection.bg_fill)
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    let text = format!(
                        "{}  As of {moment}, read-only",
                        icon::CLOCK_COUNTER_CLOCKWISE
                    );
                    ui.add(egui::Label::new(RichText::new(text)).extend());
                    if ui.button("Back to the present").clicked() {
                        editor.history.chosen = None;
                    }
                });
            });
    });
}
