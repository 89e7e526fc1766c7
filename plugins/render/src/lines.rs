//! Heavier edge lines, for pictures that have far more pixels than a screen.

use bevy::{
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    light::NotShadowCaster,
    math::Affine3A,
    prelude::*,
};

use crate::{flat::FlatMaterial, materials::MaterialCache};

/// Draws every edge again, once for each small shift of the scene. A graphics device draws lines
/// one pixel wide, so a heavier one is several side by side. Despawn the entities afterwards.
pub fn repeat_edges(world: &mut World, shifts: &[Affine3A]) -> Vec<Entity> {
    let mut drawn = world.query::<(
        &Mesh3d,
        &MeshMaterial3d<FlatMaterial>,
        &GlobalTransform,
        &Aabb,
    )>();
    let materials = world.resource::<MaterialCache>().edge_materials();
    let mut copies = Vec::new();
    for (mesh, material, place, &bounds) in drawn.iter(world) {
        let shifts = shifts.iter().filter(|_| materials.contains(&material.id()));
        copies.extend(shifts.map(|&shift| {
            let place = Transform::from_matrix((shift * place.affine()).into());
            let bounds = (bounds, NoAutoAabb);
            (
                mesh.clone(),
                material.clone(),
                place,
                bounds,
                NotShadowCaster,
            )
        }));
    }
    world.spawn_batch(copies).collect()
}
