//! The list of what the shown step changed.

use bevy_egui::egui::{self, RichText, Ui};
use corbel_authoring::Units;
use corbel_model::Id;
use corbel_scene::{Change, Diff, ElementDiff, ProjectRef};
use egui_phosphor::regular as icon;

use crate::{
    state::{Comparison, ShownStep},
    theme::change_color,
    wording::{self, Wording, without_ids},
};

const MOST_LISTED: usize = 200;
const MOST_VALUES: usize = 12;
const VALUE_INDENT: f32 = 34.0;

/// Returns the element that was clicked.
pub(super) fn list(
    ui: &mut Ui,
    shown: Option<&ShownStep>,
    project: ProjectRef<'_>,
    units: Units,
) -> Option<Id> {
    let Some(ShownStep { diff, asked, .. }) = shown else {
        ui.weak("Click a step to see the project as it was then, with its changes in colour.");
        ui.weak("The arrow keys go from step to step, and Esc returns to the present.");
        return None;
    };
    ui.horizontal(|ui| {
        ui.weak(match asked.1 {
            Comparison::Since => format!("Since {}:", asked.0),
            _ => format!("In {}:", asked.0),
        });
        for change in [Change::Added, Change::Removed, Change::Changed] {
            let (symbol, word) = caption(change);
            let text = format!("{symbol} {} {word}", diff.count(change));
            ui.label(RichText::new(text).color(change_color(change)));
        }
    });
    let mut clicked = None;
    let rows = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 17.0;
        for element in diff.elements.iter().take(MOST_LISTED) {
            if row(ui, diff, element, project, units) {
                clicked = Some(element.id);
            }
        }
        if let Some(more @ 1..) = diff.elements.len().checked_sub(MOST_LISTED) {
            ui.weak(format!("and {more} more elements"));
        }
    };
    (egui::ScrollArea::vertical().id_salt("changes"))
        .auto_shrink(false)
        .show(ui, rows);
    clicked
}

fn caption(change: Change) -> (&'static str, &'static str) {
    match change {
        Change::Added => (icon::PLUS_CIRCLE, "added"),
        Change::Removed => (icon::MINUS_CIRCLE, "removed"),
        Change::Changed => (icon::PENCIL_SIMPLE, "changed"),
    }
}

fn row(ui: &mut Ui, diff: &Diff, it: &ElementDiff, project: ProjectRef<'_>, units: Units) -> bool {
    let name = ui.horizontal(|ui| {
        ui.label(RichText::new(caption(it.change).0).color(change_color(it.change)));
        let label = without_ids(&it.label);
        match project.contains(it.id) {
            true => ui.link(label).clicked(),
            false => ui.label(label).clicked(),
        }
    });
    let wording = Wording {
        project,
        units,
        label: &|id| diff.labels.get(&id).cloned(),
    };
    let changed = it.params.iter().filter(|_| it.change == Change::Changed);
    for param in changed.take(MOST_VALUES) {
        let [before, after] =
            [&param.before, &param.after].map(|value| wording.param(&it.kind, &param.name, value));
        let name = wording::title(&param.name);
        let text = format!("{name}:  {before}  {}  {after}", icon::ARROW_RIGHT);
        ui.horizontal(|ui| {
            ui.add_space(VALUE_INDENT);
            ui.add(egui::Label::new(RichText::new(text).weak()).truncate());
        });
    }
    name.inner
}
