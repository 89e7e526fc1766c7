//! The window that says why the selected element exists and has its shape.

use bevy_egui::egui::{self, Align2, Context, RichText, Ui, vec2};
use corbel_model::{Id, Result};
use corbel_scene::{Explanation, Factor, ProjectRef, Setting};

use crate::{
    state::Editor,
    widgets,
    wording::{Wording, plain, signature, without_ids},
};

const MOST_LISTED: usize = 100;
const INDENT: f32 = 14.0;
const DEEPEST: usize = 8;

#[derive(Default)]
pub(crate) struct ExplainWindow {
    /// With its element, and the project's revision then.
    answer: Option<((Id, u64), Result<Explanation>)>,
}

enum Choice {
    Element(Id),
    Step(i64),
}

impl ExplainWindow {
    pub(crate) fn show(&mut self, ctx: &Context, editor: &mut Editor, project: ProjectRef<'_>) {
        let selection = &editor.session.selection;
        let only = selection.first().filter(|_| selection.len() == 1);
        let asked = (only.filter(|_| editor.windows.explain)).map(|&id| (id, project.revision()));
        // A drag's preview is no state to explain, and joins and cuts must have been worked out.
        let is_ready = editor.session.is_idle() && project.backlog() == 0;
        if is_ready && asked != self.answer.as_ref().map(|it| it.0) {
            self.answer = asked.map(|asked| (asked, project.explain(asked.0)));
        }
        let mut choice = None;
        egui::Window::new("Explain")
            .collapsible(false)
            .pivot(Align2::LEFT_TOP)
            .default_pos(editor.viewport.area.left_top() + vec2(10.0, 10.0))
            .default_size([400.0, 440.0])
            .open(&mut editor.windows.explain)
            .show(ctx, |ui| match self.answer.as_ref().map(|it| &it.1) {
                Some(Ok(explanation)) => {
                    let wording = Wording {
                        project,
                        units: editor.session.units,
                        label: &|id| explanation.labels.get(&id).cloned(),
                    };
                    egui::ScrollArea::vertical()
                        .show(ui, |ui| choice = explain(ui, explanation, wording));
                }
                Some(Err(error)) => {
                    _ = ui.colored_label(ui.visuals().error_fg_color, plain(error.message()))
                }
                None => _ = ui.weak("Select one element to see why it exists and has its shape."),
            });
        match choice {
            Some(Choice::Element(id)) => editor.session.selection = [id].into(),
            Some(Choice::Step(step)) => editor.history.go_to(step),
            None => {}
        }
    }
}

fn explain(ui: &mut Ui, explanation: &Explanation, wording: Wording<'_>) -> Option<Choice> {
    let mut choice = None;
    for diagnostic in &explanation.diagnostics {
        ui.colored_label(ui.visuals().error_fg_color, plain(&diagnostic.message));
    }
    for factor in explanation.chain.iter().take(MOST_LISTED) {
        ui.horizontal_top(|ui| {
            ui.add_space(INDENT * factor.cause.depth.min(DEEPEST) as f32);
            if ui
                .vertical(|ui| cause(ui, explanation, factor, wording))
                .inner
            {
                choice = Some(Choice::Element(factor.cause.id));
            }
        });
    }
    if let Some(more @ 1..) = explanation.chain.len().checked_sub(MOST_LISTED) {
        ui.weak(format!("and {more} more elements"));
    }
    widgets::section(ui, "Steps, newest first");
    ui.spacing_mut().interact_size.y = 16.0;
    for report in explanation.steps.iter().rev().take(MOST_LISTED) {
        ui.horizontal(|ui| {
            let link = ui.link(format!("Step {}", report.step));
            if link.on_hover_text(signature(report)).clicked() {
                choice = Some(Choice::Step(report.step));
            }
            if !report.reproducible {
                ui.colored_label(ui.visuals().warn_fg_color, "Not reproducible");
            }
            ui.add(egui::Label::new(without_ids(&report.summary)).truncate());
        });
    }
    choice
}

/// Returns whether it was clicked.
fn cause(ui: &mut Ui, explanation: &Explanation, factor: &Factor, wording: Wording<'_>) -> bool {
    ui.spacing_mut().item_spacing.y = 1.0;
    let phrase = without_ids(&factor.cause.phrase());
    let is_clicked = match factor.cause.kind {
        Some(_) => ui.link(phrase).clicked(),
        None => ui
            .colored_label(ui.visuals().error_fg_color, phrase)
            .clicked(),
    };
    ui.add(egui::Label::new(without_ids(&explanation.origin(factor))).wrap());
    let kind = factor.cause.kind.as_deref().unwrap_or_default();
    let in_units = |settings: &[&Setting]| {
        let each = settings.iter().map(|it| {
            let value = wording.param(kind, &it.name, &it.value);
            format!("{} = {value}", it.name.replace('_', " "))
        });
        Vec::from_iter(each).join(", ")
    };
    for detail in explanation.details(factor, in_units) {
        let text = RichText::new(without_ids(&detail)).weak();
        ui.add(egui::Label::new(text).wrap());
    }
    is_clicked
}
