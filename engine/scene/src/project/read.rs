//! Finds elements, and reads what they are.

use bevy_ecs::prelude::*;
use corbel_model::{Code, Document, Error, Id, Record, Result, Schemas, did_you_mean};

use super::{Project, State};
use crate::{
    Context, Description, Identity, Instance,
    index::Names,
    kind::{KindIndex, RegisteredKind, Registry, Snapshot},
    pipeline::Unreadable,
};

/// A look at a project.
#[derive(Clone, Copy)]
pub struct ProjectRef<'w> {
    pub(crate) world: &'w World,
    pub(crate) state: &'w State,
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
        self.pipeline().projection.entities().len()
    }

    /// Every element's id, in order.
    pub fn ids(self) -> Vec<Id> {
        let mut ids: Vec<Id> = self
            .pipeline()
            .projection
            .entities()
            .keys()
            .copied()
            .collect();
        ids.sort_unstable();
        ids
    }

    /// The kinds that it has elements of, by name, each with its elements in id order.
    pub fn kinds(self) -> impl Iterator<Item = (&'w str, impl ExactSizeIterator<Item = Id> + 'w)> {
        self.names()
            .kinds()
            .iter()
            .map(|(kind, members)| (&**kind, members.iter().copied()))
    }

    /// The elements of one kind, in id order.
    pub fn of_kind(self, kind: &str) -> impl Iterator<Item = Id> + use<'w> {
        self.names()
            .kinds()
            .get(kind)
            .into_iter()
            .flatten()
            .copied()
    }

    /// A number that changes whenever the document does, for keeping copies of things current.
    pub fn revision(self) -> u64 {
        self.state.revision
    }

    /// The element with this id or mark.
    pub fn find(self, id_or_mark: &str) -> Result<Id> {
        let unknown = |message| Err(Error::new(Code::UNKNOWN_ELEMENT, message));
        match (Id::parse(id_or_mark), self.marked(id_or_mark)) {
            (Some(id), _) if self.contains(id) => Ok(id),
            (Some(id), _) => unknown(format!("no element has the id {id}")),
            (None, &[id]) => Ok(id),
            (None, []) => {
                let hint = did_you_mean(id_or_mark, self.names().marks().map(|it| it.0));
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
        self.pipeline().projection.entities().get(&element).copied()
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

    /// Whether an element has this id.
    pub fn contains(self, element: Id) -> bool {
        self.pipeline().projection.entities().contains_key(&element)
    }

    pub(crate) fn has_kind(self, kind: &str) -> bool {
        self.names().kinds().contains_key(kind)
    }

    pub(crate) fn marked(self, mark: &str) -> &'w [Id] {
        self.names().marked(mark)
    }

    fn names(self) -> &'w Names {
        self.pipeline().projection.names()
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

    /// What an element's kind has read from its record, unless that is unreadable.
    pub(crate) fn instance(self, element: Id) -> Option<&'w dyn Instance> {
        Some(self.kind_and_instance(element)?.1)
    }

    pub(crate) fn kind_and_instance(
        self,
        element: Id,
    ) -> Option<(&'w RegisteredKind, &'w dyn Instance)> {
        let (kind, entity) = self.kind_and_entity(element)?;
        Some((kind, kind.storage.get(entity)?))
    }

    /// An element as it is now, to look back at after a change.
    pub(crate) fn snapshot(self, element: Id) -> Option<Snapshot> {
        let (kind, entity) = self.kind_and_entity(element)?;
        kind.storage.snapshot(entity)
    }

    pub(crate) fn kind_and_entity(
        self,
        element: Id,
    ) -> Option<(&'w RegisteredKind, EntityRef<'w>)> {
        let entity = self.world.get_entity(self.entity(element)?).ok()?;
        Some((&self.registry()[*entity.get::<KindIndex>()?], entity))
    }

    pub(crate) fn context(self, element: Id) -> Context<'w> {
        Context::new(self, element)
    }

    /// Asks an element to describe itself now.
    pub(crate) fn description(self, element: Id) -> Result<Description> {
        match (self.get::<Unreadable>(element), self.instance(element)) {
            (Some(Unreadable(cause)), _) => Err(cause.clone()),
            (None, Some(instance)) => {
                self.check_ring(element)?;
                self.with_run(element, instance.describe(self.context(element))?)
            }
            (None, None) => Ok(Description::default()),
        }
    }

    pub(crate) fn current_record(self, element: Id) -> Option<Result<Record>> {
        if let Some(member) = self.member(element) {
            return Some(Ok(member.record.clone()));
        }
        match self.state.draft.get(&element) {
            Some(drafted) => drafted.clone().map(Ok),
            None => self.state.document.record(element, self.schemas()),
        }
    }
}
