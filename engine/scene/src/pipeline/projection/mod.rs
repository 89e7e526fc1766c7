//! The first stage. Records become entities, each with an identity, an instance and links.

mod loading;
mod reading;

use std::{mem, sync::OnceLock};

use bevy_ecs::prelude::*;
use corbel_model::{Error, Id};
pub use loading::Loading;
use rayon::prelude::*;
pub(super) use reading::Reading;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{BATCH, Derived, GRAIN, pool::Pool};
use crate::{
    Identity, ProjectMut, Storey,
    index::{Edge, Links, Names, Readers},
    kind::KindIndex,
};

#[derive(Default)]
pub(crate) struct Projection {
    entities: FxHashMap<Id, Entity>,
    /// Entities wait here until they are described as gone. So a delete which is then refused or
    /// discarded keeps them.
    removed: FxHashMap<Id, Entity>,
    names: Names,
    links: Links,
    readers: Readers,
    edges: Pool<[Edge]>,
    /// Found when first asked for, and forgotten at every change.
    storeys: OnceLock<Vec<Storey>>,
    /// For propagation to take.
    changed: FxHashSet<Id>,
    /// For describing to take.
    side_effects: SideEffects,
}

/// What a change means for other elements, in ways that its present links do not show.
#[derive(Default)]
pub(super) struct SideEffects {
    /// Those whose diagnostics or quantities may differ, as when another has taken their mark.
    pub stale: FxHashSet<Id>,
    /// Those at either end of a link that cuts or consumes, and has come or gone.
    pub relinked: FxHashSet<Id>,
    /// Those of them that are or were cut.
    pub cut: FxHashSet<Id>,
    /// Those of them that cut or did, other than by being hosted, and whose cuts differ.
    pub cutters: FxHashSet<Id>,
}

/// What a readable element's entity has beside its instance.
#[derive(Bundle)]
pub(crate) struct Essentials(Identity, Derived, KindIndex);

/// Why an element has no instance.
#[derive(Component, Debug, PartialEq)]
pub(crate) struct Unreadable(pub Error);

pub(super) fn run(project: &mut ProjectMut<'_>, ids: &[Id]) {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids.dedup();
    let projection = &mut project.state.pipeline.projection;
    if projection.entities.is_empty() {
        projection.entities.reserve(ids.len());
    }
    let mut links = Vec::new();
    for (number, batch) in ids.chunks(BATCH).enumerate() {
        if number > 0 {
            (project.state.progress).show("Reading elements", number * BATCH, ids.len());
        }
        let view = project.view();
        let readings: Vec<_> = (batch.par_iter().with_min_len(GRAIN))
            .map(|&id| Reading::of(view, id))
            .collect();
        for (&id, reading) in batch.iter().zip(readings) {
            let projection = &mut project.state.pipeline.projection;
            let edges = reading.as_ref().map_or(&[][..], |it| &it.edges);
            projection.note_cutter(id, edges, project.world);
            projection.unlist(id, project.world);
            match reading {
                Some(reading) => {
                    links.extend(reading.edges.iter().map(|edge| (edge.target, id)));
                    projection.list(&reading);
                    install(project, reading);
                }
                None => projection
                    .removed
                    .extend(projection.entities.remove_entry(&id)),
            }
        }
    }
    if ids.len() > BATCH {
        project.state.progress.hide();
    }
    let projection = &mut project.state.pipeline.projection;
    projection.links.add(links);
    projection.changed.extend(ids);
    projection.forget_storeys();
}

/// Gives an element's entity what was read, or spawns one with that.
fn install(project: &mut ProjectMut<'_>, reading: Reading) {
    let (id, projection) = (reading.identity.id, &mut project.state.pipeline.projection);
    let known = (projection.entities.get(&id).copied()).or_else(|| projection.removed.remove(&id));
    // The app may have despawned the entity behind our back.
    let entity = match known.filter(|&entity| project.world.get_entity(entity).is_ok()) {
        Some(entity) => refresh(project, entity, reading),
        None => spawn(project, reading),
    };
    (project.state.pipeline.projection.entities).insert(id, entity);
}

fn spawn(project: &mut ProjectMut<'_>, reading: Reading) -> Entity {
    let (identity, edges) = (reading.identity, reading.edges);
    let derived = Derived {
        edges,
        ..Derived::default()
    };
    match reading.instance {
        Ok((kind, instance)) => {
            let storage = project.state.registry[kind].storage;
            storage.spawn(project.world, instance, Essentials(identity, derived, kind))
        }
        Err(cause) => (project.world.spawn((identity, derived, Unreadable(cause)))).id(),
    }
}

fn refresh(project: &mut ProjectMut<'_>, entity: Entity, reading: Reading) -> Entity {
    let (registry, mut target) = (&project.state.registry, project.world.entity_mut(entity));
    let new = reading.instance.as_ref().ok().map(|(kind, _)| *kind);
    if let Some(&old) = target.get::<KindIndex>().filter(|&&old| Some(old) != new) {
        registry[old].storage.remove(&mut target);
    }
    if let Some(mut derived) = target.insert(reading.identity).get_mut::<Derived>() {
        derived.edges = reading.edges;
    }
    let insert = |(kind, instance)| registry[kind].storage.insert(&mut target, instance);
    let fault = reading.instance.map(insert).err();
    project.set(entity, new);
    project.set(entity, fault.map(Unreadable));
    entity
}

impl Projection {
    /// Puts an element into the indexes, but for that of links, which is quicker to fill at once.
    fn list(
        &mut self,
        Reading {
            identity, edges, ..
        }: &Reading,
    ) {
        self.readers.add(identity.id, edges);
        for edge in edges.iter() {
            self.side_effects.note_link(identity.id, edge);
        }
        // The others that have its mark are warned of it, for as long as it does.
        let namesakes = self.names.add(identity).iter();
        (self.side_effects.stale).extend(namesakes.filter(|&&it| it != identity.id));
    }

    /// Notes an element if its new links cut other elements than its present ones do.
    fn note_cutter(&mut self, id: Id, new: &[Edge], world: &World) {
        let derived = (self.entities.get(&id)).and_then(|&it| world.get::<Derived>(it));
        let old = derived.map_or(&[][..], |it| &it.edges);
        let [old, new] = [old, new]
            .map(|edges| (edges.iter()).filter(|it| it.reference.relationship.cuts_target));
        let mut both = old.clone().chain(new.clone());
        if both.any(|it| !it.reference.relationship.is_hosting()) && old.ne(new) {
            self.side_effects.cutters.insert(id);
        }
    }

    /// Takes an element out of the indexes.
    fn unlist(&mut self, id: Id, world: &World) {
        let Some(&entity) = self.entities.get(&id) else {
            return;
        };
        let edges = (world.get::<Derived>(entity)).map_or(&[][..], |it| &it.edges);
        self.readers.remove(id, edges);
        for edge in edges {
            self.links.remove(edge.target, id);
            self.side_effects.note_link(id, edge);
        }
        if let Some(identity) = world.get::<Identity>(entity) {
            self.names.remove(identity);
            let namesakes = identity.mark.iter().flat_map(|it| self.names.marked(it));
            self.side_effects.stale.extend(namesakes);
        }
    }

    pub(crate) fn entities(&self) -> &FxHashMap<Id, Entity> {
        &self.entities
    }

    /// An element's entity, even if it has been removed since the last rebuild.
    pub(super) fn last_entity(&self, id: Id) -> Option<Entity> {
        self.entities.get(&id).or(self.removed.get(&id)).copied()
    }

    /// Every element with its entity, those that have been removed since the last rebuild included.
    pub(crate) fn last_entities(&self) -> impl Iterator<Item = (Id, Entity)> {
        (self.entities.iter().chain(&self.removed)).map(|(&id, &entity)| (id, entity))
    }

    pub(crate) fn is_removed(&self, id: Id) -> bool {
        self.removed.contains_key(&id)
    }

    /// Ends the entity of a removed element, once no stage needs to know where it was.
    pub(super) fn despawn_if_removed(&mut self, id: Id, world: &mut World) {
        if let Some(entity) = self.removed.remove(&id) {
            world.try_despawn(entity).ok();
        }
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn links(&self) -> &Links {
        &self.links
    }

    pub(crate) fn readers(&self) -> &Readers {
        &self.readers
    }

    pub(crate) fn storeys(&self, find: impl FnOnce() -> Vec<Storey>) -> &[Storey] {
        self.storeys.get_or_init(find)
    }

    pub(super) fn forget_storeys(&mut self) {
        self.storeys.take();
    }

    /// Has elements count as changed, though their records are the same.
    pub(super) fn touch(&mut self, ids: Vec<Id>) {
        self.changed.extend(ids);
    }

    /// Has elements described again, but nothing that depends on them.
    pub(super) fn describe_again(&mut self, ids: impl IntoIterator<Item = Id>) {
        self.side_effects.stale.extend(ids);
    }

    pub(super) fn take_changed(&mut self) -> FxHashSet<Id> {
        mem::take(&mut self.changed)
    }

    pub(super) fn take_side_effects(&mut self) -> SideEffects {
        mem::take(&mut self.side_effects)
    }

    pub(super) fn side_effect_count(&self) -> usize {
        self.side_effects.stale.len() + self.side_effects.relinked.len()
    }

    /// How many elements it keeps for the later stages, beside its side effects.
    pub(super) fn waiting(&self) -> usize {
        self.changed.len() + self.removed.len()
    }
}

impl SideEffects {
    /// Notes what follows from a link's coming or going.
    fn note_link(&mut self, holder: Id, edge: &Edge) {
        let how = edge.reference.relationship;
        if how.cuts_target || how.consumes_target {
            self.relinked.extend([edge.target, holder]);
        }
        if how.cuts_target {
            self.cut.insert(edge.target);
        }
    }
}
