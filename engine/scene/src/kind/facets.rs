//! How a kind offers facets, and how they are found.

use std::{
    any::{Any, TypeId},
    ops::Deref,
    sync::Arc,
};

use corbel_kernel::Aabb;
use corbel_model::Id;

use super::{Context, Instance};
use crate::ProjectRef;

/// Something that only some kinds can do. It is a trait of its own, which those kinds
/// [offer](Facets::offer), and which others [find](Context::facet) without knowing the kind.
/// [`facet`](crate::facet) has an example.
pub trait Facet: 'static {
    /// What schemas and messages call it. It is unique among all plugins.
    const NAME: &'static str;
}

/// Sees an element as one of its facets.
type View<F> = Box<dyn Fn(&dyn Instance) -> Option<&F> + Send + Sync>;

#[derive(Clone)]
struct Entry {
    facet: TypeId,
    name: &'static str,
    /// A [`View`] of that facet.
    view: Arc<dyn Any + Send + Sync>,
}

/// The facets that a kind offers. `T` is the type of its elements, while that is known.
pub struct Facets<T: ?Sized = dyn Instance> {
    entries: Vec<Entry>,
    find: fn(&dyn Instance) -> Option<&T>,
}

impl<T: 'static> Facets<T> {
    /// Offers a facet, in place of any earlier offer of it: `facets.offer::<dyn Host>(|it| it)`.
    pub fn offer<F: Facet + ?Sized>(&mut self, view: fn(&T) -> &F) -> &mut Self {
        let find = self.find;
        let view: View<F> = Box::new(move |instance| find(instance).map(view));
        self.insert(Entry {
            facet: TypeId::of::<F>(),
            name: F::NAME,
            view: Arc::new(view),
        });
        self
    }
}

impl<T: ?Sized> Facets<T> {
    fn insert(&mut self, entry: Entry) {
        self.entries.retain(|it| it.facet != entry.facet);
        self.entries.push(entry);
    }
}

impl Facets {
    /// Those of a [`Kind`](super::Kind) whose elements are of type `T`.
    pub fn of<T: Instance>(offers: impl FnOnce(&mut Facets<T>)) -> Self {
        Self::within(|instance| (instance as &dyn Any).downcast_ref(), offers)
    }

    /// The same, where `find` gets the `T` out of an element.
    pub(crate) fn within<T>(
        find: fn(&dyn Instance) -> Option<&T>,
        offers: impl FnOnce(&mut Facets<T>),
    ) -> Self {
        let entries = Vec::new();
        let mut typed = Facets { entries, find };
        offers(&mut typed);
        Self {
            entries: typed.entries,
            ..Self::default()
        }
    }

    /// Adds others, which prevail.
    pub(crate) fn merge(&mut self, others: &Self) {
        others.entries.iter().for_each(|it| self.insert(it.clone()));
    }

    pub(super) fn names(&self) -> impl Iterator<Item = (&'static str, TypeId)> {
        self.entries.iter().map(|it| (it.name, it.facet))
    }

    pub(super) fn view<'a, F: Facet + ?Sized>(&self, instance: &'a dyn Instance) -> Option<&'a F> {
        let wanted = TypeId::of::<F>();
        let entry = self.entries.iter().find(|it| it.facet == wanted)?;
        entry.view.downcast_ref::<View<F>>()?(instance)
    }
}

impl Default for Facets {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            find: |instance| Some(instance),
        }
    }
}

impl Clone for Facets {
    fn clone(&self) -> Self {
        Self {
            entries: self.entries.clone(),
            find: self.find,
        }
    }
}

/// An element, seen as one of its facets. It dereferences to that.
pub struct Offered<'w, F: ?Sized> {
    facet: &'w F,
    cx: Context<'w>,
}

impl<'w, F: ?Sized> Offered<'w, F> {
    /// The element's id.
    pub fn id(self) -> Id {
        self.cx.id()
    }

    /// The project as this element sees it, which is what its facet's methods are to be given.
    pub fn context(self) -> Context<'w> {
        self.cx
    }

    /// The facet, for as long as the project is borrowed.
    pub fn facet(self) -> &'w F {
        self.facet
    }
}

impl<F: ?Sized> Deref for Offered<'_, F> {
    type Target = F;

    fn deref(&self) -> &F {
        self.facet
    }
}

impl<F: ?Sized> Clone for Offered<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: ?Sized> Copy for Offered<'_, F> {}

impl<'w> ProjectRef<'w> {
    /// An element as a facet, if it is readable and its kind offers that.
    pub fn facet<F: Facet + ?Sized>(self, element: Id) -> Option<Offered<'w, F>> {
        let (kind, instance) = self.kind_and_instance(element)?;
        Some(Offered {
            facet: kind.facets.view(instance)?,
            cx: self.context(element),
        })
    }
}

impl<'w> Context<'w> {
    /// An element as a facet, if it is readable and its kind offers that. Like [`get`](Self::get),
    /// it is for the element itself and those that it links to.
    pub fn facet<F: Facet + ?Sized>(self, element: Id) -> Option<Offered<'w, F>> {
        self.project().facet(element)
    }

    /// Like [`neighbours`](Self::neighbours), of all the kinds that offer a facet.
    pub fn neighbours_offering<F: Facet + ?Sized>(self, within: Aabb) -> Vec<Offered<'w, F>> {
        let mut found = Vec::from_iter(self.others(within).filter_map(|id| self.facet(id)));
        found.sort_unstable_by_key(|it: &Offered<'w, F>| it.id());
        found
    }
}
