//! Makes a [`Kind`] of an [`Element`], and facets of its methods.

use std::{
    any::{Any, TypeId},
    marker::PhantomData,
    sync::Arc,
};

use bevy_ecs::prelude::*;
use corbel_kernel::Aabb;
use corbel_model::{Id, Params, Result, Schema};
use glam::DVec2;
use ref_cast::RefCast;

use super::Element;
use crate::{
    Context, Description, Dimension, Facets, Footprint, Grip, Ifc, Instance, Kind, Sight, Soffit,
    Symbol, Tool,
    facet::{BoundsRooms, Edit, Editable, HasSymbol, MapsToIfc, Rank, Yields, editing::Edited},
    kind::{Registry, Snapshot, Storage},
    pipeline::Essentials,
};

pub(super) fn register<T: Element>(registry: &mut Registry) -> Result<()> {
    let kind = Arc::new(ElementKind::<T>(PhantomData));
    registry.add(
        kind,
        &ElementKind::<T>(PhantomData),
        Some(TypeId::of::<T>()),
    )
}

/// The contract within an instance, if it is a `T`.
pub(crate) fn contract_of<T: 'static>(instance: &dyn Instance) -> Option<&T> {
    let adapter = (instance as &dyn Any).downcast_ref::<Adapter<T>>()?;
    Some(&adapter.0)
}

/// Facets that are offered by the contract itself.
pub(crate) fn facets_of<T: Element>(offers: impl FnOnce(&mut Facets<T>)) -> Facets {
    Facets::within(contract_of, offers)
}

struct ElementKind<T>(PhantomData<fn() -> T>);

impl<T: Element> Kind for ElementKind<T> {
    fn schema(&self) -> Schema {
        Schema::new(T::KIND, T::params(), T::MIGRATIONS)
            .deterministic(T::DETERMINISTIC)
            .numbered_from(T::FIRST_NUMBER)
            .commonly_named(T::COMMON_NAMES)
    }

    fn read(&self, params: &Params) -> Result<Box<dyn Instance>> {
        Ok(Box::new(Adapter(T::read(params)?)))
    }

    fn facets(&self) -> Facets {
        let mut facets = Facets::of::<Adapter<T>>(|facets| {
            facets
                .offer::<dyn Editable>(|it| it)
                .offer::<dyn Yields>(|it| it)
                .offer::<dyn BoundsRooms>(|it| it)
                .offer::<dyn HasSymbol>(|it| it)
                .offer::<dyn MapsToIfc>(|it| it);
        });
        facets.merge(&facets_of(T::facets));
        facets
    }

    fn tools(&self) -> &'static [Tool] {
        T::TOOLS
    }

    fn surveys(&self) -> bool {
        T::SURVEYS
    }
}

/// The contract is the component, so that systems can query for it.
impl<T: Element> Storage for ElementKind<T> {
    fn spawn(&self, world: &mut World, instance: Box<dyn Instance>, rest: Essentials) -> Entity {
        world.spawn((into_contract::<T>(instance), rest)).id()
    }

    fn insert(&self, entity: &mut EntityWorldMut<'_>, instance: Box<dyn Instance>) {
        entity.insert(into_contract::<T>(instance));
    }

    fn remove(&self, entity: &mut EntityWorldMut<'_>) {
        entity.remove::<T>();
    }

    fn get<'w>(&self, entity: EntityRef<'w>) -> Option<&'w dyn Instance> {
        Some(Adapter::ref_cast(entity.get::<T>()?))
    }

    fn snapshot(&self, entity: EntityRef<'_>) -> Option<Snapshot> {
        Some(Arc::new(Adapter(entity.get::<T>()?.clone())))
    }
}

fn into_contract<T: Element>(instance: Box<dyn Instance>) -> T {
    let adapter = (instance as Box<dyn Any>).downcast::<Adapter<T>>();
    adapter.expect("a kind stores only what it has read").0
}

/// If the contract itself had these traits, their methods would clash with those of [`Element`].
#[derive(RefCast, PartialEq)]
#[repr(transparent)]
struct Adapter<T>(T);

impl<T: Element> Instance for Adapter<T> {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.0.describe(cx)
    }

    fn reach(&self, cx: Context<'_>) -> Option<Aabb> {
        self.0.reach(cx)
    }
}

impl<T: Element> Editable for Adapter<T> {
    fn edit(&self, edit: Edit<'_>, cx: Context<'_>) -> Edited {
        let mut edited = self.0.clone();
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
        if edited == self.0 {
            return Edited::new();
        }
        let pairs = edited.write().into_iter().zip(self.0.write());
        pairs
            .filter(|(new, old)| new != old)
            .map(|(new, _)| new)
            .collect()
    }

    fn grips(&self, cx: Context<'_>) -> Vec<Grip> {
        self.0.grips(cx)
    }

    fn dimensions(&self, cx: Context<'_>) -> Vec<Dimension> {
        self.0.dimensions(cx)
    }

    fn tools(&self) -> &'static [Tool] {
        T::EDITING_TOOLS
    }

    fn shifts(&self, cx: Context<'_>) -> Vec<(Id, DVec2)> {
        self.0.shifts(cx)
    }
}

impl<T: Element> Yields for Adapter<T> {
    fn rank(&self, cx: Context<'_>) -> Option<Rank> {
        Some(Rank::new(T::KIND, self.0.rank(cx)?))
    }
}

impl<T: Element> BoundsRooms for Adapter<T> {
    fn footprint(&self, elevation: f64, cx: Context<'_>) -> Option<Footprint> {
        self.0.footprint(elevation, cx)
    }

    fn soffits(&self, cx: Context<'_>) -> Vec<Soffit> {
        self.0.soffits(cx)
    }
}

impl<T: Element> HasSymbol for Adapter<T> {
    fn symbol(&self, sight: &Sight, cx: Context<'_>) -> Symbol {
        self.0.symbol(sight, cx)
    }
}

impl<T: Element> MapsToIfc for Adapter<T> {
    fn ifc(&self, cx: Context<'_>) -> Result<Ifc> {
        self.0.ifc(cx)
    }
}
