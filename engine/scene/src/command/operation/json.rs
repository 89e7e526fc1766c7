//! Reads a command from JSON, by the operation that its `op` names.

use std::collections::BTreeMap;

use corbel_model::{Code, Error, Outline, Params, Result, Value};
use serde::{Deserialize, Deserializer, de};
use serde_json::value::RawValue;

use super::{Operations, registry::expectation};
use crate::Command;

const LONGEST_LINE: usize = 256 << 20;
const FORM: &str = r#"each is one JSON object on one line, such as {"op":"undo"}"#;

/// The fields of one command, each still as its text.
pub(super) struct Given<'a> {
    fields: BTreeMap<String, &'a RawValue>,
    operations: &'a Operations,
}

impl Command {
    /// Reads a command from JSON, with the errors that a script's line would get. This knows the
    /// engine's own operations, and [`Operations::read`] knows those of plugins too.
    pub fn read(value: &Value) -> Result<Self> {
        Operations::built_in().read(value)
    }
}

/// This knows the engine's own operations, and [`Operations::read`] knows those of plugins too.
impl<'de> Deserialize<'de> for Command {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let json = Value::deserialize(from)?.to_string();
        (Operations::built_in().parse(&json)).map_err(de::Error::custom)
    }
}

impl Operations {
    /// Reads a command from JSON, with the errors that a script's line would get.
    pub fn read(&self, value: &Value) -> Result<Command> {
        self.parse_line(&value.to_string())
    }

    /// Refuses a line that is beyond a limit before it parses it.
    pub(in crate::command) fn parse_line(&self, line: &str) -> Result<Command> {
        check_is_object(line)?;
        if line.len() > LONGEST_LINE {
            let message = "a command may have at most 256 MiB; split it";
            return Err(Error::new(Code::LIMIT_EXCEEDED, message));
        }
        let outline = Outline::of(line, Code::BAD_COMMAND).map_err(|fault| fault.error)?;
        let command = self.parse(line.trim_end())?;
        outline.doubt.map_or(Ok(command), |doubt| Err(doubt.error))
    }

    fn parse(&self, json: &str) -> Result<Command> {
        check_is_object(json)?;
        let fields = serde_json::from_str(json).map_err(|cause| {
            let (what, column) = (without_place(&cause), cause.column());
            bad(format!("{what} at column {column}; {FORM}"))
        })?;
        let operations = self;
        let mut given = Given { fields, operations };
        let definition = self.named(&given.needed::<String>("op")?)?;
        given.fields.remove("op");

        let known = || definition.fields.iter().map(|it| it.name);
        let mut names = given.fields.keys();
        if let Some(name) = names.find(|name| known().all(|it| it != *name)) {
            let expected = expectation(name, known);
            return Err(bad(format!("unknown field `{name}`, {expected}")));
        }
        let mut required = definition.fields.iter().filter(|it| it.is_required);
        match required.find(|it| !given.fields.contains_key(it.name)) {
            Some(field) => Err(missing(field.name)),
            None => (definition.read)(&given),
        }
    }
}

impl<'a> Given<'a> {
    /// One field, unless it is left out.
    pub(super) fn optional<T: Deserialize<'a>>(&self, name: &str) -> Result<Option<T>> {
        let text = self.fields.get(name).map(|&it| it.get());
        (text.map(serde_json::from_str).transpose())
            .map_err(|cause| bad(format!("`{name}`: {}", without_place(&cause))))
    }

    /// One field. If it is left out, it has its type's default.
    pub(super) fn get<T: Deserialize<'a> + Default>(&self, name: &str) -> Result<T> {
        Ok(self.optional(name)?.unwrap_or_default())
    }

    /// One field whose type has no default.
    pub(super) fn needed<T: Deserialize<'a>>(&self, name: &str) -> Result<T> {
        self.optional(name)?.ok_or_else(|| missing(name))
    }

    /// A field that holds a list of commands.
    pub(super) fn commands(&self, name: &str) -> Result<Vec<Command>> {
        let texts = self.get::<Vec<&RawValue>>(name)?.into_iter();
        texts.map(|it| self.operations.parse(it.get())).collect()
    }

    pub(super) fn all(&self) -> Result<Params> {
        let field = |name: &String| Ok((name.clone(), self.get(name)?));
        self.fields.keys().map(field).collect()
    }
}

fn check_is_object(json: &str) -> Result<()> {
    match json.trim_start().starts_with('{') {
        true => Ok(()),
        false => Err(bad(format!("this is not a command; {FORM}"))),
    }
}

fn without_place(cause: &serde_json::Error) -> String {
    let place = format!(" at line {} column {}", cause.line(), cause.column());
    let text = cause.to_string();
    text.strip_suffix(&place).unwrap_or(&text).to_owned()
}

fn missing(name: &str) -> Error {
    bad(format!("missing field `{name}`"))
}

fn bad(message: String) -> Error {
    Error::new(Code::BAD_COMMAND, message)
}
