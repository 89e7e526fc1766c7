//! Finds the door or window that stands in a hole, where the file does not say which fills it.

use corbel_kernel::Aabb;
use glam::{DVec3, Vec3Swizzles};
use ifc_lite_core::IfcType;
use rstar::{RTree, primitives::GeomWithData};

use super::{
    file::Entity,
    native::{Hole, WallShape},
    product::Product,
    shapes::SharedShapes,
};

/// A filling is between this part of its hole's width and height and the inverse.
const LEAST_PART: f64 = 0.7;
/// Only so many of the nearest are tried, in case they lie in a heap.
const MOST_TRIED: usize = 8;

/// The doors and windows, by their centres.
pub(super) struct Fillings(RTree<GeomWithData<[f64; 3], Filling>>);

/// A record's number, and the corners of its box.
type Filling = (u32, [DVec3; 8]);

pub(super) fn is_filling(product: Entity<'_>) -> bool {
    product.is(IfcType::IfcDoor) || product.is(IfcType::IfcWindow)
}

impl Fillings {
    pub(super) fn of(products: &[Product<'_>], shapes: &SharedShapes) -> Self {
        let located = |product: &Product<'_>| {
            let (shape, frame) = shapes.get(product)?;
            let at = |x, y, z| frame.transform_point3(DVec3::new(x, y, z) * shape.size);
            let side = |corner: usize, bit: usize| (corner >> bit & 1) as f64;
            let corners =
                std::array::from_fn(|it| at(side(it, 0) - 0.5, side(it, 1) - 0.5, side(it, 2)));
            Some(GeomWithData::new(
                at(0.0, 0.0, 0.5).into(),
                (product.entity.id, corners),
            ))
        };
        let fillings = products.iter().filter(|it| is_filling(it.entity));
        Self(RTree::bulk_load(fillings.filter_map(located).collect()))
    }

    /// The numbers of those that are in a hole and about as large, nearest first.
    pub(super) fn in_hole(&self, wall: &WallShape<'_>, hole: &Hole<'_>) -> Vec<u32> {
        let (frame, size) = (wall.world_from_hole(hole), hole.size());
        let (middle, hole_from_world) = (DVec3::Z * size.y / 2.0, frame.inverse());
        let fits = |corners: &[DVec3; 8]| {
            Aabb::around(corners.map(|it| hole_from_world.transform_point3(it))).is_some_and(|it| {
                let (ratio, off_centre) = (it.size().xz() / size, (it.center() - middle).abs());
                ratio.min(ratio.recip()).min_element() >= LEAST_PART
                    && off_centre.xz().cmplt(size / 4.0).all()
                    && off_centre.y <= (wall.thickness() + it.size().y) / 2.0
            })
        };
        let near = self
            .0
            .nearest_neighbor_iter(frame.transform_point3(middle).to_array());
        let fitting = near.take(MOST_TRIED).filter(|it| fits(&it.data.1));
        fitting.map(|it| it.data.0).collect()
    }
}
