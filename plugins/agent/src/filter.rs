//! Choosing elements by what they are, where they are and what they measure.

use std::collections::{BTreeMap, BTreeSet};

use corbel_kernel::{Aabb, tolerance};
use corbel_model::{
    Error, Id, LengthUnit, Range, Relationship, Result, Schema, ValueType, did_you_mean,
    parse_length,
};
use corbel_scene::{Body, Diagnostics, Identity, ProjectRef};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::tools::point;

const VOLUME: &str = "volume";

/// An element must pass every test that is given.
#[derive(Deserialize, JsonSchema)]
pub(crate) struct Filter {
    /// Only these, by id or mark.
    pub elements: Option<Vec<String>>,
    /// Only those of this kind.
    kind: Option<String>,
    /// Only those on this level, or in a host that is.
    level: Option<String>,
    /// Only those whose mark or name has this text in it.
    name: Option<String>,
    /// Only those that meet the box between two corners.
    #[schemars(with = "Option<[[f64; 3]; 2]>")]
    within: Option<[Value; 2]>,
    /// Only those with these values of their own or their type's parameters, their quantities or
    /// `volume`, as in {"type":"t200","length":{"min":2,"max":"450cm"},"properties.Fire.Rating":"F90"}.
    #[serde(rename = "where")]
    conditions: Option<BTreeMap<String, Value>>,
    /// Only those with diagnostics, or only those without.
    faulty: Option<bool>,
}

impl Filter {
    /// In id order.
    pub(crate) fn select(&self, project: ProjectRef<'_>) -> Result<Vec<Id>> {
        if let Some(kind) = &self.kind
            && project.of_kind(kind).next().is_none()
        {
            project.schemas().require(kind)?;
        }
        let level = self
            .level
            .as_deref()
            .map(|it| project.find(it))
            .transpose()?;
        let (within, name) = (self.bounds()?, self.name.as_deref().map(str::to_lowercase));
        let mut found = self.candidates(project, within)?;
        found.retain(|&id| {
            let is_faulty = || project.get::<Diagnostics>(id).is_some();
            (self.kind.as_deref()).is_none_or(|kind| project.kind(id) == Some(kind))
                && level.is_none_or(|level| project.level_of(id) == Some(level))
                && (name.as_deref()).is_none_or(|name| is_called(project, id, name))
                && self.faulty.is_none_or(|faulty| faulty == is_faulty())
                && within.is_none_or(|within| {
                    let solid = project.solid(id).and_then(Body::bounds);
                    solid.is_none_or(|it| it.intersects(&within))
                })
        });
        let conditions = self.conditions.iter().flatten();
        let conditions = conditions.map(|(key, it)| Condition::new(project, &found, key, it));
        for condition in conditions.collect::<Result<Vec<_>>>()? {
            let holds = |id: &Id| condition.holds(project, *id);
            found = found.into_par_iter().filter(holds).collect();
        }
        Ok(found)
    }

    fn bounds(&self) -> Result<Option<Aabb>> {
        let corners = self.within.iter().flatten().map(|it| point("within", it));
        Ok(Aabb::around(corners.collect::<Result<Vec<_>>>()?))
    }

    /// As few as an index can give.
    fn candidates(&self, project: ProjectRef<'_>, within: Option<Aabb>) -> Result<Vec<Id>> {
        let near = within.map(|it| BTreeSet::from_iter(project.near(it)));
        Ok(match (&self.elements, near, &self.kind) {
            (Some(names), near, _) => {
                let named = names.iter().map(|it| project.find(it));
                let named = named.collect::<Result<BTreeSet<_>>>()?.into_iter();
                Vec::from_iter(named.filter(|id| near.as_ref().is_none_or(|it| it.contains(id))))
            }
            (None, Some(near), _) => Vec::from_iter(near),
            _ if self.faulty == Some(true) => project.having::<Diagnostics>(),
            (None, None, Some(kind)) => project.of_kind(kind).collect(),
            (None, None, None) => project.ids(),
        })
    }
}

fn is_called(project: ProjectRef<'_>, id: Id, text: &str) -> bool {
    let identity = project.get::<Identity>(id).into_iter();
    let mut names = identity.flat_map(|it| [&it.mark, &it.name]).flatten();
    names.any(|name| name.to_lowercase().contains(text))
}

struct Condition<'a> {
    /// A parameter or quantity.
    name: &'a str,
    /// The keys and indices that lead from there to the value.
    path: Vec<&'a str>,
    wanted: Accepted<'a>,
}

enum Accepted<'a> {
    Between(Range),
    /// With the id of the element that it marks, if any.
    Equal(&'a Value, Option<Value>),
}

impl<'a> Condition<'a> {
    fn new(project: ProjectRef<'_>, among: &[Id], key: &'a str, wanted: &'a Value) -> Result<Self> {
        let mut path = key.split('.');
        let name = path.next().unwrap_or_default();
        let params = project.schemas().iter().flat_map(Schema::params);
        let params = Vec::from_iter(params.map(|it| (it.name, &it.value_type)));
        let known = || {
            let quantities = among.iter().flat_map(|&id| project.quantities(id));
            (params.iter().map(|it| it.0).chain([VOLUME])).chain(quantities.map(|it| it.0))
        };
        if !among.is_empty() && !known().any(|it| it == name) {
            let hint = did_you_mean(name, BTreeSet::from_iter(known()));
            let message = format!("`where`: there is no parameter or quantity {name:?}{hint}");
            return Err(Error::invalid(message));
        }
        let types = Vec::from_iter(params.iter().filter(|it| it.0 == key).map(|it| it.1));
        let is_link =
            !types.is_empty() && types.iter().all(|it| matches!(it, ValueType::Reference(_)));
        let wanted = Accepted::new(project, wanted, is_link);
        Ok(Self {
            name,
            path: path.collect(),
            wanted: wanted.map_err(|error| error.at(format_args!("`where.{key}`")))?,
        })
    }

    fn holds(&self, project: ProjectRef<'_>, id: Id) -> bool {
        let value = value_of(project, id, self.name).unwrap_or_default();
        let value = self
            .path
            .iter()
            .fold(&value, |it, key| match key.parse::<usize>() {
                Ok(index) if it.is_array() => &it[index],
                _ => &it[*key],
            });
        match &self.wanted {
            Accepted::Between(range) => value.as_f64().is_some_and(|it| range.contains(it)),
            Accepted::Equal(wanted, id) => id.as_ref() == Some(value) || is_same(value, wanted),
        }
    }
}

impl<'a> Accepted<'a> {
    fn new(project: ProjectRef<'_>, wanted: &'a Value, is_link: bool) -> Result<Self> {
        let Some(ends) = wanted.as_object() else {
            let id = wanted.as_str().map(|it| project.find(it)).transpose();
            let id = if is_link { id? } else { id.unwrap_or_default() };
            return Ok(Self::Equal(wanted, id.map(|id| id.to_string().into())));
        };
        let mut range = Range::new(f64::NEG_INFINITY, f64::INFINITY);
        for (end, value) in ends {
            match (end.as_str(), number(value)) {
                ("min", Some(least)) => range.min = least - tolerance::LENGTH,
                ("max", Some(most)) => range.max = most + tolerance::LENGTH,
                _ => {
                    let message = r#"give a value, or a range such as {"min":2,"max":"450cm"}"#;
                    return Err(Error::invalid(message));
                }
            }
        }
        Ok(Self::Between(range))
    }
}

/// What is measured comes first, since a wall that reaches a level has its height from that.
fn value_of(project: ProjectRef<'_>, id: Id, name: &str) -> Option<Value> {
    let param = |id| project.record(id).ok()?.params.remove(name);
    let inherited = || {
        project
            .target(id, &Relationship::INSTANCE_OF)
            .and_then(param)
    };
    let volume = || {
        project
            .solid(id)
            .filter(|_| name == VOLUME)
            .map(Body::volume)
    };
    let quantity = project.quantities(id).find(|it| it.0 == name);
    (quantity.map(|it| it.2).or_else(volume).map(Value::from))
        .or_else(|| param(id))
        .or_else(|| inherited().filter(|_| name != Schema::NAME))
}

fn is_same(stored: &Value, wanted: &Value) -> bool {
    match (stored, wanted) {
        (Value::Number(_), _) => (stored.as_f64().zip(number(wanted)))
            .is_some_and(|(stored, wanted)| (stored - wanted).abs() <= tolerance::LENGTH),
        (Value::Array(stored), Value::Array(wanted)) => {
            stored.len() == wanted.len() && stored.iter().zip(wanted).all(|(a, b)| is_same(a, b))
        }
        _ => stored == wanted,
    }
}

fn number(value: &Value) -> Option<f64> {
    (value.as_f64()).or_else(|| parse_length(value.as_str()?, LengthUnit::Metre).ok())
}
