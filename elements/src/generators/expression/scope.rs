//! The values that names have, and the work that may still be done.

use std::{cell::Cell, collections::BTreeMap};

use corbel_model::{Code, Error, Result, Value, ValueType};

/// How many values one generator may work out, counting each item of a list.
const MOST_WORK: usize = 20_000_000;
/// How many of those may be in one value.
const LARGEST: usize = 1_000_000;
/// Text costs one value for this many bytes, which is about what a value takes in memory.
const BYTES_PER_VALUE: usize = 32;
/// However few fields an object has, it takes the memory of this many values.
const VALUES_PER_OBJECT: usize = 16;

/// A name's value. One that cannot be worked out is an error only if it is read.
pub(crate) struct Binding<'a> {
    pub name: &'a str,
    pub value: Result<Value>,
    /// Whether it is one of the values that tell members apart.
    pub varies: bool,
}

#[derive(Default)]
pub(crate) struct Scope<'a> {
    /// The project parameters.
    pub inputs: BTreeMap<String, Value>,
    /// The innermost last. They hide project parameters.
    pub bindings: Vec<Binding<'a>>,
    work: Cell<usize>,
}

impl Scope<'_> {
    pub(super) fn get(&self, name: &str) -> Result<&Value> {
        match self.bindings.iter().rfind(|it| it.name == name) {
            Some(binding) => binding.value.as_ref().map_err(Error::clone),
            None => (self.inputs.get(name))
                .ok_or_else(|| Error::invalid(format!("nothing is called `{name}`"))),
        }
    }

    /// Counts a value that is made or copied. Names that build on each other could otherwise double
    /// a list's length, or add to its depth, without end.
    pub(super) fn pay_for(&self, value: &Value) -> Result<()> {
        let size = size(value, ValueType::DEEPEST_FORMULA).ok_or_else(|| {
            let deepest = ValueType::DEEPEST_FORMULA;
            limit(format!("lists may be nested at most {deepest} deep"))
        })?;
        self.pay(size)
    }

    /// Counts text that is made of values.
    pub(crate) fn pay_for_bytes(&self, bytes: usize) -> Result<()> {
        self.pay(bytes / BYTES_PER_VALUE)
    }

    fn pay(&self, size: usize) -> Result<()> {
        self.work.set(self.work.get() + size);
        match size <= LARGEST && self.work.get() <= MOST_WORK {
            true => Ok(()),
            false => Err(limit(format!(
                "it takes more than {MOST_WORK} values, or {LARGEST} at once; make it smaller"
            ))),
        }
    }

    /// Forgets the work done so far.
    pub(crate) fn restart(&mut self) {
        self.work.set(0);
    }
}

fn limit(message: String) -> Error {
    Error::new(Code::LIMIT_EXCEEDED, message)
}

/// Nothing, if it is nested more deeply than `depth`.
fn size(value: &Value, depth: usize) -> Option<usize> {
    let inner = |it| size(it, depth.checked_sub(1)?);
    let field = |(name, it): (&String, _)| Some(name.len() / BYTES_PER_VALUE + inner(it)?);
    Some(
        1 + match value {
            Value::Array(items) => items.iter().map(inner).sum::<Option<usize>>()?,
            Value::Object(fields) => {
                VALUES_PER_OBJECT + fields.iter().map(field).sum::<Option<usize>>()?
            }
            Value::String(text) => text.len() / BYTES_PER_VALUE,
            _ => 0,
        },
    )
}
