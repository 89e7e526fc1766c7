//! Draws many elements with one mesh.
//!
//! Elements with the same key, which is their place and style, are drawn as one or a few batches.
//! An element that changes is [erased](erase) from its batch where that lies, in the GPU's memory, and
//! joins a small batch of recent changes. So an edit never sends a large mesh again.

mod batch;
mod erase;

use std::mem;

use batch::{Batch, Member, Pieces};
use bevy::{
    camera::visibility::NoAutoAabb,
    ecs::entity::EntityHashMap,
    math::{DAffine3, I64Vec3},
    platform::collections::HashMap,
    prelude::*,
};
use corbel_scene::Body;
pub(crate) use erase::Erasures;
use rayon::prelude::*;

use crate::{
    Anchor,
    anchor::Placed,
    clipping::{Clipped, Portion},
    styles::DrawStyle,
};

/// The side of the cube that a key covers, in metres. Smaller ones would cull better, and take more draw calls.
const CELL: f64 = 128.0;
/// The most elements in a batch.
const FULL: usize = 2048;
/// The most in the batch of recent changes, which is made again with each of them.
const RECENT: usize = 48;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Batches>().add_plugins(erase::plugin);
}

/// Put on a project, it has the elements drawn together, in a few large meshes. They then have no
/// `Transform`, `Visibility` or children.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Batched;

/// Put on an element of a [`Batched`] project, it has that one drawn by children of its own.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Unbatched;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct BatchKey {
    project: Entity,
    style: DrawStyle,
    /// Clipped elements change whenever a plane moves, so they are kept apart from the whole ones.
    portion: Portion,
    cell: I64Vec3,
}

impl BatchKey {
    pub(crate) fn new(project: Entity, style: DrawStyle, portion: Portion, body: &Body) -> Self {
        // Rounding puts the ground and a project's origin in the middle of a cell.
        let cell = (body.world_from_local.translation / CELL).round();
        Self {
            project,
            style,
            portion,
            cell: cell.as_i64vec3(),
        }
    }

    fn origin(&self) -> bevy::math::DVec3 {
        self.cell.as_dvec3() * CELL
    }
}

#[derive(Resource, Default)]
pub(crate) struct Batches {
    by_key: HashMap<BatchKey, Vec<Batch>>,
    changes: HashMap<BatchKey, Changes>,
}

#[derive(Default)]
struct Changes {
    added: EntityHashMap<Pieces>,
    removed: Vec<Entity>,
}

impl Batches {
    pub(crate) fn add(&mut self, key: &BatchKey, element: Entity, piece: usize) {
        let changes = self.changes.entry(key.clone()).or_default();
        changes.added.entry(element).or_default().push(piece as u32);
    }

    pub(crate) fn remove(&mut self, key: BatchKey, element: Entity) {
        self.changes.entry(key).or_default().removed.push(element);
    }
}

pub(crate) fn repack(
    mut commands: Commands,
    mut all: ResMut<Batches>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut erasures: ResMut<Erasures>,
    bodies: Query<&Body>,
    clipped: Res<Clipped>,
    anchors: Query<&Anchor>,
) {
    let mut loose = Vec::new();
    for (key, changes) in mem::take(&mut all.changes) {
        let mut batches = all.by_key.remove(&key).unwrap_or_default();
        let erased = Vec::from_iter(changes.removed.into_iter().filter_map(|element| {
            (batches.iter_mut()).find_map(|batch| Some((batch.mesh, batch.remove(element)?)))
        }));
        let mut members = Vec::from_iter(changes.added);
        for batch in take_outdated(&mut batches, members.len()) {
            commands.entity(batch.entity).try_despawn();
            members.extend(batch.into_members());
        }
        let is_kept = |(mesh, _): &_| batches.iter().any(|batch| batch.mesh == *mesh);
        erasures.extend(erased.into_iter().filter(is_kept));
        if !batches.is_empty() {
            all.by_key.insert(key.clone(), batches);
        }
        let member = |(element, pieces)| {
            let body = clipped.body(element, bodies.get(element).ok()?, key.portion)?;
            Some(Member::new(element, body, pieces))
        };
        let mut groups = Vec::new();
        divide(
            members.into_iter().filter_map(member).collect(),
            &mut groups,
        );
        loose.extend(groups.into_iter().map(|group| (key.clone(), group)));
    }
    let merged: Vec<_> = (loose.into_par_iter())
        .map(|(key, members)| (batch::merge(members, &key.style, key.origin()), key))
        .collect();
    for (merged, key) in merged {
        let Some((mesh, bounds, contents)) = merged else {
            continue;
        };
        let (mesh, frame) = (meshes.add(mesh), DAffine3::from_translation(key.origin()));
        let place = Placed::at(frame, anchors.get(key.project).ok());
        let id = mesh.id();
        let bundle = (
            Mesh3d(mesh),
            bounds,
            NoAutoAabb,
            place,
            ChildOf(key.project),
        );
        let batch = Batch::new(key.style.spawn(&mut commands, bundle), id, contents);
        all.by_key.entry(key).or_default().push(batch);
    }
}

/// Takes the batches that are to be made again, along with so many new members.
fn take_outdated(batches: &mut Vec<Batch>, added: usize) -> Vec<Batch> {
    let is_recent = |batch: &Batch| added > 0 && batch.len() <= RECENT;
    let mut outdated = Vec::from_iter(batches.extract_if(.., |it| is_recent(it) || it.is_sparse()));
    if added + outdated.iter().map(Batch::len).sum::<usize>() > RECENT {
        outdated.extend(batches.extract_if(.., |it| it.len() < FULL * 3 / 4));
    }
    outdated
}

/// Makes groups of neighbours, each of which fits in a batch.
fn divide<'a>(mut members: Vec<Member<'a>>, groups: &mut Vec<Vec<Member<'a>>>) {
    if members.len() <= FULL {
        return groups.extend((!members.is_empty()).then_some(members));
    }
    let spread = corbel_kernel::Aabb::around(members.iter().map(Member::place));
    let axis = spread.map_or(0, |it| it.size().max_position());
    let split = members.len().div_ceil(FULL) / 2 * FULL;
    members.select_nth_unstable_by(split, |a, b| a.place()[axis].total_cmp(&b.place()[axis]));
    divide(members.split_off(split), groups);
    divide(members, groups);
}
