//! The work plane, and what hides what.

use std::collections::BTreeSet;

use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Body, Pick, ProjectRef};
use glam::DVec3;

use super::state::Session;
use crate::hit;

/// With more in view, the plan is too small to tell them apart.
const MOST_OVERHEAD: usize = 2000;

impl Session {
    /// Whether no solid stands in front of a point. In a plan, lines are drawn over everything.
    #[doc(hidden)]
    pub fn is_unobscured(&self, project: ProjectRef<'_>, point: DVec3) -> bool {
        let shows = |id| self.scope.shows(project, id);
        let cover = |pixel| hit::at(project, &self.camera, pixel, shows);
        let is_above = |it: Pick| (it.point.z - point.z).abs() > tolerance::JOIN;
        let is_nearer =
            |it: Pick| is_above(it) && self.camera.scale_at(it.point) < self.camera.scale_at(point);
        self.camera.cut.is_some()
            || !self
                .camera
                .pixel(point)
                .and_then(cover)
                .is_some_and(is_nearer)
    }

    /// The parts of a line that no solid stands in front of, found by sampling.
    #[doc(hidden)]
    pub fn unobscured(&self, project: ProjectRef<'_>, [from, to]: [DVec3; 2]) -> Vec<[DVec3; 2]> {
        const SAMPLES: u32 = 96;
        let at = |step: u32| from.lerp(to, f64::from(step) / f64::from(SAMPLES));
        let steps: Vec<u32> = (0..=SAMPLES)
            .filter(|&step| self.is_unobscured(project, at(step)))
            .collect();
        steps
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| [at(run[0]), at(run[run.len() - 1])])
            .collect()
    }

    /// Where the pointer meets the work plane.
    pub fn pointed(&self, project: ProjectRef<'_>) -> Option<DVec3> {
        self.camera
            .ray(self.pointer)
            .at_elevation(self.elevation(project))
    }

    /// The elevation of the work plane.
    pub fn elevation(&self, project: ProjectRef<'_>) -> f64 {
        self.scope
            .active(project)
            .map_or(0.0, |level| level.elevation)
    }

    /// In a plan, the active level's elements in view that are wholly above the cut, such as beams.
    pub fn overhead(&self, project: ProjectRef<'_>) -> Vec<Id> {
        let (Some(_), Some(level)) = (self.camera.cut, self.scope.active(project)) else {
            return Vec::new();
        };
        let found = project.snaps_near([Some(level.id)], self.camera.plan_in_view());
        BTreeSet::from_iter(found.take(MOST_OVERHEAD).map(|(_, it)| it.element))
            .into_iter()
            .filter(|&id| self.is_overhead(project, id) && self.scope.shows(project, id))
            .collect()
    }

    pub(super) fn is_overhead(&self, project: ProjectRef<'_>, id: Id) -> bool {
        let bottom = project
            .get::<Body>(id)
            .and_then(Body::bounds)
            .map(|it| it.min.z);
        bottom
            .zip(self.camera.cut)
            .is_some_and(|(bottom, cut)| bottom >= cut)
            && project.level_of(id) == self.scope.active(project).map(|level| level.id)
    }
}
