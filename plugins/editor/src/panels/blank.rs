//! Values to start from, where the user has given none yet.

use corbel_model::{Param, Unit, Value, ValueType};

/// Any valid value, to start from.
pub(super) fn blank(value_type: &ValueType) -> Value {
    match value_type {
        ValueType::Number(_, range) => if range.contains(0.0) {
            0.0
        } else {
            1.0_f64.clamp(range.min, range.max)
        }
        .into(),
        ValueType::Flag => false.into(),
        ValueType::Text => "".into(),
        ValueType::Choice(words) => words.first().copied().into(),
        ValueType::Named { names, .. } => names.first().copied().into(),
        ValueType::Variants { tag, cases } => {
            cases.first().map_or(Value::Null, |(word, fields)| {
                blank_fields(fields)
                    .chain([(*tag, Value::from(*word))])
                    .collect()
            })
        }
        ValueType::Point(count) => vec![0.0; *count].into(),
        ValueType::Color => vec![0.8; 3].into(),
        ValueType::List(_) => Value::Array(Vec::new()),
        ValueType::Fields(fields) => blank_fields(fields).collect(),
        ValueType::Either(options) => options.first().map(blank).unwrap_or_default(),
        _ => Value::Null,
    }
}

pub(super) fn blank_fields(fields: &[Param]) -> impl Iterator<Item = (&'static str, Value)> {
    fields
        .iter()
        .filter(|field| field.required)
        .map(|field| (field.name, blank(&field.value_type)))
}

/// The fields of another case, as like those of `value` as can be guessed: the same by name, or else
/// from its greatest size, which the first two take whole and later ones, being thicknesses, part of.
pub(super) fn as_other_case<'a>(
    value: &Value,
    fields: &[Param],
) -> impl Iterator<Item = (&'a str, Value)> {
    let sizes = value
        .as_object()
        .into_iter()
        .flat_map(|it| it.values())
        .filter_map(Value::as_f64);
    let size = sizes.reduce(f64::max).unwrap_or(0.3);
    let guess = move |(index, field): (usize, &Param)| match (&value[field.name], &field.value_type)
    {
        (Value::Null, ValueType::Number(Unit::Length, _)) => (
            field.name,
            if index < 2 { size } else { size / 20.0 }.into(),
        ),
        (Value::Null, ValueType::List(of)) if **of == ValueType::Point(2) => (
            field.name,
            Value::from_iter([[0.0, 0.0], [size, 0.0], [size, size], [0.0, size]]),
        ),
        (Value::Null, other) => (field.name, blank(other)),
        (same, _) => (field.name, same.clone()),
    };
    fields
        .iter()
        .filter(|field| field.required)
        .enumerate()
        .map(guess)
}
