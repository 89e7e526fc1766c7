//! A schedule's table. Only the rows in sight are laid out.

use bevy_egui::egui::{
    self, Align2, Color32, Rect, Response, Sense, TextStyle, Ui, WidgetInfo, WidgetType, vec2,
};
use corbel_authoring::{Session, Units};
use corbel_drawings::schedule::{Measure, Schedule, Table};
use corbel_model::Value;
use egui_phosphor::regular as icon;

const ROW: f32 = 22.0;
const PADDING: f32 = 9.0;
/// Room in a heading for the arrow that shows the order.
const ARROW: f32 = 18.0;
const WIDEST: f32 = 260.0;
/// Columns are as wide as this many rows need.
const SAMPLE: usize = 200;

pub(super) enum Click {
    Heading(usize),
    Row {
        index: usize,
        adds: bool,
        zooms: bool,
    },
}

/// What is measured of a table once.
#[derive(Default)]
pub(super) struct TableView {
    units: Option<Units>,
    /// Each column's width, and whether it holds numbers.
    columns: Vec<(f32, bool)>,
    foot: Vec<String>,
}

impl TableView {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        table: &Table,
        schedule: &Schedule,
        session: &Session,
    ) -> Option<Click> {
        if table.rows.is_empty() {
            ui.centered_and_justified(|ui| ui.weak("There is nothing to list."));
            return None;
        }
        if self.units != Some(session.units) {
            *self = Self::measured(ui, table, session.units);
        }
        let across = egui::ScrollArea::horizontal().auto_shrink(false);
        let shown = across.show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
            let heading = ui.horizontal(|ui| self.head(ui, table, schedule)).inner;
            let down = egui::ScrollArea::vertical().max_height(ui.available_height() - ROW);
            let rows =
                down.min_scrolled_height(ROW)
                    .show_rows(ui, ROW, table.rows.len(), |ui, rows| {
                        rows.filter_map(|index| self.row(ui, table, index, session))
                            .last()
                    });
            let foot = ui
                .allocate_exact_size(vec2(self.width(), ROW), Sense::hover())
                .0;
            ui.painter()
                .hline(foot.x_range(), foot.top(), ui.visuals().window_stroke);
            self.cells(ui, foot, &self.foot, ui.visuals().weak_text_color());
            heading.map(Click::Heading).or(rows.inner)
        });
        shown.inner
    }

    fn measured(ui: &Ui, table: &Table, units: Units) -> Self {
        let totals = Vec::from_iter(table.totals().into_iter().map(Value::from));
        let mut foot = texts(table, &totals, units);
        if let Some(first) = foot.first_mut().filter(|it| it.is_empty()) {
            *first = format!("{} in all", table.rows.len());
        }
        let rows = table.rows.iter().take(SAMPLE);
        let lines = Vec::from_iter(
            rows.map(|it| texts(table, &it.cells, units))
                .chain([foot.clone()]),
        );
        let font = TextStyle::Body.resolve(ui.style());
        let width = |text: String| {
            ui.painter()
                .layout_no_wrap(text, font.clone(), ui.visuals().text_color())
                .size()
                .x
        };
        let columns = table.columns.iter().enumerate().map(|(index, column)| {
            let widths = lines.iter().map(|it| width(it[index].clone()));
            let widest = widths.fold(width(column.title()) + ARROW, f32::max);
            (
                widest.min(WIDEST) + 2.0 * PADDING,
                !matches!(column.measure, Measure::Text | Measure::Flag),
            )
        });
        Self {
            units: Some(units),
            columns: columns.collect(),
            foot,
        }
    }

    fn width(&self) -> f32 {
        self.columns.iter().map(|it| it.0).sum()
    }

    fn head(&self, ui: &mut Ui, table: &Table, schedule: &Schedule) -> Option<usize> {
        let mut clicked = None;
        for (index, (column, &(width, is_number))) in
            table.columns.iter().zip(&self.columns).enumerate()
        {
            let (title, is_key) = (column.title(), schedule.sort.as_ref() == Some(&column.name));
            let response = strip(ui, width, &format!("Sort by {title}"), false);
            let text = match (is_key, schedule.descending) {
                (false, _) => title,
                (true, Some(true)) => format!("{title} {}", icon::CARET_DOWN),
                (true, _) => format!("{title} {}", icon::CARET_UP),
            };
            let area = response.rect;
            cell(
                ui,
                area,
                &text,
                is_number,
                if is_key {
                    ui.visuals().text_color()
                } else {
                    ui.visuals().weak_text_color()
                },
            );
            ui.painter().hline(
                area.x_range(),
                area.bottom() - 0.5,
                ui.visuals().window_stroke,
            );
            clicked = clicked.or(response.clicked().then_some(index));
        }
        clicked
    }

    fn row(&self, ui: &mut Ui, table: &Table, index: usize, session: &Session) -> Option<Click> {
        let row = &table.rows[index];
        let texts = texts(table, &row.cells, session.units);
        let is_selected = row.elements.iter().all(|it| session.selection.contains(it));
        let response = strip(ui, self.width(), &texts.join(", "), is_selected);
        self.cells(ui, response.rect, &texts, ui.visuals().text_color());
        response.clicked().then(|| Click::Row {
            index,
            adds: ui.input(|it| it.modifiers.shift || it.modifiers.command),
            zooms: response.double_clicked(),
        })
    }

    fn cells(&self, ui: &Ui, line: Rect, texts: &[String], color: Color32) {
        let mut left = line.left_top();
        for (text, &(width, is_number)) in texts.iter().zip(&self.columns) {
            cell(
                ui,
                Rect::from_min_size(left, vec2(width, ROW)),
                text,
                is_number,
                color,
            );
            left.x += width;
        }
    }
}

/// A part of a line that can be clicked. `name` is what a screen reader says.
fn strip(ui: &mut Ui, width: f32, name: &str, is_selected: bool) -> Response {
    let (area, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_selected, name));
    let hovered = response
        .hovered()
        .then(|| ui.visuals().widgets.hovered.weak_bg_fill);
    if let Some(fill) = is_selected
        .then_some(ui.visuals().selection.bg_fill)
        .or(hovered)
    {
        ui.painter().rect_filled(area, 0.0, fill);
    }
    response
}

fn cell(ui: &Ui, area: Rect, text: &str, is_number: bool, color: Color32) {
    let inner = area.shrink2(vec2(PADDING, 0.0));
    let align = if is_number {
        Align2::RIGHT_CENTER
    } else {
        Align2::LEFT_CENTER
    };
    let (painter, font) = (
        ui.painter_at(inner.expand(1.0)),
        TextStyle::Body.resolve(ui.style()),
    );
    painter.text(align.pos_in_rect(&inner), align, text, font, color);
}

fn texts(table: &Table, cells: &[Value], units: Units) -> Vec<String> {
    let text = |measure, value: &Value| match (measure, value.as_f64(), value.as_bool()) {
        (Measure::Length, Some(number), _) => units.length(number),
        (Measure::Area, Some(number), _) => units.area(number),
        (Measure::Volume, Some(number), _) => units.volume(number),
        (Measure::Angle, Some(number), _) => format!("{}°", Units::number(number, 3)),
        (_, Some(number), _) => Units::number(number, 4),
        (.., Some(flag)) => if flag { "Yes" } else { "No" }.into(),
        _ => value
            .as_str()
            .unwrap_or_default()
            .replace(char::is_control, " "),
    };
    let cells = table.columns.iter().zip(cells);
    cells
        .map(|(column, value)| text(column.measure, value))
        .collect()
}
