//! Highlights and hides elements.

use std::mem;

use bevy::{ecs::entity::EntityHashMap, prelude::*};
use corbel_authoring::Scope;
use corbel_model::Id;
use corbel_render::{Hidden, ShowsThrough, Tint};
use corbel_scene::{Body, Identity, ProjectRef};

use crate::state::{Editor, OpenProject};

const SELECTED: Tint = Tint(Color::srgba(0.08, 0.41, 0.84, 0.5));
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
    let Some((
        Editor {
            session,
            viewport,
            team,
            history,
            ..
        },
        project,
    )) = look(world)
    else {
        return;
    };
    let entities = |ids: &mut dyn Iterator<Item = &Id>| {
        Vec::from_iter(ids.filter_map(|&id| project.entity(id)))
    };
    let hovered = (session.overlay().hovered.and_then(|id| project.entity(id)))
        .filter(|&it| viewport.has_pointer && world.get::<Body>(it).is_some())
        .into_iter();
    let overlay = session.overlay();
    let target = entities(
        &mut overlay
            .target
            .iter()
            .filter(|_| overlay.previewed.is_empty()),
    );
    let selected = entities(&mut session.selection.iter().chain(&overlay.previewed));
    let theirs = team.others().flat_map(|(person, color)| {
        let tint = Tint(Color::srgba_u8(color.r(), color.g(), color.b(), 110));
        entities(&mut person.selection.iter())
            .into_iter()
            .map(move |it| (it, tint))
    });
    let changed = history.colored().filter_map(|(id, color)| {
        let tint = Tint(Color::srgba_u8(color.r(), color.g(), color.b(), 170));
        Some((project.entity(id)?, tint))
    });
    let shows_through = selected.len() <= MOST_SHOWING_THROUGH;
    let wanted = hovered
        .chain(target)
        .map(|it| (it, HOVERED))
        .chain(changed)
        .chain(theirs)
        .map(|(entity, tint)| (entity, (tint, false)))
        .chain(selected.iter().map(|&it| (it, (SELECTED, shows_through))));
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
