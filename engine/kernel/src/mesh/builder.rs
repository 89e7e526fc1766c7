//! Gathers an evaluator's triangles into a checked mesh.

use std::ops::Range;

use glam::{DVec2, DVec3, dvec2};

use super::{Face, Mesh, Walk, hinges, is_balanced, walks};
use crate::plan;
use crate::tolerance::{CREASE, FACET_ANGLE};
use crate::tree::{FaceId, Tree};

/// A mesh in the making.
pub(crate) struct MeshBuilder {
    positions: Vec<DVec3>,
    triangles: Vec<Triangle>,
    patches: Vec<Patch>,
    /// Room for each position, as seen in the plane of the outline being filled.
    flat: Vec<DVec2>,
}

pub(crate) struct Triangle {
    pub(crate) corners: [u32; 3],
    /// The exact surface's outward unit normal at each corner.
    pub(crate) normals: [DVec3; 3],
}

struct Patch {
    face: FaceId,
    triangles: Range<usize>,
    area: f64,
}

impl MeshBuilder {
    pub(crate) fn new(positions: Vec<DVec3>) -> Self {
        Self {
            // By Euler's formula, for a solid with up to two holes through it.
            triangles: Vec::with_capacity(2 * positions.len() + 4),
            patches: Vec::with_capacity(positions.len()),
            flat: Vec::new(),
            positions,
        }
    }

    /// Adds a part of `face` whose exact area is known.
    pub(crate) fn add(
        &mut self,
        face: FaceId,
        area: f64,
        triangles: impl IntoIterator<Item = Triangle>,
    ) {
        let start = self.triangles.len();
        self.triangles.extend(triangles);
        if self.triangles.len() > start {
            self.patches.push(Patch {
                face,
                triangles: start..self.triangles.len(),
                area,
            });
        }
    }

    /// Adds a flat part of `face`, or fails if a triangle is degenerate or faces inward.
    pub(crate) fn add_flat(
        &mut self,
        face: FaceId,
        normal: DVec3,
        triangles: &[[u32; 3]],
    ) -> Option<()> {
        let area = triangles.iter().try_fold(0.0, |sum, corners| {
            let [a, b, c] = corners.map(|vertex| self.positions[vertex as usize]);
            let area = (b - a).cross(c - a).dot(normal) / 2.0;
            (area > 0.0).then_some(sum + area)
        })?;
        let normals = [normal; 3];
        self.add(
            face,
            area,
            triangles
                .iter()
                .map(|&corners| Triangle { corners, normals }),
        );
        Some(())
    }

    /// Adds the flat part of `face` to the left of `outline`, or fails if that bounds no region.
    pub(crate) fn add_outlined(
        &mut self,
        face: FaceId,
        normal: DVec3,
        outline: &[[u32; 2]],
    ) -> Option<()> {
        // Dropping a coordinate is exact, so points in line stay in line.
        let axis = normal.abs().max_position();
        let (across, up, handedness) = ((axis + 1) % 3, (axis + 2) % 3, normal[axis].signum());
        self.flat.resize(self.positions.len(), DVec2::ZERO);
        for &vertex in outline.as_flattened() {
            let position = self.positions[vertex as usize];
            self.flat[vertex as usize] = dvec2(position[across] * handedness, position[up]);
        }
        self.add_flat(face, normal, &plan::triangulate(&self.flat, outline)?)
    }

    /// Has the part that was added last stand for a face that is larger by `extra_area`, and whose
    /// normal at a point is `normal_at` that.
    pub(crate) fn bend_last(&mut self, extra_area: f64, normal_at: impl Fn(DVec3) -> DVec3) {
        if let Some(patch) = self.patches.last_mut() {
            patch.area += extra_area;
            for Triangle { corners, normals } in &mut self.triangles[patch.triangles.clone()] {
                *normals = corners.map(|it| normal_at(self.positions[it as usize]));
            }
        }
    }

    /// The mesh, with faces named after `tree`'s, or `None` if it is not closed.
    pub(crate) fn finish(self, tree: &Tree) -> Option<Mesh> {
        self.finish_named(|face| tree.face_name(face))
    }

    /// The same, with faces named by a function.
    pub(crate) fn finish_named(self, name: impl Fn(FaceId) -> String) -> Option<Mesh> {
        let edges = self.creases(&name)?;
        let mut named: Vec<_> = self
            .patches
            .iter()
            .map(|patch| (name(patch.face), patch))
            .collect();
        named.sort_by(|(a, _), (b, _)| a.cmp(b));

        let mut triangles = Vec::with_capacity(self.triangles.len());
        let mut faces: Vec<Face> = Vec::with_capacity(named.len());
        for (name, patch) in named {
            let start = triangles.len();
            triangles.extend(
                self.triangles[patch.triangles.clone()]
                    .iter()
                    .map(|t| t.corners),
            );
            match faces.last_mut() {
                Some(face) if face.name == name => {
                    face.triangles.end = triangles.len();
                    face.area += patch.area;
                }
                _ => faces.push(Face {
                    name,
                    triangles: start..triangles.len(),
                    area: patch.area,
                }),
            }
        }
        Some(Mesh {
            positions: self.positions.into(),
            triangles: triangles.into(),
            faces: faces.into(),
            edges: edges.into(),
        })
    }

    /// The edges at which the normal jumps, or `None` if any edge is open.
    fn creases(&self, name: impl Fn(FaceId) -> String) -> Option<Vec<[u32; 2]>> {
        /// The first and last facets of a curve are a little uneven.
        const GENTLE: f64 = 1.5 * FACET_ANGLE;
        let face = |walk: &Walk| {
            let is_earlier = |patch: &Patch| patch.triangles.end <= walk.triangle as usize;
            name(self.patches[self.patches.partition_point(is_earlier)].face)
        };
        let normal =
            |walk: &Walk| self.triangles[walk.triangle as usize].normals[walk.corner as usize];
        let mut creases = Vec::with_capacity(self.triangles.len());
        for hinge in hinges(&walks(
            self.triangles.iter().map(|triangle| triangle.corners),
        )) {
            if !is_balanced(hinge) {
                return None;
            }
            let first = normal(&hinge[0]);
            let folds = |walk: &Walk| {
                let fold = normal(walk).distance_squared(first);
                fold > GENTLE * GENTLE || fold > CREASE * CREASE && face(walk) != face(&hinge[0])
            };
            if hinge[1..].iter().any(folds) {
                creases.push(hinge[0].edge);
            }
        }
        Some(creases)
    }
}
