//! Arithmetic and comparison, and the rounding that makes `0.1 + 0.2 == 0.3` hold.

use std::cmp::Ordering;

use corbel_model::{Error, Result, Value};

/// Numbers are compared, spelt and handed on in this many steps per unit: nanometres, for lengths.
const STEPS: f64 = 1e9;
/// From here on a number has no such steps to round to.
const COARSE: f64 = 1e6;
/// Every whole number below this is exact.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    pub(super) fn apply(self, a: &Value, b: &Value) -> Result<Value> {
        let holds = |test: fn(Ordering) -> bool| Ok(test(order(a, b)?).into());
        match self {
            Self::Equal => Ok((tidied(a.clone()) == tidied(b.clone())).into()),
            Self::Unequal => Ok((tidied(a.clone()) != tidied(b.clone())).into()),
            Self::Less => holds(Ordering::is_lt),
            Self::AtMost => holds(Ordering::is_le),
            Self::Greater => holds(Ordering::is_gt),
            Self::AtLeast => holds(Ordering::is_ge),
            Self::Add if a.is_string() || b.is_string() => Ok((spelt(a) + &spelt(b)).into()),
            _ => self.calculate(a, b),
        }
    }

    /// Points add, subtract and scale like vectors.
    fn calculate(self, a: &Value, b: &Value) -> Result<Value> {
        let pair = |a: &Value, b: &Value| finite(self.on_numbers(number(a)?, number(b)?)?);
        match (self, a, b) {
            (Self::Add | Self::Subtract, Value::Array(a), Value::Array(b))
                if a.len() == b.len() =>
            {
                a.iter().zip(b).map(|(a, b)| pair(a, b)).collect()
            }
            (Self::Multiply | Self::Divide, Value::Array(items), factor @ Value::Number(_))
            | (Self::Multiply, factor @ Value::Number(_), Value::Array(items)) => {
                items.iter().map(|it| pair(it, factor)).collect()
            }
            _ => pair(a, b),
        }
    }

    fn on_numbers(self, a: f64, b: f64) -> Result<f64> {
        Ok(match self {
            Self::Divide | Self::Remainder if b == 0.0 => {
                return Err(Error::invalid("it divides by zero"));
            }
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => a - b * snapped(a / b).floor(),
            _ => libm::pow(a, b),
        })
    }
}

fn order(a: &Value, b: &Value) -> Result<Ordering> {
    match (a, b) {
        (Value::String(a), Value::String(b)) => Ok(a.cmp(b)),
        _ => Ok(snapped(number(a)?).total_cmp(&snapped(number(b)?))),
    }
}

pub(crate) fn number(value: &Value) -> Result<f64> {
    (value.as_f64()).ok_or_else(|| Error::invalid(format!("{} is no number", quoted(value))))
}

pub(crate) fn truth(value: &Value) -> Result<bool> {
    value.as_bool().ok_or_else(|| {
        let value = quoted(value);
        Error::invalid(format!("{value} is neither true nor false; compare it"))
    })
}

pub(super) fn finite(number: f64) -> Result<Value> {
    match number.is_finite() {
        true => Ok(number.into()),
        false => Err(Error::invalid("the result is no finite number")),
    }
}

/// A number without the noise of arithmetic, and with one zero.
pub(crate) fn snapped(number: f64) -> f64 {
    match number.abs() < COARSE {
        true => (number * STEPS).round() / STEPS + 0.0,
        false => number,
    }
}

/// The one form of a value: its numbers [`snapped`], and whole ones without a point.
pub(crate) fn tidied(value: Value) -> Value {
    match value {
        Value::Number(number) => match number.as_f64().map_or(0.0, snapped) {
            whole if whole.fract() == 0.0 && whole.abs() < EXACT => (whole as i64).into(),
            other => other.into(),
        },
        Value::Array(items) => items.into_iter().map(tidied).collect(),
        Value::Object(fields) => (fields.into_iter())
            .map(|(name, it)| (name, tidied(it)))
            .collect(),
        other => other,
    }
}

/// A value as part of a text.
pub(crate) fn spelt(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        other => tidied(other.clone()).to_string(),
    }
}

/// The start of a value, for a message.
pub(super) fn quoted(value: &Value) -> String {
    const LONGEST: usize = 60;
    let text = tidied(value.clone()).to_string();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
