//! The rooms that the user sees and points at.

use corbel_kernel::Aabb;
use corbel_model::Id;
use corbel_scene::{Pick, ProjectRef, Space};
use glam::{DVec2, dvec2};

use super::state::Session;

/// With more metres to a pixel, tags would cover their rooms.
const COARSEST_SCALE: f64 = 0.1;
/// Tags in 3D do not shrink as those of a drawing do, and so would bury a storey sooner.
const COARSEST_SCALE_IN_3D: f64 = 0.03;
const MOST_SHOWN: usize = 400;
/// How many pixels a tag reaches to each side of its point.
const TAG_REACH: DVec2 = dvec2(36.0, 21.0);

impl Session {
    /// The rooms to show: the selected, and those of the active level that are in view. Outside a
    /// plan, that is those whose tags nothing hides.
    pub fn spaces<'w>(&self, project: ProjectRef<'w>) -> Vec<(Id, &'w Space)> {
        let (camera, active) = (&self.camera, self.scope.active(project));
        let with_space = |id| Some((id, project.space(id)?));
        let mut shown = Vec::from_iter(self.selection.iter().copied().filter_map(with_space));
        let coarsest = camera.cut.map_or(COARSEST_SCALE_IN_3D, |_| COARSEST_SCALE);
        if let Some(level) = active.filter(|_| camera.scale() <= coarsest) {
            let [min, max] = camera.plan_in_view();
            let storey = Aabb {
                min: min.extend(level.elevation),
                max: max.extend(camera.cut.unwrap_or(level.elevation)),
            };
            let own = project
                .near(storey)
                .filter_map(with_space)
                .filter(|&(id, _)| {
                    project.level_of(id) == Some(level.id)
                        && self.scope.shows(project, id)
                        && !self.selection.contains(&id)
                });
            let own = own.take(MOST_SHOWN);
            shown.extend(own.filter(|it| self.is_unobscured(project, it.1.foot())));
        }
        shown.truncate(MOST_SHOWN);
        shown
    }

    /// The shown room whose tag is at a pixel, and that whose floor is.
    pub(super) fn spaces_at(&self, project: ProjectRef<'_>, pixel: DVec2) -> [Option<Pick>; 2] {
        let picks = self.spaces(project).into_iter().filter_map(|(id, space)| {
            let point = self.camera.ray(pixel).at_elevation(space.bottom)?;
            Some((Pick::new(point, Some(id)), space))
        });
        let picks = Vec::from_iter(picks);
        // Where there is a drawing, it knows the true size of the tags that it prints.
        let has_drawing = self.camera.cut.is_some() && self.drawn_at.0 == pixel;
        let is_tagged = |space: &Space| {
            (!has_drawing || space.outline.is_empty())
                && (self.camera.pixel(space.foot()))
                    .is_some_and(|it| (it - pixel).abs().cmple(TAG_REACH).all())
        };
        let tagged = picks.iter().find(|it| is_tagged(it.1));
        let around = picks.iter().find(|it| it.1.contains(it.0.point.truncate()));
        [tagged, around].map(|it| it.map(|it| it.0))
    }
}
