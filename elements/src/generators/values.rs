//! The values that an entry of `for` stands for.

use corbel_model::{Error, Result, Value, did_you_mean};

use super::expression::{number, snapped, tidied};

const FORM: &str = r#"give a list, or a range such as {"from":0,"to":10,"step":2}"#;

/// A range is never spelt out, since it may be of any length.
pub(super) fn values(written: Value) -> Result<Box<dyn ExactSizeIterator<Item = Value>>> {
    match written {
        Value::Array(items) => Ok(Box::new(items.into_iter().map(tidied))),
        range @ Value::Object(_) => {
            let [from, to, step] = limits(&range)?;
            let count = snapped((to - from) / step).floor() + 1.0;
            let value = move |index| tidied((from + index as f64 * step).into());
            Ok(Box::new((0..count as usize).map(value)))
        }
        _ => Err(Error::invalid(FORM)),
    }
}

fn limits(range: &Value) -> Result<[f64; 3]> {
    const FIELDS: [&str; 3] = ["from", "to", "step"];
    let mut names = range.as_object().into_iter().flat_map(|it| it.keys());
    if let Some(name) = names.find(|it| !FIELDS.contains(&it.as_str())) {
        let hint = did_you_mean(name, FIELDS);
        return Err(Error::invalid(format!("a range has no {name:?}{hint}")));
    }
    let [from, to, step] = FIELDS.map(|name| match &range[name] {
        Value::Null if name == "step" => Ok(1.0),
        Value::Null => Err(Error::invalid(format!("`{name}` is needed; {FORM}"))),
        value => number(value).map_err(|error| error.at(format_args!("`{name}`"))),
    });
    match [from?, to?, step?] {
        [_, _, step] if snapped(step) == 0.0 => Err(Error::invalid("`step` must not be 0")),
        limits => Ok(limits),
    }
}
