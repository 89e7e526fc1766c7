//! The schema of each op.

use corbel_model::{Schema, Schemas};
use corbel_scene::operation::{Definition, FieldType, Operations};
use serde_json::{Value, json};

use super::{closed, defined, list, values};

/// Any command, with the parameters of every kind. A batch makes it refer to itself.
pub(super) fn any(schemas: &Schemas, operations: &Operations) -> Value {
    any_op(operations, &defined("command"), |create| {
        add_params_of_each_kind(create, schemas);
    })
}

/// Any command, short of each kind's parameters and of what a batch holds. An agent reads the whole
/// of this in every conversation, and some clients refuse a schema that refers to itself.
pub(crate) fn outline(schemas: &Schemas, operations: &Operations) -> Value {
    let in_batch = json!({"type": "object", "description": "Any of these commands."});
    any_op(operations, &in_batch, |create| {
        create["properties"]["kind"]["enum"] = schemas.iter().map(Schema::kind).collect();
        create["properties"]["params"]["description"] =
            "Call the tool `kinds` with this kind for the schema of its parameters.".into();
    })
}

/// `add_kinds` tells the schema of `create` which kinds there are.
fn any_op(operations: &Operations, in_batch: &Value, add_kinds: impl Fn(&mut Value)) -> Value {
    let schemas = operations.iter().map(|operation| {
        let mut schema = command(operation, in_batch);
        if operation.op() == "create" {
            add_kinds(&mut schema);
        }
        schema
    });
    json!({"anyOf": Value::from_iter(schemas)})
}

/// What all kinds have is said once.
fn add_params_of_each_kind(create: &mut Value, schemas: &Schemas) {
    let is_common = format!("^({})$", Schema::COMMON.join("|"));
    let case = |kind: &Schema| {
        let own = kind
            .params()
            .iter()
            .filter(|it| !Schema::COMMON.contains(&it.name));
        let mut params = values::object(&Vec::from_iter(own.cloned()));
        params["patternProperties"][&is_common] = true.into();
        json!({"properties": {"kind": {"const": kind.kind()}, "params": params}})
    };
    let common = values::properties(Schema::new("", Vec::new(), &[]).params());
    create["properties"]["params"]["properties"] = common;
    create["anyOf"] = schemas.iter().map(case).collect();
}

fn command(operation: &Definition, in_batch: &Value) -> Value {
    let (mut properties, mut required) = (json!({"op": {"const": operation.op()}}), vec!["op"]);
    for field in operation.fields() {
        properties[field.name] = of_field(&field.holds, in_batch);
        required.extend(field.is_required.then_some(field.name));
    }
    let mut schema = closed(properties, &required);
    schema["description"] = operation.help().into();
    schema
}

fn of_field(holds: &FieldType, in_batch: &Value) -> Value {
    let of = |holds| of_field(&holds, in_batch);
    match holds {
        FieldType::Param(param) => values::of_param(param),
        FieldType::Text => json!({"type": "string"}),
        FieldType::Names => list(of(FieldType::Text)),
        FieldType::Mark => json!({"type": ["string", "null"]}),
        FieldType::Point => defined("point2"),
        FieldType::Number => json!({"type": "number"}),
        FieldType::Index => json!({"type": "integer", "minimum": 0}),
        FieldType::Flag => json!({"type": "boolean"}),
        FieldType::Reference => defined("reference"),
        FieldType::Moment => json!({"type": ["integer", "string"]}),
        FieldType::MomentOrPresent => json!({"type": ["integer", "string", "null"]}),
        FieldType::Params => json!({"type": "object"}),
        FieldType::Entries => {
            let fields = json!({
                "id": of(FieldType::Text),
                "kind": of(FieldType::Text),
                "version": {"type": "integer"},
                "mark": of(FieldType::Mark),
                "params": of(FieldType::Params),
            });
            list(closed(fields, &["kind"]))
        }
        FieldType::Commands => list(in_batch.clone()),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use corbel_scene::Command;

    use super::*;

    /// The names that an error offers in place of an unknown one.
    fn offered(command: Value) -> BTreeSet<String> {
        let message = Command::read(&command).unwrap_err().to_string();
        let names = message.split('`').skip(3).step_by(2);
        names.map(str::to_owned).collect()
    }

    #[test]
    fn the_table_has_every_op_and_field_that_commands_have() {
        let schema = any(&Schemas::default(), Operations::built_in());
        let mut ops = BTreeSet::new();
        for command in schema["anyOf"].as_array().unwrap() {
            let op = command["properties"]["op"]["const"].as_str().unwrap();
            let names = command["properties"].as_object().unwrap().keys();
            let names = names.filter(|name| *name != "op").cloned();
            assert_eq!(offered(json!({"op": op, "?": 0})), names.collect(), "{op}");
            ops.insert(op.to_owned());
        }
        assert_eq!(offered(json!({"op": "?"})), ops);
    }
}
