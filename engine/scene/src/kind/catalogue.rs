//! Open sets of named things, which plugins add to and parameters choose from.

use std::{any::Any, collections::BTreeMap, fmt, marker::PhantomData, sync::Arc};

use corbel_model::{Error, Result, Value, ValueType, did_you_mean};

use super::Parameter;

/// Something that plugins supply under names, such as a way to generate furniture. It is part of
/// the program and not of the project, so a kind that reads one is still a pure function.
///
/// Add one with [`add_named`](crate::AddElement::add_named), store its name as a [`Named`], and
/// look it up with [`Context::named`](super::Context::named).
pub trait Catalogued: Any + Send + Sync {
    /// What messages call one. It is unique among all plugins.
    const CATALOGUE: &'static str;
}

/// The name of a `T`, which this program may lack.
pub struct Named<T>(Box<str>, PhantomData<fn() -> T>);

impl<T> Named<T> {
    /// The `T` with this name.
    pub fn new(name: &str) -> Self {
        Self(name.into(), PhantomData)
    }

    /// The name.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl<T> Clone for Named<T> {
    fn clone(&self) -> Self {
        Self::new(&self.0)
    }
}

impl<T> PartialEq for Named<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> fmt::Debug for Named<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T: Catalogued> Parameter for Named<T> {
    fn value_type() -> ValueType {
        ValueType::Named {
            catalogue: T::CATALOGUE,
            names: Vec::new(),
        }
    }

    fn read(value: &Value) -> Option<Self> {
        value.as_str().map(Self::new)
    }

    fn write(&self) -> Value {
        self.as_str().into()
    }
}

type Entries = BTreeMap<&'static str, Arc<dyn Any + Send + Sync>>;

/// All that plugins have supplied, by catalogue and name.
#[derive(Clone, Default)]
pub(crate) struct Catalogues(BTreeMap<&'static str, Entries>);

impl Catalogues {
    pub(crate) fn add<T: Catalogued>(&mut self, name: &'static str, entry: T) {
        let (catalogue, entries) = (T::CATALOGUE, self.0.entry(T::CATALOGUE).or_default());
        assert!(
            entries.values().all(|other| other.is::<T>()),
            "two plugins define the catalogue `{catalogue}`"
        );
        let earlier = entries.insert(name, Arc::new(entry));
        assert!(
            earlier.is_none(),
            "two plugins define the {catalogue} `{name}`"
        );
    }

    pub(crate) fn names(&self, catalogue: &str) -> Vec<&'static str> {
        self.0
            .get(catalogue)
            .into_iter()
            .flat_map(Entries::keys)
            .copied()
            .collect()
    }

    pub(crate) fn get<T: Catalogued>(&self, name: &Named<T>) -> Result<&T> {
        let (catalogue, name) = (T::CATALOGUE, name.as_str());
        let entry = self.0.get(catalogue).and_then(|entries| entries.get(name));
        entry.and_then(|entry| entry.downcast_ref()).ok_or_else(|| {
            let known = self.names(catalogue);
            let hint = did_you_mean(name, known.iter().copied());
            Error::invalid(format!(
                "this program has no {catalogue} {name:?}, only {known:?}{hint}"
            ))
        })
    }
}
