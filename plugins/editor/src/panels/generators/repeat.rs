//! A generator that repeats some elements along x, to start from.

use std::collections::{BTreeMap, BTreeSet};

use corbel_elements::{Formula, Synth, Template};
use corbel_kernel::Aabb;
use corbel_model::{Entry, Id, Result, Schema, Value, ValueType};
use corbel_scene::ProjectRef;

use super::defaults::{free_mark, starter};

/// The least room between one copy and the next, in metres.
const GAP: f64 = 1.0;

pub(super) fn generator(project: ProjectRef<'_>, elements: &BTreeSet<Id>) -> Result<Synth> {
    let (entries, stem) = (
        project.clip(elements.iter().copied())?,
        free_mark(project, "family"),
    );
    let mark = |(entry, n): (&Entry, usize)| Some((entry.id?, format!("{stem}-{n}-{{i}}")));
    let marks = BTreeMap::from_iter(entries.iter().zip(1..).filter_map(mark));
    let boxes = elements
        .iter()
        .filter_map(|&id| project.solid(id)?.bounds());
    let width = boxes.reduce(Aabb::union).map_or(0.0, |it| it.size().x);
    let mut synth = starter();
    let spacing = Formula((width + GAP).ceil().into());
    synth.values.insert("spacing".into(), spacing);
    for entry in entries {
        let schema = project.schemas().require(&entry.kind)?;
        synth.make.push(template(entry, schema, &marks));
    }
    Ok(synth)
}

fn template(mut entry: Entry, schema: &Schema, marks: &BTreeMap<Id, String>) -> Template {
    entry.params.remove(Schema::SOURCE);
    for param in schema.params() {
        if let Some(value) = entry.params.get_mut(param.name) {
            rewrite_text(value, marks);
            shift_points(&param.value_type, value);
        }
    }
    let mut template = Template::default();
    template.mark = entry.id.and_then(|id| marks.get(&id).cloned());
    (template.kind, template.params) = (entry.kind, entry.params);
    template
}

/// Keeps text from being read as an expression, and has the copies refer to each other.
fn rewrite_text(value: &mut Value, marks: &BTreeMap<Id, String>) {
    match value {
        Value::String(text) => {
            let plain = text.replace('{', "{{").replace('}', "}}");
            let plain =
                (plain.strip_prefix('=')).map_or(plain.clone(), |it| format!("{{'='}}{it}"));
            let refer =
                |text: String, (id, mark): (&Id, &String)| text.replace(&id.to_string(), mark);
            *text = marks.iter().fold(plain, refer);
        }
        Value::Array(items) => items.iter_mut().for_each(|it| rewrite_text(it, marks)),
        Value::Object(fields) => fields.values_mut().for_each(|it| rewrite_text(it, marks)),
        _ => {}
    }
}

fn shift_points(of: &ValueType, value: &mut Value) {
    match (of.alternative_for(value), value) {
        (ValueType::Point(_), Value::Array(coordinates)) => {
            if let Some(x) = coordinates.first_mut() {
                *x = format!("={} + i * spacing", x.as_f64().unwrap_or_default()).into();
            }
        }
        (ValueType::List(of), Value::Array(items)) => {
            items.iter_mut().for_each(|it| shift_points(of, it));
        }
        (ValueType::Map(of), Value::Object(named)) => {
            named.values_mut().for_each(|it| shift_points(of, it));
        }
        _ => {}
    }
}
