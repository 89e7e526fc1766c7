//! The point that the pointer, or what was typed, gives to a tool or a drag.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Error, Id, Result};
use corbel_scene::{Input, Pick, ProjectRef};
use glam::{DVec2, DVec3};

use super::{progress::Progress, sketches::chords, state::Session};
use crate::{
    hit,
    snap::{Line, SnapKind, SnapQuery, Snapped},
};

/// A click this many pixels from an earlier point is on it.
const SAME_CLICK: f64 = 8.0;

impl Session {
    /// Puts the pointer at a pixel, and tells where on the work plane a tool's first point would go.
    pub fn snap_at(&mut self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Snapped> {
        self.pointer = pixel;
        self.snap(project, self.elevation(project), None, &[])
    }

    pub(super) fn snap(
        &mut self,
        project: ProjectRef<'_>,
        elevation: f64,
        anchor: Option<DVec3>,
        reshaped: &[Id],
    ) -> Option<Snapped> {
        let query = SnapQuery {
            camera: &self.camera,
            scope: &self.scope,
            settings: &self.snaps,
            pixel: self.pointer,
            elevation,
            anchor: anchor.map(|anchor| anchor.truncate()),
            shift: self.shift,
            now: self.now,
            reshaped,
        };
        self.overlay.snapped = self.snapper.snap(project, &query);
        self.overlay.snapped.clone()
    }

    /// Where the pointer is in the plane of a drawing: on one of its points other than `dragged`, on
    /// something else in a level plane, on one of its lines, or else on a grid.
    pub(super) fn snap_in_drawing(
        &mut self,
        project: ProjectRef<'_>,
        element: Id,
        anchor: Option<DVec3>,
        dragged: Option<DVec3>,
    ) -> Option<Pick> {
        let (frame, drawing) = project.drawing(element)?;
        let placed = |at: DVec2| frame.transform_point3(at.extend(0.0));
        let points = drawing.points.iter().chain([&DVec2::ZERO]);
        let points = points
            .filter(|&&it| Some(placed(it)) != dragged)
            .map(|&it| [it, it]);
        let lines = chords(&drawing.strokes).filter(|_| dragged.is_none());
        let (ray, normal) = (self.camera.ray(self.pointer), frame.matrix3.z_axis);
        let distance = (frame.translation - ray.origin).dot(normal) / ray.direction.dot(normal);
        // A plan looks down from its cut, and the plane may be above that.
        let is_seen = distance.is_finite() && (distance > 0.0 || self.camera.cut.is_some());
        let free = is_seen.then(|| {
            frame
                .inverse()
                .transform_point3(ray.at(distance))
                .truncate()
        })?;
        let in_model = (normal.z.abs() == 1.0)
            .then(|| self.snap(project, frame.translation.z, anchor, &[element]));
        let in_model = in_model
            .flatten()
            .filter(|it| it.kind.is_some_and(|kind| kind != SnapKind::Grid));

        let on_grid = plan::rounded(free.map(|it| self.snaps.round(it)));
        let own = |at: DVec2, kind| Snapped {
            pick: Pick::new(placed(at), None),
            kind: Some(kind),
            guides: Vec::new(),
        };
        let snapped = (self
            .nearest_seen(frame, self.pointer, points)
            .map(|it| own(it.1, SnapKind::Endpoint)))
        .or(in_model)
        .or_else(|| {
            self.nearest_seen(frame, self.pointer, lines)
                .map(|it| own(it.1, SnapKind::Body))
        })
        .unwrap_or(own(on_grid, SnapKind::Grid));
        Some(self.overlay.snapped.insert(snapped).pick)
    }

    /// What the pointer gives for the current step.
    pub(super) fn point_for(
        &mut self,
        project: ProjectRef<'_>,
        progress: &Progress,
    ) -> Option<Pick> {
        let elevation = self.elevation(project);
        if progress.topology().is_some() {
            let first = progress.picks.first().filter(|_| progress.is_open_ended());
            return self.solid_near(project, first.and_then(|it| it.element));
        }
        if let Some(subject) = progress.action.subject() {
            return self.snap_in_drawing(project, subject, progress.anchor(), None);
        }
        let Input::Element(kind) = progress.step().input else {
            return self
                .snap(project, elevation, progress.anchor(), &[])
                .map(|snapped| snapped.pick);
        };
        let suits = |id| {
            let is_own = progress.action.selection_tool().is_some() && self.selection.contains(&id);
            !is_own && self.scope.shows(project, id) && progress.step().accepts(project, id)
        };
        let drawn = self
            .drawing_at(project, self.pointer)
            .filter(|_| kind.is_some());
        if let Some(pick) = drawn.filter(|it| it.element.is_some_and(suits)) {
            self.overlay.target = pick.element;
            return Some(pick);
        }
        let active = self.scope.active(project);
        let on_plane = |id, _: &_| suits(id) && project.level_of(id) == active.map(|it| it.id);
        let mut pick = hit::at(project, &self.camera, self.pointer, suits)
            .or_else(|| hit::line_at(project, &self.camera, self.pointer, active, on_plane))?;
        self.overlay.target = pick.element;
        if let Some((id, [snap])) = pick.element.map(|id| (id, project.snaps(id))) {
            let line = Line::of(id, snap.bow());
            let (along, middle) = (line.along(pick.point.truncate()), line.length() / 2.0);
            let is_central = (along - middle).abs()
                <= SAME_CLICK * self.camera.scale_at(pick.point)
                && !self.snaps.off.contains(&SnapKind::Midpoint);
            let snapped = if is_central {
                middle
            } else {
                self.snaps.round(along)
            };
            pick.point += (line.at(snapped) - line.at(along)).extend(0.0);
        }
        Some(pick)
    }

    /// Whether a pick is on an earlier one. A typed one must be exactly so.
    pub(super) fn is_on(&self, earlier: Option<&Pick>, pick: Pick) -> bool {
        earlier.is_some_and(|earlier| {
            let reach = if self.typed.is_empty() {
                SAME_CLICK * self.camera.scale_at(pick.point)
            } else {
                0.0
            };
            earlier.point.distance(pick.point) <= reach.max(tolerance::JOIN)
        })
    }

    /// The point that the typed text gives: a length from `anchor` towards another point, or two
    /// lengths along the axes, as in `6 x 4`.
    pub(super) fn typed_point(&self, anchor: DVec3, towards: DVec3) -> Result<Pick> {
        let way = (towards - anchor).truncate();
        let offset = match self.typed.split_once(['x', 'X', '*']) {
            Some((x, y)) => DVec2::new(self.units.parse(x)?, self.units.parse(y)?) * way.signum(),
            None => {
                let aimless = || Error::invalid("move the pointer to give the length a direction");
                way.try_normalize().ok_or_else(aimless)? * self.units.parse(&self.typed)?
            }
        };
        Ok(Pick::new(
            corbel_kernel::plan::rounded(anchor.truncate() + offset).extend(anchor.z),
            None,
        ))
    }

    /// Like [`typed_point`](Self::typed_point), in the plane of a drawing if there is one.
    pub(super) fn typed_point_in(
        &self,
        project: ProjectRef<'_>,
        drawn: Option<Id>,
        [anchor, towards]: [DVec3; 2],
    ) -> Result<Pick> {
        let Some((frame, _)) = drawn.and_then(|id| project.drawing(id)) else {
            return self.typed_point(anchor, towards);
        };
        let [anchor, towards] = [anchor, towards].map(|it| frame.inverse().transform_point3(it));
        Ok(Pick::new(
            frame.transform_point3(self.typed_point(anchor, towards)?.point),
            None,
        ))
    }
}
