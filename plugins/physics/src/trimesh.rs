//! A body's solids as one triangle mesh.

use bevy::{math::DAffine3, platform::collections::HashMap, prelude::*};
use bevy_rapier3d::prelude::{Collider, TriMeshFlags};
use corbel_kernel::Solid;
use corbel_render::Anchor;
use corbel_scene::Body;

/// The shapes made so far, by their solids and rotation, so that equal bodies share one.
#[derive(Default)]
pub(crate) struct ColliderCache(HashMap<(Vec<u128>, [u64; 9]), Option<Collider>>);

impl ColliderCache {
    /// The shape of all that cannot be passed, about the body's origin, along the project's axes.
    ///
    /// The body's rotation is in the vertices. As a `Transform` under a project that is stretched
    /// along one axis it would make a shear, which a collider cannot have.
    pub(crate) fn of(&mut self, body: &Body) -> Option<Collider> {
        let obstacles = body.pieces.iter().filter(|piece| !piece.passable);
        let solids = obstacles.map(|piece| &*piece.solid);
        let rotation = body.world_from_local.matrix3;
        let key = (
            solids.clone().map(Solid::key).collect(),
            rotation.to_cols_array().map(f64::to_bits),
        );
        let shape = || triangle_mesh(solids, DAffine3::from_mat3(rotation));
        self.0.entry(key).or_insert_with(shape).clone()
    }
}

fn triangle_mesh<'a>(solids: impl Iterator<Item = &'a Solid>, turn: DAffine3) -> Option<Collider> {
    let (mut vertices, mut triangles) = (Vec::<Vec3>::new(), Vec::new());
    for mesh in solids.map(Solid::mesh) {
        let first = vertices.len() as u32;
        let turned = mesh.positions().iter().map(|&at| turn.transform_point3(at));
        vertices.extend(turned.map(|at| Anchor::default().to_scene(at)));
        triangles.extend(mesh.triangles().iter().map(|it| it.map(|at| first + at)));
    }
    // The flag keeps sliding things from catching on the seams within a flat face. Only a mesh
    // without triangles is refused.
    Collider::trimesh_with_flags(vertices, triangles, TriMeshFlags::FIX_INTERNAL_EDGES).ok()
}
