//! A report for people to read.

use std::{
    collections::BTreeSet,
    io::{self, Write},
};

use crate::{
    model::Schema,
    scene::{DiagnosticReport, ElementReport, Report},
};
use unicode_width::UnicodeWidthStr;

use super::output::printable;

/// The first columns hold text, and the rest numbers.
const TEXT_COLUMNS: usize = 3;

pub(crate) fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut elements: Vec<&ElementReport> = report.elements.iter().collect();
    // Those with solids come last, next to their totals.
    let solid_kinds: BTreeSet<&str> = elements
        .iter()
        .filter(|it| it.volume.is_some())
        .map(|it| &*it.kind)
        .collect();
    elements.sort_by_key(|it| {
        (
            solid_kinds.contains(&*it.kind),
            &it.kind,
            &it.mark,
            name(it),
        )
    });
    let quantities: BTreeSet<&str> = elements
        .iter()
        .flat_map(|it| it.quantities.keys().copied())
        .collect();
    let columns: Vec<&str> = quantities.into_iter().chain(["volume"]).collect();
    let row = |text: [&str; TEXT_COLUMNS],
               of: &[&ElementReport],
               columns_shown: &dyn Fn(&str) -> bool| {
        let numbers = columns.iter().map(|&column| {
            let values = of.iter().filter_map(|it| match column {
                "volume" => it.volume,
                _ => it.quantities.get(column).copied(),
            });
            let sum = values
                .reduce(|a, b| a + b)
                .filter(|_| columns_shown(column));
            sum.map(|sum| format!("{sum:.3}")).unwrap_or_default()
        });
        text.into_iter()
            .map(printable)
            .chain(numbers)
            .collect::<Vec<_>>()
    };

    let headings = ["kind", "mark or id", "name"]
        .into_iter()
        .chain(columns.iter().copied());
    let mut rows = vec![headings.map(str::to_uppercase).collect()];
    for it in &elements {
        let handle = it.mark.clone().unwrap_or_else(|| it.id.to_string());
        rows.push(row([&it.kind, &handle, name(it)], &[it], &|_| true));
    }
    rows.push(Vec::new());
    for group in elements.chunk_by(|a, b| a.kind == b.kind) {
        if solid_kinds.contains(&*group[0].kind) {
            let count = format!("total of {}", group.len());
            rows.push(row([&group[0].kind, &count, ""], group, &|it| {
                ["length", "area", "volume"].contains(&it)
            }));
        }
    }
    write_rows(&rows, out)?;
    writeln!(out, "\n{} elements, in metres.", elements.len())?;
    write_diagnostics(&report.diagnostics, out)
}

pub(crate) fn write_diagnostics(
    diagnostics: &[DiagnosticReport],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut write = |it: &DiagnosticReport| {
        writeln!(
            out,
            "{}[{}]: {}",
            it.severity,
            it.code,
            printable(&it.message)
        )
    };
    diagnostics.iter().try_for_each(&mut write)
}

fn name(element: &ElementReport) -> &str {
    element
        .params
        .get(Schema::NAME)
        .and_then(|name| name.as_str())
        .unwrap_or_default()
}

fn write_rows(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    // One long name should not push every row apart.
    const WIDEST: usize = 40;
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|it| it.width().min(WIDEST))
            .max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    for row in rows {
        let cells = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                if column < TEXT_COLUMNS {
                    format!("{cell}{padding}")
                } else {
                    format!("{padding}{cell}")
                }
            });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
