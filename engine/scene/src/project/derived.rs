//! What the engine works out about an element, and keeps to itself.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Id, Reference};
use glam::DAffine3;

use super::{ProjectMut, ProjectRef};
use crate::{Diagnostic, Snap, kind::Shape};

/// It is one component, there from the start, because adding another would move the entity to a new
/// table and leave the old one's memory behind.
#[derive(Component, Debug, Default)]
pub(crate) struct Derived {
    pub edges: Box<[Edge]>,
    /// The box under which the element is in the index of reaches.
    pub reach: Option<Aabb>,
    pub described: Option<Described>,
}

impl Derived {
    pub(super) fn bounds(&self) -> Option<Aabb> {
        self.described.as_ref()?.bounds
    }
}

/// One link, seen from its holder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub target: Id,
    pub reference: Reference,
}

/// What an element last said of itself. Its shape is empty if it could not say.
#[derive(Debug, PartialEq)]
pub(crate) struct Described {
    pub world_from_local: DAffine3,
    pub snaps: Box<[Snap]>,
    pub shape: Arc<Shape>,
    /// The box under which it is in the index of bounds.
    pub(super) bounds: Option<Aabb>,
    /// A hash of its rank, which tells when that changes.
    pub(super) rank: Option<u64>,
    pub(super) diagnostics: Box<[Diagnostic]>,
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

    /// One box of each element that has it, the removed that await their rebuild included.
    pub(super) fn boxes(self, of: fn(&Derived) -> Option<Aabb>) -> Vec<(Id, Aabb)> {
        let all = (self.state.entities.iter()).chain(&self.state.pending.removed);
        all.filter_map(|(&id, &entity)| Some((id, of(self.world.get(entity)?)?)))
            .collect()
    }
}

impl ProjectMut<'_> {
    pub(super) fn derived_mut(&mut self, element: Id) -> Option<&mut Derived> {
        let entity = self.view().last_entity(element)?;
        self.world.get_mut(entity).map(Mut::into_inner)
    }
}
