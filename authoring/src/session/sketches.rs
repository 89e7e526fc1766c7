//! The sketches that the user sees and points at.

use corbel_model::Id;
use corbel_scene::{Datum, Input, Pick, ProjectRef};
use glam::{DAffine3, DVec2};

use super::state::{Mode, Session};

/// How many pixels from a drawn point or line the pointer is still on it.
pub(super) const SKETCH_REACH: f64 = 8.0;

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
    pub(super) fn nearest_seen(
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
            .filter(|it| it.0 <= SKETCH_REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

pub(super) fn chords(strokes: &[Vec<DVec2>]) -> impl Iterator<Item = [DVec2; 2]> {
    strokes
        .iter()
        .flat_map(|it| it.windows(2))
        .map(|it| [it[0], it[1]])
}
