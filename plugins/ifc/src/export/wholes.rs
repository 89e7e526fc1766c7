//! The elements that were nothing but their parts in the file they were imported from, as most
//! stairs and roofs are. A project keeps them only as properties of those parts.

use glam::DAffine3;

use super::{
    Exporter,
    class::{Class, Row},
    item::Item,
    places::Place,
};
use crate::guid;

/// The group of custom properties that has a whole's `Class`, `GlobalId` and `Name`.
const GROUP: &str = "Part of";

impl Exporter<'_, '_> {
    /// What an element is a part of, as a place. The first part puts it in its own place.
    pub(super) fn whole_of(&mut self, part: &Item, place: usize) -> Option<usize> {
        let whole = part.properties()?.get(GROUP)?;
        let global_id = whole["GlobalId"].as_str()?;
        let id = guid::expand(global_id).filter(|&it| !self.project.contains(it))?;
        if !self.borrowed_ids.insert(id) {
            return self.places.find(Some(id));
        }
        let class = whole["Class"].as_str().and_then(Class::of_product);
        let mut row = Row::new(
            class
                .filter(|it| !it.is_space())
                .unwrap_or(Class("IfcElementAssembly")),
        );
        let placement = self.place_on(place, DAffine3::IDENTITY);
        row.set("GlobalId", global_id);
        row.set("Name", whole["Name"].as_str().unwrap_or(row.class.stem()));
        row.set("ObjectPlacement", placement);
        let entity = self.file.add(row.class.0, &row.args);
        self.places.add(place, entity, false);
        Some(
            self.places
                .insert(id, Place::new(entity, global_id.into(), placement, 0.0)),
        )
    }
}
