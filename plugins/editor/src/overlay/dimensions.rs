//! Temporary dimensions, and typing into them.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Rect, Stroke, Ui, text::CCursor};
use corbel_authoring::Session;
use corbel_scene::{Drive, ProjectMut};

use super::Canvas;
use crate::{
    editor::{Editor, to_position},
    theme::ACCENT,
};

/// How many pixels an element's own dimensions stand off from it.
const STAND_OFF: f32 = 30.0;

pub(super) struct Editing {
    index: usize,
    text: String,
    /// In its first frame, the click that opened it is still about.
    is_new: bool,
}

/// Draws them, and returns where each one's text is.
pub(super) fn draw(canvas: &Canvas, session: &Session) -> Vec<Rect> {
    let (pen, dimensions) = (Stroke::new(1.0, ACCENT), &session.overlay().dimensions);
    let mut labels: Vec<Option<(Pos2, String)>> = Vec::new();
    for (index, (element, dimension)) in dimensions.iter().enumerate() {
        let ends = canvas
            .camera
            .pixels([dimension.from, dimension.to])
            .map(|it| it.map(to_position));
        labels.push(
            ends.filter(|[from, to]| from.distance(*to) > 1.0)
                .map(|[from, to]| {
                    let along = (to - from).normalized();
                    // Dimensions along one line stand on one side of it, whichever way they run.
                    let leader = dimensions[..index]
                        .iter()
                        .filter(|it| it.0 == *element)
                        .map(|it| it.1.to - it.1.from)
                        .next();
                    let is_reversed =
                        leader.is_some_and(|it| it.dot(dimension.to - dimension.from) < 0.0);
                    let left = if is_reversed {
                        -along.rot90()
                    } else {
                        along.rot90()
                    };
                    let off = left
                        * if dimension.drive == Drive::Move {
                            0.0
                        } else {
                            STAND_OFF
                        };
                    canvas.painter.line_segment([from + off, to + off], pen);
                    for end in [from, to] {
                        canvas.painter.line_segment(
                            [end + off * 0.25, end + off * 1.2],
                            (1.0, ACCENT.gamma_multiply(0.5)),
                        );
                        let tick = (along + left) * 3.5;
                        canvas
                            .painter
                            .line_segment([end + off - tick, end + off + tick], (1.6, ACCENT));
                    }
                    (
                        from.lerp(to, 0.5) + off,
                        session.units.length(dimension.from.distance(dimension.to)),
                    )
                }),
        );
    }
    let mut plates: Vec<Rect> = Vec::new();
    for label in labels {
        plates.push(label.map_or(Rect::NOTHING, |(mut at, text)| {
            while plates
                .iter()
                .any(|other| other.expand2(other.size() / 2.0).contains(at))
            {
                at.y -= 4.0;
            }
            canvas.tag(at, &text, ACCENT, Color32::from_white_alpha(240))
        }));
    }
    plates
}

impl Editor {
    /// Opens the dimension whose text is at a position, if there is one.
    pub(crate) fn open_dimension_at(&mut self, position: Pos2) -> bool {
        let index = self
            .annotations
            .labels
            .iter()
            .position(|label| label.contains(position));
        let found =
            index.and_then(|index| Some((index, self.session.overlay().dimensions.get(index)?.1)));
        self.annotations.editing =
            found
                .filter(|_| self.session.is_idle())
                .map(|(index, dimension)| Editing {
                    index,
                    text: self
                        .session
                        .units
                        .length(dimension.from.distance(dimension.to)),
                    is_new: true,
                });
        self.annotations.editing.is_some()
    }

    pub(super) fn edit_dimension(&mut self, ui: &mut Ui, project: &mut ProjectMut<'_>) {
        let Some(mut editing) = self.annotations.editing.take() else {
            return;
        };
        let Some(label) = self.annotations.labels.get(editing.index) else {
            return;
        };
        let area = egui::Area::new("dimension".into())
            .pivot(Align2::CENTER_CENTER)
            .fixed_pos(label.center());
        let field = area.show(ui.ctx(), |ui| {
            egui::TextEdit::singleline(&mut editing.text)
                .desired_width(84.0)
                .show(ui)
        });
        let mut field = field.inner;
        if ui.input(|input| input.key_pressed(egui::Key::Enter)) {
            return self
                .session
                .set_dimension(project, editing.index, &editing.text);
        }
        let is_left = ui.input(|it| it.pointer.any_pressed()) && !field.response.contains_pointer();
        if is_left && !editing.is_new || ui.input(|it| it.key_pressed(egui::Key::Escape)) {
            return ui.ctx().request_repaint();
        }
        if !field.response.has_focus() {
            field.response.request_focus();
            let all = egui::text::CCursorRange::two(
                CCursor::new(0),
                CCursor::new(editing.text.chars().count()),
            );
            field.state.cursor.set_char_range(Some(all));
            field.state.store(ui.ctx(), field.response.id);
        }
        editing.is_new = false;
        self.annotations.editing = Some(editing);
    }
}
