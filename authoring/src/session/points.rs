//! The point that the pointer, or what was typed, gives to a tool or a drag.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Id, Result};
use corbel_scene::{Input, Pick, ProjectRef, Snap};
use glam::{DAffine3, DVec2, DVec3};

use super::{
    action::Action,
    progress::Progress,
    sketches::chords,
    state::{Mode, Session},
};
use crate::{
    hit,
    hosting::host_params,
    snap::{self, Line, SnapKind, SnapQuery, Snapped, Snapper},
    typed::{self, Typed},
};

/// A click this many pixels from an earlier point is on it.
const SAME_CLICK: f64 = 8.0;
/// In a plan, the pointer is still at a wall this many pixels from its face. So it can say which
/// side of a thin one it means.
const BESIDE_WALL: f64 = 16.0;
/// No wall's face is looked for further than this many metres from its line.
const FURTHEST_FACE: f64 = 1.0;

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
        self.snap_with(|snapper, query| {
            let anchor = anchor.map(DVec3::truncate);
            snapper.snap(
                project,
                &SnapQuery {
                    elevation,
                    anchor,
                    reshaped,
                    ..query
                },
            )
        })
    }

    /// Shows and returns what `find` makes of a query about the pointer, which it is to complete.
    fn snap_with(
        &mut self,
        find: impl FnOnce(&mut Snapper, SnapQuery<'_>) -> Option<Snapped>,
    ) -> Option<Snapped> {
        let query = SnapQuery {
            camera: &self.camera,
            scope: &self.scope,
            settings: &self.snaps,
            pixel: self.pointer,
            elevation: 0.0,
            anchor: None,
            direction: None,
            closing: None,
            favours_faces: false,
            shift: self.shift,
            now: self.now,
            reshaped: &[],
        };
        self.overlay.snapped = find(&mut self.snapper, query);
        self.overlay.snapped.clone()
    }

    /// Where on the work plane a tool's next point would go.
    fn snap_for(&mut self, project: ProjectRef<'_>, progress: &Progress) -> Option<Snapped> {
        let (elevation, angle) = (self.elevation(project), self.held_angle(progress));
        self.snap_with(|snapper, query| {
            let query = SnapQuery {
                elevation,
                anchor: progress.anchor().map(DVec3::truncate),
                direction: angle.map(typed::heading),
                closing: progress.chain_start().map(DVec3::truncate),
                favours_faces: progress.action == Action::Measure,
                ..query
            };
            snapper.snap(project, &query)
        })
    }

    /// In 3D, the corner, edge or face of a solid that the tape is held to. A floor at the work
    /// plane gives only its edges, and leaves the rest to the plane's snaps.
    fn snap_to_solid(&mut self, project: ProjectRef<'_>) -> Option<Snapped> {
        let seen = self.solid_near(project, None)?;
        let is_off_plane = (seen.point.z - self.elevation(project)).abs() > tolerance::JOIN;
        self.snap_with(|_, query| {
            let on_face = is_off_plane.then(|| Snapped::plain(seen, SnapKind::Face));
            snap::on_edges(project, &query, seen).or(on_face)
        })
    }

    /// Whether the next point is held to a typed angle.
    #[doc(hidden)]
    pub fn holds_angle(&self) -> bool {
        matches!(&self.mode, Mode::Tool(progress) if self.held_angle(progress).is_some())
    }

    /// The angle that is being typed, or else the one that has been locked.
    fn held_angle(&self, progress: &Progress) -> Option<f64> {
        let typed = (self.typed.contains('<')).then(|| Typed::parse(&self.typed, self.units).ok());
        let angle = typed.flatten().and_then(Typed::angle).or(progress.angle);
        angle.filter(|_| progress.action.by_degrees().is_none())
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
        let own = |at: DVec2, kind| Snapped::plain(Pick::new(placed(at), None), kind);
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
        if progress.topology().is_some() {
            let first = progress.picks.first().filter(|_| progress.is_open_ended());
            return self.solid_near(project, first.and_then(|it| it.element));
        }
        if let Some(subject) = progress.action.subject() {
            let pick = self.snap_in_drawing(project, subject, progress.anchor(), None)?;
            return match self.held_angle(progress).zip(progress.anchor()) {
                Some((angle, anchor)) => self
                    .reached(
                        project,
                        Some(subject),
                        Typed::Angle(angle),
                        [anchor, pick.point],
                    )
                    .ok(),
                None => Some(pick),
            };
        }
        let is_free = self.camera.cut.is_none() && self.held_angle(progress).is_none();
        if progress.action == Action::Measure
            && is_free
            && let Some(snapped) = self.snap_to_solid(project)
        {
            return Some(snapped.pick);
        }
        let Input::Element(kind) = progress.step().input else {
            return self.snap_for(project, progress).map(|snapped| snapped.pick);
        };
        // A door in a wall of the storey below, which a plan shows from above, would not be seen.
        let is_hosted = matches!(progress.action, Action::Place(kind, _) if host_params(project, kind).next().is_some());
        let suits = |id| {
            let is_own = progress.action.selection_tool().is_some() && self.selection.contains(&id);
            let is_unseen = is_hosted && self.is_off_plan(project, id);
            !is_own
                && !is_unseen
                && self.scope.shows(project, id)
                && progress.step().accepts(project, id)
        };
        let drawn = self
            .drawing_at(project, self.pointer)
            .filter(|_| kind.is_some());
        if let Some(pick) = drawn.filter(|it| it.element.is_some_and(suits)) {
            self.overlay.target = pick.element;
            return Some(pick);
        }
        let active = self.scope.active(project);
        let on_plane = |id, _: &Snap| suits(id) && project.level_of(id) == active.map(|it| it.id);
        let mut pick = hit::at(project, &self.camera, self.pointer, suits)
            .or_else(|| hit::line_at(project, &self.camera, self.pointer, active, on_plane))
            .or_else(|| self.wall_beside(project, on_plane))?;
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

    /// In a plan, the accepted element whose face the pointer is just beside.
    fn wall_beside(
        &self,
        project: ProjectRef<'_>,
        accepts: impl Fn(Id, &Snap) -> bool,
    ) -> Option<Pick> {
        let point = self.camera.cut.and(self.pointed(project))?;
        let (at, reach) = (point.truncate(), BESIDE_WALL * self.camera.scale_at(point));
        let around = hit::square(at, reach + FURTHEST_FACE);
        let gaps = hit::snaps_in(project, self.scope.active(project).map(|it| it.id), around)
            .filter(|&(id, snap)| snap.faces != [0.0; 2] && accepts(id, snap))
            .filter_map(|(id, snap)| {
                let (line, [left, right]) = (Line::of(id, snap.bow()), snap.faces);
                let gap = (line.side(at) - left).max(right - line.side(at));
                (line.spans(at) && gap <= reach).then_some((gap, id))
            });
        let (_, nearest) = gaps.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Pick::new(point, Some(nearest)))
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

    /// The point that the typed text gives to a tool, while the pointer is at another.
    pub(super) fn typed_point_for(
        &self,
        project: ProjectRef<'_>,
        progress: &Progress,
        ends: [DVec3; 2],
    ) -> Result<Pick> {
        let typed = Typed::parse(&self.typed, self.units)?.at_angle(progress.angle);
        self.reached(project, progress.action.subject(), typed, ends)
    }

    /// The same for a drag, in the plane of a drawing if there is one.
    pub(super) fn typed_point(
        &self,
        project: ProjectRef<'_>,
        drawn: Option<Id>,
        ends: [DVec3; 2],
    ) -> Result<Pick> {
        self.reached(project, drawn, Typed::parse(&self.typed, self.units)?, ends)
    }

    /// Where a typed way leads from an anchor, while the pointer is at another point.
    fn reached(
        &self,
        project: ProjectRef<'_>,
        drawn: Option<Id>,
        typed: Typed,
        ends: [DVec3; 2],
    ) -> Result<Pick> {
        let frame = plane_of(project, drawn);
        let [anchor, pointed] = ends.map(|it| frame.inverse().transform_point3(it));
        let offset = typed.offset((pointed - anchor).truncate(), &self.snaps)?;
        let point = plan::rounded(anchor.truncate() + offset).extend(anchor.z);
        Ok(Pick::new(frame.transform_point3(point), None))
    }

    /// Notes the way between two points, for the length and angle that show by the pointer.
    pub(super) fn show_stride(
        &mut self,
        project: ProjectRef<'_>,
        drawn: Option<Id>,
        [from, to]: [DVec3; 2],
    ) {
        let stride = plane_of(project, drawn)
            .inverse()
            .transform_vector3(to - from);
        self.overlay.stride = (stride.length() > tolerance::LENGTH).then_some(stride);
    }
}

/// The frame of an element's drawing, or else the model's.
fn plane_of(project: ProjectRef<'_>, drawn: Option<Id>) -> DAffine3 {
    (drawn.and_then(|id| project.drawing(id))).map_or(DAffine3::IDENTITY, |(frame, _)| frame)
}
