//! Makes a room, on trial, of each space that walls might enclose.

use corbel_elements::Room;
use corbel_scene::Contract;
use serde_json::json;

use super::Assembly;
use crate::import::{
    entries::{entry, with_fields},
    native::Obstacles,
    product::{Omission, Product, ProductShape},
    rooms::TrialRoom,
};

/// What could bound a room among some products.
pub(super) fn obstacles(products: &[Product<'_>]) -> Obstacles {
    let (mut walls, mut columns) = (Vec::new(), Vec::new());
    for product in products {
        match &product.form {
            ProductShape::Wall(wall) => walls.push(&**wall),
            ProductShape::Column(column) => columns.push(column),
            _ => {}
        }
    }
    Obstacles::of(&walls, &columns)
}

impl<'a> Assembly<'_, 'a> {
    pub(super) fn add_room(&mut self, product: Product<'a>, obstacles: &Obstacles) {
        let (space, mut properties) = (product.entity, product.properties);
        let shape = match product.form {
            ProductShape::Room(shape) if shape.is_ringed_by(obstacles) => shape,
            _ => return self.summary.omit(space, Omission::NoRoom),
        };
        // IFC has a room's number as its `Name`.
        let labels = json!({"number": space.name(), "name": properties.take_attribute("LongName")});
        let level = self.level_of(space, shape.base());
        let mut params = with_fields(shape.params(level.elevation), labels);
        params["level"] = json!(level.id);
        let (room, common) = self.ids.identify(space, properties);
        (self.entries).add(entry(room, Room::KIND, with_fields(common, params)));
        let area = shape.area;
        self.trial_rooms.push(TrialRoom { space, room, area });
    }
}
