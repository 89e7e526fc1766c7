//! A schedule as CSV: a row for each element that is built or measured.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Write},
};

use corbel_model::{Id, Record, Relationship, Schema, Unit, Value, ValueType};
use corbel_scene::{Body, Identity, ProjectRef, Severity};
use csv::{Terminator, WriterBuilder};

const FIRST_COLUMNS: [&str; 8] = [
    "id",
    "kind",
    "mark",
    "name",
    "type",
    "level",
    "materials",
    "volume (m3)",
];

/// The other columns come by sort, and then by heading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Measure,
    Problem,
    Property,
}

type Cells = BTreeMap<(Sort, String), Value>;

pub(crate) fn write(project: ProjectRef<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut ids = project.ids();
    ids.retain(|&id| is_scheduled(project, id));
    let storeys = project.storeys();
    ids.sort_by_cached_key(|&id| {
        let level = project.level_of(id);
        let storey = storeys.iter().position(|it| Some(it.id) == level);
        let names = [project.target(id, &Relationship::INSTANCE_OF), Some(id)];
        (project.kind(id), storey, names.map(|it| name(project, it?)))
    });
    // Rows are made twice, so that a million of them need not be kept.
    let columns = BTreeSet::from_iter(ids.iter().flat_map(|&id| cells(project, id).into_keys()));

    // Without the mark, Excel takes UTF-8 for the system's code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut table = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(out);
    let headings = FIRST_COLUMNS
        .into_iter()
        .chain(columns.iter().map(|(_, it)| &**it));
    table.write_record(headings.map(as_text))?;
    for id in ids {
        let mut cells = cells(project, id);
        let others = columns
            .iter()
            .map(|it| cells.remove(it).unwrap_or_default());
        let row = first_cells(project, id).into_iter().chain(others);
        table.write_record(row.map(|cell| match cell {
            Value::Null => String::new(),
            Value::String(text) => as_text(&text),
            Value::Bool(flag) => if flag { "TRUE" } else { "FALSE" }.into(),
            other => other.to_string(),
        }))?;
    }
    table.flush()
}

/// One that should have a body and has none is listed with its problem, so that no count is short.
fn is_scheduled(project: ProjectRef<'_>, id: Id) -> bool {
    let is_size = |(_, unit, _)| matches!(unit, Unit::Length | Unit::Area);
    project.get::<Body>(id).is_some()
        || project.parts(id).next().is_none() && project.quantities(id).any(is_size)
        || project.level_of(id).is_some() && problem(project, id).is_some()
}

fn problem(project: ProjectRef<'_>, id: Id) -> Option<&'static str> {
    let mut diagnostics = project.diagnostic_reports(id);
    Some(
        diagnostics
            .find(|it| it.severity == Severity::Error)?
            .code
            .as_str(),
    )
}

fn first_cells(project: ProjectRef<'_>, id: Id) -> [Value; FIRST_COLUMNS.len()] {
    let identity = project.get::<Identity>(id);
    let named = |id: Option<Id>| id.and_then(|id| name(project, id)).into();
    let pieces = project
        .get::<Body>(id)
        .into_iter()
        .flat_map(|body| &body.pieces);
    let materials = BTreeSet::from_iter(pieces.filter_map(|it| name(project, it.material?)));
    [
        id.to_string().into(),
        project.kind(id).into(),
        identity.and_then(|it| it.mark.as_deref()).into(),
        identity.and_then(|it| it.name.as_deref()).into(),
        named(project.target(id, &Relationship::INSTANCE_OF)),
        named(project.level_of(id)),
        Vec::from_iter(materials).join(", ").into(),
        project
            .get::<Body>(id)
            .map(|body| rounded(body.volume()))
            .into(),
    ]
}

/// An element's own values lie over its type's, and what is measured over both.
fn cells(project: ProjectRef<'_>, id: Id) -> Cells {
    let mut cells = Cells::new();
    let owners = project
        .target(id, &Relationship::INSTANCE_OF)
        .into_iter()
        .chain([id]);
    for record in owners.filter_map(|id| project.record(id).ok()) {
        add_params(project, &record, &mut cells);
        let groups = record
            .params
            .get(Schema::PROPERTIES)
            .and_then(Value::as_object);
        for (group, members) in groups.into_iter().flatten() {
            for (name, value) in members.as_object().into_iter().flatten() {
                cells.insert((Sort::Property, format!("{group}.{name}")), value.clone());
            }
        }
    }
    for (name, unit, value) in project.quantities(id) {
        cells.insert(measure(name, unit), rounded(value).into());
    }
    cells.extend(problem(project, id).map(|code| ((Sort::Problem, "problem".into()), code.into())));
    cells
}

/// Adds the parameters that fit in a cell.
fn add_params(project: ProjectRef<'_>, record: &Record, cells: &mut Cells) {
    let params = project
        .schemas()
        .of(record)
        .into_iter()
        .flat_map(Schema::params);
    for param in params.filter(|it| it.name != Schema::NAME) {
        let unit = match param.value_type {
            ValueType::Number(unit, _) => unit,
            ValueType::Flag | ValueType::Text | ValueType::Choice(_) | ValueType::Named { .. } => {
                Unit::Ratio
            }
            _ => continue,
        };
        let value = record
            .params
            .get(param.name)
            .filter(|it| !it.is_array() && !it.is_object());
        cells.extend(value.map(|it| (measure(param.name, unit), it.clone())));
    }
}

fn measure(name: &str, unit: Unit) -> (Sort, String) {
    let unit = match unit {
        Unit::Length => " (m)",
        Unit::Area => " (m2)",
        Unit::Angle => " (deg)",
        _ => "",
    };
    (Sort::Measure, [name, unit].concat())
}

fn name(project: ProjectRef<'_>, id: Id) -> Option<&str> {
    let identity = project.get::<Identity>(id)?;
    identity.name.as_deref().or(identity.mark.as_deref())
}

fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9
}

/// An apostrophe goes before whatever a spreadsheet would take for a formula. Where the list
/// separator is a semicolon, a cell may also begin after one, or on a new line.
fn as_text(text: &str) -> String {
    const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
    let is_padding = |it: char| it.is_whitespace() || it.is_control() || it == '"';
    let mut cell = String::with_capacity(text.len());
    for piece in text.split_inclusive([';', '\t', '\r', '\n']) {
        let is_first = cell.is_empty();
        let is_padded = is_first && piece.starts_with(['\t', '\r', '\n']);
        if is_padded || piece.trim_start_matches(is_padding).starts_with(SIGNS) {
            cell.push('\'');
        }
        cell.push_str(piece);
    }
    cell
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn no_text_can_start_a_formula() {
        for (text, wanted) in [
            ("=1+1", "'=1+1"),
            ("  @SUM(A1)", "'  @SUM(A1)"),
            ("\t-2", "'\t'-2"),
            ("a;+1", "a;'+1"),
            ("a = b; c-d", "a = b; c-d"),
        ] {
            assert_eq!(as_text(text), wanted);
        }
    }
}
