//! Gathers an evaluator's triangles into a checked mesh.

use std::ops::Range;
use std::sync::OnceLock;

use glam::{DVec2, DVec3, dvec2};

use super::{Face, Mesh, Walk, hinges, is_balanced, walks};
use crate::plan::{self, Triangles};
use crate::tolerance::{CREASE, FACET_ANGLE};
use crate::tree::{FaceId, Tree};

/// A mesh in the making.
pub(crate) struct MeshBuilder {
    positions: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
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
    normals: Normals,
}

/// The exact surface's outward unit normals over a patch.
enum Normals {
    Flat(DVec3),
    /// At each corner of each of its triangles.
    Curved(Vec<[DVec3; 3]>),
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

    /// Adds a curved part of `face` whose exact area is known.
    pub(crate) fn add_curved(
        &mut self,
        face: FaceId,
        area: f64,
        triangles: impl IntoIterator<Item = Triangle>,
    ) {
        let (corners, normals): (Vec<_>, _) = (triangles.into_iter())
            .map(|it| (it.corners, it.normals))
            .unzip();
        self.add(face, area, Normals::Curved(normals), &corners);
    }

    /// Adds a flat part of `face`, or fails if a triangle is degenerate or faces inward.
    pub(crate) fn add_flat(
        &mut self,
        face: FaceId,
        normal: DVec3,
        triangles: &[[u32; 3]],
    ) -> Option<()> {
        let area = triangles.iter().try_fold(0.0, |sum, corners| {
            let area = self.area_of(corners, normal);
            (area > 0.0).then_some(sum + area)
        })?;
        self.add(face, area, Normals::Flat(normal), triangles);
        Some(())
    }

    /// The same, where triangles may have no area.
    pub(crate) fn add_flat_unchecked(
        &mut self,
        face: FaceId,
        normal: DVec3,
        triangles: &[[u32; 3]],
    ) {
        let area = triangles.iter().map(|it| self.area_of(it, normal)).sum();
        self.add(face, area, Normals::Flat(normal), triangles);
    }

    /// Adds the flat part of `face` to the left of `outline`, or fails if that bounds no region.
    pub(crate) fn add_outlined(
        &mut self,
        face: FaceId,
        normal: DVec3,
        outline: &[[u32; 2]],
    ) -> Option<()> {
        let triangles = self.fill(normal, outline)?;
        self.add_flat(face, normal, &triangles)
    }

    /// Triangles for the flat region to the left of `outline`, unless that bounds none.
    pub(crate) fn fill(&mut self, normal: DVec3, outline: &[[u32; 2]]) -> Option<Triangles> {
        // Dropping a coordinate is exact, so points in line stay in line.
        let axis = normal.abs().max_position();
        let (across, up, handedness) = ((axis + 1) % 3, (axis + 2) % 3, normal[axis].signum());
        self.flat.resize(self.positions.len(), DVec2::ZERO);
        for &vertex in outline.as_flattened() {
            let position = self.positions[vertex as usize].to_array();
            self.flat[vertex as usize] = dvec2(position[across] * handedness, position[up]);
        }
        plan::triangulate(&self.flat, outline)
    }

    /// Has the part that was added last stand for a face that is larger by `extra_area`.
    pub(crate) fn enlarge_last(&mut self, extra_area: f64) {
        if let Some(patch) = self.patches.last_mut() {
            patch.area += extra_area;
        }
    }

    /// Has the part that was added last stand for a face whose normal at a point is `normal_at` that.
    pub(crate) fn bend_last(&mut self, normal_at: impl Fn(DVec3) -> DVec3) {
        if let Some(patch) = self.patches.last_mut() {
            let triangles = self.triangles[patch.triangles.clone()].iter();
            let normals = triangles.map(|it| it.map(|it| normal_at(self.positions[it as usize])));
            patch.normals = Normals::Curved(normals.collect());
        }
    }

    /// The mesh, with faces named after `tree`'s, or `None` if it is not closed.
    pub(crate) fn finish(self, tree: &Tree) -> Option<Mesh> {
        self.finish_named(|face, name| tree.write_face_name(face, name))
    }

    /// The same, with faces named by a function that appends a face's name to some text.
    pub(crate) fn finish_named(self, write_name: impl Fn(FaceId, &mut String)) -> Option<Mesh> {
        let mut names = String::with_capacity(16 * self.patches.len());
        let mut named = Vec::from_iter(self.patches.iter().map(|patch| {
            let start = names.len();
            write_name(patch.face, &mut names);
            (start..names.len(), patch)
        }));
        let name = |range: &Range<usize>| &names.as_bytes()[range.clone()];
        named.sort_by_key(|it| name(&it.0));

        let mut triangles = Vec::with_capacity(self.triangles.len());
        let mut origins = Vec::with_capacity(self.triangles.len());
        let mut faces = Vec::with_capacity(named.len());
        for parts in named.chunk_by(|a, b| name(&a.0) == name(&b.0)) {
            let (start, face) = (triangles.len() as u32, faces.len() as u32);
            for &(_, patch) in parts {
                triangles.extend(&self.triangles[patch.triangles.clone()]);
                let numbers = 0..patch.triangles.len() as u32;
                origins.extend(numbers.map(|number| Origin {
                    face,
                    patch,
                    number,
                }));
            }
            faces.push(Face {
                name: names[parts[0].0.clone()].into(),
                triangles: start..triangles.len() as u32,
                area: parts.iter().map(|it| it.1.area).sum(),
            });
        }
        Some(Mesh {
            edges: creases(&triangles, &origins)?[..].into(),
            is_closed: true.into(),
            volume: OnceLock::new(),
            positions: self.positions[..].into(),
            triangles: triangles.into(),
            faces: faces.into(),
        })
    }

    fn add(&mut self, face: FaceId, area: f64, normals: Normals, triangles: &[[u32; 3]]) {
        let start = self.triangles.len();
        self.triangles.extend(triangles);
        if !triangles.is_empty() {
            self.patches.push(Patch {
                face,
                triangles: start..self.triangles.len(),
                area,
                normals,
            });
        }
    }

    fn area_of(&self, corners: &[u32; 3], normal: DVec3) -> f64 {
        let [a, b, c] = corners.map(|vertex| self.positions[vertex as usize]);
        (b - a).cross(c - a).dot(normal) / 2.0
    }
}

/// Where a triangle of the finished mesh comes from.
struct Origin<'a> {
    face: u32,
    patch: &'a Patch,
    /// Among the patch's triangles.
    number: u32,
}

/// The edges at which the normal jumps, or `None` if any edge is open.
fn creases(triangles: &[[u32; 3]], origins: &[Origin]) -> Option<Vec<[u32; 2]>> {
    /// The first and last facets of a curve are a little uneven.
    const GENTLE: f64 = 1.5 * FACET_ANGLE;
    let surface_at = |walk: &Walk| {
        let origin = &origins[walk.triangle as usize];
        let normal = match &origin.patch.normals {
            Normals::Flat(normal) => *normal,
            Normals::Curved(normals) => normals[origin.number as usize][walk.corner as usize],
        };
        (origin.face, normal)
    };
    let mut creases = Vec::with_capacity(triangles.len());
    for hinge in hinges(&walks(triangles)) {
        is_balanced(hinge).then_some(())?;
        let (first_face, first_normal) = surface_at(&hinge[0]);
        let folds = |(face, normal): (u32, DVec3)| {
            let fold = normal.distance_squared(first_normal);
            fold > GENTLE * GENTLE || fold > CREASE * CREASE && face != first_face
        };
        if hinge[1..].iter().map(surface_at).any(folds) {
            creases.push(hinge[0].edge);
        }
    }
    Some(creases)
}
