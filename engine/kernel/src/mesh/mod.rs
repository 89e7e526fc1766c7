//! Triangle meshes with named faces.

mod builder;
mod bytes;
mod clip;
mod cut;
mod given;
mod pieces;

use std::ops::Range;
use std::sync::OnceLock;

use glam::{DMat3, DVec3};

pub(crate) use self::builder::{MeshBuilder, Triangle};
pub use self::{clip::ClippingPlane, cut::Cut};

/// The surface of a solid, in its recipe's coordinates.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    positions: Box<[DVec3]>,
    triangles: Box<[[u32; 3]]>,
    faces: Box<[Face]>,
    edges: Box<[[u32; 2]]>,
    // These are found once, since thousands of elements can share a mesh.
    is_closed: OnceLock<bool>,
    volume: OnceLock<f64>,
}

/// All of a mesh's surface that bears one name. It need not be flat or connected.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    name: Box<str>,
    triangles: Range<u32>,
    area: f64,
}

impl Mesh {
    pub(crate) fn turn(&mut self, rotation: DMat3) {
        self.volume.take();
        for position in &mut self.positions {
            *position = rotation * *position;
        }
    }

    /// The vertices, each shared by all the triangles that meet there.
    pub fn positions(&self) -> &[DVec3] {
        &self.positions
    }

    /// Indices into [`positions`](Self::positions), counter-clockwise seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// One face for each name, sorted by name.
    ///
    /// Where faces of two operands coincide, the earlier operand gives the name.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The lines to draw: where the surface folds, and nowhere that it is flat or smooth.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// Whether every edge of a triangle is walked as often in one direction as in the other.
    pub fn is_closed(&self) -> bool {
        *(self.is_closed).get_or_init(|| hinges(&walks(&self.triangles)).all(is_balanced))
    }

    /// Whether just two triangles meet at each edge.
    #[doc(hidden)]
    pub fn is_manifold(&self) -> bool {
        hinges(&walks(&self.triangles)).all(|it| it.len() == 2)
    }

    /// The volume within the triangles. For a curved solid, [`Solid::volume`](crate::Solid::volume)
    /// is more exact.
    pub fn volume(&self) -> f64 {
        *(self.volume).get_or_init(|| enclosed(&self.positions, &self.triangles))
    }
}

impl PartialEq for Mesh {
    fn eq(&self, other: &Self) -> bool {
        self.positions == other.positions
            && self.triangles == other.triangles
            && self.faces == other.faces
            && self.edges == other.edges
    }
}

fn enclosed(positions: &[DVec3], triangles: &[[u32; 3]]) -> f64 {
    // Measuring from a vertex keeps the products small, wherever the mesh lies.
    let apex = positions.first().copied().unwrap_or_default();
    let sixfold = triangles.iter().fold(0.0, |sum, triangle| {
        let [a, b, c] = triangle.map(|vertex| positions[vertex as usize] - apex);
        sum + a.dot(b.cross(c))
    });
    sixfold / 6.0
}

impl Face {
    /// The name that the recipe gave it, such as `window/side.1`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its run of [`Mesh::triangles`].
    pub fn triangles(&self) -> Range<usize> {
        self.triangles.start as usize..self.triangles.end as usize
    }

    /// Its area, measured on the exact surface.
    pub fn area(&self) -> f64 {
        self.area
    }
}

/// One triangle's passage along an edge.
#[derive(Clone, Copy, Default)]
struct Walk {
    /// The lower vertex first.
    edge: [u32; 2],
    triangle: u32,
    /// Which of the triangle's corners is the edge's lower vertex.
    corner: u8,
    ascending: bool,
}

/// Every walk, with those along the same edge together.
fn walks(triangles: &[[u32; 3]]) -> Vec<Walk> {
    const SIDES: [(usize, usize); 3] = [(0, 1), (1, 2), (2, 0)];
    // Each vertex gets a run of places for the walks whose lower vertex it is.
    let last = triangles.as_flattened().iter().max().copied().unwrap_or(0);
    let mut next_places = vec![0_usize; last as usize + 2];
    for corners in triangles {
        for (from, to) in SIDES {
            next_places[corners[from].min(corners[to]) as usize + 1] += 1;
        }
    }
    for vertex in 1..next_places.len() {
        next_places[vertex] += next_places[vertex - 1];
    }
    let mut walks = vec![Walk::default(); 3 * triangles.len()];
    for (corners, triangle) in triangles.iter().zip(0..) {
        for (from, to) in SIDES {
            let ascending = corners[from] < corners[to];
            let (low, high) = if ascending { (from, to) } else { (to, from) };
            let place = &mut next_places[corners[low] as usize];
            walks[*place] = Walk {
                edge: [corners[low], corners[high]],
                triangle,
                corner: low as u8,
                ascending,
            };
            *place += 1;
        }
    }
    let mut start = 0;
    for end in next_places {
        walks[start..end].sort_unstable_by_key(|walk| walk.edge[1]);
        start = end;
    }
    walks
}

/// The walks along each edge in turn.
fn hinges(walks: &[Walk]) -> impl Iterator<Item = &[Walk]> {
    walks.chunk_by(|a, b| a.edge == b.edge)
}

fn is_balanced(hinge: &[Walk]) -> bool {
    2 * hinge.iter().filter(|walk| walk.ascending).count() == hinge.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn corner_of_a_cube(triangles: &[[u32; 3]]) -> Mesh {
        Mesh {
            positions: [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].into(),
            triangles: triangles.into(),
            ..Mesh::default()
        }
    }

    #[test]
    fn a_tetrahedron_is_closed_and_a_sixth_of_its_cube() {
        let mesh = corner_of_a_cube(&[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]);
        assert!(mesh.is_closed());
        assert_eq!(mesh.volume(), 1.0 / 6.0);
    }

    #[test]
    fn a_missing_or_flipped_triangle_leaves_a_mesh_open() {
        assert!(!corner_of_a_cube(&[[0, 2, 1], [0, 1, 3], [0, 3, 2]]).is_closed());
        assert!(!corner_of_a_cube(&[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 3, 2]]).is_closed());
    }
}
