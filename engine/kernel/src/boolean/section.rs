//! Cuts an operand with the plane of another's facet.

use glam::{DVec2, DVec3, dvec2};
use smallvec::SmallVec;

use super::cells::{Cell, Line};
use crate::Aabb;
use crate::polyhedron::{Edge, Facet, Plane, Polyhedron};
use crate::tolerance::CREASE;

/// A side of a loop. A loop's sides come in any order and run either way, but their ends match exactly.
pub(super) type Segment = [DVec2; 2];

/// Coordinates in a plane, which run counter-clockwise as seen from in front of it.
pub(super) struct PlaneFrame {
    plane: Plane,
    axes: (DVec3, DVec3),
}

/// A box in a plane.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rect {
    min: DVec2,
    max: DVec2,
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

impl Rect {
    pub(super) fn around(segments: &[Segment]) -> Self {
        let ends = segments.as_flattened().iter().copied();
        Self {
            min: ends.clone().fold(DVec2::INFINITY, DVec2::min),
            max: ends.fold(DVec2::NEG_INFINITY, DVec2::max),
        }
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    /// What it shares with another. If that is nothing, it crops every loop to nothing.
    pub(super) fn within(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }

    pub(super) fn middle(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    pub(super) fn meets(self, [from, to]: Segment) -> bool {
        let across = (to - from).perp();
        let aside = across.dot(from - self.middle()).abs();
        from.min(to).cmple(self.max).all()
            && from.max(to).cmpge(self.min).all()
            && aside <= across.abs().dot(self.max - self.min) / 2.0
    }

    /// The part of a cell that lies within it.
    pub(super) fn crop_cell(self, cell: Cell) -> Cell {
        let (x, y) = (DVec2::X, DVec2::Y);
        let sides = [
            (x, self.min.x),
            (y, self.min.y),
            (-x, -self.max.x),
            (-y, -self.max.y),
        ];
        sides.into_iter().fold(cell, |cell, (normal, offset)| {
            let [within, _] = Line { normal, offset }.split(&cell);
            within
        })
    }

    /// Leaves of some loops what lies within it, and closes them along its sides.
    ///
    /// ```text
    ///   ╭───────────────╮
    ///   │   ┌╌╌╌╌╌┐     │              ┌─────┐
    ///   ╰───┼──╮  ╎     │      ─►      └──╮  │
    ///       └╌╌┼╌╌┘     │                 └──┘
    ///          ╰────────╯
    /// ```
    pub(super) fn crop(self, loops: &mut Vec<Segment>) {
        for axis in 0..2 {
            cut_off(loops, axis, self.min[axis], -1.0);
            cut_off(loops, axis, self.max[axis], 1.0);
        }
    }
}

/// Takes from some loops all that is beyond `limit` on an axis, in the direction of `sign`.
fn cut_off(loops: &mut Vec<Segment>, axis: usize, limit: f64, sign: f64) {
    let mut stops = SmallVec::<[DVec2; 8]>::new();
    loops.retain_mut(|segment| {
        let [from, to] = *segment;
        let (start, end) = (sign * (from[axis] - limit), sign * (to[axis] - limit));
        if (start > 0.0) != (end > 0.0) {
            let mut stop = from.lerp(to, start / (start - end));
            stop[axis] = limit;
            segment[usize::from(end > 0.0)] = stop;
            stops.push(stop);
        }
        start <= 0.0 || end <= 0.0
    });
    stops.sort_unstable_by(|a, b| a[1 - axis].total_cmp(&b[1 - axis]));
    loops.extend(stops.as_chunks().0);
}
