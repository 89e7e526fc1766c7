//! Temporary dimensions, their padlocks, and typing into them.

use bevy_egui::egui::{
    self, Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, Vec2, text::CCursor, vec2,
};
use corbel_authoring::Session;
use corbel_scene::{Dimension, Drive, ProjectMut, Snap, facet::FlipAxis};
use egui_phosphor::regular as icon;

use super::{canvas::Canvas, markers::HALO};
use crate::{
    pixels::to_position,
    state::Editor,
    theme::{ACCENT, MUTED},
    widgets,
};

/// How many pixels an element's own dimensions stand off from it.
const STAND_OFF: f32 = 30.0;
/// How many pixels a padlock needs beside its label.
const PADLOCK: f32 = 22.0;

#[derive(Default)]
pub(crate) struct DimensionLabels {
    /// Where each dimension's text was last drawn.
    pub labels: Vec<Rect>,
    editing: Option<Editing>,
}

struct Editing {
    index: usize,
    text: String,
    /// In its first frame, the click that opened it is still about.
    is_new: bool,
}

/// A dimension as it lies on the screen.
struct DimensionLine {
    /// What it measures: two points, or more along an arc.
    points: Vec<Pos2>,
    /// How many pixels to the left of those its line is drawn.
    stand_off: f32,
}

impl DimensionLine {
    fn new(canvas: &Canvas, session: &Session, index: usize) -> Option<Self> {
        let dimension = session.overlay().dimensions.get(index)?.1;
        let points: Vec<_> = match dimension.arc() {
            Some(arc) => (Snap::arc(arc, dimension.from.z).stretches().map(|it| it[0]))
                .chain([dimension.to])
                .map(|it| canvas.position(it))
                .collect::<Option<_>>()?,
            None => (canvas.camera.pixels([dimension.from, dimension.to])?)
                .map(to_position)
                .into(),
        };
        let stand_off = match dimension.drive {
            Drive::Move => 0.0,
            _ if stands_right(canvas, session, index) => -STAND_OFF,
            _ => STAND_OFF,
        };
        Some(Self { points, stand_off })
    }

    /// The point that it measures so far along it, from 0 to 1, and its left there.
    fn at(&self, fraction: f32) -> (Pos2, Vec2) {
        let along = fraction * (self.points.len() - 1) as f32;
        let index = (along as usize).min(self.points.len() - 2);
        let (from, to) = (self.points[index], self.points[index + 1]);
        (
            from.lerp(to, along - index as f32),
            (to - from).normalized().rot90(),
        )
    }

    fn on_line(&self, fraction: f32) -> Pos2 {
        let (point, left) = self.at(fraction);
        point + left * self.stand_off
    }

    fn draw(&self, canvas: &Canvas) {
        let (painter, last) = (&canvas.painter, self.points.len() - 1);
        let line = (0..=last).map(|index| self.on_line(index as f32 / last as f32));
        let line = Vec::from_iter(line);
        painter.line(line.clone(), HALO);
        painter.line(line, Stroke::new(1.0, ACCENT));
        for (end, left) in [0.0, 1.0].map(|it| self.at(it)) {
            let (off, tick) = (left * self.stand_off, (left - left.rot90()) * 3.5);
            painter.line_segment(
                [end + off * 0.25, end + off * 1.2],
                (1.0, ACCENT.gamma_multiply(0.5)),
            );
            painter.line_segment([end + off - tick, end + off + tick], (1.6, ACCENT));
        }
    }

    /// Where its label may go, the best first: on its line, and then further and further off it.
    fn places(&self) -> impl Iterator<Item = Pos2> {
        let away = self.at(0.5).1 * 1.0_f32.copysign(self.stand_off);
        let away = if away == Vec2::ZERO { Vec2::UP } else { away };
        let is_long = self.on_line(0.0).distance(self.on_line(1.0)) > 4.0 * STAND_OFF;
        let along = [0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86]
            .into_iter()
            .take(if is_long { 7 } else { 1 });
        let off = (1..=60_u8).map(move |step| self.on_line(0.5) + away * 6.0 * f32::from(step));
        along.map(|it| self.on_line(it)).chain(off)
    }
}

/// An opening's dimensions keep clear of its swing. Others that run along one line all stand on
/// the side of the first, whichever way they run.
fn stands_right(canvas: &Canvas, session: &Session, index: usize) -> bool {
    let overlay = session.overlay();
    let (element, dimension) = overlay.dimensions[index];
    let way = |it: Dimension| it.to - it.from;
    let swing = (overlay.flips.iter()).find(|(id, it)| *id == element && it.axis == FlipAxis::Side);
    if let Some((_, flip)) = swing.filter(|_| overlay.outsides.is_empty()) {
        let seen = [
            dimension.from,
            dimension.to,
            dimension.from + flip.facing * 0.1,
        ];
        if let [Some(from), Some(to), Some(facing)] = seen.map(|it| canvas.position(it)) {
            return (to - from).rot90().dot(facing - from) > 0.0;
        }
    }
    let first = overlay.dimensions.iter().find(|it| it.0 == element);
    first.is_some_and(|it| way(it.1).dot(way(dimension)) < 0.0)
}

/// Draws a label where it lies on nothing that is `taken`, and in view if it can. The first is
/// filled, since typing changes that one.
fn label(
    canvas: &Canvas,
    line: &DimensionLine,
    (index, dimension): (usize, Dimension),
    text: &str,
    taken: &mut Vec<Rect>,
) -> Rect {
    let galley = (canvas.painter).layout_no_wrap(text.into(), FontId::proportional(13.0), ACCENT);
    let area = |at: Pos2| {
        let mut area = Rect::from_center_size(at, galley.size()).expand2(vec2(6.0, 3.0));
        area.max.x += dimension.other.map_or(0.0, |_| PADLOCK);
        area
    };
    let free = || {
        line.places()
            .filter(|&at| !taken.iter().any(|it| it.intersects(area(at))))
    };
    let in_view = free().find(|&at| canvas.painter.clip_rect().contains_rect(area(at)));
    let middle = line.on_line(0.5);
    let at = in_view.or_else(|| free().next()).unwrap_or(middle);
    taken.push(area(at));
    if (at - middle).dot(line.at(0.5).1).abs() > 12.0 {
        (canvas.painter).line_segment([middle, at], (1.0, ACCENT.gamma_multiply(0.5)));
    }
    match index {
        0 => canvas.tag(at, text, Color32::WHITE, ACCENT),
        _ => canvas.tag(at, text, ACCENT, Color32::from_white_alpha(245)),
    }
}

impl DimensionLabels {
    pub(super) fn is_editing(&self) -> bool {
        self.editing.is_some()
    }

    /// Draws them, with their labels clear of each other, of grips and of all that is `taken`.
    pub(super) fn draw(&mut self, canvas: &Canvas, session: &Session, mut taken: Vec<Rect>) {
        let overlay = session.overlay();
        let grips = overlay
            .grips
            .iter()
            .filter_map(|it| canvas.position(it.2.at));
        taken.extend(grips.map(|at| Rect::from_center_size(at, Vec2::splat(16.0))));
        let lines = (0..overlay.dimensions.len()).map(|it| DimensionLine::new(canvas, session, it));
        let lines = Vec::from_iter(lines);
        lines.iter().flatten().for_each(|line| line.draw(canvas));
        self.labels.clear();
        for (index, (line, &(_, dimension))) in lines.iter().zip(&overlay.dimensions).enumerate() {
            let text = session.units.length(dimension.length());
            let drawn = line
                .as_ref()
                .map(|it| label(canvas, it, (index, dimension), &text, &mut taken));
            self.labels.push(drawn.unwrap_or(Rect::NOTHING));
        }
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
                text: session.units.length(dimension.length()),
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
            session.type_dimension(project, editing.index, &editing.text);
            return ui.ctx().request_repaint();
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
