//! The picture in the 3D pane.

use bevy::math::UVec2;
use bevy_egui::egui::TextureId;

#[derive(Default)]
pub(crate) struct Picture {
    /// What Bevy renders into. An editor without a window has none.
    pub texture: Option<TextureId>,
    /// The pane's size in the screen's own pixels, while it is on show.
    pub pixels: Option<UVec2>,
}
