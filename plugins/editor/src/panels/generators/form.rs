//! A family's ranges, values and condition. The form changes a copy of the generator.

use std::collections::BTreeMap;

use bevy_egui::egui::{Label, RichText, Ui};
use corbel_elements::{Formula, Synth};
use corbel_model::{Id, Value};
use corbel_scene::ProjectRef;
use egui_phosphor::regular as icon;
use serde_json::json;

use super::defaults::first_range;
use crate::{
    panels::formula::{Words, edit_formula, line},
    widgets::{self, heading_with_add},
};

/// The room that an icon button takes in a row.
pub(super) const BUTTON: f32 = 26.0;

#[derive(Clone, Copy)]
pub(super) struct GeneratorForm<'w> {
    pub project: ProjectRef<'w>,
    /// The level that new templates start on.
    pub level: Option<Id>,
}

impl GeneratorForm<'_> {
    pub(super) fn family(self, ui: &mut Ui, synth: &mut Synth) {
        if heading_with_add(ui, "For each", "Add a range") {
            let name = free_name(synth, ["i", "j", "k"]);
            synth.ranges.insert(name, first_range());
        }
        ui.push_id("for", |ui| entries(ui, &mut synth.ranges, values));
        if heading_with_add(ui, "Let", "Add a value") {
            let name = free_name(synth, ["a", "b", "c"]);
            synth.values.insert(name, Formula(1.into()));
        }
        ui.push_id("let", |ui| {
            entries(ui, &mut synth.values, |ui, name, value| {
                let width = ui.available_width();
                line(
                    ui,
                    &format!("Value of {name}"),
                    value,
                    Words::Expression,
                    width,
                )
            });
        });
        condition(ui, "When", &mut synth.when);
        self.templates(ui, &mut synth.make);
    }
}

pub(super) fn condition(ui: &mut Ui, name: &str, when: &mut Option<Formula>) {
    let current = when.as_ref().map_or(Value::Null, |it| it.0.clone());
    let help = "A condition, such as i > 2 and i != 5. Leave it empty to make all.";
    let edit = |ui: &mut Ui| line(ui, name, &current, Words::Text, ui.available_width());
    if let Some(new) = widgets::row(ui, name, help, edit) {
        *when = (!new.is_null()).then_some(Formula(new));
    }
}

/// Offers to have the members that were deleted made again.
pub(super) fn deleted(ui: &mut Ui, synth: &mut Synth) {
    let count = synth.deleted.0.len();
    if count > 0 && ui.button(format!("Restore {count} deleted")).clicked() {
        synth.deleted.0.clear();
    }
}

/// A row for each name: a button that removes it, the name, and what `edit` shows of its value.
fn entries(
    ui: &mut Ui,
    all: &mut BTreeMap<String, Formula>,
    edit: fn(&mut Ui, &str, &Value) -> Option<Value>,
) {
    for (name, formula) in all.clone() {
        ui.horizontal_top(|ui| {
            if widgets::icon_button(
                ui,
                icon::X,
                &format!("Remove {name}"),
                ui.visuals().weak_text_color(),
            )
            .clicked()
            {
                all.remove(&name);
            }
            let width = ui.available_width() * 0.22;
            let renamed = widgets::text(ui, &format!("Name of {name}"), &name, "", width);
            if let Some(new) = edit(ui, &name, &formula.0).filter(|it| !it.is_null()) {
                all.insert(name.clone(), Formula(new));
            }
            let renamed = renamed.map(|it| it.trim().to_owned());
            if let Some(new) = renamed.filter(|it| !all.contains_key(it)) {
                all.remove(&name);
                all.insert(new, formula);
            }
        });
    }
}

/// A range or a list, with a button that turns it into the other.
fn values(ui: &mut Ui, name: &str, value: &Value) -> Option<Value> {
    let (symbol, action, other) = match value.is_object() {
        true => (icon::LIST_BULLETS, "a list", json!([1, 2, 3])),
        false => (icon::ARROWS_HORIZONTAL, "a range", first_range().0),
    };
    let turns = widgets::icon_button(
        ui,
        symbol,
        &format!("Make {name} {action}"),
        ui.visuals().weak_text_color(),
    )
    .clicked();
    let label = format!("Values of {name}");
    let edited = match value.is_object() {
        true => ui.vertical(|ui| range(ui, name, value)).inner,
        false => line(ui, &label, value, Words::List, ui.available_width()),
    };
    edited.or(turns.then_some(other))
}

fn range(ui: &mut Ui, name: &str, range: &Value) -> Option<Value> {
    let mut changed = None;
    for (field, default) in [
        ("from", Value::Null),
        ("to", Value::Null),
        ("step", 1.into()),
    ] {
        let current = range.get(field).unwrap_or(&default);
        let edit = |ui: &mut Ui| edit_formula(ui, &format!("{name} {field}"), current);
        let edited = ui.horizontal(|ui| {
            ui.add_sized(
                [32.0, 22.0],
                Label::new(RichText::new(field).color(ui.visuals().weak_text_color())),
            );
            edit(ui)
        });
        if let Some(new) = edited.inner {
            changed.insert(range.clone())[field] = new;
        }
    }
    changed
}

fn free_name(synth: &Synth, usual: [&str; 3]) -> String {
    let numbered = (2_usize..).map(|number| format!("{}{number}", usual[0]));
    let mut names = usual.map(str::to_owned).into_iter().chain(numbered);
    let is_free = |it: &String| !synth.ranges.contains_key(it) && !synth.values.contains_key(it);
    names.find(is_free).unwrap_or_default()
}
