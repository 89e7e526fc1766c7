//! Temporary dimensions, their padlocks, and typing into them.

use bevy_egui::egui::{self, Align2, Color32, Pos2, Rect, Stroke, Ui, text::CCursor};
use corbel_authoring::Session;
use corbel_scene::{Drive, ProjectMut};
use egui_phosphor::regular as icon;

use super::canvas::Canvas;
use crate::{
    pixels::to_position,
    state::Editor,
    theme::{ACCENT, MUTED},
    widgets,
};

/// How many pixels an element's own dimensions stand off from it.
const STAND_OFF: f32 = 30.0;

#[derive(Default)]
pub(crate) struct DimensionLabels {
    /// Where each dimension's text was last drawn.
    labels: Vec<Rect>,
    editing: Option<Editing>,
}

struct Editing {
    index: usize,
    text: String,
    /// In its first frame, the click that opened it is still about.
    is_new: bool,
}

/// Draws them, and returns where each one's text is.
fn draw(canvas: &Canvas, session: &Session) -> Vec<Rect> {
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

impl DimensionLabels {
    pub(super) fn is_editing(&self) -> bool {
        self.editing.is_some()
    }

    pub(super) fn draw(&mut self, canvas: &Canvas, session: &Session) {
        self.labels = draw(canvas, session);
    }

    pub(super) fn padlocks(&self, ui: &mut Ui, editor: &mut Editor, project: &mut ProjectMut<'_>) {
        let labels = self.labels.iter().copied().enumerate();
        for (index, label) in
            labels.filter(|(_, it)| editor.viewport.area.contains_rect(*it) && it.is_positive())
        {
            let Some(is_locked) = editor
                .session
                .is_locked(project.view(), index)
                .filter(|_| editor.session.is_idle())
            else {
                continue;
            };
            let (glyph, name, color) = match is_locked {
                true => (icon::LOCK_SIMPLE, "Unlock this distance", ACCENT),
                false => (icon::LOCK_SIMPLE_OPEN, "Lock this distance", MUTED),
            };
            let area = egui::Area::new(egui::Id::new(("padlock", index))).fade_in(false);
            let area = area
                .pivot(Align2::LEFT_CENTER)
                .fixed_pos(label.right_center());
            if area
                .show(ui.ctx(), |ui| widgets::icon_button(ui, glyph, name, color))
                .inner
                .clicked()
            {
                editor.session.toggle_lock(project, index);
            }
        }
    }

    /// Opens the dimension whose text is at a position, if there is one.
    pub(crate) fn open_at(&mut self, session: &Session, position: Pos2) -> bool {
        let index = self
            .labels
            .iter()
            .position(|label| label.contains(position));
        let found =
            index.and_then(|index| Some((index, session.overlay().dimensions.get(index)?.1)));
        self.editing = found
            .filter(|_| session.is_idle())
            .map(|(index, dimension)| Editing {
                index,
                text: session.units.length(dimension.from.distance(dimension.to)),
                is_new: true,
            });
        self.editing.is_some()
    }

    pub(super) fn edit(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
    ) {
        let Some(mut editing) = self.editing.take() else {
            return;
        };
        let Some(label) = self.labels.get(editing.index) else {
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
            return session.set_dimension(project, editing.index, &editing.text);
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
        self.editing = Some(editing);
    }
}
