//! Fits the 3D picture into its part of the window.

use bevy::{camera::SubCameraView, prelude::*};

use super::camera::shown;
use crate::{pixels::area_of, state::Editor};

/// The camera covers the window, since the panels are drawn through it too. So its lens is shifted.
pub(super) fn fit(
    editor: Res<Editor>,
    window: Single<&Window>,
    mut camera: Single<&mut Camera, With<Camera3d>>,
) {
    let pane = area_of(&shown(&editor));
    let shifted = SubCameraView {
        full_size: vec2(pane.width(), pane.height()).as_uvec2(),
        offset: -vec2(pane.left(), pane.top()),
        size: window.size().as_uvec2(),
    };
    camera.sub_camera_view = editor.viewport.walking_from.is_none().then_some(shifted);
}
