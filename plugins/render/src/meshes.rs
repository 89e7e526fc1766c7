//! GPU meshes made of solids, and one pair of them for each distinct solid that is drawn alone.

use std::iter::successors;

use bevy::{
    asset::RenderAssetUsages,
    camera::primitives::Aabb,
    ecs::system::SystemParam,
    math::DAffine3,
    mesh::{Indices, PrimitiveTopology},
    platform::collections::HashMap,
    prelude::*,
};
use corbel_kernel::Solid;

/// Within a face, triangles that meet at less than about 35 degrees are shaded as one surface.
const SMOOTH_COSINE: f32 = 0.82;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<MeshCache>();
}

/// By solid. It holds no handles, so a mesh goes when the last entity that shows it does.
#[derive(Resource, Default)]
struct MeshCache {
    meshes: HashMap<u128, [AssetId<Mesh>; 2]>,
    count_after_pruning: usize,
}

#[derive(SystemParam)]
pub(crate) struct SolidMeshes<'w> {
    assets: ResMut<'w, Assets<Mesh>>,
    known: ResMut<'w, MeshCache>,
}

impl SolidMeshes<'_> {
    /// The meshes of a solid's faces and of its edges.
    pub(crate) fn of(&mut self, solid: &Solid) -> [Handle<Mesh>; 2] {
        let MeshCache {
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
        let handles = [MeshBuilder::add_faces, MeshBuilder::add_edges].map(|add| {
            let mut builder = MeshBuilder::default();
            add(&mut builder, solid.mesh(), DAffine3::IDENTITY);
            self.assets
                .add(builder.finish(RenderAssetUsages::default()))
        });
        meshes.insert(solid.key(), handles.each_ref().map(Handle::id));
        handles
    }
}

/// Gathers faces or else edges.
#[derive(Default)]
pub(crate) struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    indices: Vec<u32>,
    /// For each position of the solid at hand, the last vertex that was made of it.
    last_made: Vec<Option<u32>>,
    /// For each vertex of the face at hand, the one made of its position before it.
    made_before: Vec<Option<u32>>,
}

impl MeshBuilder {
    pub(crate) fn index_count(&self) -> u32 {
        self.indices.len() as u32
    }

    pub(crate) fn bounds(&self) -> Option<Aabb> {
        Aabb::enclosing(&self.positions).filter(|_| !self.indices.is_empty())
    }

    pub(crate) fn add_edges(&mut self, mesh: &corbel_kernel::Mesh, frame: DAffine3) {
        let first = self.positions.len() as u32;
        let place = |&at| frame.transform_point3(at).as_vec3();
        self.positions.extend(mesh.positions().iter().map(place));
        (self.indices).extend(mesh.edges().as_flattened().iter().map(|it| first + it));
    }

    pub(crate) fn add_faces(&mut self, mesh: &corbel_kernel::Mesh, frame: DAffine3) {
        self.last_made.clear();
        self.last_made.resize(mesh.positions().len(), None);
        for face in mesh.faces() {
            let first = self.positions.len() as u32;
            self.made_before.clear();
            for &triangle in &mesh.triangles()[face.triangles()] {
                let [a, b, c] =
                    triangle.map(|it| frame.transform_point3(mesh.positions()[it as usize]));
                let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
                for (position, at) in triangle.into_iter().zip([a, b, c]) {
                    self.add_corner(position as usize, at.as_vec3(), normal, first);
                }
            }
        }
    }

    /// Shares a vertex of this face, which begins at `first`, if the surface is smooth there.
    fn add_corner(&mut self, position: usize, at: Vec3, normal: Vec3, first: u32) {
        let last = self.last_made[position].filter(|&vertex| vertex >= first);
        let mut made = successors(last, |&it| self.made_before[(it - first) as usize]);
        let is_smooth =
            |&it: &u32| self.normals[it as usize].normalize_or_zero().dot(normal) > SMOOTH_COSINE;
        let vertex = made.find(is_smooth).unwrap_or(self.positions.len() as u32);
        if vertex as usize == self.positions.len() {
            self.positions.push(at);
            self.normals.push(Vec3::ZERO);
            self.made_before.push(last);
            self.last_made[position] = Some(vertex);
        }
        self.normals[vertex as usize] += normal;
        self.indices.push(vertex);
    }

    pub(crate) fn finish(self, usage: RenderAssetUsages) -> Mesh {
        let normals = Vec::from_iter(self.normals.into_iter().map(Vec3::normalize_or_zero));
        let mesh = match normals.is_empty() {
            true => Mesh::new(PrimitiveTopology::LineList, usage),
            false => Mesh::new(PrimitiveTopology::TriangleList, usage)
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals),
        };
        mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}
