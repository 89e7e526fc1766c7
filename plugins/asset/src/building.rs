//! A handle becomes a project, and follows its asset.

use bevy::{
    asset::{AssetLoadError, AssetTrackingSystems, LoadState},
    prelude::*,
};
use corbel_model::{Code, Document, Error, Result};
use corbel_scene::{CorbelSystems, Project};

use crate::BuildingAsset;

pub(crate) fn plugin(app: &mut App) {
    app.add_observer(await_asset)
        .add_observer(|on: On<Remove, Building>, mut commands: Commands| {
            let mut building = commands.entity(on.entity);
            building.try_remove::<(Project, Loading, Opened)>();
        })
        .add_systems(
            PreUpdate,
            (follow_reloads, open_loaded)
                .chain()
                .after(AssetTrackingSystems),
        )
        .add_systems(Update, announce.after(CorbelSystems::Present));
}

/// Gives its entity a [`Project`]: a copy, in memory, of the one in the asset.
///
/// The project is [pending](Project::pending) until the asset has loaded, so requests can be sent
/// at once. Insert another `Building` to start again from that one's asset. When an asset is
/// reloaded, what is new in it is merged with the changes made since.
#[derive(Component, Clone, Debug, Deref, PartialEq, Eq)]
#[component(immutable)]
#[require(Transform, Visibility)]
pub struct Building(pub Handle<BuildingAsset>);

/// A [`Building`]'s elements exist, with their bodies and meshes.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct BuildingReady {
    /// The building.
    pub entity: Entity,
}

/// A [`Building`]'s asset would not load. It has no [`Project`], and its requests are refused.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct BuildingFailed {
    /// The building.
    pub entity: Entity,
    /// What is wrong, and with which file.
    pub error: Error,
}

/// Waits for its asset.
#[derive(Component)]
struct Loading;

/// Has its project since this frame.
#[derive(Component)]
struct Opened;

fn await_asset(on: On<Insert, Building>, mut commands: Commands) {
    let mut building = commands.entity(on.entity);
    building
        .try_remove::<Opened>()
        .try_insert((Project::pending(), Loading));
}

fn open_loaded(
    mut commands: Commands,
    buildings: Query<(Entity, &Building), With<Loading>>,
    assets: Res<Assets<BuildingAsset>>,
    server: Res<AssetServer>,
) {
    for (entity, Building(handle)) in &buildings {
        let document = match (assets.get(handle), server.load_state(handle)) {
            (Some(asset), _) => asset.document(),
            (None, LoadState::Failed(cause)) => Err(explain(&cause)),
            (None, _) => continue,
        };
        let open = |building: EntityWorldMut| open(building, document);
        commands.entity(entity).queue_silenced(open);
    }
}

fn open(mut building: EntityWorldMut, document: Result<Document>) {
    building.remove::<Loading>();
    match document {
        Ok(document) => Project::insert(building.insert(Opened), document),
        Err(error) => {
            let failed = |entity| BuildingFailed { entity, error };
            building.remove::<Project>().trigger(failed);
        }
    }
}

/// Recovers the loader's own error, with its code, from Bevy's wrapping.
fn explain(cause: &AssetLoadError) -> Error {
    if let AssetLoadError::AssetLoaderError(failure) = cause
        && let Some(error) = failure.error().downcast_ref::<Error>()
    {
        return error.clone().at(failure.path());
    }
    Error::new(Code::IO_FAILED, cause.to_string())
}

fn announce(mut commands: Commands, opened: Query<Entity, With<Opened>>) {
    for entity in &opened {
        commands.entity(entity).try_remove::<Opened>();
        commands.trigger(BuildingReady { entity });
    }
}

fn follow_reloads(
    mut commands: Commands,
    mut events: MessageReader<AssetEvent<BuildingAsset>>,
    buildings: Query<(Entity, &Building), Without<Loading>>,
    failed: Query<(), Without<Project>>,
    assets: Res<Assets<BuildingAsset>>,
) {
    for event in events.read() {
        for (entity, Building(handle)) in &buildings {
            let is_mended = event.is_added(handle) && failed.contains(entity);
            if (is_mended || event.is_modified(handle))
                && let Some(asset) = assets.get(handle)
            {
                let document = asset.document();
                let reload = |building: EntityWorldMut| reload(building, document);
                commands.entity(entity).queue_silenced(reload);
            }
        }
    }
}

/// Merges a newer copy into the building's project. Anything else takes that project's place.
fn reload(mut building: EntityWorldMut, document: Result<Document>) {
    let entity = building.id();
    let merge = |newer: &Document, world: &mut World| {
        Project::scope(world, entity, |project| {
            newer.merge_into(project.view().document())?;
            project.catch_up()
        })
    };
    let merged = (document.as_ref().ok())
        .and_then(|newer| building.world_scope(|world| merge(newer, world)));
    if merged != Some(Ok(())) {
        open(building, document);
    }
}
