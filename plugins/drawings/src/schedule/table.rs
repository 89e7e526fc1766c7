//! A schedule's rows and columns.

use std::{cmp::Ordering, collections::HashMap};

use corbel_elements::Level;
use corbel_model::{Id, Result, Value};
use corbel_scene::{Link, ProjectRef};

use super::{Column, Measure, Schedule, Source, Subject, cells, takeoff};

/// What a schedule says at one moment. Lengths are in metres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// Those that it shows.
    pub columns: Vec<Column>,
    /// In order.
    pub rows: Vec<Row>,
    /// All the columns that have a value in any row, shown or not.
    pub available: Vec<Column>,
}

/// One line of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// What it stands for: one element, or all that a quantity of material is in.
    pub elements: Vec<Id>,
    /// One for each column: text, a number, a flag or null.
    pub cells: Vec<Value>,
}

impl Table {
    /// Lists the project as of its last rebuild.
    pub fn new(project: ProjectRef<'_>, schedule: &Schedule) -> Result<Self> {
        let subject = Subject::of(&schedule.of, project.schemas())?;
        let members = subject.members(project, schedule.level.map(Link::id));
        let (columns, mut rows) = match subject {
            Subject::Materials => (takeoff::columns(), takeoff::rows(project, &members)),
            Subject::Elements(..) => of_elements(project, &members),
        };
        let is_filled = |&index: &usize| rows.iter().any(|it| !cell(it, Some(index)).is_null());
        let mut filled = Vec::from_iter((0..columns.len()).filter(is_filled));
        filled.sort_by_key(|&index| place(&columns[index]));
        let available = Vec::from_iter(filled.iter().map(|&index| columns[index].clone()));

        let index_of = |name: &str| filled.iter().copied().find(|&it| columns[it].name == name);
        let usual = usual(&available, subject);
        let names = schedule.columns.as_ref().unwrap_or(&usual);
        let shown = Vec::from_iter(names.iter().map(|name| index_of(name)));
        let key = schedule.sort.as_deref().and_then(index_of);
        let is_level = |it: &Column| it.source == Source::Identity && it.name == "level";
        let levels = (columns.iter().position(is_level)).map(|it| (it, elevations(project, &rows)));
        let is_descending = schedule.descending == Some(true);
        sort(&mut rows, (key, is_descending), &shown, levels);
        for row in &mut rows {
            row.cells = shown.iter().map(|&it| cell(row, it).clone()).collect();
        }
        let head = |(index, name): (&Option<usize>, &String)| match index {
            Some(index) => columns[*index].clone(),
            None => Column::new(Source::Kind, name, Measure::Text),
        };
        Ok(Self {
            columns: shown.iter().zip(names).map(head).collect(),
            rows,
            available,
        })
    }

    /// The sum of each column that has one.
    pub fn totals(&self) -> Vec<Option<f64>> {
        let sum = |index: usize| {
            self.rows
                .iter()
                .filter_map(|it| it.cells[index].as_f64())
                .sum()
        };
        let adds_up = |it: &Column| matches!(it.measure, Measure::Area | Measure::Volume);
        let total = |(index, column)| adds_up(column).then(|| sum(index));
        self.columns.iter().enumerate().map(total).collect()
    }
}

fn of_elements(project: ProjectRef<'_>, elements: &[Id]) -> (Vec<Column>, Vec<Row>) {
    let (mut columns, mut indices) = (Vec::new(), HashMap::new());
    let row = |&id: &Id| {
        let mut row = Vec::new();
        for (column, value) in cells(project, id) {
            let index = *indices.entry(column).or_insert_with_key(|column: &Column| {
                columns.push(column.clone());
                columns.len() - 1
            });
            row.resize(row.len().max(index + 1), Value::Null);
            row[index] = value;
        }
        Row {
            elements: vec![id],
            cells: row,
        }
    };
    let rows = elements.iter().map(row).collect();
    (columns, rows)
}

fn cell(row: &Row, index: Option<usize>) -> &Value {
    index
        .and_then(|it| row.cells.get(it))
        .unwrap_or(&Value::Null)
}

/// An element's own number leads, since that is what plans call it by.
fn place(column: &Column) -> Option<Source> {
    (column.name != "number").then_some(column.source)
}

/// What an architect looks for: names and sizes, and a volume unless the things are bought by the piece.
fn usual(available: &[Column], subject: Subject) -> Vec<String> {
    if available.is_empty() {
        // With no rows, it still has a heading.
        return vec!["name".into()];
    }
    let has = |name: &str| available.iter().any(|it| it.name == name);
    let is_bought = matches!(subject, Subject::Elements(_, Some("IfcDoor" | "IfcWindow")));
    let is_usual = |column: &&Column| match (column.source, &*column.name) {
        (Source::Identity, "id" | "kind") | (Source::Property, _) => false,
        (Source::Identity, "mark") => !has("number"),
        (Source::Solid, _) => !is_bought,
        _ => !matches!(column.measure, Measure::Flag | Measure::Ratio),
    };
    available
        .iter()
        .filter(is_usual)
        .map(|it| it.name.clone())
        .collect()
}

/// The elevation of the level of each row's element.
fn elevations(project: ProjectRef<'_>, rows: &[Row]) -> HashMap<Id, Value> {
    let elevation = |id| Some(project.get::<Level>(project.level_of(id)?)?.elevation);
    let elements = rows.iter().map(|it| it.elements[0]);
    elements.map(|id| (id, elevation(id).into())).collect()
}

/// By one column, then by all that are shown from left to right. Empty cells come last. The column
/// of `levels` goes by elevation, and then by name.
fn sort(
    rows: &mut [Row],
    (key, is_descending): (Option<usize>, bool),
    shown: &[Option<usize>],
    levels: Option<(usize, HashMap<Id, Value>)>,
) {
    rows.sort_by(|a, b| {
        let by = |index: Option<usize>, is_reversed: bool| {
            let by_height = match &levels {
                Some((column, of)) if index == Some(*column) => {
                    compare(&of[&a.elements[0]], &of[&b.elements[0]])
                }
                _ => Ordering::Equal,
            };
            let (a, b) = (cell(a, index), cell(b, index));
            let order = by_height.then_with(|| compare(a, b));
            let order = if is_reversed { order.reverse() } else { order };
            a.is_null().cmp(&b.is_null()).then(order)
        };
        let rest = shown.iter().map(|&index| by(index, false));
        let mut orders = [by(key, is_descending)].into_iter().chain(rest);
        orders.find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
    });
}

/// Flags come before numbers, and those before text, in which D2 comes before D10.
fn compare(a: &Value, b: &Value) -> Ordering {
    let sort = |it: &Value| (it.is_string(), it.is_number(), it.as_bool());
    match (a, b, a.as_f64().zip(b.as_f64())) {
        (Value::String(a), Value::String(b), _) => runs(a).cmp(runs(b)),
        (.., Some((a, b))) => a.total_cmp(&b),
        _ => sort(a).cmp(&sort(b)),
    }
}

/// A text as its letters without their case, and its runs of digits as numbers.
pub(crate) fn runs(text: &str) -> impl Iterator<Item = (char, u64)> {
    let mut letters = text.chars().flat_map(char::to_lowercase).peekable();
    std::iter::from_fn(move || {
        let letter = letters.next()?;
        let Some(mut number) = letter.to_digit(10).map(u64::from) else {
            return Some((letter, 0));
        };
        while let Some(digit) = letters.peek().and_then(|it| it.to_digit(10)) {
            number = number.saturating_mul(10).saturating_add(digit.into());
            letters.next();
        }
        Some(('0', number))
    })
}
