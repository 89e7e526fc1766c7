//! Elements, values and messages as the panels put them.

use chrono::{DateTime, Local};
use corbel_authoring::Units;
use corbel_model::{Id, Param, Reference, Schema, StepReport, Stref, Unit, Value, ValueType};
use corbel_scene::{Identity, ProjectRef};

/// The rest of a longer list is left out.
const MOST_ITEMS: usize = 12;
pub(crate) const NOT_SET: &str = "Not set";

/// What a list calls an element: its name, its mark, or else its kind with its number or the start
/// of its id.
pub(crate) fn name_of(project: ProjectRef<'_>, id: Id) -> String {
    let Some(identity) = project.get::<Identity>(id) else {
        return "(missing)".into();
    };
    match identity.name.as_ref().or(identity.mark.as_ref()) {
        Some(name) => name.replace(char::is_control, " "),
        None if project.get::<corbel_drawings::View>(id).is_some() => {
            corbel_drawings::title(project, id)
        }
        None if let Some(number) = project.space(id).and_then(|it| it.number.as_deref()) => {
            format!("{} {number}", title(&identity.kind)).replace(char::is_control, " ")
        }
        None => format!("{} {:.4}", title(&identity.kind), id.to_string()),
    }
}

/// One line of a text written for scripts, with only the start of each id, as lists show it.
pub(crate) fn without_ids(text: &str) -> String {
    const ID_LENGTH: usize = 36;
    let (mut line, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        match rest.split_at_checked(ID_LENGTH) {
            Some((id, after)) if Id::parse(id).is_some() => {
                line += &id[..4];
                rest = after;
            }
            _ => {
                line.push(if letter.is_control() { ' ' } else { letter });
                rest = &rest[letter.len_utf8()..];
            }
        }
    }
    line
}

/// A message written for scripts, as a sentence: without ids, batch positions or code quotes.
pub(crate) fn plain(message: &str) -> String {
    let message = message
        .rsplit_once("of the batch: ")
        .map_or(message, |(_, rest)| rest);
    // In a face's name, the start of an id is what the lists show too.
    let message = corbel_model::Stref::change_elements(message, |element| {
        if corbel_model::Id::parse(element).is_some() {
            element.truncate(4);
        }
        Ok(())
    });
    let message = message.unwrap_or_default();
    let words = message
        .split(' ')
        .map(|word| match word.split_at_checked(36) {
            Some((id, rest)) if corbel_model::Id::parse(id).is_some() => rest.to_owned(),
            _ if word.starts_with('`') => format!(" {}", word.replace('`', "").replace('_', " ")),
            _ => format!(" {word}"),
        });
    let text: String = words.collect();
    let (first, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
    // A path must stay as it is.
    let first = if first.contains(['.', '/']) {
        first.to_owned()
    } else {
        title(first)
    };
    format!("{first} {rest}.")
}

pub(crate) fn number(units: Units, unit: Unit, number: f64) -> String {
    match unit {
        Unit::Length => units.length(number),
        Unit::Area => units.area(number),
        Unit::Volume => units.volume(number),
        Unit::Angle => format!("{}°", Units::number(number, 3)),
        _ => Units::number(number, 4),
    }
}

/// Puts stored values on one line, in the units that are shown.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub project: ProjectRef<'a>,
    pub units: Units,
    /// What to call an element that the project may no longer have.
    pub label: &'a dyn Fn(Id) -> Option<String>,
}

impl Wording<'_> {
    /// The value of a kind's parameter, or of a part of one such as `points.a` or `boundary[2]`.
    pub(crate) fn param(self, kind: &str, name: &str, value: &Value) -> String {
        let mut path = name.split(['.', '[']);
        let schema = self.project.schemas().get(kind);
        let param = schema
            .zip(path.next())
            .and_then(|(it, name)| it.param(name));
        let of = param.and_then(|it| path.try_fold(&it.value_type, |of, key| part(of, key)));
        self.value(of, value)
    }

    fn value(self, of: Option<&ValueType>, value: &Value) -> String {
        let of = of.map(|it| it.alternative_for(value));
        let inner = |key: &str, item| self.value(of.and_then(|it| part(it, key)), item);
        match (of, value) {
            (_, Value::Null) => "unset".into(),
            (Some(ValueType::Nullable(_, of)), _) => self.value(Some(of), value),
            (_, Value::Bool(flag)) => if *flag { "yes" } else { "no" }.into(),
            (_, Value::Number(it)) => match (of, it.as_f64().unwrap_or_default()) {
                (Some(&ValueType::Number(unit, _)), it) => number(self.units, unit, it),
                (_, it) => Units::number(it, 4),
            },
            (_, Value::String(text)) => match Id::parse(text) {
                Some(id) if self.project.contains(id) => name_of(self.project, id),
                id => without_ids(&id.and_then(self.label).unwrap_or_else(|| text.clone())),
            },
            (_, Value::Array(items)) => {
                listed((items.iter().enumerate()).map(|(n, it)| inner(&n.to_string(), it)))
            }
            (_, Value::Object(fields)) => listed(
                (fields.iter()).map(|(key, it)| format!("{} {}", without_ids(key), inner(key, it))),
            ),
        }
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = (items.len() > MOST_ITEMS).then(|| "…".into());
    format!(
        "({})",
        Vec::from_iter(items.take(MOST_ITEMS).chain(more)).join(", ")
    )
}

/// The type of a value's item or field.
fn part<'a>(of: &'a ValueType, key: &str) -> Option<&'a ValueType> {
    static COORDINATE: ValueType = ValueType::Number(Unit::Length, corbel_model::Range::OFFSET);
    let field = |fields: &'a [Param]| Some(&fields.iter().find(|it| it.name == key)?.value_type);
    match of {
        ValueType::Point(_) => Some(&COORDINATE),
        ValueType::List(of)
        | ValueType::Set(of)
        | ValueType::Union(of)
        | ValueType::Map(of)
        | ValueType::Slots(_, of) => Some(of),
        ValueType::Tuple(types) => types.get(key.trim_end_matches(']').parse::<usize>().ok()?),
        ValueType::Fields(fields) | ValueType::OneOf(fields) => field(fields),
        ValueType::Variants { cases, .. } => cases.iter().find_map(|(_, fields)| field(fields)),
        _ => None,
    }
}

/// `wall_type` as "Wall type".
pub(crate) fn title(name: &str) -> String {
    let mut letters = name
        .chars()
        .map(|letter| if letter == '_' { ' ' } else { letter });
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// What a panel calls a parameter.
pub(crate) fn label(param: &Param) -> String {
    (param.presentation.label).map_or_else(|| title(param.name), str::to_owned)
}

/// What a panel shows for a parameter that has no value.
pub(crate) fn unset(param: &Param) -> &'static str {
    param.presentation.unset.unwrap_or(match param.value_type {
        _ if param.name == Schema::NAME => "Unnamed",
        _ if param.required => NOT_SET,
        ValueType::Text | ValueType::Reference(_) | ValueType::Stref(..) => NOT_SET,
        _ => "Default",
    })
}

/// The elements of a kind, by name. Levels go from the lowest up.
pub(crate) fn named(project: ProjectRef<'_>, kind: &str) -> Vec<(String, Id)> {
    by_name(project, project.of_kind(kind))
}

/// Likewise, the elements that a reference may point to. If any would do, none are listed.
pub(crate) fn targets(project: ProjectRef<'_>, reference: &Reference) -> Vec<(String, Id)> {
    let is_narrow = reference.kind.or(reference.facet).is_some();
    let suits = |kind| is_narrow && project.schemas().accepts(reference, kind);
    let kinds = project.kinds().filter(|(kind, _)| suits(kind));
    by_name(project, kinds.flat_map(|(_, ids)| ids))
}

fn by_name(project: ProjectRef<'_>, ids: impl Iterator<Item = Id>) -> Vec<(String, Id)> {
    let mut named = Vec::from_iter(ids.map(|id| (name_of(project, id), id)));
    named.sort();
    let storeys = project.storeys();
    named.sort_by_cached_key(|&(_, id)| storeys.iter().position(|it| it.id == id));
    named
}

/// A reference by its faces' roles, without their origins.
pub(crate) fn reference_text(project: ProjectRef<'_>, reference: &Stref) -> String {
    if let Some(datum) = reference.datum() {
        return datum.into();
    }
    let roles = reference.faces().iter().map(|name| {
        let role = name.split_once(">/").map_or(&**name, |(_, role)| role);
        project.with_marks(role.split('#').next().unwrap_or(role))
    });
    Vec::from_iter(roles).join(" and ")
}

/// When a step was made, by this computer's clock, and by whom.
pub(crate) fn signature(report: &StepReport) -> String {
    let time = DateTime::parse_from_rfc3339(&report.time).unwrap_or_default();
    let time = time.with_timezone(&Local).format("%Y-%m-%d %H:%M");
    format!("{time}   {}", report.author.replace(char::is_control, " "))
}
