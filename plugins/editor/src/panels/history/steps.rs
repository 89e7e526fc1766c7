//! The list of steps, newest first. Only the rows in sight are read.

use std::ops::Range;

use bevy_egui::egui::{self, Align, Layout, RichText, Ui};
use corbel_model::{Moment, Result, StepReport};
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;

use crate::{
    state::History,
    wording::{signature, without_ids},
};

const ROW_HEIGHT: f32 = 22.0;
/// Of the column of times and authors.
const SIGNATURE_WIDTH: f32 = 190.0;

#[derive(Default)]
pub(super) struct StepList {
    /// The rows that `reports` are of, and the last step then.
    read: (Range<usize>, i64),
    reports: Vec<StepReport>,
    versions: Vec<(String, i64)>,
}

impl StepList {
    fn read(&mut self, rows: Range<usize>, project: ProjectRef<'_>) -> Result<()> {
        let (document, last) = (project.document(), project.document().last_step());
        if self.read != (rows.clone(), last) {
            let numbers = rows.clone().map(|row| last - row as i64);
            self.reports = document.steps(numbers, project.schemas())?;
            self.versions = document.versions()?;
            self.read = (rows, last);
        }
        Ok(())
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        history: &mut History,
        project: ProjectRef<'_>,
    ) -> Result<()> {
        let last = project.document().last_step();
        self.list_versions(ui, history);
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = egui::ScrollArea::vertical().id_salt("steps");
        if let Some(step) = history.reveal.take() {
            let middle = ((last - step) as f32 + 0.5) * ROW_HEIGHT;
            area = area.vertical_scroll_offset((middle - ui.available_height() / 2.0).max(0.0));
        }
        let rows = |ui: &mut Ui, rows| {
            self.read(rows, project)?;
            let shown = history.shown.as_ref().map(|it| it.step);
            for report in &self.reports {
                if row(ui, report, shown == Some(report.step)) {
                    let moment = Moment::Step(report.step);
                    history.chosen = (history.chosen.as_ref() != Some(&moment)).then_some(moment);
                }
            }
            Ok(())
        };
        (area.auto_shrink(false))
            .show_rows(ui, ROW_HEIGHT, last as usize, rows)
            .inner
    }

    fn list_versions(&self, ui: &mut Ui, history: &mut History) {
        if self.versions.is_empty() {
            return;
        }
        let chips = |ui: &mut Ui| {
            crate::widgets::section_name(ui, "Versions");
            for (name, step) in self.versions.iter().rev() {
                let moment = Moment::Version(name.clone());
                let is_chosen = history.chosen.as_ref() == Some(&moment);
                if ui
                    .add(egui::Button::new(name).selected(is_chosen))
                    .clicked()
                {
                    (history.chosen, history.reveal) =
                        ((!is_chosen).then_some(moment), Some(*step));
                }
            }
        };
        (egui::ScrollArea::horizontal().id_salt("versions")).show(ui, |ui| ui.horizontal(chips));
    }
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, report: &StepReport, is_shown: bool) -> bool {
    let size = egui::vec2(ui.available_width(), ROW_HEIGHT);
    let response = ui.add_sized(size, egui::Button::selectable(is_shown, ""));
    response.widget_info(|| {
        let name = format!("Step {}", report.step);
        egui::WidgetInfo::selected(egui::WidgetType::Button, true, is_shown, name)
    });
    let area = response.rect.shrink2(egui::vec2(6.0, 0.0));
    let (left, right) = area.split_left_right_at_x(area.right() - SIGNATURE_WIDTH);
    let mut cell = |area| {
        let layout = Layout::left_to_right(Align::Center);
        ui.new_child(egui::UiBuilder::new().max_rect(area).layout(layout))
    };
    let (mut left, mut right) = (cell(left), cell(right));
    let number = RichText::new(format!("{:>4}", report.step)).monospace();
    left.label(number.weak());
    for name in &report.versions {
        left.label(
            RichText::new(format!("{} {name}", icon::TAG)).color(ui.visuals().hyperlink_color),
        );
    }
    if !report.reproducible {
        left.label(RichText::new("Not reproducible").color(ui.visuals().warn_fg_color));
    }
    left.add(egui::Label::new(without_ids(&report.summary)).truncate());
    right.add(egui::Label::new(RichText::new(signature(report)).weak()).truncate());
    response.clicked()
}
