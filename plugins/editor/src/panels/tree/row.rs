//! How one row of the tree looks.
//!
//! ```text
//! ▾ Ground floor             106
//!   ▾ Door                     8
//!       D01  Single 900       (eye)
//! ```

use bevy_egui::egui::{
    Align, Align2, Color32, FontId, Rect, Response, Sense, TextFormat, TextStyle, Ui, WidgetInfo,
    WidgetType,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use egui_phosphor::regular as icon;

use crate::theme;

pub(super) const HEIGHT: f32 = 21.0;
const INDENT: f32 = 13.0;

#[derive(Default)]
pub(super) struct RowLook {
    pub depth: u8,
    pub name: String,
    /// Follows the name, fainter.
    pub detail: Option<String>,
    /// For a heading: whether it is unfolded, and how many elements are under it.
    pub contents: Option<(bool, usize)>,
    pub is_selected: bool,
    /// Whether it is hidden, if it has an eye.
    pub is_hidden: Option<bool>,
}

impl RowLook {
    /// Returns the row, and whether its eye was clicked.
    pub(super) fn show(&self, ui: &mut Ui) -> (Response, bool) {
        let (area, row) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK);
        row.widget_info(|| {
            let label = match self.contents {
                Some((_, count)) => format!("{} ({count})", self.name),
                None => self.name.clone(),
            };
            WidgetInfo::selected(WidgetType::Button, true, self.is_selected, label)
        });
        let is_pointed = ui.rect_contains_pointer(area);
        let fill = match (self.is_selected, is_pointed) {
            (true, _) => ui.visuals().selection.bg_fill,
            (false, true) => ui.visuals().widgets.hovered.weak_bg_fill,
            (false, false) => Color32::TRANSPARENT,
        };
        ui.painter().rect_filled(area, 4.0, fill);

        // The scroll bar floats over the last few pixels.
        let (rest, eye) = area.split_left_right_at_x(area.right() - 30.0);
        let is_cut_short = self.text(ui, rest);
        let is_switched = self.eye(ui, &row, eye.with_max_x(eye.right() - 8.0), is_pointed);
        let whole = || Vec::from_iter([&self.name].into_iter().chain(&self.detail).cloned());
        match is_cut_short {
            true => (row.on_hover_text(whole().join("\n")), is_switched),
            false => (row, is_switched),
        }
    }

    /// Returns whether it did not fit.
    fn text(&self, ui: &Ui, mut area: Rect) -> bool {
        let (painter, weak) = (ui.painter(), ui.visuals().weak_text_color());
        let [body, small] = [TextStyle::Body, TextStyle::Small].map(|it| it.resolve(ui.style()));
        area.min.x += 3.0 + INDENT * f32::from(self.depth);
        if let Some((is_open, count)) = self.contents {
            let caret = if is_open {
                icon::CARET_DOWN
            } else {
                icon::CARET_RIGHT
            };
            painter.text(
                area.left_center(),
                Align2::LEFT_CENTER,
                caret,
                small.clone(),
                weak,
            );
            let at = area.right_center();
            let count = painter.text(at, Align2::RIGHT_CENTER, count, small.clone(), weak);
            (area.min.x, area.max.x) = (area.min.x + INDENT + 3.0, count.left() - 6.0);
        } else {
            area.min.x += 8.0;
        }

        let ink = match self.is_hidden {
            Some(true) => weak,
            _ => ui.visuals().text_color(),
        };
        let font = if self.depth == 0 {
            theme::heavy(ui, body.size)
        } else {
            body
        };
        let format = |font, color| TextFormat {
            valign: Align::Center,
            ..TextFormat::simple(font, color)
        };
        let mut job = LayoutJob::single_section(self.name.clone(), format(font, ink));
        if let Some(detail) = &self.detail {
            job.append(detail, 8.0, format(small, weak));
        }
        job.wrap = TextWrapping::truncate_at_width(area.width());
        let galley = painter.layout_job(job);
        let is_cut_short = galley.elided;
        let at = Align2::LEFT_CENTER.anchor_size(area.left_center(), galley.size());
        painter.galley(at.min, galley, ink);
        is_cut_short
    }

    /// An open eye shows only under the pointer, so that a closed one stands out.
    fn eye(&self, ui: &Ui, row: &Response, area: Rect, is_pointed: bool) -> bool {
        let Some(is_hidden) = self.is_hidden else {
            return false;
        };
        let (glyph, verb) = match is_hidden {
            true => (icon::EYE_SLASH, "Show"),
            false => (icon::EYE, "Hide"),
        };
        let eye = ui.interact(area, row.id.with("eye"), Sense::CLICK);
        let name = || match self.contents {
            Some(_) => format!("{verb} all of {}", self.name),
            None => format!("{verb} {}", self.name),
        };
        eye.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, name()));
        if is_hidden || is_pointed {
            let color = match eye.hovered() {
                true => ui.visuals().hyperlink_color,
                false => ui.visuals().weak_text_color(),
            };
            let font = FontId::proportional(15.0);
            (ui.painter()).text(area.center(), Align2::CENTER_CENTER, glyph, font, color);
        }
        eye.on_hover_text(verb).clicked()
    }
}
