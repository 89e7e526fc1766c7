//! The functions that expressions can call.

use std::ops::RangeInclusive;

use corbel_model::{Error, Result, Value, did_you_mean};

use super::operators::{finite, number, quoted, snapped, spelt, tidied};

#[derive(Debug)]
pub(crate) struct Function {
    pub(super) name: &'static str,
    apply: Apply,
}

/// How a function is applied to its arguments.
#[derive(Debug)]
enum Apply {
    One(fn(f64) -> f64),
    Two(fn(f64, f64) -> f64),
    /// It folds several numbers, or one list of them.
    Many(fn(f64, f64) -> f64),
    Other(usize, fn(&[Value]) -> Result<Value>),
}

const fn function(name: &'static str, apply: Apply) -> Function {
    Function { name, apply }
}

#[rustfmt::skip]
pub(super) static ALL: &[Function] = &[
    function("abs", Apply::One(f64::abs)),
    function("acos", Apply::One(|it| libm::acos(it).to_degrees())),
    function("asin", Apply::One(|it| libm::asin(it).to_degrees())),
    function("atan", Apply::One(|it| libm::atan(it).to_degrees())),
    function("atan2", Apply::Two(|y, x| libm::atan2(y, x).to_degrees())),
    function("ceil", Apply::One(|it| snapped(it).ceil())),
    function("contains", Apply::Other(2, contains)),
    function("cos", Apply::One(|it| libm::cos(it.to_radians()))),
    function("floor", Apply::One(|it| snapped(it).floor())),
    function("hypot", Apply::Two(libm::hypot)),
    function("len", Apply::Other(1, |it| Ok(list(&it[0])?.len().into()))),
    function("letter", Apply::Other(1, letter)),
    function("max", Apply::Many(f64::max)),
    function("min", Apply::Many(f64::min)),
    function("pad", Apply::Other(2, pad)),
    function("pow", Apply::Two(libm::pow)),
    function("rotate", Apply::Other(2, rotate)),
    function("round", Apply::One(|it| snapped(it).round())),
    function("sin", Apply::One(|it| libm::sin(it.to_radians()))),
    function("sqrt", Apply::One(f64::sqrt)),
    function("sum", Apply::Many(|a, b| a + b)),
    function("tan", Apply::One(|it| libm::tan(it.to_radians()))),
];

impl Function {
    /// The function with this name, if it takes so many arguments.
    pub(super) fn find(name: &str, arguments: usize) -> Result<&'static Self> {
        let found = ALL.iter().find(|it| it.name == name).ok_or_else(|| {
            let hint = did_you_mean(name, ALL.iter().map(|it| it.name).chain(["if"]));
            Error::invalid(format!("there is no function `{name}`{hint}"))
        })?;
        let wanted = found.arguments();
        if wanted.contains(&arguments) {
            return Ok(found);
        }
        let (least, most) = wanted.into_inner();
        let more = if most > least { " or more" } else { "" };
        let message = format!("`{name}` takes {least}{more} in its brackets, not {arguments}");
        Err(Error::invalid(message))
    }

    pub(super) fn arguments(&self) -> RangeInclusive<usize> {
        match self.apply {
            Apply::One(_) => 1..=1,
            Apply::Two(_) => 2..=2,
            Apply::Many(_) => 1..=usize::MAX,
            Apply::Other(count, _) => count..=count,
        }
    }

    pub(super) fn call(&self, arguments: &[Value]) -> Result<Value> {
        let result = || match self.apply {
            Apply::One(apply) => finite(apply(number(&arguments[0])?)),
            Apply::Two(apply) => finite(apply(number(&arguments[0])?, number(&arguments[1])?)),
            Apply::Many(apply) => fold(apply, arguments),
            Apply::Other(_, apply) => apply(arguments),
        };
        result().map_err(|error| error.at(format_args!("`{}`", self.name)))
    }
}

fn fold(apply: fn(f64, f64) -> f64, arguments: &[Value]) -> Result<Value> {
    let numbers = match arguments {
        [Value::Array(items)] => items,
        several => several,
    };
    let numbers = numbers.iter().map(number).collect::<Result<Vec<_>>>()?;
    let folded = numbers.into_iter().reduce(apply);
    finite(folded.ok_or_else(|| Error::invalid("the list is empty"))?)
}

fn list(value: &Value) -> Result<&Vec<Value>> {
    (value.as_array()).ok_or_else(|| Error::invalid(format!("{} is no list", quoted(value))))
}

fn whole(value: &Value, most: u64) -> Result<u64> {
    let count = tidied(value.clone()).as_u64().filter(|&it| it <= most);
    count.ok_or_else(|| {
        let value = quoted(value);
        Error::invalid(format!("{value} is no whole number from 0 to {most}"))
    })
}

fn contains(arguments: &[Value]) -> Result<Value> {
    let (items, wanted) = (list(&arguments[0])?, tidied(arguments[1].clone()));
    Ok(items.iter().any(|it| tidied(it.clone()) == wanted).into())
}

/// 0 is A, 25 is Z and 26 is AA.
fn letter(arguments: &[Value]) -> Result<Value> {
    const LETTERS: u64 = 26;
    let (mut rest, mut text) = (whole(&arguments[0], u32::MAX.into())? + 1, String::new());
    while rest > 0 {
        text.insert(0, char::from(b'A' + ((rest - 1) % LETTERS) as u8));
        rest = (rest - 1) / LETTERS;
    }
    Ok(text.into())
}

fn pad(arguments: &[Value]) -> Result<Value> {
    const WIDEST: u64 = 20;
    let (text, width) = (spelt(&arguments[0]), whole(&arguments[1], WIDEST)? as usize);
    Ok(format!("{text:0>width$}").into())
}

/// Turns a point about the vertical through the origin.
fn rotate(arguments: &[Value]) -> Result<Value> {
    let [x, y, rest @ ..] = &list(&arguments[0])?[..] else {
        let value = quoted(&arguments[0]);
        return Err(Error::invalid(format!("{value} is no point")));
    };
    let (x, y) = (number(x)?, number(y)?);
    let (sin, cos) = libm::sincos(number(&arguments[1])?.to_radians());
    let turned = [finite(x * cos - y * sin)?, finite(x * sin + y * cos)?];
    Ok(turned.into_iter().chain(rest.iter().cloned()).collect())
}
