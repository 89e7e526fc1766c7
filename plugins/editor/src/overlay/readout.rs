//! The card by the pointer, with the live length and angle, and the tape measure's labels.

use std::sync::Arc;

use bevy::math::DVec3;
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};
use corbel_authoring::{Action, Session, Units};

use super::{canvas::Canvas, flips::keys_of, markers::HALO};
use crate::{
    actions::Actions,
    state::Editor,
    theme::{ACCENT, INK, MUTED},
};

/// Less than this many metres prints as nothing.
const NOTHING: f64 = 5e-5;

/// What the card says: names, each with its value.
pub(crate) fn rows(session: &Session) -> Vec<(&'static str, String)> {
    let (overlay, units) = (session.overlay(), session.units);
    if session.action() != Some(Action::Measure) {
        let rows = |it: DVec3| {
            [
                ("Length", units.length(it.length())),
                ("Angle", bearing(it)),
            ]
        };
        return overlay.stride.into_iter().flat_map(rows).collect();
    }
    let legs = Vec::from_iter(legs(&overlay.path).map(|[from, to]| to - from));
    let Some(&last) = legs.last() else {
        return Vec::new();
    };
    let (level, rises) = (last.truncate().length(), last.z.abs() >= NOTHING);
    let slope = format!(
        "{}°",
        Units::number(last.z.abs().atan2(level).to_degrees(), 2)
    );
    let total = legs.iter().map(|it| it.length()).sum();
    let rows = [
        ("Distance", units.length(last.length()), true),
        ("Along x", units.length(last.x.abs()), true),
        ("Along y", units.length(last.y.abs()), true),
        ("Height", units.length(last.z.abs()), rises),
        ("Angle", bearing(last), level >= NOTHING),
        ("Slope", slope, rises),
        ("Total", units.length(total), legs.len() > 1),
    ];
    rows.into_iter()
        .filter(|it| it.2)
        .map(|it| (it.0, it.1))
        .collect()
}

/// The stretches of a path that have a length.
fn legs(path: &[DVec3]) -> impl Iterator<Item = [DVec3; 2]> {
    let legs = path.windows(2).map(|ends| [ends[0], ends[1]]);
    legs.filter(|[from, to]| from.distance(*to) >= NOTHING)
}

/// Counter-clockwise from east, as an angle is typed.
fn bearing(way: DVec3) -> String {
    let hundredths = (way.truncate().to_angle().to_degrees() * 100.0).round();
    format!(
        "{}°",
        Units::number(hundredths.rem_euclid(36_000.0) / 100.0, 2)
    )
}

impl Canvas {
    /// The tape's stretches, with their ends and lengths.
    pub(super) fn tape(&self, session: &Session) {
        if session.action() != Some(Action::Measure) {
            return;
        }
        let path = &session.overlay().path;
        for pen in [HALO, Stroke::new(1.5, ACCENT)] {
            legs(path).for_each(|ends| self.line(ends, pen, None));
        }
        for at in path.iter().filter_map(|&it| self.position(it)) {
            self.painter.circle(at, 3.5, ACCENT, (1.5, Color32::WHITE));
        }
        for [from, to] in legs(path) {
            let Some((a, b)) = self.position(from).zip(self.position(to)) else {
                continue;
            };
            if a.distance(b) > 70.0 {
                let length = session.units.length(from.distance(to));
                self.tag(a.lerp(b, 0.5), &length, Color32::WHITE, ACCENT);
            }
        }
    }
}

/// A card that has been laid out, so that other labels can keep clear of it.
pub(super) struct Readout {
    pub area: Rect,
    lines: Vec<[Arc<egui::Galley>; 2]>,
    is_typing: bool,
}

impl Readout {
    const ROW: f32 = 18.0;
    const MARGIN: egui::Vec2 = vec2(8.0, 5.0);

    pub(super) fn new(
        ui: &Ui,
        canvas: &Canvas,
        actions: &Actions,
        editor: &Editor,
    ) -> Option<Self> {
        let session = &editor.session;
        let is_typing = !session.typed().is_empty();
        let is_wanted =
            is_typing || editor.viewport.has_pointer || session.action() == Some(Action::Measure);
        (is_wanted && session.doubt().is_none()).then_some(())?;
        let text = |text: &str, size, ink| {
            (canvas.painter).layout_no_wrap(text.into(), FontId::proportional(size), ink)
        };
        let typed = is_typing.then(|| {
            [
                text(&format!("{}|", session.typed()), 13.5, Color32::WHITE),
                text("Enter", 11.5, Color32::WHITE),
            ]
        });
        let values = (rows(session).into_iter())
            .map(|(name, value)| [text(name, 12.5, MUTED), text(&value, 13.0, INK)]);
        let flips = (session.overlay().flips.iter())
            .filter(|it| session.overlay().previewed.first() == Some(&it.0));
        let keys = flips.filter_map(|(_, flip)| {
            Some([
                text(flip.name, 11.5, MUTED),
                text(&keys_of(ui.ctx(), actions, flip)?, 11.5, MUTED),
            ])
        });
        let mut lines = Vec::from_iter(typed.into_iter().chain(values));
        let has_only_keys = lines.is_empty();
        lines.extend(keys);
        let width = (lines
            .iter()
            .map(|[name, value]| name.size().x + value.size().x + 16.0))
        .reduce(f32::max)?;
        let size = vec2(width, Self::ROW * lines.len() as f32) + 2.0 * Self::MARGIN;
        let view = canvas.painter.clip_rect();
        let area = match has_only_keys {
            // Beside the pointer, it would hide the swing that the keys flip.
            true => Align2::CENTER_TOP.align_size_within_rect(size, view.shrink(10.0)),
            false => place(size, Self::anchor(ui, canvas, session), view),
        };
        Some(Self {
            area,
            lines,
            is_typing,
        })
    }

    /// The tape's end, the point that has been snapped to, or else the pointer.
    fn anchor(ui: &Ui, canvas: &Canvas, session: &Session) -> Pos2 {
        let overlay = session.overlay();
        let end = (overlay.path.last()).filter(|_| session.action() == Some(Action::Measure));
        let snapped = overlay.snapped.as_ref().map(|it| it.pick.point);
        let end = end.copied().or(snapped).and_then(|it| canvas.position(it));
        (end.or(ui.ctx().pointer_hover_pos())).unwrap_or(canvas.painter.clip_rect().center())
    }

    pub(super) fn draw(self, canvas: &Canvas) {
        let (painter, edge) = (&canvas.painter, Stroke::new(1.0, Color32::from_gray(200)));
        painter.rect(
            self.area,
            5.0,
            Color32::from_white_alpha(248),
            edge,
            StrokeKind::Inside,
        );
        let first = Rect::from_min_size(
            self.area.min + Self::MARGIN,
            vec2(self.area.width() - 2.0 * Self::MARGIN.x, Self::ROW),
        );
        if self.is_typing {
            painter.rect_filled(first.expand2(vec2(4.0, 1.0)), 3.0, ACCENT);
        }
        for (index, [name, value]) in self.lines.into_iter().enumerate() {
            let row = first.translate(vec2(0.0, Self::ROW * index as f32));
            for (galley, align) in [(name, Align2::LEFT_CENTER), (value, Align2::RIGHT_CENTER)] {
                painter.galley(
                    align.align_size_within_rect(galley.size(), row).min,
                    galley,
                    INK,
                );
            }
        }
    }
}

/// Below and to the right of a point and the name of its snap, or wherever else the view has room.
fn place(size: egui::Vec2, at: Pos2, view: Rect) -> Rect {
    let mut corner = at + vec2(22.0, 38.0);
    if corner.x + size.x > view.right() {
        corner.x = at.x - 22.0 - size.x;
    }
    if corner.y + size.y > view.bottom() {
        corner.y = at.y - 22.0 - size.y;
    }
    Rect::from_min_size(corner.min(view.max - size).max(view.min), size)
}
