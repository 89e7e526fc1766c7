//! GPU meshes made of solids, and one pair of them for each distinct solid that is drawn alone.

use std::iter::successors;

use bevy::{
    asset::RenderAssetUsages,
    camera::primitives::Aabb,
    ecs::system::SystemParam,
    math::{DAffine3, DVec3},
    mesh::{Indices, PrimitiveTopology},
    platform::collections::HashMap,
    prelude::*,
};
use corbel_kernel::Solid;

use crate::unwrap::{Face, Layout};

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

/// Gathers faces or else edges. Faces get [texture coordinates](crate::unwrap) in metres.
#[derive(Default)]
pub(crate) struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    indices: Vec<u32>,
    /// Where the mesh's origin lies from the point at which patterns begin.
    pattern_offset: DVec3,
    /// Whether it does without texture coordinates, which are a quarter of its vertices' memory.
    is_plain: bool,
    /// The vertices of the face at hand, from the point at which patterns begin.
    face_vertices: Vec<DVec3>,
    face_triangles: Vec<[usize; 3]>,
    layout: Layout,
    /// For each position of the solid at hand, the last vertex that was made of it.
    last_made: Vec<Option<u32>>,
    /// For each vertex of the face at hand, the one made of its position before it.
    made_before: Vec<Option<u32>>,
}

impl MeshBuilder {
    /// For a mesh whose origin is at this point of the model. Its patterns run on into those of the
    /// meshes around it, since all begin at a whole kilometre, from which `f32` is still exact enough.
    pub(crate) fn around(origin: DVec3) -> Self {
        Self {
            pattern_offset: origin - crate::Anchor::near(origin).0,
            ..default()
        }
    }

    /// For a mesh that no texture is ever put on.
    pub(crate) fn plain() -> Self {
        Self {
            is_plain: true,
            ..default()
        }
    }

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
            let first_index = self.indices.len();
            self.made_before.clear();
            self.face_vertices.clear();
            for &triangle in &mesh.triangles()[face.triangles()] {
                let [a, b, c] =
                    triangle.map(|it| frame.transform_point3(mesh.positions()[it as usize]));
                let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
                for (position, at) in triangle.into_iter().zip([a, b, c]) {
                    self.add_corner(position as usize, at, normal, first);
                }
            }
            if !self.is_plain {
                self.add_uvs(first, first_index, frame);
            }
        }
    }

    /// Lays out the face that has just been added, from its first vertex and its first index.
    fn add_uvs(&mut self, first: u32, first_index: usize, frame: DAffine3) {
        let (triangles, _) = self.indices[first_index..].as_chunks();
        self.face_triangles.clear();
        (self.face_triangles).extend(
            triangles
                .iter()
                .map(|it| it.map(|it| (it - first) as usize)),
        );
        let face = Face {
            vertices: &self.face_vertices,
            triangles: &self.face_triangles,
            along: (frame.matrix3.x_axis.with_z(0.0)).normalize_or(DVec3::X),
        };
        face.lay_out(&mut self.layout);
        (self.uvs).extend(self.layout.places.iter().map(|it| it.as_vec2()));
        for &(corner, place) in &self.layout.seams {
            let index = &mut self.indices[first_index + corner];
            let shared = std::mem::replace(index, self.positions.len() as u32) as usize;
            self.positions.push(self.positions[shared]);
            self.normals.push(self.normals[shared]);
            self.uvs.push(place.as_vec2());
        }
    }

    /// Shares a vertex of this face, which begins at `first`, if the surface is smooth there.
    fn add_corner(&mut self, position: usize, at: DVec3, normal: Vec3, first: u32) {
        let last = self.last_made[position].filter(|&vertex| vertex >= first);
        let mut made = successors(last, |&it| self.made_before[(it - first) as usize]);
        let is_smooth =
            |&it: &u32| self.normals[it as usize].normalize_or_zero().dot(normal) > SMOOTH_COSINE;
        let vertex = made.find(is_smooth).unwrap_or(self.positions.len() as u32);
        if vertex as usize == self.positions.len() {
            self.positions.push(at.as_vec3());
            self.face_vertices.push(at + self.pattern_offset);
            self.normals.push(Vec3::ZERO);
            self.made_before.push(last);
            self.last_made[position] = Some(vertex);
        }
        self.normals[vertex as usize] += normal;
        self.indices.push(vertex);
    }

    pub(crate) fn finish(self, usage: RenderAssetUsages) -> Mesh {
        let normals = Vec::from_iter(self.normals.into_iter().map(Vec3::normalize_or_zero));
        let mut mesh = match normals.is_empty() {
            true => Mesh::new(PrimitiveTopology::LineList, usage),
            false => Mesh::new(PrimitiveTopology::TriangleList, usage)
                .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals),
        };
        if !self.uvs.is_empty() {
            mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs);
        }
        mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}
