//! [`Element`] without its type, which is how the engine handles every kind alike.

use std::{any::Any, collections::BTreeSet};

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Id, Params, Result, Value};
use glam::DVec2;

use super::{
    Changes, Context, Description, Dimension, Element, Grip, Ifc, Motion, Pick, Sight, Stretch,
    Symbol, Tool,
};
use crate::{Footprint, Soffit, project::Essentials};

/// A call of one of the [`Element`] methods that change a contract.
#[derive(Clone, Copy)]
pub(crate) enum Edit<'a> {
    Transform(&'a Motion),
    Stretch(&'a Motion),
    Stay(Stretch<'a>),
    Revise(&'a Changes),
    Settle(&'a Changes),
    Detach(&'a BTreeSet<Id>),
    Drag(usize, Pick),
}

/// The parameters that an [`Edit`] changed.
pub(crate) type Edited = Vec<(&'static str, Value)>;

pub(crate) trait AnyElement: Any + Send + Sync {
    fn describe(&self, cx: Context<'_>) -> Result<Description>;
    fn reach(&self, cx: Context<'_>) -> Option<Aabb>;
    fn surveys(&self) -> bool;
    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint>;
    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit>;
    fn rank(&self, cx: Context<'_>) -> Option<Vec<f64>>;
    fn ifc(&self, cx: Context<'_>) -> Result<Ifc>;
    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol;
    fn grips(&self, cx: Context<'_>) -> Vec<Grip>;
    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension>;
    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)>;
    fn editing_tools(&self) -> &'static [Tool];
    fn edit(&self, edit: Edit<'_>, cx: Context<'_>) -> Edited;
    fn equals(&self, other: &dyn AnyElement) -> bool;
    fn duplicate(&self) -> Box<dyn AnyElement>;
    fn insert_into(self: Box<Self>, entity: &mut EntityWorldMut<'_>);
    /// Spawns the entity whole, which is far quicker than component by component.
    fn spawn(self: Box<Self>, world: &mut World, rest: Essentials) -> Entity;
}

impl<T: Element> AnyElement for T {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        Element::describe(self, cx)
    }

    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        Element::reach(self, cx)
    }

    fn surveys(&self) -> bool {
        T::SURVEYS
    }

    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint> {
        Element::footprint(self, elevation, cx)
    }

    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        Element::soffits(self, cx)
    }

    fn rank(&self, cx: Context<'_>) -> Option<Vec<f64>> {
        Element::rank(self, cx)
    }

    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        Element::ifc(self, cx)
    }

    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        Element::symbol(self, sight, cx)
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        Element::grips(self, cx)
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        Element::dimensions(self, cx)
    }

    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)> {
        Element::shifts(self, cx)
    }

    fn editing_tools(&self) -> &'static [Tool] {
        T::EDITING_TOOLS
    }

    fn edit(&self, edit: Edit<'_>, cx: Context<'_>) -> Edited {
        let mut edited = self.clone();
        match edit {
            Edit::Transform(motion) => edited.transform(motion, cx),
            Edit::Stretch(motion) => edited.stretch(motion, cx),
            Edit::Stay(stretch) => edited.stay(&stretch),
            Edit::Revise(changes) => {
                if let Some(before) = changes.before(cx.id()) {
                    edited.revise(before, cx);
                }
            }
            Edit::Settle(changes) => edited.settle(changes, cx),
            Edit::Detach(deleted) => edited.detach(deleted, cx),
            Edit::Drag(grip, to) => edited.drag(grip, to, cx),
        }
        if edited == *self {
            return Edited::new();
        }
        let pairs = edited.write().into_iter().zip(self.write());
        pairs
            .filter(|(new, old)| new != old)
            .map(|(new, _)| new)
            .collect()
    }

    fn equals(&self, other: &dyn AnyElement) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn duplicate(&self) -> Box<dyn AnyElement> {
        Box::new(self.clone())
    }

    fn insert_into(self: Box<Self>, entity: &mut EntityWorldMut<'_>) {
        entity.insert((*self, Behaviour::of::<T>()));
    }

    fn spawn(self: Box<Self>, world: &mut World, rest: Essentials) -> Entity {
        world.spawn((*self, Behaviour::of::<T>(), rest)).id()
    }
}

/// The way to an entity's contract. An entity has both or neither.
#[derive(Component, Clone, Copy)]
pub(crate) struct Behaviour(&'static Operations);

struct Operations {
    read: fn(&Params) -> Result<Box<dyn AnyElement>>,
    get: fn(EntityRef<'_>) -> Option<&dyn AnyElement>,
    remove: fn(&mut EntityWorldMut<'_>),
}

impl Behaviour {
    pub(crate) fn of<T: Element>() -> Self {
        Self(&Operations {
            read: |params| Ok(Box::new(T::read(params)?)),
            get: |entity| Some(entity.get::<T>()?),
            remove: |entity| _ = entity.remove::<(T, Self)>(),
        })
    }

    pub(crate) fn read(self, params: &Params) -> Result<Box<dyn AnyElement>> {
        (self.0.read)(params)
    }

    pub(crate) fn contract(entity: EntityRef<'_>) -> Option<&dyn AnyElement> {
        (entity.get::<Self>()?.0.get)(entity)
    }

    pub(crate) fn remove_contract(entity: &mut EntityWorldMut<'_>) {
        if let Some(Self(operations)) = entity.get::<Self>().copied() {
            (operations.remove)(entity);
        }
    }
}
