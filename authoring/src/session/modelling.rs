//! Pointing at sketches, faces and edges, and locking dimensions.

use corbel_kernel::{Topology, plan};
use corbel_model::{Id, Relationship, Unit, ValueType};
use corbel_scene::{Command, Datum, Input, Pick, Placement, ProjectMut, ProjectRef, Tool};
use glam::{DAffine3, DVec2, DVec3};

use super::{Mode, Session};
use crate::{SnapKind, Snapped, hit};

/// How many pixels from a drawn point or line the pointer is still on it.
const REACH: f64 = 8.0;

impl Session {
    /// The elements whose drawings are shown: the selected, those that nothing is made of yet, and
    /// all that a tool is asking for.
    pub fn drawings(&self, project: ProjectRef<'_>) -> Vec<Id> {
        let is_wanted = |id| match &self.mode {
            Mode::Tool(progress) => {
                matches!(progress.step().input, Input::Element(kind) if kind == project.kind(id))
            }
            Mode::Select(_) => false,
        };
        let is_unused = |id| !project.holders(id).any(|(_, how)| how.is_ingredient());
        let mut drawn = project.having::<Datum>();
        drawn.retain(|&id| {
            project.drawing(id).is_some()
                && (self.selection.contains(&id)
                    || self.scope.shows(project, id) && (is_unused(id) || is_wanted(id)))
        });
        drawn
    }

    /// The shown drawing that has a line, a point or its origin at a pixel.
    pub(super) fn drawing_at(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        let hits = self.drawings(project).into_iter().filter_map(|id| {
            let (frame, drawing) = project.drawing(id)?;
            let places = drawing
                .points
                .iter()
                .chain([&DVec2::ZERO])
                .map(|&it| [it, it]);
            let (distance, at) =
                self.nearest_seen(frame, pixel, chords(&drawing.strokes).chain(places))?;
            Some((
                distance,
                Pick::new(frame.transform_point3(at.extend(0.0)), Some(id)),
            ))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, pick)| pick)
    }

    /// Of some lines in a plane, the point that is seen nearest to a pixel, if that is within reach.
    fn nearest_seen(
        &self,
        frame: DAffine3,
        pixel: DVec2,
        lines: impl Iterator<Item = [DVec2; 2]>,
    ) -> Option<(f64, DVec2)> {
        let distances = lines.filter_map(|ends| {
            let [a, b] = self
                .camera
                .pixels(ends.map(|it| frame.transform_point3(it.extend(0.0))))?;
            let along =
                ((pixel - a).dot(b - a) / a.distance_squared(b).max(f64::EPSILON)).clamp(0.0, 1.0);
            Some((
                a.lerp(b, along).distance(pixel),
                ends[0].lerp(ends[1], along),
            ))
        });
        distances
            .filter(|it| it.0 <= REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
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

    /// Like [`typed_point`](Self::typed_point), in the plane of a drawing if there is one.
    pub(super) fn typed_point_in(
        &self,
        project: ProjectRef<'_>,
        drawn: Option<Id>,
        [anchor, towards]: [DVec3; 2],
    ) -> corbel_model::Result<Pick> {
        let Some((frame, _)) = drawn.and_then(|id| project.drawing(id)) else {
            return self.typed_point(anchor, towards);
        };
        let [anchor, towards] = [anchor, towards].map(|it| frame.inverse().transform_point3(it));
        Ok(Pick::new(
            frame.transform_point3(self.typed_point(anchor, towards)?.point),
            None,
        ))
    }

    /// The solid under the pointer, or just beside it, since an edge may be on its outline.
    pub(super) fn solid_near(&self, project: ProjectRef<'_>, only: Option<Id>) -> Option<Pick> {
        let suits = |id| self.scope.shows(project, id) && only.is_none_or(|it| it == id);
        let around = [DVec2::ZERO, DVec2::Y, DVec2::X, DVec2::NEG_X, DVec2::NEG_Y];
        (around.into_iter()).find_map(|it| {
            hit::at(
                project,
                &self.camera,
                self.pointer + it * REACH / 2.0,
                suits,
            )
        })
    }

    /// Shows the face or edge that each pick means.
    pub(super) fn highlight(
        &mut self,
        project: ProjectRef<'_>,
        picks: &[Pick],
        topology: Topology,
    ) {
        for (_, points) in picks
            .iter()
            .filter_map(|&it| project.reference_at(it, topology).ok())
        {
            match topology {
                Topology::Edge => self.overlay.edges.extend(points.as_chunks::<2>().0),
                _ => self.overlay.faces.extend(points.as_chunks::<3>().0),
            }
        }
    }

    /// Whether one of the overlay's dimensions is locked, if it is one that can be.
    pub fn is_locked(&self, project: ProjectRef<'_>, dimension: usize) -> Option<bool> {
        let pair = self.measured_pair(dimension)?;
        locking_tool(project, pair).map(|_| lock_between(project, pair).is_some())
    }

    /// Makes one of the overlay's dimensions last, or ends that.
    pub fn toggle_lock(&mut self, project: &mut ProjectMut<'_>, dimension: usize) {
        let view = project.view();
        let command =
            self.measured_pair(dimension)
                .and_then(|pair| match lock_between(view, pair) {
                    Some(lock) => Some(Ok(Command::delete([lock]))),
                    None => {
                        let picks = pair.map(|id| Pick::new(DVec3::ZERO, Some(id)));
                        let placement =
                            Placement::new(view, &picks, self.scope.active(view)?, None);
                        Some((locking_tool(view, pair)?.command)(&placement))
                    }
                });
        if let Some(command) = command {
            self.attempt(project, command);
            self.refresh(project);
        }
    }

    /// If a dimension is locked, the command that lets its lock grow by as much as it does.
    pub(super) fn relock(
        &self,
        project: ProjectRef<'_>,
        dimension: usize,
        by: f64,
    ) -> Option<Command> {
        let lock = lock_between(project, self.measured_pair(dimension)?)?;
        let record = project.record(lock).ok()?;
        let mut params = project.schemas().of(&record).ok()?.params().iter();
        let name = params
            .find(|it| matches!(it.value_type, ValueType::Number(Unit::Length, _)))?
            .name;
        let length = plan::rounded(DVec2::X * (record.params.get(name)?.as_f64()? + by)).x;
        Some(Command::set(lock).with(name, length))
    }

    fn measured_pair(&self, dimension: usize) -> Option<[Id; 2]> {
        let (element, dimension) = self.overlay.dimensions.get(dimension)?;
        Some([dimension.other?, *element])
    }
}

fn chords(strokes: &[Vec<DVec2>]) -> impl Iterator<Item = [DVec2; 2]> {
    strokes
        .iter()
        .flat_map(|it| it.windows(2))
        .map(|it| [it[0], it[1]])
}

fn lock_between(project: ProjectRef<'_>, [a, b]: [Id; 2]) -> Option<Id> {
    let mut holders = project.holders(a).map(|(holder, _)| holder);
    holders.find(|&it| {
        [a, b].iter().all(|&id| {
            project
                .targets(it, &Relationship::LOCKS)
                .any(|held| held == id)
        })
    })
}

fn locking_tool(project: ProjectRef<'_>, pair: [Id; 2]) -> Option<&'static Tool> {
    let can_lock = |kind: &str| {
        let held = project
            .schemas()
            .get(kind)
            .and_then(|it| it.holder_of(&Relationship::LOCKS));
        held.is_some_and(|(_, to)| pair.iter().all(|&id| to.kind == project.kind(id)))
    };
    project
        .tools()
        .iter()
        .find(|(kind, _)| can_lock(kind))
        .map(|it| it.1)
}
