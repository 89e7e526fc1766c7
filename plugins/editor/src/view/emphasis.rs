//! Highlights and hides elements.

use std::mem;

use bevy::{ecs::entity::EntityHashMap, prelude::*};
use corbel_authoring::Scope;
use corbel_render::{Hidden, ShowsThrough, Tint};
use corbel_scene::{Body, Identity, ProjectRef};

use crate::state::{Editor, OpenProject};

/// How much of a tint's colour a face takes, out of 255.
const STRENGTH: u8 = 136;
const HOVERED: Tint = Tint(Color::srgba(0.35, 0.72, 1.0, 0.1));
/// With more selected than this, what shows through would be one blur.
const MOST_SHOWING_THROUGH: usize = 300;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Rebuilt>().add_observer(
        |on: On<Insert, Body>, mut rebuilt: ResMut<Rebuilt>| rebuilt.0.push(on.entity),
    );
}

/// The elements that may have changed level since they were last shown or hidden.
#[derive(Resource, Default)]
pub(super) struct Rebuilt(Vec<Entity>);

fn look(world: &World) -> Option<(&Editor, ProjectRef<'_>)> {
    Some((
        world.get_resource()?,
        ProjectRef::new(world, world.resource::<OpenProject>().0)?,
    ))
}

pub(super) fn tint(
    world: &World,
    mut commands: Commands,
    mut applied: Local<EntityHashMap<(Tint, bool)>>,
) {
    let Some((editor, project)) = look(world) else {
        return;
    };
    let selection = &editor.session.selection;
    let shows_through = |id| selection.len() <= MOST_SHOWING_THROUGH && selection.contains(&id);
    let tinted = editor.tinted().map(|(id, color)| {
        let tint = Tint(Color::srgba_u8(color.r(), color.g(), color.b(), STRENGTH));
        (id, (tint, shows_through(id)))
    });
    let pointed = editor.pointed().map(|id| (id, (HOVERED, false)));
    let wanted = (pointed.into_iter().chain(tinted))
        .filter(|&(id, _)| project.get::<Body>(id).is_some())
        .filter_map(|(id, look)| Some((project.entity(id)?, look)));
    let before = mem::replace(&mut *applied, wanted.collect());
    for &entity in before
        .keys()
        .filter(|&entity| !applied.contains_key(entity))
    {
        commands.entity(entity).try_remove::<(Tint, ShowsThrough)>();
    }
    for (&entity, &(tint, shows_through)) in applied
        .iter()
        .filter(|&(entity, tint)| before.get(entity) != Some(tint))
    {
        let mut element = commands.entity(entity);
        match shows_through {
            true => element.try_insert((tint, ShowsThrough)),
            false => element.try_insert(tint).try_remove::<ShowsThrough>(),
        };
    }
}

pub(super) fn hide(world: &mut World, mut applied: Local<Scope>) {
    let mut entities = mem::take(&mut world.resource_mut::<Rebuilt>().0);
    let Some((Editor { session, .. }, project)) = look(world) else {
        return;
    };
    if !applied.shows_the_same_as(&session.scope) {
        applied.clone_from(&session.scope);
        entities.extend(
            project
                .having::<Body>()
                .into_iter()
                .filter_map(|id| project.entity(id)),
        );
    }
    let change = |entity| {
        let id = world.get::<Identity>(entity)?.id;
        let hides = !session.scope.shows(project, id);
        (hides != world.get::<Hidden>(entity).is_some()).then_some((entity, hides))
    };
    for (entity, hides) in Vec::from_iter(entities.into_iter().filter_map(change)) {
        match hides {
            true => _ = world.entity_mut(entity).insert(Hidden),
            false => _ = world.entity_mut(entity).remove::<Hidden>(),
        }
    }
}
