//! Makes doors, windows and bare openings of the holes through a wall.

use corbel_elements::{Door, DoorType, WallOpening, Window, WindowType};
use corbel_model::Id;
use corbel_scene::Contract;
use glam::{DAffine3, DVec3};
use ifc_lite_core::IfcType;
use serde_json::json;

use super::{Assembly, swing};
use crate::{
    guid,
    import::{
        entries::{entry, with_fields},
        fillings::is_filling,
        ids::derived_id,
        native::{Hole, WallShape},
        places::PlacedLevel,
        product::Product,
        properties::Properties,
        rounding::{to_micrometre, without_noise},
        shapes::{self, SharedShape},
        types::WantedType,
    },
};

impl<'m, 'a> Assembly<'m, 'a> {
    /// Adds the door or window that fills a hole, or else a bare opening.
    pub(super) fn add_hole(
        &mut self,
        (host, wall, level): (Id, &WallShape<'_>, PlacedLevel),
        index: usize,
        hole: &Hole<'a>,
    ) {
        let mut params = json!({
            "host": host,
            "position": wall.position(hole),
            "sill_height": without_noise(hole.bounds.min.z - level.elevation),
        });
        let size = hole.size();
        let extent = json!({"width": size.x, "height": size.y, "outline": hole.outline});
        if let Some((mut product, shape, frame)) = self.take_filling(wall, hole) {
            let mut hole_from_shape = wall.world_from_hole(hole).inverse() * frame;
            if hole_from_shape.matrix3.x_axis.x < 0.0 {
                params["flipped"] = true.into();
                hole_from_shape =
                    DAffine3::from_scale(DVec3::new(-1.0, -1.0, 1.0)) * hole_from_shape;
            }
            // Those that differ only by the noise of arithmetic are of one type.
            hole_from_shape.translation = hole_from_shape.translation.map(to_micrometre);
            let made_for = json!({"width": size.x, "height": size.y});
            let model = with_fields(shapes::placement(shape, hole_from_shape), made_for);
            let (kind, type_kind) = match product.entity.is(IfcType::IfcDoor) {
                true => (Door::KIND, DoorType::KIND),
                false => (Window::KIND, WindowType::KIND),
            };
            let [operation, hand] = swing::params(&mut product.properties);
            params = with_fields(params, hand);
            let (type_id, _) = self.type_of(
                product.entity,
                WantedType {
                    kind: type_kind,
                    params: with_fields(with_fields(extent, operation), json!({"model": model})),
                    height: None,
                    description: format!(
                        "{} × {} mm",
                        to_micrometre(size.x * 1e3),
                        to_micrometre(size.y * 1e3)
                    ),
                },
            );
            params["type"] = json!(type_id);
            if shape.is_incomplete || product.lacks_void {
                self.summary.flaw(product.entity);
            }
            self.add(product.entity, product.properties, kind, params);
        } else if let Some(opening) = hole.opening.filter(|it| self.openings.insert(it.id)) {
            let properties = Properties::of(opening, &self.model.relations);
            self.add(
                opening,
                properties,
                WallOpening::KIND,
                with_fields(params, extent),
            );
        } else {
            let id = derived_id(format_args!("{host} hole {index}"));
            params["source"] =
                json!({"global_id": guid::compress(id), "class": "IfcOpeningElement"});
            self.entries
                .add(entry(id, WallOpening::KIND, with_fields(params, extent)));
        }
    }

    /// The door or window that the file puts in a hole, or else one that it puts in none and
    /// that stands there.
    fn take_filling(
        &mut self,
        wall: &WallShape<'_>,
        hole: &Hole<'a>,
    ) -> Option<(Product<'a>, &'m SharedShape, DAffine3)> {
        let (shapes, relations) = (self.shapes, &self.model.relations);
        let candidates = match hole.opening.map_or(&[][..], |it| relations.fillings(it)) {
            [] => Vec::from_iter(
                self.fillings
                    .in_hole(wall, hole)
                    .into_iter()
                    .filter(|&it| !relations.fills_any(it)),
            ),
            declared => declared
                .iter()
                .filter(|&&it| is_filling(it))
                .map(|it| it.id)
                .collect(),
        };
        let placed = |id| Some((id, shapes.get(self.meshed.get(&id)?)?));
        let (id, (shape, frame)) = candidates.into_iter().find_map(placed)?;
        Some((self.meshed.remove(&id)?, shape, frame))
    }
}
