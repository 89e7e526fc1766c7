//! The line at the foot of the window.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

const HINT: &str = "Drag to orbit    Shift-drag to pan    Scroll to zoom    F to fit";

pub(crate) fn show(mut contexts: EguiContexts) -> Result {
    egui::Area::new("status".into())
        .anchor(egui::Align2::CENTER_BOTTOM, [0.0, -10.0])
        .interactable(false)
        .show(contexts.ctx_mut()?, |ui| {
            ui.colored_label(egui::Color32::from_gray(70), HINT)
        });
    Ok(())
}
