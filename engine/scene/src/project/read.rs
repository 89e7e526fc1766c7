use std::time::Duration;

use bevy_ecs::prelude::*;
use corbel_kernel::{Aabb, KernelStats};
use corbel_model::{
    Code, Document, Error, Id, Record, Relationship, Result, Schemas, did_you_mean,
};

use super::{Derived, Edge, Project, State, projection::Unreadable};
use crate::{
    Context, Description, Identity,
    kind::{AnyElement, Behaviour, Registry},
};

/// A look at a project.
#[derive(Clone, Copy)]
pub struct ProjectRef<'w> {
    pub(super) world: &'w World,
    pub(super) state: &'w State,
}

impl<'w> ProjectRef<'w> {
    /// The project on `entity`, if there is one.
    pub fn new(world: &'w World, entity: Entity) -> Option<Self> {
        Some(Self::of(world, world.get::<Project>(entity)?.0.as_deref()?))
    }

    pub(crate) fn of(world: &'w World, state: &'w State) -> Self {
        Self { world, state }
    }

    /// The document that it shows.
    pub fn document(self) -> &'w Document {
        &self.state.document
    }

    /// The kinds that it knows.
    pub fn schemas(self) -> &'w Schemas {
        &self.state.registry.schemas
    }

    pub(crate) fn registry(self) -> &'w Registry {
        &self.state.registry
    }

    /// A resource of the app that it is in.
    #[doc(hidden)]
    pub fn resource<R: Resource>(self) -> Option<&'w R> {
        self.world.get_resource()
    }

    /// How many solids the kernel has built, and how many it had already.
    pub fn kernel_stats(self) -> KernelStats {
        self.state.kernel.stats()
    }

    /// How many bodies the last rebuild that changed any did change, and how long it took.
    #[doc(hidden)]
    pub fn last_rebuild(self) -> (usize, Duration) {
        self.state.last_rebuild
    }

    /// The elements that have a component, in id order. It costs only as many as there are.
    pub fn having<C: Component>(self) -> Vec<Id> {
        let Some(mut query) = self.world.try_query_filtered::<&Identity, With<C>>() else {
            return Vec::new();
        };
        let own = query
            .iter(self.world)
            .filter(|it| it.project == self.state.entity);
        let mut ids: Vec<Id> = own
            .map(|it| it.id)
            .filter(|&id| self.contains(id))
            .collect();
        ids.sort_unstable();
        ids
    }

    /// How many elements it has.
    pub fn element_count(self) -> usize {
        self.state.entities.len()
    }

    /// Every element's id, in order.
    pub fn ids(self) -> Vec<Id> {
        let mut ids: Vec<Id> = self.state.entities.keys().copied().collect();
        ids.sort_unstable();
        ids
    }

    /// The kinds that it has elements of, by name, each with its elements in id order.
    pub fn kinds(self) -> impl Iterator<Item = (&'w str, impl ExactSizeIterator<Item = Id> + 'w)> {
        self.state
            .kinds
            .iter()
            .map(|(kind, members)| (&**kind, members.iter().copied()))
    }

    /// The elements of one kind, in id order.
    pub fn of_kind(self, kind: &str) -> impl Iterator<Item = Id> + use<'w> {
        self.state.kinds.get(kind).into_iter().flatten().copied()
    }

    /// A number that changes whenever the document does, for keeping copies of things current.
    pub fn revision(self) -> u64 {
        self.state.revision
    }

    /// The elements that `holder` refers to by a relationship, in id order.
    pub fn targets(
        self,
        holder: Id,
        relationship: &Relationship,
    ) -> impl Iterator<Item = Id> + use<'w> {
        let (edges, wanted) = (self.edges(holder).iter(), *relationship);
        edges
            .filter(move |edge| *edge.reference.relationship == wanted)
            .map(|edge| edge.target)
    }

    /// The first of those.
    pub fn target(self, holder: Id, relationship: &Relationship) -> Option<Id> {
        self.targets(holder, relationship).next()
    }

    /// The element with this id or mark.
    pub fn find(self, id_or_mark: &str) -> Result<Id> {
        let unknown = |message| Err(Error::new(Code::UNKNOWN_ELEMENT, message));
        match (Id::parse(id_or_mark), self.marked(id_or_mark)) {
            (Some(id), _) if self.contains(id) => Ok(id),
            (Some(id), _) => unknown(format!("no element has the id {id}")),
            (None, &[id]) => Ok(id),
            (None, []) => {
                let hint = did_you_mean(id_or_mark, self.state.marks.keys().map(|mark| &**mark));
                unknown(format!("no element has the mark {id_or_mark:?}{hint}"))
            }
            (None, several) => {
                let message = format!("{id_or_mark:?} marks each of {several:?}; use an id");
                Err(Error::new(Code::DUPLICATE_MARK, message))
            }
        }
    }

    /// An element's entity.
    pub fn entity(self, element: Id) -> Option<Entity> {
        self.state.entities.get(&element).copied()
    }

    /// One of an element's components: its contract, [`Identity`], [`Body`](crate::Body) or
    /// [`Diagnostics`](crate::Diagnostics).
    pub fn get<C: Component>(self, element: Id) -> Option<&'w C> {
        self.world.get(self.entity(element)?)
    }

    /// An element's stored parameters, or why there are none.
    pub fn record(self, element: Id) -> Result<Record> {
        let missing = || {
            Err(Error::new(
                Code::UNKNOWN_ELEMENT,
                format!("{element} is gone"),
            ))
        };
        self.current_record(element).unwrap_or_else(missing)
    }

    /// The elements that refer to `target`, each with how, in id order.
    pub fn holders(self, target: Id) -> impl Iterator<Item = (Id, &'static Relationship)> + 'w {
        self.state
            .links
            .possible_holders(target)
            .flat_map(move |holder| {
                let edges = self
                    .edges(holder)
                    .iter()
                    .filter(move |edge| edge.target == target);
                edges.map(move |edge| (holder, edge.reference.relationship))
            })
    }

    /// The elements whose boxes pass a test, which must also pass any box around one that does.
    pub fn search(self, test: impl Fn(&Aabb) -> bool + 'w) -> impl Iterator<Item = Id> + 'w {
        self.state.bounds.passing(test)
    }

    /// A box around all solids and snaps.
    pub fn extent(self) -> Option<Aabb> {
        self.state.bounds.extent()
    }

    /// The elements whose snaps and uncut solids have boxes that meet `bounds`. In no order.
    pub fn near(self, bounds: Aabb) -> impl Iterator<Item = Id> + 'w {
        self.state.bounds.meeting(bounds)
    }

    pub(crate) fn reaching(self, bounds: Aabb) -> impl Iterator<Item = Id> + 'w {
        self.state.reaches.meeting(bounds)
    }

    /// The elements whose reach meets this one's, itself among them.
    pub(crate) fn neighbours(self, element: Id) -> impl Iterator<Item = Id> + 'w {
        let reach = self.get::<Derived>(element).and_then(Derived::reach);
        reach.into_iter().flat_map(move |it| self.reaching(it))
    }

    /// Whether an element has this id.
    pub fn contains(self, element: Id) -> bool {
        self.state.entities.contains_key(&element)
    }

    /// Whether any element is of a kind that can hold such a relationship.
    pub(crate) fn has_holders(self, is_such: fn(&Relationship) -> bool) -> bool {
        let mut holdings = self.state.registry.holdings.iter();
        holdings.any(|(kind, how)| is_such(how) && self.state.kinds.contains_key(*kind))
    }

    pub(crate) fn marked(self, mark: &str) -> &'w [Id] {
        self.state.marks.get(mark).map_or(&[], |holders| holders)
    }

    pub(crate) fn edges(self, holder: Id) -> &'w [Edge] {
        self.get::<Derived>(holder).map_or(&[], |it| &it.edges)
    }

    /// The name of an element's kind.
    pub fn kind(self, element: Id) -> Option<&'w str> {
        self.get::<Identity>(element)
            .map(|identity| &*identity.kind)
    }

    /// How a message refers to an element.
    pub fn label(self, element: Id) -> String {
        self.get::<Identity>(element)
            .map_or_else(|| element.to_string(), Identity::to_string)
    }

    pub(crate) fn contract(self, element: Id) -> Option<&'w dyn AnyElement> {
        Behaviour::contract(self.world.get_entity(self.entity(element)?).ok()?)
    }

    pub(crate) fn context(self, element: Id) -> Context<'w> {
        Context::new(self, element)
    }

    /// Asks an element to describe itself now.
    pub(crate) fn description(self, element: Id) -> Result<Description> {
        match (self.get::<Unreadable>(element), self.contract(element)) {
            (Some(Unreadable(cause)), _) => Err(cause.clone()),
            (None, Some(contract)) => {
                self.check_ring(element)?;
                self.with_run(element, contract.describe(self.context(element))?)
            }
            (None, None) => Ok(Description::default()),
        }
    }

    pub(super) fn current_record(self, element: Id) -> Option<Result<Record>> {
        if let Some(member) = self.member(element) {
            return Some(Ok(member.record.clone()));
        }
        match self.state.draft.get(&element) {
            Some(drafted) => drafted.clone().map(Ok),
            None => self.state.document.record(element, self.schemas()),
        }
    }
}
