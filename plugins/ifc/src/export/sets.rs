//! Property sets.

use std::collections::BTreeMap;

use corbel_model::{Id, Schema, Value};

use super::{
    Exporter,
    item::Item,
    quantities::amount,
    writer::{Arg, Ref, args},
};
use crate::{
    round_trip::{self, DERIVED, is_plain_group},
    standard_sets::{Form, LONGEST_LABEL, NONSTANDARD, QUANTITIES, Template},
};

/// Properties by group and name, each with its value and description.
type Groups<'a> = BTreeMap<&'a str, BTreeMap<&'a str, (&'a Value, Option<&'a str>)>>;

/// The custom properties that their standard sets could not hold.
#[derive(Default)]
pub(super) struct Misfits {
    count: usize,
    first: Option<String>,
}

impl Misfits {
    pub(super) fn warning(&self) -> Option<String> {
        let others = match self.count {
            ..=1 => String::new(),
            count => format!("; the same goes for {} more", count - 1),
        };
        Some(self.first.clone()? + &others)
    }
}

impl Exporter<'_, '_> {
    /// An element's custom properties, and those that its kind and type give it.
    pub(super) fn property_sets(&mut self, item: &Item, type_name: Option<&str>) -> Vec<Ref> {
        let (common, reference) = (
            format!("Pset_{}Common", item.row.class.stem()),
            type_name.map(Value::from),
        );
        let mut groups = Groups::new();
        if item.keeps_its_class()
            && !(item.ifc.properties.is_empty() && item.ifc.quantities.is_empty())
        {
            let derived = item
                .ifc
                .properties
                .iter()
                .map(|(name, value)| (*name, value));
            for (name, value) in derived.chain(reference.iter().map(|it| ("Reference", it))) {
                let group = groups.entry(&common).or_default();
                group.insert(name, (value, Some(DERIVED)));
            }
        }
        let own = item.record.params.get(Schema::PROPERTIES);
        for (group, name, value) in members(item.properties()) {
            if is_plain_group(group) || group.starts_with(QUANTITIES) && amount(value).is_none() {
                let is_borrowed = own.is_none_or(|it| it[group][name].is_null());
                let member = (value, is_borrowed.then_some(DERIVED));
                groups.entry(group).or_default().insert(name, member);
            }
        }
        let sets = self.properties(item.id, groups).into_iter();
        sets.map(|(name, members)| self.property_set(&item.global_id, &name, members))
            .collect()
    }

    /// The set from which Corbel gets its own elements back.
    pub(super) fn native_set(&mut self, owner: &str, texts: &[(&str, String)]) -> Ref {
        let write = |(name, text): &(&str, String)| {
            let chunks = round_trip::chunks(text).map(|it| Arg::typed("IFCTEXT", it));
            match <[Arg; 1]>::try_from(Vec::from_iter(chunks)) {
                Ok([only]) => self
                    .file
                    .add("IfcPropertySingleValue", &args![*name, (), only, ()]),
                Err(all) => self
                    .file
                    .add("IfcPropertyListValue", &args![*name, (), all, ()]),
            }
        };
        let members = texts.iter().map(write).collect();
        self.property_set(owner, round_trip::SET, members)
    }

    pub(super) fn material_properties(&mut self, id: Id, material: Ref, all: Option<&Value>) {
        let mut groups = Groups::new();
        for (group, name, value) in members(all) {
            groups.entry(group).or_default().insert(name, (value, None));
        }
        for (name, members) in self.properties(id, groups) {
            self.file
                .add("IfcMaterialProperties", &args![name, (), members, material]);
        }
    }

    /// Gives an object its sets.
    pub(super) fn define(
        &mut self,
        object: Ref,
        global_id: &str,
        sets: impl IntoIterator<Item = Ref>,
    ) {
        for (index, set) in sets.into_iter().enumerate() {
            let key = [global_id, &index.to_string()];
            self.relate("IfcRelDefinesByProperties", &key, args![[object], set]);
        }
    }

    fn property_set(&mut self, owner: &str, name: &str, members: Vec<Ref>) -> Ref {
        let args = args![super::derived_id(&[owner, name]), (), name, (), members];
        self.file.add("IfcPropertySet", &args)
    }

    /// Writes an element's properties, and gives them by the names of the sets that they go in.
    fn properties(&mut self, owner: Id, groups: Groups<'_>) -> BTreeMap<String, Vec<Ref>> {
        let mut sets: BTreeMap<String, Vec<Ref>> = BTreeMap::new();
        for (group, members) in groups {
            for (name, (value, note)) in members {
                let (set, property) = match self.property(group, name, value, note) {
                    Some(property) => (group.to_owned(), property),
                    None => {
                        if note.is_none() {
                            self.note_misfit(owner, group, name);
                        }
                        let property = self.free_property(name, value, note);
                        (format!("{NONSTANDARD}{group}"), property)
                    }
                };
                sets.entry(set).or_default().push(property);
            }
        }
        sets
    }

    fn note_misfit(&mut self, owner: Id, group: &str, name: &str) {
        self.misfits.count += 1;
        self.misfits.first.get_or_insert_with(|| {
            format!(
                "the property {name:?} of {} has a value that IFC4 does not allow in {group}, so \
                 it is in the set {NONSTANDARD}{group}",
                self.project.label(owner)
            )
        });
    }

    /// Writes a property in the form that its set prescribes, if it can take that.
    fn property(
        &mut self,
        set: &str,
        name: &str,
        value: &Value,
        note: Option<&str>,
    ) -> Option<Ref> {
        (!set.starts_with(QUANTITIES)).then_some(())?;
        let Some(template) = Template::for_property(set, name, value) else {
            return Some(self.free_property(name, value, note));
        };
        let values = template.values(value)?;
        let values = Vec::from_iter(values.iter().map(|it| typed(template.measure, it)));
        let (first, file) = (values.first().cloned(), &mut self.file);
        Some(match template.form {
            Form::Enumerated => {
                file.share("IfcPropertyEnumeratedValue", &args![name, note, values, ()])
            }
            Form::List => file.share("IfcPropertyListValue", &args![name, note, values, ()]),
            Form::Bounded => {
                let args = args![name, note, (), (), (), first];
                file.share("IfcPropertyBoundedValue", &args)
            }
            _ => file.share("IfcPropertySingleValue", &args![name, note, first, ()]),
        })
    }

    /// Writes a property that has no template.
    fn free_property(&mut self, name: &str, value: &Value, note: Option<&str>) -> Ref {
        let measure = match value {
            Value::Bool(_) => "Boolean",
            Value::String(text) if text.chars().count() > LONGEST_LABEL => "Text",
            Value::String(_) => "Label",
            _ if value.is_i64() => "Integer",
            _ => "Real",
        };
        let args = args![name, note, typed(measure, value), ()];
        self.file.share("IfcPropertySingleValue", &args)
    }
}

/// A value under the name of its type, which is given without `Ifc`.
fn typed(measure: &str, value: &Value) -> Arg {
    let inner = match (value, value.as_i64(), value.as_f64()) {
        (Value::Bool(flag), ..) => Arg::from(*flag),
        (Value::String(text), ..) => Arg::from(text.as_str()),
        (_, Some(integer), _) => Arg::from(integer),
        (.., Some(real)) if measure == "CountMeasure" && real == real as i64 as f64 => {
            Arg::from(real as i64)
        }
        (.., Some(real)) => Arg::from(real),
        _ => return Arg::Null,
    };
    let name = format!("IFC{}", measure.to_ascii_uppercase());
    Arg::Typed(name.into(), inner.into())
}

/// Each custom property's group, name and value.
pub(super) fn members(properties: Option<&Value>) -> impl Iterator<Item = (&str, &str, &Value)> {
    let groups = properties.and_then(Value::as_object).into_iter().flatten();
    groups.flat_map(|(group, members)| {
        let members = members.as_object().into_iter().flatten();
        members.map(move |(name, value)| (&**group, &**name, value))
    })
}
