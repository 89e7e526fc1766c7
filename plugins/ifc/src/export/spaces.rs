//! Rooms, which have shapes and no bodies.

use std::io;

use corbel_model::Id;
use corbel_scene::Space;
use glam::DAffine3;
use rayon::prelude::*;

use super::{BATCH, Exporter, item::Item, shape::Shape, writer::args};
use crate::round_trip::digest::Seal;

impl Exporter<'_, '_> {
    pub(super) fn write_spaces(&mut self, ids: &[Id]) -> io::Result<()> {
        let project = self.project;
        let enclosed = |&id: &Id| {
            let space = project.space(id)?;
            Some((space.solid.as_ref()?, space, Item::product(project, id)?))
        };
        for batch in ids.chunks(BATCH) {
            let rooms: Vec<_> = batch.par_iter().filter_map(enclosed).collect();
            self.solids.prepare(project, rooms.iter().map(|it| it.0))?;
            for (recipe, space, item) in rooms {
                if let Some(shape) = Shape::of_void(recipe, &self.solids) {
                    self.write_space(item, space, &shape);
                }
            }
        }
        Ok(())
    }

    fn write_space(&mut self, mut item: Item, space: &Space, shape: &Shape) {
        self.identify(&mut item);
        let place = self.places.of(self.project.level_of(item.id));
        let placement = self.place_on(place, DAffine3::from_translation(space.foot()));
        let solids = self.write_shape(shape, DAffine3::IDENTITY, "Body", false);
        let shapes = (self.file).add("IfcProductDefinitionShape", &args![(), (), [solids]]);
        item.row.set("ObjectPlacement", placement);
        item.row.set("Representation", shapes);
        let seal = Seal::default().within(self.places.global_id(place));
        let entity = self.write_object(&item, seal, None);
        self.places.add(place, entity, true);
    }
}
