//! What the engine works out about an element, and keeps to itself.

use std::{num::NonZero, sync::Arc};

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Id, Reference};

use super::{Frame, ProjectMut, ProjectRef, SpatialIndex, State, spatial};
use crate::{Snap, kind::Shape};

/// It is one component, there from the start, because adding another would move the entity to a new
/// table and leave the old one's memory behind.
#[derive(Component, Debug, Default)]
pub(crate) struct Derived {
    pub edges: Arc<[Edge]>,
    /// The box under which the element is in the index of reaches.
    pub reach: Option<Box<Aabb>>,
    pub described: Option<Described>,
}

impl Derived {
    pub(super) fn bounds(&self) -> Option<Aabb> {
        self.described.as_ref()?.bounds()
    }

    pub(super) fn reach(&self) -> Option<Aabb> {
        self.reach.as_deref().copied()
    }
}

/// One link, seen from its holder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub target: Id,
    pub reference: &'static Reference,
}

/// What an element last said of itself. Its shape is empty if it could not say.
#[derive(Debug, PartialEq)]
pub(crate) struct Described {
    pub frame: Frame,
    pub snaps: Box<[Snap]>,
    /// The level that its snaps are indexed under.
    pub(super) level: Option<Entity>,
    pub shape: Arc<Shape>,
    /// A hash of its rank, which tells when that changes.
    pub(super) rank: Option<NonZero<u64>>,
}

impl Described {
    /// The box under which it is in the index of bounds.
    pub(super) fn bounds(&self) -> Option<Aabb> {
        let (parts, frame) = (self.shape.parts.iter(), self.frame.world_from_local());
        let solids = parts.filter_map(|it| it.recipe.bounds_in(frame));
        let snaps = Aabb::around(self.snaps.iter().flat_map(|snap| snap.ends));
        let space = self.shape.space().map(crate::Space::bounds);
        let bounds = solids.chain(snaps).chain(space).reduce(Aabb::union);
        bounds.filter(spatial::is_indexable)
    }
}

impl<'w> ProjectRef<'w> {
    pub(crate) fn described(self, element: Id) -> Option<&'w Described> {
        self.get::<Derived>(element)?.described.as_ref()
    }

    /// An element's entity, even if it has been removed since the last rebuild.
    pub(super) fn last_entity(self, element: Id) -> Option<Entity> {
        self.entity(element)
            .or_else(|| self.state.pending.removed.get(&element).copied())
    }

    pub(super) fn last_derived(self, element: Id) -> Option<&'w Derived> {
        self.world.get(self.last_entity(element)?)
    }

    pub(super) fn last_described(self, element: Id) -> Option<&'w Described> {
        self.last_derived(element)?.described.as_ref()
    }
}

impl ProjectMut<'_> {
    /// Loads an index anew with one box of each element, the removed that await their rebuild included.
    pub(super) fn reload(
        &mut self,
        index: fn(&mut State) -> &mut SpatialIndex,
        of: fn(&Derived) -> Option<Aabb>,
    ) {
        // The old one goes first, so that the two are never in memory together.
        *index(self.state) = SpatialIndex::default();
        let view = self.view();
        let all = (view.state.entities.keys()).chain(view.state.pending.removed.keys());
        let ids = view.in_spatial_order(all.copied().collect());
        *index(self.state) = SpatialIndex::load(&ids, |id| of(view.last_derived(id)?));
    }

    pub(super) fn derived_mut(&mut self, element: Id) -> Option<&mut Derived> {
        let entity = self.view().last_entity(element)?;
        self.world.get_mut(entity).map(Mut::into_inner)
    }
}
