//! Checks values against their types, and rewrites them in the one form that is stored.

use std::{collections::BTreeSet, fmt, mem};

use serde_json::{Map, Value};

use super::{Param, Range, Reference, Relationship, Schema, Unit, ValueType, is_word};
use crate::{Code, Error, LengthUnit, Params, Result, Stref, did_you_mean, parse_length};

/// In one list or object.
pub(crate) const MOST_ITEMS: usize = 100_000;
const MOST_TEXT_BYTES: usize = 65_536;

/// Sees each reference, and may rewrite or refuse it.
type Resolve<'a> = &'a mut dyn FnMut(&Reference, &mut String) -> Result<()>;

/// Where in a parameter a value sits. It is spelt out only for an error.
#[derive(Clone, Copy)]
enum ValuePath<'a> {
    Param(&'a str),
    Item(&'a ValuePath<'a>, usize),
    Field(&'a ValuePath<'a>, &'a str),
}

impl fmt::Display for ValuePath<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Param(name) => formatter.write_str(name),
            Self::Item(list, index) => write!(formatter, "{list}[{index}]"),
            Self::Field(object, name) => write!(formatter, "{object}.{name}"),
        }
    }
}

impl Schema {
    /// [Conforms](Param::conform) every parameter that the schema knows. Others are left as they are.
    pub fn conform(&self, params: &mut Params, resolve: Resolve<'_>) -> Result<()> {
        for param in self.params() {
            let mut absent = Value::Null;
            param.conform(params.get_mut(param.name).unwrap_or(&mut absent), resolve)?;
        }
        params.retain(|_, value| !value.is_null());
        Ok(())
    }
}

impl Param {
    /// Checks `value`, in which null means unset, and turns its lengths into metres. `resolve` is
    /// called with the text of each reference.
    pub fn conform(&self, value: &mut Value, resolve: Resolve<'_>) -> Result<()> {
        self.conform_at(ValuePath::Param(self.name), value, resolve)
    }

    fn conform_at(
        &self,
        place: ValuePath<'_>,
        value: &mut Value,
        resolve: Resolve<'_>,
    ) -> Result<()> {
        match (value.is_null(), self.required) {
            (false, _) => conform(&self.value_type, place, value, resolve),
            (true, false) => Ok(()),
            (true, true) => {
                let wanted = self.value_type.expectation();
                Err(Error::invalid(format!(
                    "`{place}` is needed; give {wanted}"
                )))
            }
        }
    }
}

fn conform(
    of: &ValueType,
    place: ValuePath<'_>,
    value: &mut Value,
    resolve: Resolve<'_>,
) -> Result<()> {
    if *of == ValueType::Data && value.is_string() {
        return Ok(());
    }
    check_size(place, value)?;
    let here = |error: Error| error.at(format_args!("`{place}`"));
    match (of.alternative_for(value), &mut *value) {
        (ValueType::Number(Unit::Length, range), Value::String(text)) => {
            let metres = parse_length(text, LengthUnit::Metre).map_err(here)?;
            *value = within(*range, Unit::Length, metres, place)?;
        }
        (ValueType::Number(unit, range), Value::Number(number)) => {
            *value = within(*range, *unit, number.as_f64().unwrap_or(f64::NAN), place)?;
        }
        (ValueType::Flag, Value::Bool(_))
        | (ValueType::Text | ValueType::Named { .. }, Value::String(_)) => {}
        (ValueType::Formula, _) => check_formula(place, value, ValueType::DEEPEST_FORMULA)?,
        (ValueType::Choice(words), Value::String(word)) if words.contains(&word.as_str()) => {}
        (ValueType::Point(count), Value::Array(items)) if items.len() == *count => {
            let coordinate = ValueType::Number(Unit::Length, Range::COORDINATE);
            conform_items(&coordinate, place, items, resolve)?;
        }
        (ValueType::Color, Value::Array(items)) if items.len() == 3 => {
            let channel = ValueType::Number(Unit::Ratio, Range::FRACTION);
            conform_items(&channel, place, items, resolve)?;
        }
        (ValueType::Reference(to), Value::String(target)) => resolve(to, target).map_err(here)?,
        (ValueType::List(of), Value::Array(items)) => conform_items(of, place, items, resolve)?,
        (stref @ ValueType::Stref(topology, to), _) => {
            let fits = |it: &Stref| ["any", it.topology()].contains(topology);
            let Some(read) = Stref::read(value).filter(fits) else {
                return Err(mismatch(stref, place, value));
            };
            let mut how = *to;
            let resolved = read.with_elements(|element| {
                resolve(
                    &mem::replace(&mut how, Reference::new(None, &Relationship::NAMES)),
                    element,
                )
            });
            *value = resolved.map_err(here)?.to_string().into();
            check_size(place, value)?;
        }
        (ValueType::Nullable(..), Value::Null) => {}
        (ValueType::Nullable(_, of), value) => conform(of, place, value, resolve)?,
        (ValueType::Union(of), Value::Array(items)) => {
            conform_items(of, place, items, resolve)?;
            let mut seen = BTreeSet::new();
            items.retain(|item| seen.insert(item.to_string()));
        }
        (ValueType::Tuple(types), Value::Array(items)) if items.len() == types.len() => {
            for (index, (of, item)) in types.iter().zip(items).enumerate() {
                conform(of, ValuePath::Item(&place, index), item, resolve)?;
            }
        }
        (ValueType::Map(of), Value::Object(entries)) => {
            entries.retain(|_, value| !value.is_null());
            for (key, value) in entries {
                if !is_word(key) {
                    let rule = "a name has 1 to 64 letters, digits, spaces or any of _-.'";
                    return Err(here(Error::invalid(format!("{rule}, unlike {key:?}"))));
                }
                conform(of, ValuePath::Field(&place, key), value, resolve)?;
            }
        }
        (ValueType::OneOf(fields), Value::Object(values)) if values.len() == 1 => {
            check_keys(place, values, fields.iter().map(|it| it.name))?;
            for field in fields {
                if let Some(value) = values.get_mut(field.name) {
                    field.conform_at(ValuePath::Field(&place, field.name), value, resolve)?;
                }
            }
        }
        (ValueType::Set(of), Value::Array(items)) => {
            conform_items(of, place, items, resolve)?;
            items.sort_by_cached_key(Value::to_string);
            items.dedup();
        }
        (ValueType::Fields(fields), Value::Object(values)) => {
            conform_fields(fields, None, place, values, resolve)?;
        }
        (variants @ ValueType::Variants { tag, .. }, Value::Object(values)) => {
            let Some(fields) = variants.fields_for(values) else {
                return Err(mismatch(variants, place, value));
            };
            conform_fields(fields, Some(tag), place, values, resolve)?;
        }
        (ValueType::Slots(keys, of), Value::Object(slots)) => {
            check_keys(place, slots, keys.iter().copied())?;
            slots.retain(|_, value| !value.is_null());
            for (key, value) in slots {
                conform(of, ValuePath::Field(&place, key), value, resolve)?;
            }
        }
        (ValueType::Properties, Value::Object(groups)) => conform_properties(place, groups)?,
        _ => return Err(mismatch(of, place, value)),
    }
    of.unset_if_empty(value);
    Ok(())
}

fn mismatch(of: &ValueType, place: ValuePath<'_>, value: &Value) -> Error {
    let found: String = value.to_string().chars().take(60).collect();
    let wanted = of.expectation();
    Error::invalid(format!("`{place}` must be {wanted}, not {found}"))
}

fn conform_fields(
    fields: &[Param],
    tag: Option<&str>,
    place: ValuePath<'_>,
    values: &mut Map<String, Value>,
    resolve: Resolve<'_>,
) -> Result<()> {
    check_keys(place, values, fields.iter().map(|it| it.name).chain(tag))?;
    for field in fields {
        let mut absent = Value::Null;
        let value = values.get_mut(field.name).unwrap_or(&mut absent);
        field.conform_at(ValuePath::Field(&place, field.name), value, resolve)?;
    }
    values.retain(|_, value| !value.is_null());
    Ok(())
}

fn conform_properties(place: ValuePath<'_>, groups: &mut Map<String, Value>) -> Result<()> {
    let check_name = |name: &str| match name.len() {
        1..=MOST_TEXT_BYTES => Ok(()),
        _ => Err(Error::invalid(format!(
            "each name in `{place}` must have from 1 to {MOST_TEXT_BYTES} bytes"
        ))),
    };
    for (group, members) in groups.iter_mut().filter(|it| !it.1.is_null()) {
        check_name(group)?;
        check_size(ValuePath::Field(&place, group), members)?;
        let Some(members) = members.as_object_mut() else {
            return Err(Error::invalid(format!(
                "`{place}` must be {}, but {group:?} is no group",
                ValueType::Properties.expectation()
            )));
        };
        members.retain(|_, value| !value.is_null());
        let place = ValuePath::Field(&place, group);
        for (name, value) in members {
            check_name(name)?;
            let place = ValuePath::Field(&place, name);
            check_size(place, value)?;
            if value.is_array() || value.is_object() {
                return Err(Error::invalid(format!(
                    "`{place}` must be text, a number, true or false"
                )));
            }
        }
    }
    groups.retain(|_, members| members.as_object().is_some_and(|it| !it.is_empty()));
    Ok(())
}

fn conform_items(
    of: &ValueType,
    place: ValuePath<'_>,
    items: &mut [Value],
    resolve: Resolve<'_>,
) -> Result<()> {
    let mut items = items.iter_mut().enumerate();
    items.try_for_each(|(index, item)| conform(of, ValuePath::Item(&place, index), item, resolve))
}

fn within(range: Range, unit: Unit, number: f64, place: ValuePath<'_>) -> Result<Value> {
    if range.contains(number) {
        // Adding zero turns -0 into 0.
        return Ok(Value::from(number + 0.0));
    }
    let Range { min, max } = range;
    let unit = if unit == Unit::Length { " m" } else { "" };
    Err(Error::invalid(format!(
        "`{place}` must be from {min} to {max}{unit}, not {number:?}"
    )))
}

fn check_keys<'a>(
    place: ValuePath<'_>,
    object: &Map<String, Value>,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<()> {
    match object
        .keys()
        .find(|key| !known.clone().any(|name| name == *key))
    {
        None => Ok(()),
        Some(key) => {
            let hint = did_you_mean(key, known);
            Err(Error::invalid(format!("`{place}` has no {key:?}{hint}")))
        }
    }
}

fn check_formula(place: ValuePath<'_>, value: &Value, depth: usize) -> Result<()> {
    check_size(place, value)?;
    let fields = value.as_object().into_iter().flat_map(Map::values);
    let mut parts = value.as_array().into_iter().flatten().chain(fields);
    parts.try_for_each(|part| match depth.checked_sub(1) {
        Some(depth) => check_formula(place, part, depth),
        None => Err(Error::new(
            Code::LIMIT_EXCEEDED,
            format!(
                "`{place}` may be nested at most {} deep",
                ValueType::DEEPEST_FORMULA
            ),
        )),
    })
}

fn check_size(place: ValuePath<'_>, value: &Value) -> Result<()> {
    let limit = match value {
        Value::Array(items) if items.len() > MOST_ITEMS => format!("{MOST_ITEMS} items"),
        Value::Object(items) if items.len() > MOST_ITEMS => format!("{MOST_ITEMS} items"),
        Value::String(text) if text.len() > MOST_TEXT_BYTES => format!("{MOST_TEXT_BYTES} bytes"),
        _ => return Ok(()),
    };
    Err(Error::new(
        Code::LIMIT_EXCEEDED,
        format!("`{place}` may have at most {limit}"),
    ))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn outline() -> Param {
        let post = ValueType::Reference(Reference::new(Some("post"), &Relationship::CONNECTED_TO));
        let tied = ValueType::Fields(vec![Param::new("post", "", post)]);
        let corner = ValueType::Either(vec![ValueType::Point(2), tied]);
        Param::new("outline", "", ValueType::List(corner.into()))
    }

    fn conformed(mut value: Value) -> Result<Value> {
        outline().conform(&mut value, &mut |_, mark| {
            mark.make_ascii_uppercase();
            Ok(())
        })?;
        Ok(value)
    }

    #[test]
    fn nested_lengths_and_references_are_rewritten() {
        let stored = conformed(json!([["200mm", 1], {"post": "p1"}]));
        assert_eq!(stored, Ok(json!([[0.2, 1.0], {"post": "P1"}])));
    }

    #[test]
    fn an_error_names_the_exact_place() {
        for (value, start) in [
            (json!([[0, 0], [0, 1e300]]), "`outline[1][1]` must be from"),
            (
                json!([{"pots": "a"}]),
                "`outline[0]` has no \"pots\"; did you mean `post`?",
            ),
            (json!([{}]), "`outline[0].post` is needed"),
            (
                json!([7]),
                "`outline[0]` must be a point [x, y] or an object",
            ),
        ] {
            let error = conformed(value).unwrap_err();
            assert!(error.message().starts_with(start), "{error}");
        }
    }

    fn support() -> Param {
        let post = ValueType::Reference(Reference::new(Some("post"), &Relationship::CONNECTED_TO));
        let size = ValueType::Number(Unit::Length, Range::SIZE);
        let cases = vec![
            ("pad", vec![Param::new("size", "", size)]),
            ("tied", vec![Param::new("post", "", post)]),
        ];
        Param::new("support", "", ValueType::Variants { tag: "by", cases })
    }

    #[test]
    fn a_variant_has_the_fields_of_its_own_case() {
        let conformed = |mut value: Value| {
            let done = support().conform(&mut value, &mut |_, _| Ok(()));
            done.map(|()| value).map_err(|error| error.to_string())
        };
        let stored = conformed(json!({"by": "pad", "size": "50cm"}));
        assert_eq!(stored, Ok(json!({"by": "pad", "size": 0.5})));
        let unknown = r#"`support` must be an object whose "by" is one of ["pad", "tied"], not"#;
        for (value, start) in [
            (json!({"by": "pad"}), "`support.size` is needed"),
            (
                json!({"by": "tied", "size": 1}),
                "`support` has no \"size\"",
            ),
            (json!({"by": "pile", "size": 1}), unknown),
            (json!({"size": 1}), unknown),
            (json!("pad"), unknown),
        ] {
            let message = conformed(value).unwrap_err();
            assert!(message.starts_with(start), "{message}");
        }
    }

    #[test]
    fn references_within_variants_are_found_and_removed() {
        let value_type = support().value_type;
        assert_eq!(value_type.references().len(), 1);
        let mut value = json!({"by": "tied", "post": "a"});
        value_type.remove_references(&mut value, "b");
        assert_eq!(value, json!({"by": "tied", "post": "a"}));
        value_type.remove_references(&mut value, "a");
        assert_eq!(value, Value::Null);
    }

    #[test]
    fn an_item_that_needs_a_removed_reference_goes_with_it() {
        let mut value = json!([[0.0, 0.0], {"post": "a"}, {"post": "b"}]);
        outline().value_type.remove_references(&mut value, "a");
        assert_eq!(value, json!([[0.0, 0.0], {"post": "b"}]));
    }
}
