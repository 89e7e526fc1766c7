//! Schedules as CSV: one of a kind or of materials, or a row for each element that is built or measured.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Write},
};

use corbel_drawings::schedule::{Column, Measure, Source, Table, cells, is_scheduled};
use corbel_model::{Id, Value};
use corbel_scene::{Identity, ProjectRef};
use csv::{Terminator, WriterBuilder};

pub(crate) fn write_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let rows = table.rows.iter().map(|row| row.cells.clone());
    write_rows(table.columns.iter().map(heading), rows, out)
}

/// Writes every element, with all its columns.
pub(crate) fn write(project: ProjectRef<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut ids = project.ids();
    ids.retain(|&id| is_scheduled(project, id));
    let storeys = project.storeys();
    ids.sort_by_cached_key(|&id| {
        let level = project.level_of(id);
        let storey = storeys.iter().position(|it| Some(it.id) == level);
        let original = project.stands_for(id);
        let names = [project.type_of(id), Some(original)].map(|it| name(project, it?));
        (project.kind(original), storey, names)
    });
    let filled = |id: Id| {
        let cells = cells(project, id).into_iter().filter(|it| !it.1.is_null());
        cells.map(|(column, value)| (key(&column), value))
    };
    // Rows are made twice, so that a million of them need not be kept.
    let others = BTreeSet::from_iter(ids.iter().flat_map(|&id| filled(id).map(|it| it.0)));
    let first = FIRST_COLUMNS.map(|it| (None, it.to_owned())).into_iter();
    let columns = Vec::from_iter(first.chain(others.into_iter().filter(|it| it.0.is_some())));
    let rows = ids.into_iter().map(|id| {
        let mut cells = BTreeMap::from_iter(filled(id));
        Vec::from_iter(
            columns
                .iter()
                .map(|it| cells.remove(it).unwrap_or_default()),
        )
    });
    write_rows(columns.iter().map(|it| it.1.clone()), rows, out)
}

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

/// The columns after the first come by their source, and then by heading.
fn key(column: &Column) -> (Option<Source>, String) {
    let is_first = matches!(column.source, Source::Identity | Source::Solid);
    ((!is_first).then_some(column.source), heading(column))
}

fn heading(column: &Column) -> String {
    let unit = match column.measure {
        Measure::Length => " (m)",
        Measure::Area => " (m2)",
        Measure::Volume => " (m3)",
        Measure::Angle => " (deg)",
        _ => "",
    };
    [&column.name, unit].concat()
}

fn name(project: ProjectRef<'_>, id: Id) -> Option<&str> {
    let identity = project.get::<Identity>(id)?;
    identity.name.as_deref().or(identity.mark.as_deref())
}

fn write_rows(
    headings: impl Iterator<Item = String>,
    rows: impl Iterator<Item = Vec<Value>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Without the mark, Excel takes UTF-8 for the system's code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut table = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .from_writer(out);
    table.write_record(headings.map(|it| as_text(&it)))?;
    for row in rows {
        table.write_record(row.into_iter().map(|cell| match cell {
            Value::Null => String::new(),
            Value::String(text) => as_text(&text),
            Value::Bool(flag) => if flag { "TRUE" } else { "FALSE" }.into(),
            other => other.to_string(),
        }))?;
    }
    table.flush()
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
