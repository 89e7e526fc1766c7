//! The schema of each type of value. It accepts all that a command does; kinds may refuse more.

use corbel_model::{Param, Range, Unit, ValueType};
use serde_json::{Value, json};

use super::{closed, defined, list};

/// The definitions that the others refer to.
pub(crate) fn shared() -> Value {
    let text = json!({"type": "string"});
    json!({
        "length": {"type": ["number", "string"], "description": r#"Metres, or text such as "200mm"."#},
        "point2": exactly(2, defined("length")),
        "point3": exactly(3, defined("length")),
        "reference": {
            "description": r#"A stref:v1: string, or like {"of":"box","edge":["cap.end","side.a"]}."#,
            "type": ["string", "object"],
            "properties": {"of": text, "face": text, "edge": exactly(2, text.clone()), "datum": text},
        },
    })
}

pub(super) fn object(params: &[Param]) -> Value {
    let required = params.iter().filter(|it| it.required).map(|it| it.name);
    closed(properties(params), &Vec::from_iter(required))
}

pub(super) fn properties(params: &[Param]) -> Value {
    Value::from_iter(params.iter().map(|it| (it.name, of_param(it))))
}

pub(super) fn of_param(param: &Param) -> Value {
    let schema = of_type(&param.value_type);
    let mut schema = if param.required {
        schema
    } else {
        or_null(schema)
    };
    let help = [
        param.help,
        schema["description"].as_str().unwrap_or_default(),
    ]
    .join(" ");
    if !help.trim().is_empty() {
        schema["description"] = help.trim().into();
    }
    schema
}

fn of_type(value_type: &ValueType) -> Value {
    match value_type {
        ValueType::Number(unit, range) => number(*unit, *range),
        ValueType::Flag => json!({"type": "boolean"}),
        ValueType::Text | ValueType::Data => json!({"type": "string"}),
        ValueType::Choice(words) => json!({"enum": words}),
        // Only the parameters of kinds are told the names in their catalogues.
        ValueType::Named { names, .. } if names.is_empty() => json!({"type": "string"}),
        ValueType::Named { names, .. } => json!({"enum": names}),
        ValueType::Point(count @ (2 | 3)) => defined(&format!("point{count}")),
        ValueType::Point(count) => exactly(*count, defined("length")),
        ValueType::Color => exactly(3, number(Unit::Ratio, Range::FRACTION)),
        ValueType::Reference(to) => {
            let help = format!("Id or mark of any {}.", to.noun());
            json!({"type": "string", "description": help})
        }
        ValueType::Stref(..) => defined("reference"),
        ValueType::List(item) | ValueType::Set(item) | ValueType::Union(item) => {
            list(of_type(item))
        }
        ValueType::Tuple(items) => {
            let mut schema = exactly(items.len(), json!({}));
            schema["prefixItems"] = items.iter().map(of_type).collect();
            schema
        }
        ValueType::Nullable(_, item) => or_null(of_type(item)),
        ValueType::Map(item) => map(of_type(item)),
        ValueType::Slots(keys, item) => {
            let mut schema = map(of_type(item));
            schema["propertyNames"] = json!({"enum": keys});
            schema
        }
        ValueType::Properties => map(map(json!({"type": ["string", "number", "boolean"]}))),
        ValueType::Fields(fields) => object(fields),
        ValueType::OneOf(fields) => {
            let mut schema = closed(properties(fields), &[]);
            (schema["minProperties"], schema["maxProperties"]) = (1.into(), 1.into());
            schema
        }
        ValueType::Either(options) => {
            json!({"anyOf": Value::from_iter(options.iter().map(of_type))})
        }
        ValueType::Variants { tag, cases } => {
            let case = |(word, fields): &(&str, Vec<Param>)| {
                let mut schema =
                    object(&[&[Param::new(tag, "", ValueType::Text)], &fields[..]].concat());
                schema["properties"][tag] = json!({"const": word});
                schema
            };
            json!({"anyOf": Value::from_iter(cases.iter().map(case))})
        }
        _ => json!({}),
    }
}

/// The limits that all sizes and places have would only be noise.
fn number(unit: Unit, range: Range) -> Value {
    let mut schema = match unit {
        Unit::Length => json!({"type": ["number", "string"]}),
        Unit::Angle => json!({"type": "number", "description": "In degrees."}),
        _ => json!({"type": "number"}),
    };
    if ![Range::OFFSET, Range::COORDINATE].contains(&range) {
        let ends = [("minimum", range.min), ("maximum", range.max)];
        for (end, limit) in ends.into_iter().filter(|it| it.1.abs() < Range::SIZE.max) {
            schema[end] = limit.into();
        }
    }
    schema
}

fn exactly(count: usize, items: Value) -> Value {
    json!({"type": "array", "items": items, "minItems": count, "maxItems": count})
}

/// A key whose value is null is as good as absent.
fn map(values: Value) -> Value {
    json!({"type": "object", "additionalProperties": or_null(values)})
}

fn or_null(mut schema: Value) -> Value {
    match (schema.get("type").cloned(), schema.get_mut("enum")) {
        (Some(Value::Array(types)), _) => {
            schema["type"] = [types, vec!["null".into()]].concat().into()
        }
        (Some(only), _) => schema["type"] = json!([only, "null"]),
        (None, Some(Value::Array(words))) => words.push(Value::Null),
        _ => return json!({"anyOf": [schema, {"type": "null"}]}),
    }
    schema
}
