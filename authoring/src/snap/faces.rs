//! When a face or a corner wins over the centre lines beside it.
//!
//! ```text
//!          Face                 A wall is often only a few pixels thick, so all are within reach.
//!   ━━━━━━━━━━━━━━━━━┓ Corner   On the wall, the pointer takes its line, and beside it, its face.
//!   ─ ─ On line ─ ─ ─o Endpoint A corner must be clearly nearer than the end, since walls join
//!   ━━━━━━━━━━━━━━━━━┛          best at their ends.
//! ```

use corbel_kernel::tolerance;
use glam::DVec2;

use super::{
    candidates::{BestSnap, SnapSearch},
    line::Line,
    outline::Outline,
    settings::SnapKind,
};

/// By this many pixels, a face or a corner is clearly nearer than something else.
const CLEARLY: f64 = 8.0;
/// This many pixels past a face, the pointer is beside the wall rather than on it.
const BESIDE: f64 = 2.0;

impl SnapSearch<'_> {
    /// The face or corner that the user means, or else `rival`. `outline` is called only if needed.
    pub(super) fn or_outline(
        &self,
        rival: BestSnap,
        outline: impl FnOnce() -> Outline,
    ) -> BestSnap {
        let closes = self.query.closing == Some(rival.point);
        let is_certain = rival.is_point() && self.pixels_to(rival.point) <= self.lead();
        let is_wanted = [SnapKind::Corner, SnapKind::Face].map(|it| self.query.settings.is_on(it));
        if closes || is_certain || is_wanted == [false; 2] {
            return rival;
        }
        let outline = outline();
        if rival.kind == Some(SnapKind::Angle) {
            return self.stopped_at_face(&rival, &outline).unwrap_or(rival);
        }
        let corner = (self.corner(&outline))
            .filter(|it| !rival.is_point() || self.is_clearly_nearer(it.point, rival.point));
        let face = || self.face(&outline).filter(|it| self.face_wins(it, &rival));
        corner.or_else(face).unwrap_or(rival)
    }

    fn corner(&self, outline: &Outline) -> Option<BestSnap> {
        let corners =
            (outline.corners.iter()).filter(|_| self.query.settings.is_on(SnapKind::Corner));
        let found = self.nearest(self.pointer, corners.map(|&it| (it.start, vec![it])))?;
        Some(BestSnap::new(SnapKind::Corner, found))
    }

    /// A point of the nearest face: square to the last point, on a guide, or else on the grid.
    fn face(&self, outline: &Outline) -> Option<BestSnap> {
        let settings = self.query.settings;
        let faces = (outline.faces.iter().copied())
            .filter(|it| settings.is_on(SnapKind::Face) && it.spans(self.pointer));
        let (foot, lines) = self.nearest(self.pointer, self.feet(faces.clone()))?;
        let face = *lines.first()?;
        let in_line = faces.filter(|it| it.side(foot).abs() <= tolerance::JOIN);
        let square =
            (self.perpendicular(in_line)).filter(|_| settings.is_on(SnapKind::Perpendicular));
        if let Some(square) = square {
            return Some(BestSnap::new(SnapKind::Perpendicular, square));
        }
        let crossings = self.crossings(face, self.guides());
        let origin = if face.is_arc() {
            0.0
        } else {
            face.along(DVec2::ZERO)
        };
        let along = (origin + settings.round(face.along(foot) - origin)).clamp(0.0, face.length());
        let found = self.nearest(foot, crossings.filter(|(at, _)| face.spans(*at)));
        Some(BestSnap::new(
            SnapKind::Face,
            found.unwrap_or((face.at(along), lines)),
        ))
    }

    /// A point that is held to a direction stops on a face that it comes near.
    fn stopped_at_face(&self, held: &BestSnap, outline: &Outline) -> Option<BestSnap> {
        let &[ray] = &held.lines[..] else {
            return None;
        };
        let faces =
            (outline.faces.iter().copied()).filter(|_| self.query.settings.is_on(SnapKind::Face));
        let crossings = self
            .crossings(ray, faces)
            .filter(|(at, lines)| lines[1].spans(*at));
        Some(BestSnap::new(
            SnapKind::Face,
            self.nearest(held.point, crossings)?,
        ))
    }

    fn face_wins(&self, face: &BestSnap, rival: &BestSnap) -> bool {
        let foot = |it: &BestSnap| {
            it.lines
                .first()
                .map_or(it.point, |line: &Line| line.foot(self.pointer))
        };
        let (on_face, on_line) = (foot(face), foot(rival));
        let is_beside = self.pixels_to(on_face) > BESIDE
            && on_face.distance(on_line) > tolerance::JOIN
            && (self.pointer - on_face).dot(on_line - on_face) < 0.0;
        match rival.kind {
            Some(SnapKind::Endpoint | SnapKind::Midpoint) => {
                self.query.favours_faces
                    && rival
                        .lines
                        .iter()
                        .all(|it| it.side(on_face).abs() > tolerance::JOIN || it.is_point())
                    && self.is_clearly_nearer(on_face, rival.point)
            }
            Some(SnapKind::Perpendicular) if face.kind != rival.kind => false,
            Some(SnapKind::Perpendicular | SnapKind::Body) => {
                is_beside || self.is_clearly_nearer(on_face, on_line)
            }
            _ => true,
        }
    }

    fn is_clearly_nearer(&self, point: DVec2, than: DVec2) -> bool {
        self.pixels_to(point) + self.lead() < self.pixels_to(than)
    }

    /// By how many pixels a face or a corner must be nearer. A tie goes to the line.
    fn lead(&self) -> f64 {
        if self.query.favours_faces {
            0.01
        } else {
            CLEARLY
        }
    }

    fn pixels_to(&self, point: DVec2) -> f64 {
        self.pixels_between(self.pointer, point)
    }
}
