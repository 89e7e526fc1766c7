//! Where a building stands and how it is set out: the project, its site, levels and grid lines.

mod grid_line;
pub(crate) mod level;
mod project;

use bevy_app::App;
use corbel_scene::AddElement;

pub use self::{
    grid_line::GridLine,
    level::Level,
    project::{Building, MapConversion, ProjectInfo, Site},
};

pub(crate) fn register(app: &mut App) {
    app.add_element::<ProjectInfo>()
        .add_element::<Site>()
        .add_element::<Building>()
        .add_element::<Level>()
        .add_element::<GridLine>();
}
