//! Tells an app that renders only on demand when its picture is out of date.

use bevy::{asset::AssetEventSystems, prelude::*};

use crate::{batches::Erasures, flat::FlatMaterial};

pub(crate) fn plugin(app: &mut App) {
    app.add_message::<Redrawn>()
        .add_systems(PostUpdate, announce.after(AssetEventSystems));
}

/// Sent in each frame in which a mesh or material has changed. No entity need show that.
#[derive(Message)]
pub struct Redrawn;

fn announce(
    mut meshes: MessageReader<AssetEvent<Mesh>>,
    mut faces: MessageReader<AssetEvent<StandardMaterial>>,
    mut flats: MessageReader<AssetEvent<FlatMaterial>>,
    erasures: Res<Erasures>,
    mut redrawn: MessageWriter<Redrawn>,
) {
    if count_new(&mut meshes) + count_new(&mut faces) + count_new(&mut flats) + erasures.len() > 0 {
        redrawn.write(Redrawn);
    }
}

/// An asset is dropped a few frames after the last entity that showed it, which changes no picture.
fn count_new<A: Asset>(events: &mut MessageReader<AssetEvent<A>>) -> usize {
    let is_new =
        |it: &&AssetEvent<A>| matches!(it, AssetEvent::Added { .. } | AssetEvent::Modified { .. });
    events.read().filter(is_new).count()
}
