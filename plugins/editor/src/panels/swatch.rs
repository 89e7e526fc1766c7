//! A material's colour in a panel.

use bevy_egui::egui::{Color32, Rect, Sense, StrokeKind, Ui, Vec2};
use corbel_model::Id;
use corbel_scene::{Appearance, ProjectRef};

/// It stands for whatever has no material.
pub(super) const NO_MATERIAL: Color32 = Color32::from_gray(214);

/// An element's colour, if it is a material.
pub(super) fn color_of(project: ProjectRef<'_>, id: Id) -> Option<Color32> {
    let color = project.get::<Appearance>(id)?.color;
    let [red, green, blue] = color.map(|channel| (channel * 255.0).round() as u8);
    Some(Color32::from_rgb(red, green, blue))
}

/// Black or white, whichever can be read on a colour.
pub(super) fn ink_on(color: Color32) -> Color32 {
    match color.intensity() > 0.5 {
        true => Color32::BLACK,
        false => Color32::WHITE,
    }
}

pub(super) fn show(ui: &mut Ui, color: Color32) {
    let (area, _) = ui.allocate_exact_size(Vec2::splat(16.0), Sense::hover());
    paint(ui, area, color);
}

pub(super) fn paint(ui: &Ui, area: Rect, color: Color32) {
    let rim = (1.0, ui.visuals().weak_text_color());
    (ui.painter()).rect(area, 3.0, color, rim, StrokeKind::Inside);
}
