//! A space as a point on its floor, and the area that a room there must have.

use corbel_kernel::{Aabb, plan};
use corbel_model::{Range, Value};
use glam::{DVec2, DVec3};
use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};
use serde_json::json;

use super::{Member, WallShape, comparison::DEVIATION};
use crate::import::{
    geometry::{Body, FLUSH, Mesh},
    rounding::{to_micrometre, unless_zero},
};

/// How far a space may stop short of its walls, as it does where it allows for plaster.
const FINISH: f64 = 0.1;
/// A room is bounded by what stands somewhere between these heights above its floor.
const BOUNDED_WITHIN: [f64; 2] = [0.1, 0.5];
/// A space with more walls and columns than this is a whole storey, or in a heap of copies.
const MOST_AROUND: usize = 400;

pub(in crate::import) struct SpaceShape {
    at: DVec2,
    /// That of its floor.
    pub area: f64,
    bounds: Aabb,
}

/// The plans of walls and columns, each a little too large.
pub(in crate::import) struct Obstacles(RTree<GeomWithData<Rectangle<[f64; 3]>, [DVec2; 4]>>);

impl SpaceShape {
    pub(in crate::import) fn of(body: &Body<'_>) -> Option<Self> {
        let meshes = body.meshes()?;
        let bounds = meshes.iter().filter_map(Mesh::bounds).reduce(Aabb::union)?;
        let is_low = |corners: &[DVec3; 3]| corners.iter().all(|it| it.z <= bounds.min.z + FLUSH);
        let floor = meshes.iter().flat_map(Mesh::corners).filter(is_low);
        let floor = Vec::from_iter(floor.map(|it| it.map(|it| (it - bounds.min).truncate())));
        let area_of = |corners: &[DVec2; 3]| plan::signed_area(corners).abs();
        let centre_of = |corners: &[DVec2; 3]| corners.iter().sum::<DVec2>() / 3.0;
        let area: f64 = floor.iter().map(area_of).sum();
        let moments = floor.iter().map(|it| centre_of(it) * area_of(it));
        let centre = moments.sum::<DVec2>() / area;
        // The centre of a room that bends may be outside it. That of a rectangle is on a diagonal.
        let is_inside = |at: DVec2| floor.iter().any(|it| plan::contains(it, at));
        let largest = (floor.iter()).max_by(|a, b| area_of(a).total_cmp(&area_of(b)))?;
        let at = match is_inside(centre) || is_inside(centre + DVec2::X * FLUSH) {
            true => centre,
            false => centre_of(largest),
        };
        let is_sound = area > FINISH * FINISH
            && Range::SIZE.contains(to_micrometre(bounds.size().z))
            && Range::OFFSET.contains(2.0 * bounds.min.z);
        is_sound.then(|| Self {
            at: (at + bounds.min.truncate()).map(to_micrometre),
            area,
            bounds,
        })
    }

    /// The elevation of its floor.
    pub(in crate::import) fn base(&self) -> f64 {
        to_micrometre(self.bounds.min.z)
    }

    /// A room's parameters but for its level and labels, for a level at this elevation.
    pub(in crate::import) fn params(&self, level: f64) -> Value {
        json!({
            "at": self.at,
            "height": to_micrometre(self.bounds.size().z),
            "base_offset": unless_zero(self.base() - level),
        })
    }

    /// Whether walls and columns might close around it. An open room would search the whole storey.
    pub(in crate::import) fn is_ringed_by(&self, obstacles: &Obstacles) -> bool {
        let Aabb { min, max } = self.bounds.grown(FINISH);
        let [low, high] = BOUNDED_WITHIN.map(|it| self.bounds.min.z + it);
        let within = AABB::from_corners(min.with_z(low).into(), max.with_z(high).into());
        let around = obstacles.0.locate_in_envelope_intersecting(within);
        let around = Vec::from_iter(around.take(MOST_AROUND + 1).map(|it| it.data.to_vec()));
        let window = [min, min.with_x(max.x), max, max.with_x(min.x)].map(DVec3::truncate);
        around.len() <= MOST_AROUND
            && plan::clearing(self.at, &window, &around)
                .is_some_and(|borders| borders[0].iter().all(|(_, by)| by.is_some()))
    }
}

impl Obstacles {
    pub(in crate::import) fn of(walls: &[&WallShape<'_>], columns: &[&Member]) -> Self {
        let walls = walls.iter().map(|it| (it.world_from_wall, it.block));
        let blocks = walls.chain(columns.iter().map(|it| (it.world_from_member, it.block)));
        let boxed = blocks.filter_map(|(frame, block)| {
            let Aabb { min, max } = block.grown(DEVIATION);
            let corners = [min, min.with_x(max.x), max, max.with_x(min.x)];
            let corners = corners.map(|it| frame.transform_point3(it));
            let Aabb { min, max } = Aabb::around(corners)?;
            let bounds = Rectangle::from_corners(min.into(), max.into());
            Some(GeomWithData::new(bounds, corners.map(DVec3::truncate)))
        });
        Self(RTree::bulk_load(boxed.collect()))
    }
}
