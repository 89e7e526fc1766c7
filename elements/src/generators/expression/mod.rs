//! Expressions. Their values are JSON's, with lengths in metres and angles in degrees.
//!
//! Every copy of a project must get the same values from them. So they have no loops, chance or
//! clock, and use `libm` in place of the system's functions.

mod functions;
#[cfg(test)]
mod fuzz;
mod operators;
mod parse;
mod scope;
#[cfg(test)]
mod tests;
mod token;

use std::{borrow::Cow, collections::BTreeSet};

use corbel_model::{Error, Result, Value};
use functions::Function;
use operators::Operator;
pub(super) use operators::{number, snapped, spelt, tidied, truth};
pub(super) use parse::{check_name, parse, parse_text};
pub(super) use scope::{Binding, Scope};

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Constant(Value),
    Name(String),
    List(Vec<Self>),
    Object(Vec<(String, Self)>),
    /// Its parts, spelt out one after the other.
    Text(Vec<Self>),
    Binary(Operator, Box<[Self; 2]>),
    /// A condition and its two outcomes, of which only one is worked out.
    Choice(Box<[Self; 3]>),
    Index(Box<[Self; 2]>),
    Call(&'static Function, Vec<Self>),
}

impl Expression {
    /// Adds the names that it reads.
    pub(super) fn names<'a>(&'a self, names: &mut BTreeSet<&'a str>) {
        let parts: &[Self] = match self {
            Self::Constant(_) => &[],
            Self::Name(name) => return names.extend([name.as_str()]),
            Self::Object(fields) => return fields.iter().for_each(|(_, it)| it.names(names)),
            Self::List(parts) | Self::Text(parts) | Self::Call(_, parts) => parts,
            Self::Binary(_, parts) | Self::Index(parts) => &**parts,
            Self::Choice(parts) => &**parts,
        };
        parts.iter().for_each(|it| it.names(names));
    }

    pub(super) fn evaluate(&self, scope: &Scope<'_>) -> Result<Value> {
        let value = self.look_up(scope)?;
        scope.pay_for(&value)?;
        Ok(value.into_owned())
    }

    /// Like [`evaluate`](Self::evaluate), but taking an item from a long list does not copy the list.
    fn look_up<'a>(&'a self, scope: &'a Scope<'_>) -> Result<Cow<'a, Value>> {
        let all = |parts: &[Self]| -> Result<Vec<Value>> {
            parts.iter().map(|it| it.evaluate(scope)).collect()
        };
        Ok(Cow::Owned(match self {
            Self::Constant(value) => return Ok(Cow::Borrowed(value)),
            Self::Name(name) => return scope.get(name).map(Cow::Borrowed),
            Self::Choice(parts) => {
                let [condition, yes, no] = &**parts;
                let holds = truth(&condition.evaluate(scope)?)?;
                return if holds { yes } else { no }.look_up(scope);
            }
            Self::Index(parts) => {
                let key = parts[1].evaluate(scope)?;
                match parts[0].look_up(scope)? {
                    Cow::Borrowed(whole) => {
                        // The message of an error spells the whole out.
                        let paid = |error| scope.pay_for(whole).and(Err(error));
                        return item(whole, &key).or_else(paid).map(Cow::Borrowed);
                    }
                    Cow::Owned(whole) => item(&whole, &key)?.clone(),
                }
            }
            Self::List(items) => all(items)?.into(),
            Self::Object(fields) => (fields.iter())
                .map(|(name, it)| Ok((name.clone(), it.evaluate(scope)?)))
                .collect::<Result<Value>>()?,
            Self::Text(parts) => String::from_iter(all(parts)?.iter().map(spelt)).into(),
            Self::Binary(operator, parts) => {
                operator.apply(&parts[0].evaluate(scope)?, &parts[1].evaluate(scope)?)?
            }
            Self::Call(function, arguments) => function.call(&all(arguments)?)?,
        }))
    }
}

/// A negative index counts from the end.
fn item<'a>(whole: &'a Value, key: &Value) -> Result<&'a Value> {
    let found = match (whole, key) {
        (Value::Object(fields), Value::String(name)) => fields.get(name),
        (Value::Array(items), Value::Number(_)) => {
            let index = snapped(number(key)?);
            let place = index + if index < 0.0 { items.len() as f64 } else { 0.0 };
            (items.get(place as usize)).filter(|_| place >= 0.0 && place.fract() == 0.0)
        }
        _ => None,
    };
    found.ok_or_else(|| {
        let [whole, key] = [whole, key].map(operators::quoted);
        Error::invalid(format!("{whole} has no item {key}"))
    })
}
