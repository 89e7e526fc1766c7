//! The panels. They are made from schemas and relationships, and only the generators' know a kind.

mod bars;
mod blank;
mod browser;
mod compound;
mod custom;
mod deletion;
mod features;
mod field;
mod generators;
mod levels;
mod library;
mod properties;
mod schedules;
mod sheet;
mod table;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod toolbar;
mod tree;
mod widgets;
mod windows;

pub(crate) use bars::{menu_items, menus, message, status};
use bevy_egui::egui::{self, Panel, Ui};
pub(crate) use browser::{Browser, browser};
use corbel_model::Id;
use corbel_scene::ProjectRef;
pub(crate) use deletion::Deletion;
pub(crate) use features::Features;
pub(crate) use generators::Generators;
pub(crate) use properties::properties;
pub(crate) use schedules::Schedules;
pub(crate) use sheet::Sheet;
pub(crate) use toolbar::toolbar;
pub(crate) use windows::{Performance, performance, shortcuts};

use crate::wording::name_of;

/// Makes a panel one of the columns beside the view.
pub(crate) fn column(ui: &Ui, panel: Panel) -> Panel {
    let frame =
        egui::Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(12, 8));
    (panel.frame(frame).default_size(290.0)).size_range(250.0..=520.0)
}

/// The elements of a kind, by name. Levels go from the lowest up.
fn named(project: ProjectRef<'_>, kind: &str) -> Vec<(String, Id)> {
    let mut named: Vec<_> = project
        .of_kind(kind)
        .map(|id| (name_of(project, id), id))
        .collect();
    named.sort();
    let storeys = project.storeys();
    named.sort_by_cached_key(|&(_, id)| storeys.iter().position(|it| it.id == id));
    named
}
