//! What encloses rooms, and what is fitted into them.
//!
//! Kinds work on each other through facets: an opening is in whatever offers [`Host`], and a wall
//! reaches up to whatever offers an [`Underside`].

mod corner;
mod floor;
mod furniture;
mod host;
mod opening;
mod presenting;
mod railing;
mod roof;
mod room;
mod stair;
mod underside;
mod upright;
mod wall;

use bevy_app::App;
use corbel_scene::{AddElement, AddKind, facet::Heeds};

pub use self::{
    corner::Corner,
    floor::{Floor, FloorType},
    furniture::{Furniture, FurnitureType, Generator},
    host::Host,
    opening::{Door, DoorType, OpeningModel, Operation, WallOpening, Window, WindowType},
    railing::{Infill, Railing, RailingType},
    roof::{Roof, RoofType, Slope},
    room::Room,
    stair::{Stair, StairShape, StairType, Turn},
    underside::{Underside, UndersideFace},
    upright::Upright,
    wall::{Clip, ClipPlane, Join, Layer, Wall, WallEnd, WallType},
};

/// A room is as large whatever is fitted into it.
impl Heeds for Room {}

/// Rooms, and all that encloses them.
pub(crate) fn register(app: &mut App) {
    app.add_element::<WallType>()
        .add_element::<Wall>()
        .add_element::<WindowType>()
        .add_element::<Window>()
        .add_element::<DoorType>()
        .add_element::<Door>()
        .add_element::<WallOpening>()
        .add_element::<FloorType>()
        .add_element::<Floor>()
        .add_element::<RoofType>()
        .add_element::<Roof>()
        .add_element::<Room>()
        .add_facets::<Room>(|facets| _ = facets.offer::<dyn Heeds>(|room| room));
    presenting::register(app);
}

/// What is fitted into a building once its frame stands. The toolbar has these after the structure.
pub(crate) fn register_fittings(app: &mut App) {
    app.add_element::<StairType>()
        .add_element::<Stair>()
        .add_element::<RailingType>()
        .add_element::<Railing>()
        .add_element::<FurnitureType>()
        .add_element::<Furniture>();
    for (name, generator) in furniture::GENERATORS {
        app.add_named(name, generator);
    }
}
