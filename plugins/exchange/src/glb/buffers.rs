//! The binary part of a `.glb`: positions, normals and indices.

use std::io::{self, Write};

use corbel_kernel::Mesh;
use corbel_model::Value;
use glam::{DVec3, Vec3};
use serde_json::json;

/// Triangles that meet at less than about 25 degrees are shaded as one surface.
const SMOOTH_COSINE: f64 = 0.9;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_TARGET: u32 = 34962;
const INDEX_TARGET: u32 = 34963;

/// A point or direction of the model in glTF's axes.
pub(super) fn y_up(model: DVec3) -> DVec3 {
    DVec3::new(model.x, model.z, -model.y) + DVec3::ZERO
}

/// Three buffer views, in this order.
#[derive(Default)]
pub(super) struct MeshBuffers {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    indices: Vec<u32>,
}

impl MeshBuffers {
    /// Adds a mesh, and returns the accessors of its positions, normals and indices.
    pub(super) fn add(&mut self, mesh: &Mesh) -> [Value; 3] {
        let (first, first_index) = (self.positions.len(), self.indices.len());
        // For each position, the vertices made of it: the first triangle's normal, and the index.
        let mut made: Vec<Vec<(DVec3, usize)>> = vec![Vec::new(); mesh.positions().len()];
        for face in mesh.faces() {
            let first_of_face = self.positions.len();
            for triangle in &mesh.triangles()[face.triangles()] {
                let [a, b, c] = triangle.map(|it| y_up(mesh.positions()[it as usize]));
                let normal = (b - a).cross(c - a).normalize_or(DVec3::Y);
                for (&position, at) in triangle.iter().zip([a, b, c]) {
                    let made = &mut made[position as usize];
                    let is_smooth = |&&(other, vertex): &&(DVec3, usize)| {
                        vertex >= first_of_face && other.dot(normal) > SMOOTH_COSINE
                    };
                    let vertex = made
                        .iter()
                        .find(is_smooth)
                        .map(|it| it.1)
                        .unwrap_or_else(|| {
                            made.push((normal, self.positions.len()));
                            self.positions.push(at.as_vec3());
                            self.normals.push(Vec3::ZERO);
                            self.positions.len() - 1
                        });
                    self.normals[vertex] += normal.as_vec3();
                    self.indices.push((vertex - first) as u32);
                }
            }
        }
        for normal in &mut self.normals[first..] {
            *normal = normal.normalize();
        }
        let positions = &self.positions[first..];
        let [min, max] = [Vec3::min, Vec3::max].map(|pick| {
            positions
                .iter()
                .copied()
                .reduce(pick)
                .unwrap_or_default()
                .to_array()
        });
        let accessor = |view: usize, offset: usize, count: usize, component: u32, shape: &str| json!({"bufferView": view, "byteOffset": offset, "count": count, "componentType": component, "type": shape});
        let vectors = |view| {
            accessor(
                view,
                first * size_of::<Vec3>(),
                positions.len(),
                FLOAT,
                "VEC3",
            )
        };
        let mut bounded = vectors(0);
        (bounded["min"], bounded["max"]) = (min.into(), max.into());
        let (offset, count) = (
            first_index * size_of::<u32>(),
            self.indices.len() - first_index,
        );
        [
            bounded,
            vectors(1),
            accessor(2, offset, count, UNSIGNED_INT, "SCALAR"),
        ]
    }

    /// In bytes.
    pub(super) fn size(&self) -> usize {
        2 * size_of_val(&*self.positions) + size_of_val(&*self.indices)
    }

    pub(super) fn views(&self) -> [Value; 3] {
        let size = size_of_val(&*self.positions);
        let view = |index: usize, length: usize, target: u32| json!({"buffer": 0, "byteOffset": index * size, "byteLength": length, "target": target});
        let [positions, normals] = [0, 1].map(|index| {
            let mut view = view(index, size, VERTEX_TARGET);
            view["byteStride"] = size_of::<Vec3>().into();
            view
        });
        [
            positions,
            normals,
            view(2, size_of_val(&*self.indices), INDEX_TARGET),
        ]
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for vector in self.positions.iter().chain(&self.normals) {
            out.write_all(vector.to_array().map(f32::to_le_bytes).as_flattened())?;
        }
        (self.indices.iter()).try_for_each(|index| out.write_all(&index.to_le_bytes()))
    }
}
