//! Cuts a mesh open for looking into. It is quick and never fails, but unlike a boolean's result,
//! what it gives is fit only for drawing.
//!
//! ```text
//!    ┌───────┐
//!  ╌╌│╌╌╌╌╌╌╌│╌╌ plane         ┏━━━━━━━┓ cap
//!    │       │           ─►    │       │
//!    └───────┘                 └───────┘
//! ```

use glam::{DAffine3, DMat3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::{Cut, Face, Mesh};
use crate::{Aabb, plan, tolerance};

/// A plane that takes away all that is on one side of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClippingPlane {
    /// Any point of it.
    pub point: DVec3,
    /// Of length 1, towards what is taken away.
    pub normal: DVec3,
}

impl ClippingPlane {
    /// How far beyond it a point is. One that is kept has a negative height.
    pub fn height(self, point: DVec3) -> f64 {
        (point - self.point).dot(self.normal)
    }

    /// Whether it takes away all of a box.
    pub fn removes(self, bounds: &Aabb) -> bool {
        self.height(bounds.center()) - self.reach(bounds) >= -tolerance::LENGTH
    }

    /// Whether it takes away nothing of a box.
    pub fn spares(self, bounds: &Aabb) -> bool {
        self.height(bounds.center()) + self.reach(bounds) <= tolerance::LENGTH
    }

    /// The same plane in the coordinates of a rigid frame.
    #[must_use]
    pub fn seen_from(self, world_from_local: DAffine3) -> Self {
        let local_from_world = world_from_local.matrix3.transpose();
        Self {
            point: local_from_world * (self.point - world_from_local.translation),
            normal: local_from_world * self.normal,
        }
    }

    /// Leaves of a convex polygon what is kept.
    pub fn clip(self, corners: &mut Vec<DVec3>) {
        if corners.iter().all(|&it| self.height(it) <= 0.0) {
            return;
        }
        let mut kept = Vec::with_capacity(corners.len() + 1);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            match [from, to].map(|it| self.height(it) <= 0.0) {
                [true, true] => kept.push(from),
                [true, false] => kept.extend([from, self.crossing(from, to)]),
                [false, true] => kept.push(self.crossing(to, from)),
                [false, false] => {}
            }
        }
        *corners = kept;
    }

    fn clip_line(self, [from, to]: [DVec3; 2]) -> Option<[DVec3; 2]> {
        match [from, to].map(|it| self.height(it) <= 0.0) {
            [true, true] => Some([from, to]),
            [true, false] => Some([from, self.crossing(from, to)]),
            [false, true] => Some([self.crossing(to, from), to]),
            [false, false] => None,
        }
    }

    fn crossing(self, kept: DVec3, removed: DVec3) -> DVec3 {
        let (below, above) = (self.height(kept), self.height(removed));
        kept + (removed - kept) * (below / (below - above))
    }

    /// How far a box reaches from its centre, along the normal.
    fn reach(self, bounds: &Aabb) -> f64 {
        bounds.size().dot(self.normal.abs()) / 2.0
    }

    /// A frame in which it is z = 0.
    fn frame(self) -> DAffine3 {
        let across = self.normal.any_orthonormal_vector();
        let axes = DMat3::from_cols(across, self.normal.cross(across), self.normal);
        DAffine3::from_mat3_translation(axes, self.normal * self.point.dot(self.normal))
    }
}

impl Mesh {
    /// What the planes leave of it, closed by caps where they cut, and those caps alone.
    pub(crate) fn clipped(&self, planes: &[ClippingPlane]) -> [Self; 2] {
        // A face that lies in a plane is then clearly cut off, however its corners were rounded.
        let planes = Vec::from_iter(planes.iter().map(|&it| ClippingPlane {
            point: it.point - it.normal * tolerance::SEAM,
            ..it
        }));
        let (mut kept, mut caps) = (Remains::default(), Remains::default());
        let corner = |index: u32| self.positions[index as usize];
        for face in &self.faces {
            for triangle in &self.triangles[face.triangles()] {
                kept.add_polygon(triangle.map(corner), &planes);
            }
            kept.end_face(&face.name);
        }
        for edge in &self.edges {
            kept.add_edge(edge.map(corner), &planes);
        }
        for (index, plane) in planes.iter().enumerate() {
            let (frame, others) = (plane.frame(), [&planes[..index], &planes[index + 1..]]);
            let (cut, others) = (self.cut_in(frame), others.concat());
            let placed = |at: &DVec2| frame.transform_point3(at.extend(0.0));
            for side in cut.loops.iter().flat_map(|it| plan::sides(it)) {
                kept.add_edge(side.each_ref().map(placed), &others);
            }
            let parts = convex_parts(&cut.loops);
            for remains in [&mut kept, &mut caps] {
                for part in &parts {
                    remains.add_polygon(part.iter().map(placed), &others);
                }
                remains.end_face(&format!("clipped.{index}"));
            }
        }
        [kept, caps].map(Remains::finish)
    }

    fn cut_in(&self, frame: DAffine3) -> Cut {
        let plane_from_mesh = frame.inverse();
        let points = (self.positions.iter()).map(|&it| plane_from_mesh.transform_point3(it));
        Cut::new(&Vec::from_iter(points), &self.triangles)
    }
}

/// Tiles what is to the left of some loops.
fn convex_parts(loops: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
    let measured = loops.iter().map(|it| (it, plan::signed_area(it)));
    let (outlines, holes): (Vec<_>, Vec<_>) = measured.partition(|&(_, area)| area > 0.0);
    let tiled = outlines.into_iter().flat_map(|(outline, area)| {
        let own =
            (holes.iter()).filter(|(hole, size)| -size < area && plan::contains(outline, hole[0]));
        plan::convex_parts(outline, &Vec::from_iter(own.map(|it| it.0.clone())))
    });
    tiled.collect()
}

/// Gathers what planes leave of polygons and edges.
#[derive(Default)]
struct Remains {
    positions: Vec<DVec3>,
    /// Triangles share their corners, so that a round face stays smooth.
    indices: FxHashMap<[u64; 3], u32>,
    triangles: Vec<[u32; 3]>,
    faces: Vec<Face>,
    edges: Vec<[u32; 2]>,
    /// The polygon at hand.
    corners: Vec<DVec3>,
    /// That of the face at hand.
    area: f64,
}

impl Remains {
    fn add_polygon(&mut self, corners: impl IntoIterator<Item = DVec3>, planes: &[ClippingPlane]) {
        self.corners.clear();
        self.corners.extend(corners);
        planes.iter().for_each(|it| it.clip(&mut self.corners));
        for last in 2..self.corners.len() {
            let [a, b, c] = [0, last - 1, last].map(|it| self.corners[it]);
            self.area += (b - a).cross(c - a).length() / 2.0;
            let triangle = [a, b, c].map(|it| self.index_of(it));
            self.triangles.push(triangle);
        }
    }

    fn add_edge(&mut self, ends: [DVec3; 2], planes: &[ClippingPlane]) {
        if let Some(ends) = planes.iter().try_fold(ends, |ends, it| it.clip_line(ends)) {
            let edge = ends.map(|it| self.index_of(it));
            self.edges.push(edge);
        }
    }

    fn end_face(&mut self, name: &str) {
        let start = self.faces.last().map_or(0, |it| it.triangles.end);
        let triangles = start..self.triangles.len() as u32;
        if !triangles.is_empty() {
            self.faces.push(Face {
                name: name.into(),
                triangles,
                area: std::mem::take(&mut self.area),
            });
        }
    }

    fn index_of(&mut self, point: DVec3) -> u32 {
        let entry = self.indices.entry(point.to_array().map(f64::to_bits));
        *entry.or_insert_with(|| {
            self.positions.push(point);
            self.positions.len() as u32 - 1
        })
    }

    fn finish(self) -> Mesh {
        Mesh {
            positions: self.positions.into(),
            triangles: self.triangles.into(),
            faces: self.faces.into(),
            edges: self.edges.into(),
            ..Mesh::default()
        }
    }
}
