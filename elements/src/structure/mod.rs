//! The frame of a building: columns and beams, and the sections that they share.

mod beam;
mod column;
mod section;

use bevy_app::App;
use corbel_scene::AddElement;

pub use self::{
    beam::{Beam, BeamType},
    column::{Column, ColumnType},
    section::Section,
};

pub(crate) fn register(app: &mut App) {
    app.add_element::<ColumnType>()
        .add_element::<Column>()
        .add_element::<BeamType>()
        .add_element::<Beam>();
}
