//! JSON Schemas of commands, made from the kinds and operations that the program has.

mod commands;
mod values;

pub(crate) use commands::outline;
use corbel_model::{Schema, Schemas};
use corbel_scene::operation::Operations;
use serde_json::{Value, json};
pub(crate) use values::shared;

const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// The JSON Schema of one of the engine's own commands, with the parameters of every kind in
/// `schemas`.
pub fn command_schema(schemas: &Schemas) -> Value {
    command_schema_with(schemas, Operations::built_in())
}

/// Like [`command_schema`], for [a project's operations](corbel_scene::ProjectRef::operations),
/// among which are those of plugins.
pub fn command_schema_with(schemas: &Schemas, operations: &Operations) -> Value {
    let mut definitions = shared();
    definitions["command"] = commands::any(schemas, operations);
    json!({"$schema": DIALECT, "$ref": defined("command")["$ref"], "$defs": definitions})
}

/// The JSON Schema of the parameters with which one kind is created.
pub(crate) fn kind_schema(kind: &Schema) -> Value {
    let mut schema = values::object(kind.params());
    schema["$schema"] = DIALECT.into();
    schema["$defs"] = shared();
    schema
}

fn defined(name: &str) -> Value {
    json!({"$ref": format!("#/$defs/{name}")})
}

/// An object with these properties and no others.
fn closed(properties: Value, required: &[&str]) -> Value {
    let mut schema = json!({"type": "object", "additionalProperties": false});
    schema["properties"] = properties;
    if !required.is_empty() {
        schema["required"] = required.into();
    }
    schema
}

fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}
