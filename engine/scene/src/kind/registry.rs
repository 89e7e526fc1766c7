//! The kinds that an app knows.

use std::{
    any::TypeId,
    collections::{BTreeMap, BTreeSet},
    ops::Index,
    sync::{Arc, Mutex, PoisonError},
};

use bevy_app::App;
use bevy_ecs::prelude::*;
use corbel_model::{Error, Reference, Relationship, Result, Schema, Schemas};

use super::{Facets, Kind, Storage, Tool, catalogue::Catalogues, storage::Boxed};
use crate::{generate::Generation, operation::Operations};

/// Adds kinds that are values, and facets, to an [`App`]. Both apply to projects spawned later.
pub trait AddKind: sealed::Sealed {
    /// Registers a kind, and the relationships that its parameters name. It is refused, and nothing
    /// is added, if one of its names is taken or is not a word.
    fn add_kind(&mut self, kind: Box<dyn Kind>) -> Result<&mut Self>;

    /// Has an [`Element`](crate::Element) from another plugin offer more facets, such as one that
    /// this plugin has defined. The kind may be added before or after.
    ///
    /// # Panics
    /// If a different facet has the same name.
    fn add_facets<T: crate::Element>(&mut self, offers: impl FnOnce(&mut Facets<T>)) -> &mut Self;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for bevy_app::App {}
}

impl AddKind for App {
    fn add_kind(&mut self, kind: Box<dyn Kind>) -> Result<&mut Self> {
        let schema = kind.schema();
        let name = schema.kind();
        check_words(&schema).map_err(|it| it.at(format_args!("the kind {name:?}")))?;
        Registry::of(self).add(kind.into(), &Boxed, None)?;
        Ok(self)
    }

    fn add_facets<T: crate::Element>(&mut self, offers: impl FnOnce(&mut Facets<T>)) -> &mut Self {
        let (registry, facets) = (Registry::of(self), crate::element::facets_of(offers));
        if let Err(clash) = registry.check_facets(&facets) {
            panic!("{clash}");
        }
        registry.facet_names.extend(facets.names());
        let more = registry.more_facets.entry(T::KIND).or_default();
        more.merge(&facets);
        self
    }
}

/// What the derive macro checks for a kind that is a Rust type.
fn check_words(schema: &Schema) -> Result<()> {
    let names = schema.params().iter().map(|it| it.name);
    let is_word =
        |name: &str| !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || it == '_');
    if let Some(name) = names.clone().chain([schema.kind()]).find(|it| !is_word(it)) {
        let rule = "use only letters, digits and `_`";
        return Err(Error::invalid(format!("{name:?} is not one word; {rule}")));
    }
    let mut seen = BTreeSet::new();
    match names.into_iter().find(|&name| !seen.insert(name)) {
        None => Ok(()),
        Some(name) if Schema::COMMON.contains(&name) => Err(Error::invalid(format!(
            "every kind already has a parameter `{name}`; call its own something else"
        ))),
        Some(name) => Err(Error::invalid(format!(
            "it has two parameters called `{name}`"
        ))),
    }
}

/// A kind's place in its [`Registry`]. An entity has one exactly when it has an instance.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub(crate) struct KindIndex(u32);

#[derive(Clone)]
pub(crate) struct RegisteredKind {
    pub kind: Arc<dyn Kind>,
    pub storage: &'static dyn Storage,
    pub(super) facets: Facets,
    /// Those that its parameters can hold.
    references: Vec<&'static Reference>,
    /// The Rust type that it was made from, which may be added again to no effect.
    origin: Option<TypeId>,
}

/// Each project takes a copy when it is spawned.
#[derive(Resource, Clone, Default)]
pub(crate) struct Registry {
    pub schemas: Schemas,
    /// Each with its kind, in the order of registration.
    pub tools: Vec<(&'static str, &'static Tool)>,
    pub catalogues: Catalogues,
    pub generators: BTreeMap<&'static str, Generation>,
    pub operations: Operations,
    kinds: Vec<RegisteredKind>,
    indexes: BTreeMap<&'static str, KindIndex>,
    facet_names: BTreeMap<&'static str, TypeId>,
    /// Those that the kinds so far can hold, by name.
    relationships: BTreeMap<&'static str, &'static Relationship>,
    /// What other plugins have added to kinds.
    more_facets: BTreeMap<&'static str, Facets>,
}

/// The one lasting copy of a reference. A program has a few dozen, and a project millions of links.
fn interned(reference: Reference) -> &'static Reference {
    static ALL: Mutex<Vec<&'static Reference>> = Mutex::new(Vec::new());
    let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
    let known = all.iter().copied().find(|it| **it == reference);
    known.unwrap_or_else(|| *all.push_mut(Box::leak(reference.into())))
}

fn defined_twice(what: &str, name: &str) -> Error {
    Error::invalid(format!("two plugins define the {what} `{name}`"))
}

impl Registry {
    pub(crate) fn of(app: &mut App) -> &mut Self {
        app.world_mut().get_resource_or_init::<Self>().into_inner()
    }

    pub(crate) fn add(
        &mut self,
        kind: Arc<dyn Kind>,
        storage: &'static dyn Storage,
        origin: Option<TypeId>,
    ) -> Result<()> {
        let (schema, facets) = (kind.schema(), kind.facets());
        let name = schema.kind();
        if let Some(&index) = self.indexes.get(name) {
            let is_same = origin.is_some() && self[index].origin == origin;
            return is_same
                .then_some(())
                .ok_or_else(|| defined_twice("kind", name));
        }
        let references = (schema.params().iter()).flat_map(|it| it.value_type.references());
        let references = Vec::from_iter(references.map(interned));
        self.check_relationships(&references)?;
        self.check_facets(&facets)?;

        let relationships = references.iter().map(|it| it.relationship);
        (self.relationships).extend(relationships.map(|it| (it.name, it)));
        self.facet_names.extend(facets.names());
        self.tools.extend(kind.tools().iter().map(|it| (name, it)));
        self.schemas.insert(schema);
        let index = KindIndex(self.kinds.len() as u32);
        self.indexes.insert(name, index);
        self.kinds.push(RegisteredKind {
            kind,
            storage,
            facets,
            references,
            origin,
        });
        Ok(())
    }

    fn check_relationships(&self, new: &[&'static Reference]) -> Result<()> {
        let mut known = self.relationships.clone();
        let mut relationships = new.iter().map(|it| it.relationship);
        match relationships.find(|&it| *known.entry(it.name).or_insert(it) != it) {
            Some(clashing) => Err(defined_twice("relationship", clashing.name)),
            None => Ok(()),
        }
    }

    fn check_facets(&self, new: &Facets) -> Result<()> {
        let mut known = self.facet_names.clone();
        match (new.names()).find(|&(name, facet)| *known.entry(name).or_insert(facet) != facet) {
            Some((name, _)) => Err(defined_twice("facet", name)),
            None => Ok(()),
        }
    }

    /// A copy for a project. Kinds, the facets that others add to them and the things that they
    /// name may come in any order, so only now are they put together.
    pub(crate) fn completed(&self) -> Self {
        let mut copy = self.clone();
        for (name, index) in &self.indexes {
            let facets = &mut copy.kinds[index.0 as usize].facets;
            self.more_facets.get(name).inspect(|it| facets.merge(it));
            (copy.schemas).list_facets(name, facets.names().map(|it| it.0).collect());
        }
        (copy.schemas).list_names(|catalogue| self.catalogues.names(catalogue));
        copy
    }

    pub(crate) fn index_of(&self, kind: &str) -> Result<KindIndex> {
        Ok(self.indexes[self.schemas.require(kind)?.kind()])
    }

    /// The kinds that can hold a relationship.
    pub(crate) fn kinds_holding(&self, wanted: Relationship) -> impl Iterator<Item = &str> {
        self.indexes.iter().filter_map(move |(&name, &index)| {
            let mut references = self[index].references.iter();
            (references.any(|it| *it.relationship == wanted)).then_some(name)
        })
    }

    /// A reference that elements of this kind hold, for as long as the program runs.
    pub(crate) fn lasting(&self, kind: KindIndex, reference: Reference) -> &'static Reference {
        let known = self[kind]
            .references
            .iter()
            .copied()
            .find(|it| **it == reference);
        known.unwrap_or_else(|| interned(reference))
    }
}

impl Index<KindIndex> for Registry {
    type Output = RegisteredKind;

    fn index(&self, index: KindIndex) -> &RegisteredKind {
        &self.kinds[index.0 as usize]
    }
}
