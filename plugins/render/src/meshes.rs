//! One GPU mesh for each distinct solid.

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParam,
    math::DVec3,
    mesh::{Indices, PrimitiveTopology},
    platform::collections::HashMap,
    prelude::*,
};
use corbel_kernel::Solid;

/// Within a face, triangles that meet at less than about 35 degrees are shaded as one surface.
const SMOOTH_COSINE: f64 = 0.82;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Known>();
}

/// By solid. It holds no handles, so a mesh goes when the last entity that shows it does.
#[derive(Resource, Default)]
struct Known {
    meshes: HashMap<u128, [AssetId<Mesh>; 2]>,
    count_after_pruning: usize,
}

#[derive(SystemParam)]
pub(crate) struct SolidMeshes<'w> {
    assets: ResMut<'w, Assets<Mesh>>,
    known: ResMut<'w, Known>,
}

impl SolidMeshes<'_> {
    /// The meshes of a solid's faces and of its edges.
    pub(crate) fn of(&mut self, solid: &Solid) -> [Handle<Mesh>; 2] {
        let Known {
            meshes,
            count_after_pruning,
        } = &mut *self.known;
        let known = meshes
            .get(&solid.key())
            .map(|ids| ids.map(|id| self.assets.get_strong_handle(id)));
        if let Some([Some(faces), Some(edges)]) = known {
            return [faces, edges];
        }
        if meshes.len() > 2 * *count_after_pruning {
            meshes.retain(|_, [faces, _]| self.assets.contains(*faces));
            *count_after_pruning = meshes.len();
        }
        let handles = [faces(solid.mesh()), edges(solid.mesh())].map(|mesh| self.assets.add(mesh));
        meshes.insert(solid.key(), handles.each_ref().map(Handle::id));
        handles
    }
}

fn faces(mesh: &corbel_kernel::Mesh) -> Mesh {
    let mut vertices: Vec<(Vec3, DVec3)> = Vec::new();
    let mut indices = Vec::with_capacity(mesh.triangles().len() * 3);
    // For each position, the vertices that the current face has made of it.
    let mut made: HashMap<u32, Vec<u32>> = HashMap::new();
    for face in mesh.faces() {
        made.clear();
        for triangle in &mesh.triangles()[face.triangles()] {
            let [a, b, c] = triangle.map(|index| mesh.positions()[index as usize]);
            let normal = (b - a).cross(c - a).normalize_or_zero();
            for (&index, position) in triangle.iter().zip([a, b, c]) {
                let candidates = made.entry(index).or_default();
                let is_smooth = |it: &&u32| {
                    vertices[**it as usize].1.normalize_or_zero().dot(normal) > SMOOTH_COSINE
                };
                let vertex = candidates
                    .iter()
                    .find(is_smooth)
                    .copied()
                    .unwrap_or_else(|| {
                        vertices.push((position.as_vec3(), DVec3::ZERO));
                        candidates.push(vertices.len() as u32 - 1);
                        vertices.len() as u32 - 1
                    });
                vertices[vertex as usize].1 += normal;
                indices.push(vertex);
            }
        }
    }
    let (positions, normals): (Vec<Vec3>, Vec<Vec3>) = vertices
        .into_iter()
        .map(|(at, normal)| (at, normal.normalize_or_zero().as_vec3()))
        .unzip();
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
    .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
    .with_inserted_indices(Indices::U32(indices))
}

fn edges(mesh: &corbel_kernel::Mesh) -> Mesh {
    let positions: Vec<Vec3> = mesh.positions().iter().map(|it| it.as_vec3()).collect();
    Mesh::new(PrimitiveTopology::LineList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_indices(Indices::U32(mesh.edges().as_flattened().to_vec()))
}
