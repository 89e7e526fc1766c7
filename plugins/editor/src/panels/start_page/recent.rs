//! The projects that were open last.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Align, Layout, RichText, Ui, vec2};
use egui_phosphor::regular as icon;

use crate::{
    panels::buttons::flat_button,
    state::{FileTask, Files},
    widgets,
};

const ROW_HEIGHT: f32 = 28.0;

/// Each with whether its file was there when the page was opened.
pub(super) struct RecentProjects(Vec<(PathBuf, bool)>);

impl RecentProjects {
    pub(super) fn find(files: &Files) -> Self {
        let recent = files.preferences.recent.iter();
        Self(recent.map(|path| (path.clone(), path.is_file())).collect())
    }

    /// The latest that is still there.
    pub(super) fn latest(&self) -> Option<&Path> {
        self.0.iter().find(|it| it.1).map(|it| it.0.as_path())
    }

    pub(super) fn show(&mut self, ui: &mut Ui, files: &mut Files) {
        if self.0.is_empty() {
            ui.weak("The projects that you open will be listed here.");
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let latest = self
            .latest()
            .filter(|_| files.has_no_project)
            .map(Path::to_owned);
        self.0.retain(|(path, is_there)| {
            let name = path.file_stem().unwrap_or_default().display().to_string();
            let label = format!("Open {name}");
            let (area, button) =
                flat_button(ui, vec2(ui.available_width(), ROW_HEIGHT), &label, false);
            if button.clicked() {
                files.begin(FileTask::Open, path.clone());
            }
            let row = egui::UiBuilder::new().max_rect(area.shrink2(vec2(8.0, 0.0)));
            let mut ui = ui.new_child(row.layout(Layout::right_to_left(Align::Center)));
            if Some(path) == latest.as_ref() {
                ui.label(RichText::new("Enter").small().weak());
            }
            let is_forgotten = !is_there && missing(&mut ui, &name);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.label(RichText::new(icon::FILE).size(16.0).weak());
                ui.add(egui::Label::new(name).truncate());
                let folder = path.parent().unwrap_or(path).display().to_string();
                ui.add(egui::Label::new(RichText::new(folder).small().weak()).truncate());
            });
            if is_forgotten {
                files.preferences.forget(path);
            }
            !is_forgotten
        });
    }
}

/// Says that a file is gone. Returns whether the user wants it off the list.
fn missing(ui: &mut Ui, name: &str) -> bool {
    let (help, color) = (
        format!("Take {name} off this list"),
        ui.visuals().weak_text_color(),
    );
    let button = widgets::icon_button(ui, icon::X, &help, color);
    ui.colored_label(ui.visuals().warn_fg_color, "Moved or deleted");
    button.clicked()
}
