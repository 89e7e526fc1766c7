//! A report for people to read.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Write},
};

use crate::{
    authoring::Units,
    model::{Id, Schema},
    scene::{DiagnosticReport, ElementReport, Report},
};
use unicode_width::UnicodeWidthStr;

use super::output::printable;

/// The first columns hold text, and the rest numbers.
const TEXT_COLUMNS: usize = 3;

/// How much of a diagnostic's chain is shown.
const MOST_CAUSES: usize = 8;

/// The quantities that mean something when added up. The JSON report has the rest.
const QUANTITIES: [&str; 2] = ["length", "area"];

pub(crate) fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut elements: Vec<&ElementReport> = report.elements.iter().collect();
    let solids = elements.iter().filter(|it| it.volume.is_some());
    // What each element adds to the totals: itself, or the features that stand for it.
    let mut counted = BTreeMap::<Id, Vec<&ElementReport>>::new();
    for &it in elements.iter().filter(|it| !it.consumed) {
        let owner = it.stands_for.unwrap_or(it.id);
        counted.entry(owner).or_default().push(it);
    }
    let solid_kinds: BTreeSet<&str> = solids.map(|it| &*it.kind).collect();
    // Those with solids come last, next to their totals.
    elements.sort_by_key(|it| {
        (
            solid_kinds.contains(&*it.kind),
            &it.kind,
            &it.mark,
            name(it),
        )
    });

    let headings = ["kind", "mark or id", "name"]
        .into_iter()
        .chain(QUANTITIES)
        .chain(["volume"]);
    let mut rows = vec![headings.map(str::to_uppercase).collect()];
    for it in &elements {
        let handle = it.mark.clone().unwrap_or_else(|| it.id.to_string());
        let measured = match counted.get(&it.id) {
            Some(all) => &all[..],
            None if it.stands_for.is_some() => &[],
            None => std::slice::from_ref(it),
        };
        rows.push(row([&it.kind, &handle, name(it)], measured));
    }
    rows.push(Vec::new());
    for group in elements.chunk_by(|a, b| a.kind == b.kind) {
        let members = group.iter().filter_map(|it| counted.get(&it.id));
        let (kind, members) = (&group[0].kind, Vec::from_iter(members.flatten().copied()));
        if solid_kinds.contains(&**kind) && !members.is_empty() {
            let total = format!("total of {}", members.len());
            rows.push(row([kind, &total, ""], &members));
        }
    }
    write_rows(&rows, out)?;
    writeln!(out, "\n{} elements, in metres.", elements.len())?;
    write_diagnostics(&report.diagnostics, out)
}

fn row(text: [&str; TEXT_COLUMNS], summed: &[&ElementReport]) -> Vec<String> {
    let sum = |measure: &dyn Fn(&ElementReport) -> Option<f64>| {
        let sum = summed
            .iter()
            .filter_map(|it| measure(it))
            .reduce(|a, b| a + b);
        sum.map(|sum| Units::fixed(sum, 3)).unwrap_or_default()
    };
    let quantities = QUANTITIES.map(|name| sum(&|it| it.quantities.get(name).copied()));
    text.map(printable)
        .into_iter()
        .chain(quantities)
        .chain([sum(&|it| it.volume)])
        .collect()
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
        )?;
        let upstream = it.chain.iter().skip(1);
        for cause in upstream.clone().take(MOST_CAUSES) {
            let indent = "  ".repeat(cause.depth);
            writeln!(out, "{indent}{}", printable(&cause.phrase()))?;
        }
        match upstream.len().saturating_sub(MOST_CAUSES) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more, which `corbel explain` lists"),
        }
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
