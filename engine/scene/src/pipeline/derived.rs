//! What the stages keep on each element's entity.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::Id;
use rayon::prelude::*;

use super::{Described, GRAIN};
use crate::{
    ProjectMut, ProjectRef,
    index::{Edge, SpatialIndex},
};

/// It is one component, there from the start, because adding another would move the entity to a new
/// table and leave the old one's memory behind. Each field is written by one stage.
#[derive(Component, Debug, Default)]
pub(crate) struct Derived {
    /// By the projection.
    pub edges: Arc<[Edge]>,
    /// By propagation: the box under which the element is in the index of reaches.
    pub reach: Option<Aabb>,
    /// By describing.
    pub described: Option<Described>,
}

impl Derived {
    pub(super) fn bounds(&self) -> Option<Aabb> {
        self.described.as_ref()?.bounds()
    }
}

impl<'w> ProjectRef<'w> {
    pub(crate) fn described(self, element: Id) -> Option<&'w Described> {
        self.get::<Derived>(element)?.described.as_ref()
    }

    /// What is known of an element, even if it has been removed since the last rebuild.
    pub(super) fn last_derived(self, element: Id) -> Option<&'w Derived> {
        (self.world).get(self.pipeline().projection.last_entity(element)?)
    }

    pub(super) fn last_described(self, element: Id) -> Option<&'w Described> {
        self.last_derived(element)?.described.as_ref()
    }
}

pub(super) fn derived_mut<'a>(project: &'a mut ProjectMut<'_>, id: Id) -> Option<&'a mut Derived> {
    let entity = project.state.pipeline.projection.last_entity(id)?;
    project.world.get_mut(entity).map(Mut::into_inner)
}

/// A new index with one box of each element, the removed that await their rebuild included.
pub(super) fn load_index(view: ProjectRef<'_>, of: fn(&Derived) -> Option<Aabb>) -> SpatialIndex {
    let all = Vec::from_iter(view.pipeline().projection.last_entities());
    let boxes = all.into_par_iter().with_min_len(4 * GRAIN);
    SpatialIndex::load(boxes.filter_map(|(id, entity)| Some((id, of(view.world.get(entity)?)?))))
}
