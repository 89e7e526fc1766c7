//! Custom properties: `{"group": {"name": value}}`, with names of the user's choosing.

use std::collections::BTreeSet;

use serde_json::{Map, Value};

/// Gives a property a value; null removes it. A group exists only while it has properties.
pub(crate) fn put(properties: &mut Value, group: &str, name: &str, value: Value) {
    let mut groups = object(properties.take());
    let mut members = object(groups.remove(group).unwrap_or_default());
    match value {
        Value::Null => members.remove(name),
        value => members.insert(name.to_owned(), value),
    };
    if !members.is_empty() {
        groups.insert(group.to_owned(), members.into());
    }
    *properties = (!groups.is_empty()).then_some(groups).into();
}

/// The group, name and new value of each property that differs.
pub(crate) fn changes<'a>(
    old: &'a Value,
    new: &'a Value,
) -> impl Iterator<Item = (&'a str, &'a str, &'a Value)> {
    keys([old, new]).flat_map(move |group| {
        let (old, new) = (&old[group], &new[group]);
        let changed = keys([old, new]).filter(move |&name| old[name] != new[name]);
        changed.map(move |name| (group, name, &new[name]))
    })
}

/// `patch`, with all that `old` has and it does not mention.
pub(super) fn patched(old: &Value, mut patch: Value) -> Value {
    if let (Some(old), Some(groups)) = (old.as_object(), patch.as_object_mut()) {
        for (group, old) in old {
            let new = groups.entry(group).or_insert_with(|| Map::new().into());
            if let (Some(old), Some(new)) = (old.as_object(), new.as_object_mut()) {
                for (name, value) in old {
                    new.entry(name).or_insert_with(|| value.clone());
                }
            }
        }
    }
    patch
}

fn object(value: Value) -> Map<String, Value> {
    match value {
        Value::Object(members) => members,
        _ => Map::new(),
    }
}

fn keys(objects: [&Value; 2]) -> impl Iterator<Item = &str> {
    let keys = objects.into_iter().filter_map(Value::as_object).flatten();
    BTreeSet::from_iter(keys.map(|(key, _)| key.as_str())).into_iter()
}
