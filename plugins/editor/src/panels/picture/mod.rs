//! Shows the picture that Bevy renders for the 3D pane, and the controls that lie over it.

mod controls;
mod size;
mod sun;

use bevy::math::Vec2;
use bevy_egui::egui::{Color32, Pos2, Rect, Ui, emath::GuiRounding, pos2};
use corbel_scene::ProjectMut;

use crate::{actions::Actions, pixels::area_of, state::Editor};

pub(crate) fn show(ui: &Ui, actions: &Actions, editor: &mut Editor, project: &mut ProjectMut<'_>) {
    if !editor.drawings.is_open {
        controls::show(ui.ctx(), actions, editor, project);
    }
    paint(ui, editor);
    size::show(ui.ctx(), editor, project.view());
}

/// Where the picture is, if it is on show.
fn area(editor: &Editor) -> Option<Rect> {
    if editor.viewport.walking_from.is_some() {
        return Some(editor.viewport.area);
    }
    let camera = editor.panes.model(&editor.session);
    camera
        .filter(|_| !editor.drawings.is_open)
        .map(|it| area_of(&it))
}

/// Paints it pixel for pixel, and notes the size that it is to be rendered at.
pub(crate) fn paint(ui: &Ui, editor: &mut Editor) {
    let density = ui.pixels_per_point();
    let area = area(editor).map(|it| it.round_to_pixels(density));
    let pixels = area.map(|it| (Vec2::new(it.width(), it.height()) * density).round());
    editor.picture.pixels = (pixels.map(|it| it.as_uvec2())).filter(|it| it.min_element() > 0);
    if let Some((texture, area)) = editor.picture.texture.zip(area) {
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        ui.painter().image(texture, area, whole, Color32::WHITE);
    }
}
