//! Describes a tool's arguments, and reads them.

use corbel_model::{Error, Param, Result, ValueType, did_you_mean};
use corbel_scene::Parameter;
use glam::DVec3;
use schemars::{JsonSchema, Schema, generate::SchemaSettings, transform::RecursiveTransform};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

pub(super) fn schema_of<T: JsonSchema>() -> Value {
    let settings = SchemaSettings::draft2020_12().with(|it| {
        it.inline_subschemas = true;
        it.meta_schema = None;
    });
    // Some clients refuse formats that they do not know, such as `uint`.
    let plain = RecursiveTransform(|schema: &mut Schema| _ = schema.remove("format"));
    let generator = settings.with_transform(plain).into_generator();
    let mut schema = generator.into_root_schema_for::<T>();
    schema.remove("title");
    schema
        .ensure_object()
        .entry("properties")
        .or_insert_with(|| json!({}));
    schema.insert("additionalProperties".into(), false.into());
    schema.to_value()
}

/// An error names the argument at fault, which serde cannot do within a flattened struct.
pub(crate) fn read<T: DeserializeOwned + JsonSchema>(arguments: &Value) -> Result<T> {
    let (schema, none) = (schema_of::<T>(), Map::new());
    let known = schema["properties"].as_object().unwrap_or(&none);
    let given = (arguments.as_object()).ok_or_else(|| Error::invalid("arguments are an object"))?;
    if let Some(name) = given.keys().find(|name| !known.contains_key(*name)) {
        let hint = did_you_mean(name, known.keys().map(String::as_str));
        return Err(Error::invalid(format!(
            "there is no argument {name:?}{hint}"
        )));
    }
    T::deserialize(arguments).map_err(|cause| {
        let fault = cause.to_string();
        let is_at_fault = |name: &&String| {
            let mut others = given.clone();
            others.remove(*name);
            let rest = serde_json::from_value::<T>(others.into());
            !rest.is_err_and(|it| it.to_string() == fault)
        };
        match given
            .keys()
            .find(is_at_fault)
            .filter(|_| !fault.starts_with("missing field"))
        {
            Some(name) => Error::invalid(format!("`{name}`: {fault}")),
            None => Error::invalid(fault.replacen("missing field", "it needs the argument", 1)),
        }
    })
}

/// Reads a point, whose coordinates may be text as in commands.
pub(crate) fn point(name: &'static str, value: &Value) -> Result<DVec3> {
    let mut value = value.clone();
    Param::new(name, "", ValueType::Point(3)).conform(&mut value, &mut |_, _| Ok(()))?;
    DVec3::read(&value).ok_or_else(|| Error::invalid(format!("`{name}` must be a point")))
}
