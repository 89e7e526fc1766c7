//! What IFC4 prescribes for the members of its standard sets, such as `Pset_WallCommon`.
//!
//! A custom property is only text, a number or a flag. In a standard set it must take the form and
//! the measure of its template: a `FireRating` of 90 is the label "90", and a `Status` is enumerated.

use std::sync::LazyLock;

use corbel_model::Value;
use rustc_hash::FxHashMap;

/// The most characters in an `IfcLabel`.
pub(crate) const LONGEST_LABEL: usize = 255;
/// What the names of quantity sets start with.
pub(crate) const QUANTITIES: &str = "Qto_";
/// A value that its template cannot hold goes in a set with this before its own set's name.
pub(crate) const NONSTANDARD: &str = "Nonstandard_";
/// What stands between several values that are kept as one text.
const SEPARATOR: &str = ", ";

/// How a property holds its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Single,
    Enumerated,
    /// A range, of which a custom property gives the set point.
    Bounded,
    List,
    /// A table, a reference to another object, or the like.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Template {
    pub form: Form,
    /// The type of its values or the class of its quantity, without `Ifc`.
    pub measure: &'static str,
}

type Templates = FxHashMap<&'static str, FxHashMap<&'static str, Template>>;

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    let member = |text: &'static str| {
        let mut parts = text.split(':');
        let (name, measure) = (parts.next().unwrap_or_default(), parts.next());
        let form = match (measure, parts.next()) {
            (None, _) => Form::Other,
            (_, Some("E")) => Form::Enumerated,
            (_, Some("B")) => Form::Bounded,
            (_, Some("L")) => Form::List,
            _ => Form::Single,
        };
        let measure = measure.unwrap_or_default();
        (name, Template { form, measure })
    };
    let rows = include_str!("standard_sets.txt").lines();
    let rows = rows.filter(|row| !row.starts_with('#'));
    rows.filter_map(|row| row.split_once(' '))
        .map(|(set, members)| (set, members.split(' ').map(member).collect()))
        .collect()
});

impl Template {
    /// The template of a member of a standard set.
    pub(crate) fn of(set: &str, name: &str) -> Option<Self> {
        TEMPLATES.get(set)?.get(name).copied()
    }

    /// The template by which a property is written. The sets of other versions of IFC have none
    /// here, but a well-known name means the same in them, if the value suits it.
    pub(crate) fn for_property(set: &str, name: &str, value: &Value) -> Option<Self> {
        const WELL_KNOWN: [&str; 6] = [
            "Pset_BeamCommon",
            "Pset_DoorCommon",
            "Pset_RailingCommon",
            "Pset_SlabCommon",
            "Pset_StairCommon",
            "Pset_WallCommon",
        ];
        let suits = |it: &Self| match value {
            Value::Number(_) => it.measure.ends_with("Measure") && it.value(value).is_some(),
            _ => it.measure == "Identifier" && it.value(value).as_ref() == Some(value),
        };
        Self::of(set, name).or_else(|| {
            set.starts_with("Pset_").then_some(())?;
            let found = WELL_KNOWN.into_iter().find_map(|it| Self::of(it, name));
            found.filter(suits)
        })
    }

    /// A custom property as values of this template's measure, if it can be that.
    pub(crate) fn values(self, value: &Value) -> Option<Vec<Value>> {
        match (self.form, value) {
            (Form::Other, _) => None,
            (Form::Enumerated | Form::List, Value::String(text)) => (text.split(SEPARATOR))
                .map(|it| self.value(&it.into()))
                .collect(),
            _ => Some(vec![self.value(value)?]),
        }
    }

    fn value(self, value: &Value) -> Option<Value> {
        let text = text_of(value);
        let number = || text.trim().parse().ok().filter(|it: &f64| it.is_finite());
        let real = |is_allowed: fn(f64) -> bool| number().filter(|&it| is_allowed(it));
        match self.measure {
            "Text" | "Date" | "DateTime" | "Duration" | "Time" => Some(text.into()),
            "Label" | "Identifier" => (text.chars().count() <= LONGEST_LABEL).then(|| text.into()),
            "Boolean" | "Logical" => match text.trim().to_ascii_lowercase().as_str() {
                "true" | "yes" | "1" | "1.0" => Some(true.into()),
                "false" | "no" | "0" | "0.0" => Some(false.into()),
                _ => None,
            },
            "Integer" => real(|it| it == it as i64 as f64).map(|it| Value::from(it as i64)),
            "NonNegativeLengthMeasure" => real(|it| it >= 0.0).map(Value::from),
            "NormalisedRatioMeasure" => real(|it| (0.0..=1.0).contains(&it)).map(Value::from),
            "PHMeasure" => real(|it| (0.0..=14.0).contains(&it)).map(Value::from),
            name if name.starts_with("Positive") || name == "HeatingValueMeasure" => {
                real(|it| it > 0.0).map(Value::from)
            }
            _ => number().map(Value::from),
        }
    }
}

/// What an import reads where a custom property was exported.
pub(crate) fn read_back(set: &str, name: &str, value: &Value) -> Value {
    let values = Template::for_property(set, name, value).and_then(|it| it.values(value));
    values.map_or_else(|| value.clone(), as_one)
}

/// One value as itself, and several as text.
pub(crate) fn as_one(mut values: Vec<Value>) -> Value {
    const LONGEST: usize = 60_000;
    if values.len() < 2 {
        return values.pop().unwrap_or_default();
    }
    let mut text = Vec::from_iter(values.iter().map(text_of)).join(SEPARATOR);
    text.truncate(text.floor_char_boundary(LONGEST));
    text.into()
}

/// The group of custom properties that a set in a file stands for.
pub(crate) fn group_of(set: &str) -> &str {
    let is_standard = |it: &&str| it.starts_with(QUANTITIES) || TEMPLATES.contains_key(*it);
    (set.strip_prefix(NONSTANDARD).filter(is_standard)).unwrap_or(set)
}

fn text_of(value: &Value) -> String {
    (value.as_str()).map_or_else(|| value.to_string(), str::to_owned)
}
