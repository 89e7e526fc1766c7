use std::{
    any::TypeId,
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
};

use bevy_app::App;
use bevy_ecs::prelude::*;
use corbel_model::{Reference, Relationship, Result, Schema, Schemas};

use super::{Behaviour, Catalogued, Element, Generation, Generative, Tool, catalogue::Catalogues};

/// The kinds that an app knows. Each project takes a copy when it is spawned.
#[derive(Resource, Clone, Default)]
pub(crate) struct Registry {
    pub schemas: Schemas,
    /// Each with its kind, in the order of registration.
    pub tools: Vec<(&'static str, &'static Tool)>,
    pub(super) catalogues: Catalogues,
    kinds: BTreeMap<&'static str, (TypeId, Behaviour)>,
    relationships: BTreeMap<&'static str, &'static Relationship>,
    /// Each kind, with each relationship that it can hold.
    pub holdings: Vec<(&'static str, &'static Relationship)>,
    references: Vec<&'static Reference>,
    pub generators: BTreeMap<&'static str, Generation>,
    pub operations: crate::operation::Operations,
}

/// The one lasting copy of a reference. A program has a few dozen, and a project millions of links.
fn interned(reference: Reference) -> &'static Reference {
    static ALL: Mutex<Vec<&'static Reference>> = Mutex::new(Vec::new());
    let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    let known = all.iter().copied().find(|it| **it == reference);
    known.unwrap_or_else(|| *all.push_mut(Box::leak(reference.into())))
}

impl Registry {
    pub(crate) fn behaviour(&self, kind: &str) -> Result<Behaviour> {
        Ok(self.kinds[self.schemas.require(kind)?.kind()].1)
    }

    pub(crate) fn lasting(&self, reference: Reference) -> &'static Reference {
        let known = self.references.iter().copied().find(|it| **it == reference);
        known.unwrap_or_else(|| interned(reference))
    }

    fn add<T: Element>(&mut self) {
        let kind = (TypeId::of::<T>(), Behaviour::of::<T>());
        let (owner, _) = *self.kinds.entry(T::KIND).or_insert(kind);
        assert!(owner == kind.0, "two plugins define the kind `{}`", T::KIND);
        let schema =
            Schema::new(T::KIND, T::params(), T::MIGRATIONS).deterministic(T::DETERMINISTIC);
        let references = schema
            .params()
            .iter()
            .flat_map(|it| it.value_type.references());
        for reference in references.map(|it| interned(it.to_owned())) {
            if !self.references.contains(&reference) {
                self.references.push(reference);
            }
            let new = reference.relationship;
            self.holdings.push((T::KIND, new));
            let known = *self.relationships.entry(new.name).or_insert(new);
            assert!(
                known == new,
                "two plugins define the relationship `{}`",
                new.name
            );
        }
        if self.schemas.get(T::KIND).is_none() {
            self.tools
                .extend(T::TOOLS.iter().map(|tool| (T::KIND, tool)));
        }
        self.schemas.insert(schema);
    }

    /// A copy for a project. Kinds and the things that they name may be added in either order, so
    /// only now are its schemas told those names.
    pub(crate) fn completed(&self) -> Self {
        let mut copy = self.clone();
        (copy.schemas).list_names(|catalogue| self.catalogues.names(catalogue));
        copy
    }
}

/// Adds kinds of element to an [`App`].
pub trait AddElement {
    /// Registers a kind, and the relationships that its parameters name, for projects spawned later.
    ///
    /// # Panics
    /// If a different kind or relationship has the same name.
    fn add_element<T: Element>(&mut self) -> &mut Self;

    /// Like [`add_element`](Self::add_element), for a kind that makes other elements.
    fn add_generator<T: Generative>(&mut self) -> &mut Self;

    /// Supplies something that [`Named`](super::Named) parameters can choose, in projects spawned later.
    ///
    /// # Panics
    /// If its catalogue already has that name.
    fn add_named<T: Catalogued>(&mut self, name: &'static str, entry: T) -> &mut Self;
}

impl AddElement for App {
    fn add_element<T: Element>(&mut self) -> &mut Self {
        self.world_mut()
            .get_resource_or_init::<Registry>()
            .add::<T>();
        self
    }

    fn add_generator<T: Generative>(&mut self) -> &mut Self {
        let mut registry = self.world_mut().get_resource_or_init::<Registry>();
        registry.add::<T>();
        registry.generators.insert(T::KIND, Generation::of::<T>());
        self
    }

    fn add_named<T: Catalogued>(&mut self, name: &'static str, entry: T) -> &mut Self {
        let mut registry = self.world_mut().get_resource_or_init::<Registry>();
        registry.catalogues.add(name, entry);
        self
    }
}
