//! The picture in the 3D pane: how it looks, and how it is saved.

use std::path::PathBuf;

use bevy::math::UVec2;
use bevy_egui::egui::TextureId;
use corbel_model::Result;
use corbel_render::SurfaceStyle;
use corbel_scene::{Progress, Promise};
use serde::{Deserialize, Serialize};

use super::{file_task::Finished, sun::SunTime};

/// The lengths in pixels that a saved picture's longer side can have, each with its name.
pub(crate) const PICTURE_SIZES: [(u32, &str); 3] = [(1920, "Screen"), (3840, "4K"), (7680, "8K")];

#[derive(Default)]
pub(crate) struct Picture {
    /// What Bevy renders into. An editor without a window has none.
    pub texture: Option<TextureId>,
    /// The pane's size in the screen's own pixels, while it is on show.
    pub pixels: Option<UVec2>,
    pub is_sun_open: bool,
    pub is_choosing_size: bool,
    /// A picture that the view has yet to start on.
    pub order: Option<PictureOrder>,
}

impl Picture {
    /// The size of a picture with the pane's proportions.
    pub(crate) fn size_at(&self, longer_side: u32) -> Option<UVec2> {
        let [(least, _), .., (most, _)] = PICTURE_SIZES;
        let pane = self.pixels?.as_dvec2();
        let size = pane * f64::from(longer_side.clamp(least, most)) / pane.max_element();
        Some(size.round().as_uvec2().max(UVec2::ONE))
    }
}

/// What is remembered between runs.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PictureSettings {
    pub style: SurfaceStyle,
    pub sun: SunTime,
    /// That of a saved picture, in pixels.
    pub longer_side: u32,
}

impl Default for PictureSettings {
    fn default() -> Self {
        Self {
            style: SurfaceStyle::default(),
            sun: SunTime::default(),
            longer_side: PICTURE_SIZES[1].0,
        }
    }
}

/// A picture that is to be rendered and saved.
pub(crate) struct PictureOrder {
    pub path: PathBuf,
    pub size: UVec2,
    pub progress: Progress,
    /// That of the file task which waits for it.
    pub promise: Promise<Result<Finished>>,
}
