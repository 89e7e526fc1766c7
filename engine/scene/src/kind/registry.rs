use std::{any::TypeId, collections::BTreeMap};

use bevy_app::App;
use bevy_ecs::prelude::*;
use corbel_model::{Relationship, Result, Schema, Schemas};

use super::{Behaviour, Element};

/// The kinds that an app knows. Each project takes a copy when it is spawned.
#[derive(Resource, Clone, Default)]
pub(crate) struct Registry {
    pub schemas: Schemas,
    kinds: BTreeMap<&'static str, (TypeId, Behaviour)>,
    relationships: BTreeMap<&'static str, &'static Relationship>,
}

impl Registry {
    pub(crate) fn behaviour(&self, kind: &str) -> Result<Behaviour> {
        Ok(self.kinds[self.schemas.require(kind)?.kind()].1)
    }

    fn add<T: Element>(&mut self) {
        let kind = (TypeId::of::<T>(), Behaviour::of::<T>());
        let (owner, _) = *self.kinds.entry(T::KIND).or_insert(kind);
        assert!(owner == kind.0, "two plugins define the kind `{}`", T::KIND);
        let schema = Schema::new(T::KIND, T::params(), T::MIGRATIONS);
        for new in schema
            .params()
            .iter()
            .flat_map(|it| it.value_type.relationships())
        {
            let known = *self.relationships.entry(new.name).or_insert(new);
            assert!(
                known == new,
                "two plugins define the relationship `{}`",
                new.name
            );
        }
        self.schemas.insert(schema);
    }
}

/// Adds kinds of element to an [`App`].
pub trait AddElement {
    /// Registers a kind, and the relationships that its parameters name, for projects spawned later.
    ///
    /// # Panics
    /// If a different kind or relationship has the same name.
    fn add_element<T: Element>(&mut self) -> &mut Self;
}

impl AddElement for App {
    fn add_element<T: Element>(&mut self) -> &mut Self {
        self.world_mut()
            .get_resource_or_init::<Registry>()
            .add::<T>();
        self
    }
}
