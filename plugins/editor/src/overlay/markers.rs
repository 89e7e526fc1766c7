//! Grips, and the marker and guides of a snap.

use bevy_egui::egui::{Color32, Shape, Stroke, Vec2, vec2};
use corbel_authoring::{Session, SnapKind, Snapped};

use super::canvas::Canvas;
use crate::theme::{ACCENT, MUTED, snap_color};

/// Under a thin line, it keeps that readable over brick or a dark wall.
pub(super) const HALO: Stroke = Stroke {
    width: 3.5,
    color: Color32::from_rgba_premultiplied(170, 170, 170, 170),
};

impl Canvas {
    pub(super) fn grip(&self, grip: &corbel_scene::Grip, is_hovered: bool) {
        let Some(at) = self.position(grip.at) else {
            return;
        };
        let (fill, outline) = (
            if is_hovered { ACCENT } else { Color32::WHITE },
            Stroke::new(1.5, ACCENT),
        );
        match grip
            .along
            .and_then(|along| self.position(grip.at + along * 0.01))
        {
            None => _ = self.painter.circle(at, 5.5, fill, outline),
            Some(ahead) => {
                for way in [1.0, -1.0].map(|sign| (ahead - at).normalized() * sign) {
                    let corners = [
                        way * 11.0,
                        way * 2.0 + way.rot90() * 5.5,
                        way * 2.0 - way.rot90() * 5.5,
                    ];
                    self.painter.add(Shape::convex_polygon(
                        corners.map(|it| at + it).into(),
                        fill,
                        outline,
                    ));
                }
            }
        }
    }

    pub(super) fn snap(&self, session: &Session, snapped: &Snapped) {
        let Some(at) = self.position(snapped.pick.point) else {
            return;
        };
        let color = snapped.kind.map_or(MUTED, snap_color);
        for &from in &snapped.guides {
            self.line(
                [from, snapped.pick.point],
                Stroke::new(1.2, color),
                Some([6.0, 4.0]),
            );
        }
        let strokes: &[&[[f32; 2]]] = match snapped.kind {
            Some(SnapKind::Endpoint) => &[&[
                [-1.0, -1.0],
                [1.0, -1.0],
                [1.0, 1.0],
                [-1.0, 1.0],
                [-1.0, -1.0],
            ]],
            Some(SnapKind::Midpoint) => &[&[[0.0, -1.2], [1.2, 0.9], [-1.2, 0.9], [0.0, -1.2]]],
            Some(SnapKind::Perpendicular) => &[
                &[[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]],
                &[[-1.0, 0.0], [0.0, 0.0], [0.0, 1.0]],
            ],
            Some(SnapKind::Intersection) => {
                &[&[[-1.0, -1.0], [1.0, 1.0]], &[[1.0, -1.0], [-1.0, 1.0]]]
            }
            Some(SnapKind::Corner) => &[&[
                [-1.1, -1.1],
                [0.1, -1.1],
                [0.1, -0.1],
                [1.1, -0.1],
                [1.1, 1.1],
                [-1.1, 1.1],
                [-1.1, -1.1],
            ]],
            Some(SnapKind::Face) => &[&[
                [-1.0, -1.0],
                [1.0, -1.0],
                [-1.0, 1.0],
                [1.0, 1.0],
                [-1.0, -1.0],
            ]],
            Some(SnapKind::Grid) | None => {
                &[&[[-0.8, 0.0], [0.8, 0.0]], &[[0.0, -0.8], [0.0, 0.8]]]
            }
            _ => &[&[
                [0.0, -1.1],
                [1.1, 0.0],
                [0.0, 1.1],
                [-1.1, 0.0],
                [0.0, -1.1],
            ]],
        };
        for pen in [Stroke::new(4.0, Color32::WHITE), Stroke::new(2.0, color)] {
            for stroke in strokes {
                self.painter.line(
                    stroke.iter().map(|&it| at + Vec2::from(it) * 6.0).collect(),
                    pen,
                );
            }
        }
        if let Some(kind) = snapped.kind.filter(|&kind| kind != SnapKind::Grid) {
            let is_typed = kind == SnapKind::Angle && session.holds_angle();
            self.tag(
                at + vec2(52.0, 22.0),
                if is_typed {
                    "Locked angle"
                } else {
                    kind.name()
                },
                color,
                Color32::from_white_alpha(235),
            );
        }
    }
}
