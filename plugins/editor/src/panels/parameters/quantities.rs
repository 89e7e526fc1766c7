//! What is measured of the selection: a few figures at the top, and the rest folded away.

use bevy_egui::egui::{Label, RichText, Ui};
use corbel_authoring::Units;
use corbel_model::Unit;
use corbel_scene::ProjectRef;

use super::{
    layers::THICKNESS,
    reading::{Subject, Subjects},
};
use crate::{widgets, wording};

/// Those that matter most, which are also the only ones that mean anything when added up.
const CHIEF: [&str; 3] = ["length", "area", "volume"];

type Quantity = (&'static str, Unit, f64);

#[derive(Default)]
pub(super) struct Quantities {
    chief: Vec<Quantity>,
    pub rest: Vec<Quantity>,
    is_sum: bool,
}

impl Quantities {
    pub(super) fn of<'w>(project: ProjectRef<'w>, subjects: &Subjects<'w>) -> Self {
        let each = (subjects.elements.iter()).map(|it| measure(project, subjects, it));
        let mut all = each.reduce(add).unwrap_or_default();
        // The air of a room is not to be added to the matter of a wall.
        let is_solid = |it: &&Subject<'_>| project.solid(it.id).is_some();
        let solids = subjects.elements.iter().filter(is_solid).count();
        if 0 < solids && solids < subjects.elements.len() {
            all.retain(|it| it.1 != Unit::Volume);
        }
        if all.iter().all(|it| it.1 == Unit::Ratio) {
            return Self::default();
        }
        all.sort_by_key(|it| !CHIEF.contains(&it.0));
        let rest = all.split_off(all.len().min(CHIEF.len()));
        all.sort_by_key(|it| it.1 == Unit::Volume);
        Self {
            chief: all,
            rest,
            is_sum: subjects.elements.len() > 1,
        }
    }

    /// Side by side, each figure under its name.
    pub(super) fn show_chief(&self, ui: &mut Ui, units: Units) {
        if self.chief.is_empty() {
            return;
        }
        ui.columns(CHIEF.len(), |columns| {
            for (ui, &(name, unit, value)) in columns.iter_mut().zip(&self.chief) {
                ui.spacing_mut().item_spacing.y = 0.0;
                let name = match self.is_sum {
                    true => format!("Total {name}"),
                    false => wording::title(name),
                };
                ui.add(Label::new(RichText::new(name).small().weak()).truncate());
                ui.add(Label::new(figure(units, unit, value)).truncate());
            }
        });
        ui.separator();
    }

    pub(super) fn show_rest(&self, ui: &mut Ui, units: Units) {
        for &(name, unit, value) in &self.rest {
            widgets::row(ui, &wording::title(name), "", |ui| {
                ui.add_space(5.0);
                ui.label(figure(units, unit, value));
            });
        }
    }
}

/// An area as small as a steel section's would round to nothing in square metres or feet.
fn figure(units: Units, unit: Unit, value: f64) -> String {
    const SMALL_AREA: f64 = 0.1;
    let (side, symbol) = match units {
        Units::Imperial => (0.0254, "in²"),
        _ => (0.01, "cm²"),
    };
    match unit == Unit::Area && value < SMALL_AREA {
        true => format!("{} {symbol}", Units::number(value / (side * side), 1)),
        false => wording::number(units, unit, value),
    }
}

/// It leaves out those that have a parameter's name, since that parameter's row shows them.
fn measure<'w>(
    project: ProjectRef<'w>,
    subjects: &Subjects<'w>,
    element: &Subject<'w>,
) -> Vec<Quantity> {
    let quantities = project.quantities(element.id);
    let mut all = Vec::from_iter(quantities.filter(|it| element.schema.param(it.0).is_none()));
    let volume = project.solid(element.id).map(|it| it.volume());
    let Some(volume) = volume.filter(|_| all.iter().all(|it| it.0 != "volume")) else {
        return all;
    };
    // The area of one side of a sheet such as a wall, less its openings.
    let has = |name| all.iter().any(|it| it.0 == name);
    let thickness = (has("length") && !has("area")).then(|| subjects.value(element, THICKNESS));
    let thickness = thickness.flatten().and_then(|it| it.as_f64());
    all.extend(thickness.map(|it| ("area", Unit::Area, volume / it)));
    all.push(("volume", Unit::Volume, volume));
    all
}

fn add(sum: Vec<Quantity>, next: Vec<Quantity>) -> Vec<Quantity> {
    let add = |(name, unit, total): Quantity| {
        Some((name, unit, total + next.iter().find(|it| it.0 == name)?.2))
    };
    let chief = sum.into_iter().filter(|it| CHIEF.contains(&it.0));
    chief.filter_map(add).collect()
}
