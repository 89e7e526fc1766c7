//! The bar that counts a mixed selection by kind, and keeps or drops each.
//!
//! ```text
//! 27 selected   [ Wall 14 × ]  [ Window 9 × ]  [ Door 4 × ]
//! ```

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use bevy_egui::egui::{
    self, Align2, CornerRadius, Margin, RichText, Ui, WidgetInfo, WidgetType, vec2,
};
use corbel_model::Id;
use corbel_scene::{ProjectMut, ProjectRef};
use egui_phosphor::regular as icon;

use crate::{state::Editor, wording};

#[derive(Default)]
pub(crate) struct KindFilter {
    /// The selection that was counted.
    counted: BTreeSet<Id>,
    /// Each kind with its count, the most first.
    counts: Vec<(String, usize)>,
}

impl KindFilter {
    pub(super) fn show(&mut self, ui: &Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        if self.counted != editor.session.selection {
            self.count(project.view(), &editor.session.selection);
        }
        if self.counts.len() < 2 || !editor.session.is_idle() {
            return;
        }
        // It sits under the row of controls at the top of the view.
        let view = editor.viewport.area;
        let area = egui::Area::new("kind filter".into())
            .pivot(Align2::CENTER_TOP)
            .fixed_pos(view.center_top() + vec2(0.0, 46.0))
            .constrain_to(view);
        let frame = egui::Frame::popup(ui.style()).inner_margin(Margin::symmetric(8, 5));
        let bar = area.show(ui.ctx(), |ui| {
            frame.show(ui, |ui| self.chips(ui, (view.width() - 240.0).max(200.0)))
        });
        if let Some((kind, is_kept)) = bar.inner.inner {
            let (view, selection) = (project.view(), &mut editor.session.selection);
            selection.retain(|&id| (kind_of(view, id) == kind) == is_kept);
            editor.session.refresh(project);
            ui.ctx().request_repaint();
        }
    }

    fn count(&mut self, project: ProjectRef<'_>, selection: &BTreeSet<Id>) {
        let mut counts = BTreeMap::new();
        for &id in selection {
            *counts.entry(kind_of(project, id)).or_insert(0) += 1;
        }
        self.counts = counts.into_iter().map(|it| (it.0.into(), it.1)).collect();
        self.counts.sort_by_key(|&(_, count)| Reverse(count));
        self.counted.clone_from(selection);
    }

    /// Returns the kind that was clicked, and whether it is to be kept alone rather than dropped.
    fn chips(&self, ui: &mut Ui, width: f32) -> Option<(&str, bool)> {
        const CHIP_WIDTH: f32 = 105.0;
        let in_a_row = ((width / CHIP_WIDTH) as usize).max(2);
        let mut clicked = None;
        for (index, kinds) in self.counts.chunks(in_a_row).enumerate() {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                let funnel = RichText::new(icon::FUNNEL).weak();
                ui.add_visible(index == 0, egui::Label::new(funnel));
                for (kind, count) in kinds {
                    ui.add_space(6.0);
                    clicked = clicked.or(chip(ui, kind, *count).map(|it| (kind.as_str(), it)));
                }
            });
        }
        clicked
    }
}

/// Returns `true` if its name was clicked, and `false` if its cross was.
fn chip(ui: &mut Ui, kind: &str, count: usize) -> Option<bool> {
    let (name, square, round) = (wording::title(kind), CornerRadius::ZERO, 4);
    ui.spacing_mut().button_padding.x = 5.0;
    let mut half = |button: egui::Button<'_>, corners: CornerRadius, help: String| {
        let button = button
            .corner_radius(corners)
            .wrap_mode(egui::TextWrapMode::Extend);
        let response = ui.add(button).on_hover_text(&help);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &help));
        response.clicked()
    };
    let keeps = half(
        egui::Button::new(format!("{name}  {count}")),
        CornerRadius {
            nw: round,
            sw: round,
            ..square
        },
        format!("Keep only: {name} ({count})"),
    );
    let drops = half(
        egui::Button::new(RichText::new(icon::X).size(11.0)),
        CornerRadius {
            ne: round,
            se: round,
            ..square
        },
        format!("Drop: {name} ({count})"),
    );
    (keeps || drops).then_some(keeps)
}

/// A wall with a niche cut in it counts as a wall.
fn kind_of(project: ProjectRef<'_>, id: Id) -> &str {
    project.kind(project.stands_for(id)).unwrap_or_default()
}
