//! The work plane, and what hides what.

use std::collections::BTreeSet;

use corbel_kernel::tolerance;
use corbel_model::Id;
use corbel_scene::{Body, Pick, ProjectRef};
use glam::{DVec2, DVec3};

use super::{
    gesture::Gesture,
    state::{Mode, Session},
};
use crate::{camera::Camera, hit, section_box::corners};

/// With more in view, the plan is too small to tell them apart.
const MOST_OVERHEAD: usize = 2000;
const CLEAR_OF_FLOOR: f64 = 0.01;

impl Session {
    /// Whether a point is not cut away, and no solid stands in front of it. In a plan, lines are
    /// drawn over everything.
    #[doc(hidden)]
    pub fn is_unobscured(&self, project: ProjectRef<'_>, point: DVec3) -> bool {
        let camera = &self.camera;
        // A level ray at the foot of a wall could pass under it.
        let lift = if camera.is_edge_on() {
            CLEAR_OF_FLOOR
        } else {
            0.0
        };
        let cover = || self.solid_at(project, camera.pixel(point + DVec3::Z * lift)?);
        let is_above = |it: Pick| (it.point.z - point.z).abs() > tolerance::JOIN;
        let is_nearer = |it: Pick| is_above(it) && camera.depth(it.point) < camera.depth(point);
        camera.cut.is_some() || camera.keeps(point) && !cover().is_some_and(is_nearer)
    }

    /// Whether some of an element's solid is in sight, found by sampling.
    #[doc(hidden)]
    pub fn is_in_sight(&self, project: ProjectRef<'_>, element: Id) -> bool {
        let Some(bounds) = project.get::<Body>(element).and_then(Body::bounds) else {
            return false;
        };
        let samples = corners(bounds).map(|it| it.midpoint(bounds.center()));
        (samples.into_iter().chain([bounds.center()]))
            .filter_map(|it| self.solid_at(project, self.camera.pixel(it)?))
            .any(|it| it.element == Some(element))
    }

    /// Where the work plane is edge-on, the pointer gives no depth, and points go as deep as the
    /// focus. This puts that at what is being dragged, at a tool's last point, or else at the solid
    /// under the pointer. The picture stays as it is.
    pub(super) fn choose_depth(&mut self, project: ProjectRef<'_>) {
        let point = match &self.mode {
            _ if !self.camera.is_edge_on() => None,
            Mode::Select(Gesture::Moving { from, .. }) => Some(*from),
            Mode::Select(Gesture::Reshaping { grip, .. }) => Some(grip.at),
            Mode::Select(_) => None,
            Mode::Tool(progress) => {
                (progress.anchor()).or_else(|| Some(self.solid_at(project, self.pointer)?.point))
            }
        };
        if let Some(point) = point {
            self.camera.refocus(point);
        }
    }

    fn solid_at(&self, project: ProjectRef<'_>, pixel: DVec2) -> Option<Pick> {
        hit::at(project, &self.camera, pixel, |id| {
            self.scope.shows(project, id)
        })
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

    /// The elevation at which the plan is cut.
    #[doc(hidden)]
    pub fn plan_cut(&self, project: ProjectRef<'_>) -> f64 {
        self.elevation(project) + self.cut_height.unwrap_or(Camera::CUT_HEIGHT)
    }

    /// Tells whether an element is the view's own. In 3D all are, and in a plan those of its level
    /// or of none.
    pub(super) fn own_elements<'w>(
        &self,
        project: ProjectRef<'w>,
    ) -> impl Fn(Id) -> bool + Copy + use<'w> {
        let is_plan = self.camera.cut.is_some();
        let active = self.scope.active(project).map(|level| level.id);
        move |id| !is_plan || project.level_of(id).is_none_or(|it| Some(it) == active)
    }

    /// Whether the plan is of another storey than an element's, and does not cut it either.
    #[doc(hidden)]
    pub fn is_off_plan(&self, project: ProjectRef<'_>, id: Id) -> bool {
        let is_cut = |cut| (project.bounds(id)).is_some_and(|it| it.min.z < cut && cut < it.max.z);
        !self.own_elements(project)(id) && !self.camera.cut.is_some_and(is_cut)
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
