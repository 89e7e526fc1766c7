//! Takes an element out of a mesh that is on the GPU, by zeroing its indices there.

use std::{mem, ops::Range};

use bevy::{
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        mesh::allocator::{MeshAllocator, allocate_and_free_meshes},
        renderer::RenderQueue,
    },
};

pub(super) fn plugin(app: &mut App) {
    let forget = |mut erasures: ResMut<Erasures>| erasures.clear();
    app.init_resource::<Erasures>().add_systems(First, forget);
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        // The allocator may move a mesh to a larger buffer first.
        let erase = erase.after(allocate_and_free_meshes);
        renderer
            .init_resource::<Erasures>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, erase.in_set(RenderSystems::PrepareAssets));
    }
}

/// This frame's runs of indices, each with its mesh.
#[derive(Resource, Default, Deref, DerefMut)]
pub(crate) struct Erasures(Vec<(AssetId<Mesh>, Range<u32>)>);

fn extract(new: Extract<Res<Erasures>>, mut waiting: ResMut<Erasures>) {
    waiting.extend(new.iter().cloned());
}

fn erase(mut waiting: ResMut<Erasures>, meshes: Res<MeshAllocator>, queue: Res<RenderQueue>) {
    const INDEX_BYTES: usize = size_of::<u32>();
    for (mesh, indices) in mem::take(&mut waiting.0) {
        if let Some(slice) = meshes.mesh_index_slice(&mesh) {
            let start = u64::from(slice.range.start + indices.start) * INDEX_BYTES as u64;
            queue.write_buffer(slice.buffer, start, &vec![0; indices.len() * INDEX_BYTES]);
        }
    }
}
