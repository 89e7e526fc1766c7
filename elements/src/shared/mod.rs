//! What every trade builds on: materials, imported geometry, and rules for lengths and outlines.

pub(crate) mod finishes;
pub(crate) mod frames;
mod imported_shape;
pub(crate) mod lengths;
mod material;
pub(crate) mod polygon;
mod recent;
pub(crate) mod sides;
pub(crate) mod stance;

use bevy_app::App;
use corbel_scene::AddElement;

pub(crate) use self::recent::Recent;
pub use self::{
    imported_shape::{ImportedPart, ImportedShape},
    material::Material,
    sides::Numbered,
};

pub(crate) fn register(app: &mut App) {
    app.add_element::<Material>().add_element::<ImportedShape>();
}
