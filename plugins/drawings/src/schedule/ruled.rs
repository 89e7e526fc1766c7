//! A table as it is drawn on a sheet.

use corbel_authoring::Units;
use corbel_model::Value;
use corbel_scene::{Align, Figure, Pen, Text};
use glam::{DVec2, dvec2};

use super::{Column, Measure, Table};
use crate::{lettering::fitted, text_width_mm};

// Sizes on paper, in millimetres.
const TITLE_HEIGHT: f64 = 3.0;
const TEXT_HEIGHT: f64 = 1.8;
const ROW: f64 = 5.0;
const PADDING: f64 = 1.8;
const WIDEST_TEXT: f64 = 60.0;
/// Between the blocks of a table that is too long for one.
const GUTTER: f64 = 8.0;
const HEAD_GREY: u8 = 236;

/// More than fill the largest sheet.
const MOST_ROWS: usize = 2000;

/// The table in metres, in as many blocks side by side as its height asks for.
pub(super) fn figures(table: &Table, title: &str, most_height: f64) -> Vec<Figure> {
    let head = Vec::from_iter(table.columns.iter().map(heading));
    let (lines, has_totals) = lines(table);
    let grid = Grid::new(table, &head, &lines);
    let room = most_height * 1000.0 - TITLE_HEIGHT - 2.0 * ROW;
    let per_block = ((room / ROW) as usize).max(1);

    let title = Text::new(title, dvec2(0.0, ROW / 2.0), TITLE_HEIGHT).aligned(Align::Left);
    let mut figures = vec![fitted(title, grid.width().max(WIDEST_TEXT)).into()];
    let last = (lines.len() - 1) / per_block;
    for (index, block) in lines.chunks(per_block).enumerate() {
        let shift = DVec2::X * (grid.width() + GUTTER) * index as f64;
        let block = grid.block(&head, block, has_totals && index == last);
        figures.extend(block.into_iter().map(|it| it.mapped(|at| at + shift)));
    }
    figures
        .into_iter()
        .map(|it| it.mapped(|at| at / 1000.0))
        .collect()
}

/// At least one line of texts, and whether the last has totals.
fn lines(table: &Table) -> (Vec<Vec<String>>, bool) {
    let line = |cells: &[Value]| {
        let cells = table.columns.iter().zip(cells);
        Vec::from_iter(cells.map(|(column, value)| text(column.measure, value)))
    };
    let mut lines = Vec::from_iter(table.rows.iter().take(MOST_ROWS).map(|it| line(&it.cells)));
    match table.rows.len() {
        0 => return (vec![vec!["None".into()]], false),
        1..=MOST_ROWS => {}
        count => lines.push(vec![format!("and {} more", count - MOST_ROWS)]),
    }
    let totals = Vec::from_iter(table.totals().into_iter().map(Value::from));
    let has_totals = totals.iter().any(Value::is_number);
    if has_totals {
        let mut totals = line(&totals);
        if totals[0].is_empty() {
            totals[0] = "Total".into();
        }
        lines.push(totals);
    }
    (lines, has_totals)
}

fn heading(column: &Column) -> String {
    let unit = match column.measure {
        Measure::Length => " (mm)",
        Measure::Area => " (m²)",
        Measure::Volume => " (m³)",
        Measure::Angle => " (°)",
        _ => "",
    };
    column.title() + unit
}

fn text(measure: Measure, value: &Value) -> String {
    match (value, measure, value.as_f64()) {
        (_, Measure::Length, Some(metres)) => Units::millimetres(metres),
        (_, Measure::Area, Some(area)) => Units::fixed(area, 2),
        (_, Measure::Volume, Some(volume)) => Units::fixed(volume, 3),
        (.., Some(number)) => Units::number(number, 3),
        (Value::Bool(flag), ..) => if *flag { "Yes" } else { "No" }.into(),
        _ => value.as_str().unwrap_or_default().into(),
    }
}

/// Each column's left and right edge, and whether it holds numbers.
struct Grid(Vec<([f64; 2], bool)>);

impl Grid {
    fn new(table: &Table, head: &[String], lines: &[Vec<String>]) -> Self {
        let mut right = 0.0;
        let column = |index: usize| {
            let texts = lines
                .iter()
                .filter_map(|it| it.get(index))
                .chain(head.get(index));
            let widest = texts
                .map(|it| text_width_mm(it, TEXT_HEIGHT))
                .fold(0.0, f64::max);
            let left = right;
            right += widest.min(WIDEST_TEXT) + 2.0 * PADDING;
            let measure = table.columns.get(index).map(|it| it.measure);
            let is_number = !matches!(measure, None | Some(Measure::Text | Measure::Flag));
            ([left, right], is_number)
        };
        Self((0..head.len().max(1)).map(column).collect())
    }

    fn width(&self) -> f64 {
        self.0.last().map_or(0.0, |([_, right], _)| *right)
    }

    /// The head and some lines, hanging from the origin.
    fn block(&self, head: &[String], lines: &[Vec<String>], has_totals: bool) -> Vec<Figure> {
        let (width, top_of) = (self.width(), |row: usize| -ROW * row as f64);
        let bottom = top_of(lines.len() + 1);
        let band = [(0.0, -ROW), (width, -ROW), (width, 0.0), (0.0, 0.0)].map(DVec2::from);
        let mut figures = vec![
            Figure::Fill(vec![band.into()], HEAD_GREY),
            Figure::rectangle(DVec2::ZERO, dvec2(width, bottom), Pen::Medium),
        ];
        for row in 1..=lines.len() {
            let is_strong = row == 1 || has_totals && row == lines.len();
            let pen = if is_strong {
                Pen::Medium
            } else {
                Pen::Hairline
            };
            figures.push(Figure::line(
                [0.0, width].map(|x| dvec2(x, top_of(row))),
                pen,
            ));
        }
        for &([left, _], _) in &self.0[1..] {
            figures.push(Figure::line(
                [0.0, bottom].map(|y| dvec2(left, y)),
                Pen::Hairline,
            ));
        }
        let all = [head].into_iter().chain(lines.iter().map(Vec::as_slice));
        for (row, line) in all.enumerate() {
            figures.extend(self.texts(line, top_of(row) - (ROW + TEXT_HEIGHT) / 2.0));
        }
        figures
    }

    fn texts(&self, line: &[String], baseline: f64) -> impl Iterator<Item = Figure> {
        let filled = line.iter().zip(&self.0).filter(|it| !it.0.is_empty());
        filled.map(move |(words, &([left, right], is_number))| {
            let (x, align) = match is_number {
                true => (right - PADDING, Align::Right),
                false => (left + PADDING, Align::Left),
            };
            let text = Text::new(words, dvec2(x, baseline), TEXT_HEIGHT).aligned(align);
            fitted(text, WIDEST_TEXT).into()
        })
    }
}
