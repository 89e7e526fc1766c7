//! Cuts an operand with the plane of another's facet.

use glam::{DVec2, DVec3, dvec2};
use smallvec::SmallVec;

use crate::Aabb;
use crate::plan::{Rect, Segment};
use crate::polyhedron::{Edge, Facet, Plane, Polyhedron};
use crate::tolerance::CREASE;

/// Coordinates in a plane, which run counter-clockwise as seen from in front of it.
pub(super) struct PlaneFrame {
    plane: Plane,
    axes: (DVec3, DVec3),
}

/// How far each point of `shape` is in front of a facet of `owner`, or 0 if it counts as in its plane.
pub(super) fn heights(shape: &Polyhedron, owner: &Polyhedron, facet: &Facet) -> Vec<f64> {
    let mut heights = Vec::from_iter(shape.points.iter().map(|&it| facet.plane.height(it)));
    // A small facet can lie in the plane of a large one whose far corners miss its own plane. Both
    // must then take it that they coincide.
    for other in &shape.facets {
        let tilt = other.plane.normal.cross(facet.plane.normal);
        if tilt.length_squared() <= CREASE * CREASE
            && owner.corners(facet).all(|it| other.plane.height(it) == 0.0)
        {
            (other.edges.iter()).for_each(|edge| heights[edge[0] as usize] = 0.0);
        }
    }
    heights
}

impl PlaneFrame {
    pub(super) fn new(plane: Plane) -> Self {
        let axes = plane.normal.any_orthonormal_pair();
        Self { plane, axes }
    }

    pub(super) fn flatten(&self, point: DVec3) -> DVec2 {
        dvec2(self.axes.0.dot(point), self.axes.1.dot(point))
    }

    pub(super) fn lift(&self, point: DVec2) -> DVec3 {
        self.axes.0 * point.x + self.axes.1 * point.y + self.plane.normal * self.plane.offset
    }

    /// Around all of a box, as seen square to the plane.
    pub(super) fn shadow(&self, bounds: Aabb) -> Rect {
        let (middle, half) = (self.flatten(bounds.center()), bounds.size() / 2.0);
        let half = dvec2(self.axes.0.abs().dot(half), self.axes.1.abs().dot(half));
        Rect {
            min: middle - half,
            max: middle + half,
        }
    }

    /// The outline in which a shape meets a plane right beside this one. `is_behind` tells by its
    /// [height](heights) which side of that plane a point is on.
    pub(super) fn section(
        &self,
        shape: &Polyhedron,
        heights: &[f64],
        is_behind: impl Fn(f64) -> bool,
    ) -> Vec<Segment> {
        let (mut section, mut stops) = (Vec::new(), SmallVec::<[DVec2; 8]>::new());
        let crosses =
            |&&[a, b]: &&Edge| is_behind(heights[a as usize]) != is_behind(heights[b as usize]);
        for facet in &shape.facets {
            for &[a, b] in facet.edges.iter().filter(crosses) {
                // Both facets along an edge must find the very same point.
                let [a, b] = [a.min(b) as usize, a.max(b) as usize];
                let fraction = heights[a] / (heights[a] - heights[b]);
                stops.push(self.flatten(shape.points[a].lerp(shape.points[b], fraction)));
            }
            if stops.len() > 2 {
                let along = self.flatten(facet.plane.normal).perp();
                stops.sort_by(|a, b| a.dot(along).total_cmp(&b.dot(along)));
            }
            if !stops.is_empty() {
                section.extend(stops.as_chunks().0);
                stops.clear();
            }
        }
        section
    }
}
