//! Gives each element with a [`Body`] children that draw it.

use std::mem;

use bevy::{ecs::entity::EntityHashSet, light::NotShadowCaster, prelude::*};
use corbel_scene::{Body, Identity};

use crate::{Anchor, materials::Paints, meshes::SolidMeshes};

pub(crate) fn plugin(app: &mut App) {
    // An observer costs nothing in a frame without changes, which a query for them would.
    app.init_resource::<Stale>()
        .add_observer(|on: On<Insert, Body>, mut stale: ResMut<Stale>| {
            _ = stale.0.insert(on.entity)
        })
        .add_observer(|on: On<Remove, Body>, mut stale: ResMut<Stale>| {
            _ = stale.0.insert(on.entity)
        });
}

#[derive(Resource, Default)]
pub(crate) struct Stale(EntityHashSet);

/// The children that draw an element. The app may have given it others.
#[derive(Component)]
pub(crate) struct Drawn(Vec<Entity>);

pub(crate) fn redraw(
    mut commands: Commands,
    mut stale: ResMut<Stale>,
    mut meshes: SolidMeshes,
    mut paints: Paints,
    elements: Query<(&Identity, Option<&Body>, Option<&Drawn>)>,
    anchors: Query<&Anchor>,
) {
    for element in mem::take(&mut stale.0) {
        let Ok((identity, body, drawn)) = elements.get(element) else {
            continue;
        };
        for &child in drawn.into_iter().flat_map(|drawn| &drawn.0) {
            commands.entity(child).try_despawn();
        }
        let mut children = Vec::new();
        for piece in body.into_iter().flat_map(|body| &body.pieces) {
            let ([faces, edges], paint) =
                (meshes.of(&piece.solid), paints.of(identity.project, piece));
            let parent = ChildOf(element);
            let faces = (Mesh3d(faces), MeshMaterial3d(paint.faces), parent.clone());
            let edges = (
                Mesh3d(edges),
                MeshMaterial3d(paint.edges),
                parent,
                NotShadowCaster,
            );
            children.push((faces, edges));
        }
        let anchor = anchors.get(identity.project).copied().unwrap_or_default();
        let place = body
            .map(|body| anchor.place(body.world_from_local))
            .unwrap_or_default();
        commands
            .entity(element)
            .insert(place)
            .insert_if_new((Visibility::Inherited, ChildOf(identity.project)));
        let spawn = |(faces, edges)| [commands.spawn(faces).id(), commands.spawn(edges).id()];
        let children = children.into_iter().flat_map(spawn).collect();
        commands.entity(element).insert(Drawn(children));
    }
}

pub(crate) fn follow_anchors(
    anchors: Query<(&Anchor, &Children), Changed<Anchor>>,
    mut elements: Query<(&Body, &mut Transform)>,
) {
    for (anchor, children) in &anchors {
        let mut elements = elements.iter_many_mut(children);
        while let Some((body, mut transform)) = elements.fetch_next() {
            *transform = anchor.place(body.world_from_local);
        }
    }
}
