//! Gives each element of a [`Collidable`] project a collider.

use std::mem;

use bevy::{ecs::entity::EntityHashSet, prelude::*};
use corbel_render::Anchor;
use corbel_scene::{Body, CorbelSystems, Identity};

use crate::trimesh::ColliderCache;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Stale>()
        .add_observer(note_element::<Insert>)
        .add_observer(note_element::<Remove>)
        .add_observer(switch_on)
        .add_observer(switch_off)
        .add_systems(
            Update,
            (note_projects, refresh)
                .chain()
                .after(CorbelSystems::Present),
        );
}

/// Makes the project on this entity solid, for as long as it is there.
///
/// Each element gets one collider, of all its pieces but the [passable](corbel_scene::Piece) ones.
/// They are fixed, unless the project or an ancestor is a rigid body.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct Collidable;

/// On a collider's entity: the element that it stands for.
///
/// The entity lasts while the element changes, so it keeps any friction or groups it is given.
#[derive(Component, Debug, Deref)]
#[relationship(relationship_target = ElementCollider)]
pub struct ColliderOf(Entity);

/// On an element's entity: the entity with its collider.
#[derive(Component, Debug, Deref)]
#[relationship_target(relationship = ColliderOf, linked_spawn)]
pub struct ElementCollider(Entity);

/// The child of a project that is the parent of its colliders, so that they can all go at once.
#[derive(Component)]
struct ColliderParent(Entity);

/// The elements whose colliders no longer match them.
#[derive(Resource, Default)]
struct Stale(EntityHashSet);

fn switch_on(on: On<Add, Collidable>, mut commands: Commands) {
    let add_parent = |mut project: EntityWorldMut| {
        let parent = (Transform::IDENTITY, ChildOf(project.id()));
        let parent = project.world_scope(|world| world.spawn(parent).id());
        project.insert(ColliderParent(parent));
    };
    commands.entity(on.entity).queue_silenced(add_parent);
}

fn switch_off(on: On<Remove, Collidable>, mut commands: Commands) {
    let drop_parent = |mut project: EntityWorldMut| {
        if let Some(ColliderParent(parent)) = project.take() {
            project.world_scope(|world| world.try_despawn(parent).ok());
        }
    };
    commands.entity(on.entity).queue_silenced(drop_parent);
}

fn note_element<E: EntityEvent>(
    on: On<E, Body>,
    mut stale: ResMut<Stale>,
    elements: Query<&Identity>,
    collidable: Query<(), With<Collidable>>,
) {
    let element = on.event().event_target();
    if (elements.get(element)).is_ok_and(|identity| collidable.contains(identity.project)) {
        stale.0.insert(element);
    }
}

type SwitchedOnOrAnchored = (
    With<ColliderParent>,
    Or<(Changed<ColliderParent>, Changed<Anchor>)>,
);

fn note_projects(
    mut stale: ResMut<Stale>,
    projects: Query<Entity, SwitchedOnOrAnchored>,
    elements: Query<(Entity, &Identity), With<Body>>,
) {
    let projects: EntityHashSet = projects.iter().collect();
    if !projects.is_empty() {
        let own = (elements.iter()).filter(|(_, identity)| projects.contains(&identity.project));
        stale.0.extend(own.map(|(element, _)| element));
    }
}

fn refresh(
    mut commands: Commands,
    mut stale: ResMut<Stale>,
    elements: Query<(&Identity, Option<&Body>, Option<&ElementCollider>)>,
    projects: Query<(&ColliderParent, Option<&Anchor>)>,
    transforms: TransformHelper,
) {
    let mut cache = ColliderCache::default();
    for element in mem::take(&mut stale.0) {
        let Ok((identity, body, old)) = elements.get(element) else {
            continue;
        };
        let Ok((&ColliderParent(parent), anchor)) = projects.get(identity.project) else {
            continue;
        };
        let new = body.and_then(|body| {
            let anchor = anchor.copied().unwrap_or_default();
            let origin = anchor.to_scene(body.world_from_local.translation);
            let place = Transform::from_translation(origin);
            // Rapier reads this before Bevy next works it out.
            let global = transforms.compute_global_transform(parent).ok()? * place;
            Some((cache.of(body)?, place, global))
        });
        match (old, new) {
            (None, Some(new)) => _ = commands.spawn((new, ColliderOf(element), ChildOf(parent))),
            (Some(old), Some(new)) => _ = commands.entity(old.0).try_insert(new),
            (Some(old), None) => commands.entity(old.0).try_despawn(),
            (None, None) => {}
        }
    }
}
