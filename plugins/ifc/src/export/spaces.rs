//! Rooms, which have shapes and no bodies.

use corbel_model::Id;
use glam::DAffine3;

use super::{Exporter, item::Item, shape::Shaper, writer::args};
use crate::round_trip::digest::Seal;

impl Exporter<'_, '_> {
    pub(super) fn write_spaces(&mut self, ids: &[Id], shaper: &Shaper<'_>) {
        for &id in ids {
            self.write_space(id, shaper);
        }
    }

    fn write_space(&mut self, id: Id, shaper: &Shaper<'_>) -> Option<()> {
        let space = self.project.space(id)?;
        let shape = shaper.void(space.solid.as_ref()?)?;
        let mut item = Item::product(self.project, id)?;
        self.identify(&mut item);
        let place = self.places.of(self.project.level_of(id));
        let placement = self.place_on(place, DAffine3::from_translation(space.foot()));
        let solids = self.solids(&shape, DAffine3::IDENTITY, "Body", false);
        let shapes = (self.file).add("IfcProductDefinitionShape", &args![(), (), [solids]]);
        item.row.set("ObjectPlacement", placement);
        item.row.set("Representation", shapes);
        let seal = Seal::default().within(self.places.global_id(place));
        let entity = self.write_object(&item, seal, None);
        self.places.add(place, entity, true);
        Some(())
    }
}
