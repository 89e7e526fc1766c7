//! Draws many elements with one mesh.
//!
//! Elements are sorted onto shelves by place and coat, and a shelf is drawn as one or a few pages.
//! An element that changes is [erased](erase) from its page where that lies, in the GPU's memory, and
//! joins a small page of recent changes. So an edit never sends a large mesh again.

mod erase;
mod page;

use std::mem;

use bevy::{
    camera::visibility::NoAutoAabb,
    ecs::entity::EntityHashMap,
    math::{DAffine3, I64Vec3},
    platform::collections::HashMap,
    prelude::*,
};
use corbel_scene::Body;
use erase::Erasures;
use page::{Member, Page, Pieces};
use rayon::prelude::*;

use crate::{Anchor, anchor::Placed, coats::Coat};

/// The side of a shelf's cube, in metres. Smaller ones would cull better, and take more draw calls.
const CELL: f64 = 128.0;
/// The most elements on a page.
const FULL: usize = 2048;
/// The most on the page of recent changes, which is made again with each of them.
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
pub(crate) struct Shelf {
    project: Entity,
    coat: Coat,
    cell: I64Vec3,
}

impl Shelf {
    pub(crate) fn new(project: Entity, coat: Coat, body: &Body) -> Self {
        // Rounding puts the ground and a project's origin in the middle of a cell.
        let cell = (body.world_from_local.translation / CELL).round();
        Self {
            project,
            coat,
            cell: cell.as_i64vec3(),
        }
    }

    fn origin(&self) -> bevy::math::DVec3 {
        self.cell.as_dvec3() * CELL
    }
}

#[derive(Resource, Default)]
pub(crate) struct Batches {
    pages: HashMap<Shelf, Vec<Page>>,
    changes: HashMap<Shelf, Changes>,
}

#[derive(Default)]
struct Changes {
    added: EntityHashMap<Pieces>,
    removed: Vec<Entity>,
}

impl Batches {
    pub(crate) fn add(&mut self, shelf: &Shelf, element: Entity, piece: usize) {
        let changes = self.changes.entry(shelf.clone()).or_default();
        changes.added.entry(element).or_default().push(piece as u32);
    }

    pub(crate) fn remove(&mut self, shelf: Shelf, element: Entity) {
        self.changes.entry(shelf).or_default().removed.push(element);
    }
}

pub(crate) fn repack(
    mut commands: Commands,
    mut batches: ResMut<Batches>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut erasures: ResMut<Erasures>,
    bodies: Query<&Body>,
    anchors: Query<&Anchor>,
) {
    let mut loose = Vec::new();
    for (shelf, changes) in mem::take(&mut batches.changes) {
        let mut pages = batches.pages.remove(&shelf).unwrap_or_default();
        let erased = Vec::from_iter(changes.removed.into_iter().filter_map(|element| {
            (pages.iter_mut()).find_map(|page| Some((page.mesh, page.remove(element)?)))
        }));
        let mut members = Vec::from_iter(changes.added);
        for page in spent(&mut pages, members.len()) {
            commands.entity(page.entity).try_despawn();
            members.extend(page.into_members());
        }
        let is_kept = |(mesh, _): &_| pages.iter().any(|page| page.mesh == *mesh);
        erasures.extend(erased.into_iter().filter(is_kept));
        if !pages.is_empty() {
            batches.pages.insert(shelf.clone(), pages);
        }
        let member =
            |(element, pieces)| Some(Member::new(element, bodies.get(element).ok()?, pieces));
        let mut groups = Vec::new();
        divide(
            members.into_iter().filter_map(member).collect(),
            &mut groups,
        );
        loose.extend(groups.into_iter().map(|group| (shelf.clone(), group)));
    }
    let merged: Vec<_> = (loose.into_par_iter())
        .map(|(shelf, members)| (page::merge(members, &shelf.coat, shelf.origin()), shelf))
        .collect();
    for (merged, shelf) in merged {
        let Some((mesh, bounds, contents)) = merged else {
            continue;
        };
        let (mesh, frame) = (meshes.add(mesh), DAffine3::from_translation(shelf.origin()));
        let place = Placed::at(frame, anchors.get(shelf.project).ok());
        let id = mesh.id();
        let bundle = (
            Mesh3d(mesh),
            bounds,
            NoAutoAabb,
            place,
            ChildOf(shelf.project),
        );
        let page = Page::new(shelf.coat.spawn(&mut commands, bundle), id, contents);
        batches.pages.entry(shelf).or_default().push(page);
    }
}

/// Takes the pages that are to be made again, along with so many new members.
fn spent(pages: &mut Vec<Page>, added: usize) -> Vec<Page> {
    let is_recent = |page: &Page| added > 0 && page.len() <= RECENT;
    let mut spent = Vec::from_iter(pages.extract_if(.., |it| is_recent(it) || it.is_sparse()));
    if added + spent.iter().map(Page::len).sum::<usize>() > RECENT {
        spent.extend(pages.extract_if(.., |it| it.len() < FULL * 3 / 4));
    }
    spent
}

/// Makes groups of neighbours, each of which fits on a page.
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
