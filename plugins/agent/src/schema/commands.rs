//! The schema of each op.

use corbel_model::{Schema, Schemas};
use serde_json::{Value, json};

use super::{closed, defined, list, values};

/// Each op but `create`: what it does, and its fields. Those with `?` are optional.
const OPS: &[(&str, &str, &str)] = &[
    (
        "set",
        "element mark? params? stretch?",
        "Changes one element. Its `params` are as for `create`, and null unsets one. With \
         `stretch`, the doors and windows of a wall stay where they are.",
    ),
    (
        "move",
        "elements by",
        "Moves in plan, and stretches walls that share an end.",
    ),
    (
        "rotate",
        "elements about degrees",
        "Turns counter-clockwise in plan, and stretches likewise.",
    ),
    (
        "copy",
        "elements by? level?",
        "Copies elements and what they host.",
    ),
    (
        "cut",
        "cutter targets",
        "Keeps one element's shape cut out of others.",
    ),
    ("uncut", "cutter targets", "Ends a cut."),
    (
        "delete",
        "elements",
        "Deletes elements, and all of that type, on that level or in that host.",
    ),
    (
        "insert",
        "entries from?",
        "Puts in whole elements as they are, each in place of any with its id.",
    ),
    (
        "paste",
        "entries by? level?",
        "Puts in copies of whole elements.",
    ),
    (
        "repair_reference",
        "element param index? reference",
        "Replaces one reference to a face or edge.",
    ),
    (
        "batch",
        "commands",
        "Makes commands one step. Only the final state must be valid.",
    ),
    (
        "release",
        "elements",
        "Makes generated elements ordinary ones, or all of a generator's.",
    ),
    (
        "reclaim",
        "elements",
        "Has released elements generated again, or all of a generator's.",
    ),
    (
        "rollback",
        "moment",
        "Adds a step that restores the project as it was after an earlier one.",
    ),
    (
        "name_version",
        "name step?",
        "Names a step, by default the latest.",
    ),
    ("forget_version", "name", "Takes a version's name away."),
    ("undo", "", "Takes back your last step."),
    ("redo", "", "Takes back your last undo."),
];

/// Any command, with the parameters of every kind. A batch makes it refer to itself.
pub(super) fn any(schemas: &Schemas) -> Value {
    any_op(create(schemas), &defined("command"))
}

/// Any command, short of each kind's parameters and of what a batch holds. An agent reads the whole
/// of this in every conversation, and some clients refuse a schema that refers to itself.
pub(crate) fn outline(schemas: &Schemas) -> Value {
    let mut create = bare_create();
    let kinds = Value::from_iter(schemas.iter().map(Schema::kind));
    create["properties"]["kind"]["enum"] = kinds;
    create["properties"]["params"]["description"] =
        "Call the tool `kinds` with this kind for the schema of its parameters.".into();
    let help = "Any of these commands.";
    any_op(create, &json!({"type": "object", "description": help}))
}

fn any_op(create: Value, in_batch: &Value) -> Value {
    let others = OPS.iter().map(|&(op, fields, help)| {
        let mut schema = command(op, fields);
        schema["description"] = help.into();
        if let Some(commands) = schema["properties"].get_mut("commands") {
            commands["items"] = in_batch.clone();
        }
        schema
    });
    json!({"anyOf": Value::from_iter([create].into_iter().chain(others))})
}

fn bare_create() -> Value {
    let mut schema = command("create", "kind params? mark? id?");
    schema["description"] = "Makes an element.".into();
    schema
}

/// What all kinds have is said once.
fn create(schemas: &Schemas) -> Value {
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
    let mut schema = bare_create();
    let common = values::properties(Schema::new("", Vec::new(), &[]).params());
    schema["properties"]["params"]["properties"] = common;
    schema["anyOf"] = schemas.iter().map(case).collect();
    schema
}

fn command(op: &str, fields: &str) -> Value {
    let (mut properties, mut required) = (json!({"op": {"const": op}}), vec!["op"]);
    for word in fields.split_whitespace() {
        let (name, schema) = field(word.trim_end_matches('?'));
        properties[name] = schema;
        required.extend((!word.ends_with('?')).then_some(name));
    }
    closed(properties, &required)
}

/// A field's name and schema. Where ops differ in what a name holds, the table has a word for each.
fn field(word: &str) -> (&str, Value) {
    let text = || json!({"type": "string"});
    let schema = match word {
        "entries" => {
            let version = json!({"type": "integer"});
            let fields = json!({"id": text(), "kind": text(), "version": version,
                                "mark": field("mark").1, "params": field("params").1});
            return ("elements", list(closed(fields, &["kind"])));
        }
        "reference" => return ("to", defined("reference")),
        "moment" => return ("to", json!({"type": ["integer", "string"]})),
        "step" => json!({"type": ["integer", "string", "null"]}),
        "elements" | "targets" => list(text()),
        "by" | "about" => defined("point2"),
        "stretch" => json!({"type": "boolean"}),
        "degrees" => json!({"type": "number"}),
        "index" => json!({"type": "integer", "minimum": 0}),
        "mark" => json!({"type": ["string", "null"]}),
        "params" => json!({"type": "object"}),
        "commands" => json!({"type": "array"}),
        _ => text(),
    };
    (word, schema)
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
        let ops = OPS
            .iter()
            .map(|it| it.0)
            .chain(["create"])
            .map(str::to_owned);
        assert_eq!(offered(json!({"op": "?"})), ops.collect());
        for (op, fields, _) in OPS {
            let schema = command(op, fields);
            let names = schema["properties"].as_object().unwrap().keys();
            let names = names.filter(|name| *name != "op").cloned();
            assert_eq!(offered(json!({"op": op, "?": 0})), names.collect(), "{op}");
        }
    }
}
