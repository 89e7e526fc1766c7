//! Where on its entity an element's [`Instance`] is kept.

use std::sync::Arc;

use bevy_ecs::prelude::*;

use super::Instance;
use crate::pipeline::Essentials;

/// An element as it was before a change.
pub(crate) type Snapshot = Arc<dyn Instance>;

/// A kind's way of keeping the instances that it has read.
pub(crate) trait Storage: Send + Sync {
    /// Spawns the entity whole, which is far quicker than component by component.
    fn spawn(&self, world: &mut World, instance: Box<dyn Instance>, rest: Essentials) -> Entity;
    fn insert(&self, entity: &mut EntityWorldMut<'_>, instance: Box<dyn Instance>);
    fn remove(&self, entity: &mut EntityWorldMut<'_>);
    fn get<'w>(&self, entity: EntityRef<'w>) -> Option<&'w dyn Instance>;
    fn snapshot(&self, entity: EntityRef<'_>) -> Option<Snapshot>;
}

/// For kinds that have no Rust type to be their component. They all share one.
pub(super) struct Boxed;

#[derive(Component)]
#[component(immutable)]
struct BoxedInstance(Arc<dyn Instance>);

impl Storage for Boxed {
    fn spawn(&self, world: &mut World, instance: Box<dyn Instance>, rest: Essentials) -> Entity {
        world.spawn((BoxedInstance(instance.into()), rest)).id()
    }

    fn insert(&self, entity: &mut EntityWorldMut<'_>, instance: Box<dyn Instance>) {
        entity.insert(BoxedInstance(instance.into()));
    }

    fn remove(&self, entity: &mut EntityWorldMut<'_>) {
        entity.remove::<BoxedInstance>();
    }

    fn get<'w>(&self, entity: EntityRef<'w>) -> Option<&'w dyn Instance> {
        Some(&*entity.get::<BoxedInstance>()?.0)
    }

    fn snapshot(&self, entity: EntityRef<'_>) -> Option<Snapshot> {
        Some(Arc::clone(&entity.get::<BoxedInstance>()?.0))
    }
}
