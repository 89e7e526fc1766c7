//! An object's attributes, property sets and quantities, as its custom properties.

use corbel_model::Value;
use ifc_lite_core::IfcType;
use serde_json::Map;

use super::{
    file::{Attribute, Entity, LONGEST_NAME, Relations},
    materials::constituents,
    rounding::to_micrometre,
};
use crate::{
    door_operation,
    round_trip::{ATTRIBUTES, DERIVED, SET},
    standard_sets::{as_one, group_of},
};

const KEPT_ATTRIBUTES: [&str; 5] = [
    "Description",
    "ObjectType",
    "Tag",
    "LongName",
    "PredefinedType",
];
/// A complex property holds others, and in a damaged file itself.
const DEEPEST: usize = 4;
const MOST_PROPERTIES: usize = 10_000;

/// Properties in groups. Later ones replace earlier ones of the same name.
#[derive(Default)]
pub(super) struct Properties {
    groups: Map<String, Value>,
    count: usize,
}

impl Properties {
    /// What is said of the object itself, but for its quantities.
    pub(super) fn of(object: Entity<'_>, relations: &Relations<'_>) -> Self {
        let mut properties = Self::of_sets(object, relations);
        properties.add_attributes(object, relations);
        properties
    }

    /// Its property sets alone.
    pub(super) fn of_sets(object: Entity<'_>, relations: &Relations<'_>) -> Self {
        let mut properties = Self::default();
        properties.add_sets(object, relations);
        properties
    }

    fn add_sets(&mut self, object: Entity<'_>, relations: &Relations<'_>) {
        let is_type = object.is(IfcType::IfcTypeObject);
        let own = is_type
            .then(|| object.at(5).entities())
            .into_iter()
            .flatten();
        for set in own.chain(relations.definitions(object).iter().copied()) {
            if *set.class == IfcType::IfcPropertySet {
                self.add_set(set, set.at(4));
            }
        }
    }

    fn add_attributes(&mut self, object: Entity<'_>, relations: &Relations<'_>) {
        // Those that hold text have kept their places in every schema.
        let names = object.class.attribute_names().iter().enumerate();
        for (place, name) in names.filter(|(_, name)| KEPT_ATTRIBUTES.contains(name)) {
            let value = match *name {
                "PredefinedType" => predefined_type(object),
                _ => object.at(place).label(),
            };
            self.put(ATTRIBUTES, name, value.into());
        }
        if object.is(IfcType::IfcDoor) {
            // Its place differs between classes and schemas, and its words are no other's.
            let sayers = relations.type_of(object).into_iter().chain([object]);
            let mut words = sayers.flat_map(|it| it.all_attributes().filter_map(|it| it.word()));
            let word = words.find_map(|it| door_operation::known(&it));
            self.put(ATTRIBUTES, door_operation::ATTRIBUTE, word.into());
        }
        let whole = relations
            .whole(object)
            .filter(|it| it.is(IfcType::IfcElement));
        if let Some(whole) = whole {
            self.put("Part of", "Class", whole.class.name().into());
            self.put("Part of", "GlobalId", whole.global_id().into());
            self.put("Part of", "Name", whole.name().into());
        }
    }

    /// Adds what only an element that keeps its mesh needs: the properties of its type, since it
    /// will have none, and its quantities, which stay true.
    pub(super) fn complete(&mut self, object: Entity<'_>, relations: &Relations<'_>) {
        if let Some(declared) = relations.type_of(object) {
            let own = std::mem::take(self);
            self.add_sets(declared, relations);
            self.put("Type", "Name", declared.name().into());
            for (group, members) in own.groups {
                for (name, value) in members.as_object().into_iter().flatten() {
                    self.put(&group, name, value.clone());
                }
            }
        }
        let sets = relations.definitions(object).iter();
        for &set in sets.filter(|it| *it.class == IfcType::IfcElementQuantity) {
            self.add_set(set, set.at(5));
        }
    }

    /// Adds the layers of its material, if there are several.
    pub(super) fn add_layers(&mut self, material: Option<Entity<'_>>) {
        let layers = material.map(constituents).unwrap_or_default();
        for (number, &(layer, thickness)) in (1..).zip(&layers).filter(|_| layers.len() > 1) {
            self.put(
                "Materials",
                &format!("{number} Name"),
                layer.at(0).label().into(),
            );
            let thickness = Some(to_micrometre(thickness)).filter(|&it| it > 0.0);
            self.put(
                "Materials",
                &format!("{number} Thickness"),
                thickness.into(),
            );
        }
    }

    /// One of the object's own attributes, if it is text.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.groups.get(ATTRIBUTES)?.get(name)?.as_str()
    }

    /// Takes out one of the object's own attributes.
    pub(super) fn take_attribute(&mut self, name: &str) -> Option<Value> {
        let attributes = self.groups.get_mut(ATTRIBUTES)?.as_object_mut()?;
        let value = attributes.remove(name);
        if attributes.is_empty() {
            self.groups.remove(ATTRIBUTES);
        }
        value
    }

    fn put(&mut self, group: &str, name: &str, value: Value) {
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        if !value.is_null() && self.count < MOST_PROPERTIES {
            self.count += 1;
            if !self.groups.contains_key(group) {
                self.groups.insert(group.into(), Map::new().into());
            }
            self.groups[group][name] = value;
        }
    }

    fn add_set(&mut self, set: Entity<'_>, members: Attribute<'_>) {
        let group = set.at(2).short_label().unwrap_or_else(|| "Unnamed".into());
        if group != SET {
            self.add_members(group_of(&group), "", members, 0);
        }
    }

    fn add_members(&mut self, group: &str, prefix: &str, members: Attribute<'_>, depth: usize) {
        // Sets are shared, so each use of a property counts against the file's allowance.
        let members = members.entities();
        for member in members.take_while(|it| it.spend_on_copy().is_some()) {
            let [name, description, third, fourth, fifth] = member.attributes();
            if description.text().is_some_and(|it| it == DERIVED) {
                continue;
            }
            let name = prefix.to_owned() + name.short_label().as_deref().unwrap_or("Unnamed");
            let quantity = |measure| scaled(fourth, measure, third.entity()).into();
            let value = match member.class {
                IfcType::IfcPropertySingleValue => value(third, fourth.entity()),
                IfcType::IfcPropertyEnumeratedValue => list(third, None),
                IfcType::IfcPropertyListValue => list(third, fourth.entity()),
                IfcType::IfcPropertyBoundedValue => {
                    self.put(
                        group,
                        &format!("{name}.Lower"),
                        value(fourth, fifth.entity()),
                    );
                    self.put(
                        group,
                        &format!("{name}.Upper"),
                        value(third, fifth.entity()),
                    );
                    value(member.at(5), fifth.entity())
                }
                IfcType::IfcPropertyTableValue => {
                    self.put(
                        group,
                        &format!("{name}.Defining"),
                        list(third, member.at(5).entity()),
                    );
                    list(fourth, member.at(6).entity())
                }
                IfcType::IfcComplexProperty | IfcType::IfcPhysicalComplexQuantity
                    if depth < DEEPEST =>
                {
                    let members = if member.is(IfcType::IfcProperty) {
                        fourth
                    } else {
                        third
                    };
                    self.add_members(group, &format!("{name}."), members, depth + 1);
                    continue;
                }
                IfcType::IfcQuantityLength => quantity("IfcLengthMeasure"),
                IfcType::IfcQuantityArea => quantity("IfcAreaMeasure"),
                IfcType::IfcQuantityVolume => quantity("IfcVolumeMeasure"),
                IfcType::IfcQuantityWeight => quantity("IfcMassMeasure"),
                IfcType::IfcQuantityTime => quantity("IfcTimeMeasure"),
                _ => fourth.number().into(),
            };
            self.put(group, &name, value);
        }
    }
}

impl From<Properties> for Value {
    fn from(properties: Properties) -> Self {
        Some(properties.groups).filter(|it| !it.is_empty()).into()
    }
}

/// Its place differs between schemas, and in the first it may be missing or go by another name.
fn predefined_type(object: Entity<'_>) -> Option<String> {
    let names =
        ifc_lite_core::attribute_names_for_schema(&object.file.schema, object.class.as_str())?;
    let place = names.iter().position(|&it| it == "PredefinedType")?;
    object.at(place).word().filter(|it| it != "NOTDEFINED")
}

/// A typed value, as text, a flag, or a number in SI units.
fn value(value: Attribute<'_>, unit: Option<Entity<'_>>) -> Value {
    let Some((measure, inner)) = value.typed() else {
        return Value::Null;
    };
    if let Some(text) = inner.text() {
        return text.into();
    }
    let whole = inner
        .number()
        .filter(|_| measure.eq_ignore_ascii_case("IfcInteger"));
    match (inner.flag(), whole) {
        (Some(flag), _) => flag.into(),
        (_, Some(whole)) => (whole as i64).into(),
        _ => scaled(inner, measure, unit).into(),
    }
}

fn scaled(number: Attribute<'_>, measure: &str, unit: Option<Entity<'_>>) -> Option<f64> {
    let (number, factor) = (number.number()?, number.units().factor(measure, unit));
    match factor == 1.0 {
        true => Some(number),
        // Twelve digits drop the noise of the product, whatever its size.
        false => format!("{:.11e}", number * factor).parse().ok(),
    }
}

/// One value as itself, and several as text.
fn list(values: Attribute<'_>, unit: Option<Entity<'_>>) -> Value {
    as_one(values.list().map(|it| value(it, unit)).collect())
}
