//! What each kind's parameters are, as data.

mod conform;
mod presentation;
pub(crate) mod properties;
mod relationship;
mod value_type;

use std::collections::BTreeMap;

pub(crate) use conform::MOST_ITEMS;
pub use presentation::{Presentation, Prominence};
pub use relationship::{OnChange, OnDelete, Relationship};
pub use value_type::{Range, Reference, Unit, ValueType};

use crate::{Code, Error, Params, Record, Result, Value, did_you_mean};

/// Whether a text can be a key of a [`ValueType::Map`], and so part of a face's name.
pub(crate) fn is_word(text: &str) -> bool {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-.' ".contains(letter);
    (1..=64).contains(&text.chars().count()) && text.chars().all(is_plain)
}

/// Rewrites an element's parameters from one version of its kind to the next.
pub type Migration = fn(&mut Params) -> Result<()>;

/// One parameter of a kind, or one field of a compound value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Param {
    /// Its name in scripts.
    pub name: &'static str,
    /// What it means, for people.
    pub help: &'static str,
    /// What it accepts.
    pub value_type: ValueType,
    /// Whether it must have a value.
    pub required: bool,
    /// How a panel shows it.
    pub presentation: Presentation,
}

impl Param {
    /// A parameter that must have a value.
    pub fn new(name: &'static str, help: &'static str, value_type: ValueType) -> Self {
        Self {
            name,
            help,
            value_type,
            required: true,
            presentation: Presentation::default(),
        }
    }

    /// Lets it be left unset.
    #[must_use]
    pub fn optional(mut self) -> Self {
        self.required = false;
        self
    }

    /// What it becomes when `new` is set over `old`: `new`, but for [`ValueType::Properties`], which
    /// keep those that `new` does not mention.
    pub fn updated(&self, old: Option<&Value>, new: Value) -> Value {
        match (&self.value_type, old) {
            (ValueType::Properties, Some(old)) => properties::patched(old, new),
            _ => new,
        }
    }
}

/// Where an instance gets a parameter from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// From its type, always.
    TypeOnly,
    /// From its type, unless the instance sets it.
    Overridable,
    /// From the instance, always.
    InstanceOnly,
}

/// A kind's parameters and the way from its older versions.
#[derive(Clone, Debug)]
pub struct Schema {
    kind: &'static str,
    params: Vec<Param>,
    migrations: &'static [Migration],
    is_deterministic: bool,
    first_number: Option<&'static str>,
    common_names: &'static [&'static str],
    /// The names of those that the kind offers.
    facets: Vec<&'static str>,
}

impl Schema {
    /// The parameter that every kind has for the name that people see.
    pub const NAME: &str = "name";
    /// The parameter that every kind has for the elements that it cuts.
    pub const CUTS: &str = "cuts";
    /// The parameter that every kind has for [custom properties](ValueType::Properties).
    pub const PROPERTIES: &str = "properties";
    /// The parameter that every kind has for what an element was in the file it was imported from.
    pub const SOURCE: &str = "source";
    /// The parameters that every kind has. No kind may have one of its own with such a name.
    pub const COMMON: [&str; 4] = [Self::NAME, Self::CUTS, Self::PROPERTIES, Self::SOURCE];
    /// The parameter in which a [numbered](Self::first_number) kind keeps its number, if it has one
    /// of this name. Any other keeps it in its mark.
    pub const NUMBER: &str = "number";

    /// A kind with its own `params` and those that every kind has. `migrations[0]` leads from
    /// version 1 to 2, and so on.
    pub fn new(kind: &'static str, params: Vec<Param>, migrations: &'static [Migration]) -> Self {
        let targets = ValueType::Reference(Reference::new(None, &Relationship::CUTS));
        let name = Param::new(Self::NAME, "The name that people see.", ValueType::Text);
        let cuts = Param::new(
            Self::CUTS,
            "The elements it cuts.",
            ValueType::Set(targets.into()),
        );
        let properties = Param::new(
            Self::PROPERTIES,
            "Its custom properties, in groups.",
            ValueType::Properties,
        );
        let origin = ValueType::Fields(vec![
            Param::new("global_id", "Its id in that file.", ValueType::Text),
            Param::new("class", "What that file called its kind.", ValueType::Text),
        ]);
        let source = Param::new(Self::SOURCE, "What it was imported from.", origin);
        let params = [name.optional()]
            .into_iter()
            .chain(params)
            .chain([cuts, properties, source].map(Param::optional));
        Self {
            kind,
            params: params.collect(),
            migrations,
            is_deterministic: true,
            first_number: None,
            common_names: &[],
            facets: Vec::new(),
        }
    }

    /// Says whether it [is deterministic](Self::is_deterministic), as it otherwise is.
    #[must_use]
    pub fn deterministic(mut self, is_deterministic: bool) -> Self {
        self.is_deterministic = is_deterministic;
        self
    }

    /// Whether the same document always gives its elements the same shapes.
    pub fn is_deterministic(&self) -> bool {
        self.is_deterministic
    }

    /// Gives it a [first number](Self::first_number), or none.
    #[must_use]
    pub fn numbered_from(mut self, first: Option<&'static str>) -> Self {
        self.first_number = first;
        self
    }

    /// For a kind whose elements are numbered: the number that a project starts at, such as `D01`.
    /// With three digits, as in `001`, the hundreds count the storeys.
    pub fn first_number(&self) -> Option<&'static str> {
        self.first_number
    }

    /// Gives it [common names](Self::common_names).
    #[must_use]
    pub fn commonly_named(mut self, names: &'static [&'static str]) -> Self {
        self.common_names = names;
        self
    }

    /// Names that its elements often have. If there are any, the editor asks for a name as it
    /// places an element, and offers these.
    pub fn common_names(&self) -> &'static [&'static str] {
        self.common_names
    }

    /// The kind's name.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// The version that this program writes.
    pub fn version(&self) -> u32 {
        self.migrations.len() as u32 + 1
    }

    /// Its parameters, in the order declared.
    pub fn params(&self) -> &[Param] {
        &self.params
    }

    /// The parameter with this name.
    pub fn param(&self, name: &str) -> Option<&Param> {
        self.params.iter().find(|param| param.name == name)
    }

    /// The parameter that holds `relationship` directly, with what it refers to.
    pub fn holder_of(&self, relationship: &Relationship) -> Option<(&Param, &Reference)> {
        self.params
            .iter()
            .find_map(|param| match &param.value_type {
                ValueType::Reference(to) if to.relationship == relationship => Some((param, to)),
                _ => None,
            })
    }

    /// Brings a record up to version `to`, through every version between.
    pub fn migrate(&self, record: &mut Record, to: u32) -> Result<()> {
        while record.version < to {
            let from = record.version;
            let step = (from as usize)
                .checked_sub(1)
                .and_then(|i| self.migrations.get(i));
            step.ok_or_else(|| Error::invalid("there is no such version"))
                .and_then(|step| step(&mut record.params))
                .map_err(|error| error.at(format_args!("migrating from version {from}")))?;
            record.version += 1;
        }
        Ok(())
    }
}

/// The schemas of all known kinds.
#[derive(Clone, Debug, Default)]
pub struct Schemas(BTreeMap<&'static str, Schema>);

impl Schemas {
    /// Adds a kind, in place of any of the same name.
    pub fn insert(&mut self, schema: Schema) {
        self.0.insert(schema.kind, schema);
    }

    /// Gives every [`ValueType::Named`] the names in its catalogue.
    #[doc(hidden)]
    pub fn list_names(&mut self, names_in: impl Fn(&str) -> Vec<&'static str>) {
        for param in self.0.values_mut().flat_map(|schema| &mut schema.params) {
            param.value_type.visit_mut(&mut |part| {
                if let ValueType::Named { catalogue, names } = part {
                    *names = names_in(catalogue);
                }
            });
        }
    }

    /// Notes the names of the facets that a kind offers.
    #[doc(hidden)]
    pub fn list_facets(&mut self, kind: &str, facets: Vec<&'static str>) {
        if let Some(schema) = self.0.get_mut(kind) {
            schema.facets = facets;
        }
    }

    /// Whether a reference may point to an element of a kind: if it names that kind, or a facet that
    /// the kind offers, or neither a kind nor a facet.
    pub fn accepts(&self, reference: &Reference, kind: &str) -> bool {
        let offers = |facet| self.get(kind).is_some_and(|it| it.facets.contains(&facet));
        match (reference.kind, reference.facet) {
            (None, None) => true,
            (wanted, facet) => wanted == Some(kind) || facet.is_some_and(offers),
        }
    }

    /// The schema of a kind, if it is known.
    pub fn get(&self, kind: &str) -> Option<&Schema> {
        self.0.get(kind)
    }

    /// All of them, by name.
    pub fn iter(&self) -> impl Iterator<Item = &Schema> {
        self.0.values()
    }

    /// The schema of a kind, or an error that suggests another.
    pub fn require(&self, kind: &str) -> Result<&Schema> {
        self.get(kind).ok_or_else(|| {
            let hint = did_you_mean(kind, self.0.keys().copied());
            Error::new(
                Code::UNKNOWN_KIND,
                format!("there is no kind {kind:?}{hint}"),
            )
        })
    }

    /// The schema by which this record can be read and changed, or the reason it must be left alone.
    pub fn of(&self, record: &Record) -> Result<&Schema> {
        let Record { kind, version, .. } = record;
        let (code, why) = match self.get(kind) {
            Some(schema) if *version <= schema.version() => return Ok(schema),
            Some(_) => (
                Code::NEWER_VERSION,
                format!("version {version} of the kind {kind:?}"),
            ),
            None => (Code::UNKNOWN_KIND, format!("the kind {kind:?}")),
        };
        let advice = "so the element is kept as it is; use a program with that plugin to change it";
        Err(Error::new(
            code,
            format!("this program does not know {why}, {advice}"),
        ))
    }

    /// The schema of the types that `schema`'s elements are instances of.
    pub fn type_of(&self, schema: &Schema) -> Option<&Schema> {
        self.get(schema.holder_of(&Relationship::INSTANCE_OF)?.1.kind?)
    }

    /// Where an element of `schema` gets the parameter `name` from, if it has it at all.
    pub fn scope(&self, schema: &Schema, name: &str) -> Option<Scope> {
        let inherited = !Schema::COMMON.contains(&name)
            && self
                .type_of(schema)
                .is_some_and(|it| it.param(name).is_some());
        match (schema.param(name), inherited) {
            (Some(_), true) => Some(Scope::Overridable),
            (Some(_), false) => Some(Scope::InstanceOnly),
            (None, true) => Some(Scope::TypeOnly),
            (None, false) => None,
        }
    }
}
