//! Values with expressions in them.

use std::collections::BTreeSet;

use corbel_model::{LengthUnit, Result, Value, ValueType, parse_length};
use corbel_scene::Parameter;

use super::expression::{Expression, Scope, parse, parse_text, truth};

/// Any value, in which text that starts with `=` is an expression, and other text has each
/// `{expression}` replaced.
#[derive(Clone, Debug, PartialEq)]
pub struct Formula(pub Value);

impl Parameter for Formula {
    fn value_type() -> ValueType {
        ValueType::Formula
    }

    fn read(value: &Value) -> Option<Self> {
        (!value.is_null()).then(|| Self(value.clone()))
    }

    fn write(&self) -> Value {
        self.0.clone()
    }
}

/// What text is, where it has no expression.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    /// Text, for a member's kind to make of what it will.
    Text,
    /// A number, if it is a length with a unit.
    Length,
    /// An expression all the same.
    Condition,
}

/// A [`Formula`] that has been read.
pub(super) struct Compiled {
    /// Where it is written, for messages.
    place: String,
    written: String,
    expression: Expression,
}

impl Compiled {
    pub(super) fn new(place: String, written: &Value, reading: Reading) -> Result<Self> {
        let expression = compile(written, reading);
        Ok(Self {
            expression: expression.map_err(|error| error.at(format_args!("`{place}`")))?,
            written: (written.as_str()).map_or_else(|| written.to_string(), str::to_owned),
            place,
        })
    }

    pub(super) fn place(&self) -> &str {
        &self.place
    }

    /// The names that it reads.
    pub(super) fn names(&self) -> BTreeSet<&str> {
        let mut names = BTreeSet::new();
        self.expression.names(&mut names);
        names
    }

    /// What was written, unless it has no expression.
    pub(super) fn source(&self) -> Option<&str> {
        let is_constant = matches!(self.expression, Expression::Constant(_));
        (!is_constant).then(|| self.written())
    }

    pub(super) fn written(&self) -> &str {
        &self.written
    }

    /// Works it out, and has `then` make something of the value. An error of either says where.
    pub(super) fn with<T>(&self, scope: &Scope<'_>, then: fn(Value) -> Result<T>) -> Result<T> {
        const LONGEST_SHOWN: usize = 80;
        let result = self.expression.evaluate(scope).and_then(then);
        result.map_err(|error| {
            let source = self.source().filter(|it| it.len() <= LONGEST_SHOWN);
            let source = source.map(|it| format!(" ({it})")).unwrap_or_default();
            error.at(format_args!("`{}`{source}", self.place))
        })
    }

    pub(super) fn value(&self, scope: &Scope<'_>) -> Result<Value> {
        self.with(scope, Ok)
    }

    pub(super) fn holds(&self, scope: &Scope<'_>) -> Result<bool> {
        self.with(scope, |value| truth(&value))
    }
}

fn compile(value: &Value, reading: Reading) -> Result<Expression> {
    let is_constant = |it: &Expression| matches!(it, Expression::Constant(_));
    let (expression, is_constant) = match value {
        Value::String(text) => return compile_text(text, reading),
        Value::Array(items) => {
            let items = items.iter().map(|it| compile(it, reading));
            let items = items.collect::<Result<Vec<_>>>()?;
            let is_constant = items.iter().all(is_constant);
            (Expression::List(items), is_constant)
        }
        Value::Object(fields) => {
            let field = |(name, it): (&String, _)| Ok((name.clone(), compile(it, reading)?));
            let fields = fields.iter().map(field).collect::<Result<Vec<_>>>()?;
            let is_constant = fields.iter().all(|(_, it)| is_constant(it));
            (Expression::Object(fields), is_constant)
        }
        other => return Ok(Expression::Constant(other.clone())),
    };
    match is_constant {
        true => (expression.evaluate(&Scope::default())).map(Expression::Constant),
        false => Ok(expression),
    }
}

fn compile_text(text: &str, reading: Reading) -> Result<Expression> {
    let has_unit = !text.trim_end().ends_with(|it: char| it.is_ascii_digit());
    match (text.strip_prefix('='), reading) {
        (Some(expression), _) => parse(expression),
        (None, Reading::Condition) => parse(text),
        (None, Reading::Length)
            if has_unit && let Ok(metres) = parse_length(text, LengthUnit::Metre) =>
        {
            Ok(Expression::Constant(metres.into()))
        }
        (None, _) => parse_text(text),
    }
}
