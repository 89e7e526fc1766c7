//! Places on the screen, as the session has them and as egui does.

use bevy::math::DVec2;
use bevy_egui::egui::{Pos2, Rect};
use corbel_authoring::Camera;

pub(crate) fn to_pixel(position: Pos2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

pub(crate) fn to_position(pixel: DVec2) -> Pos2 {
    Pos2::new(pixel.x as f32, pixel.y as f32)
}

/// The part of the window that a camera fills.
pub(crate) fn area_of(camera: &Camera) -> Rect {
    Rect::from_min_max(
        to_position(camera.corner),
        to_position(camera.corner + camera.size),
    )
}
