//! Snaps to the corners, edges and faces of solids in 3D, at whatever height they are.

use corbel_kernel::Aabb;
use corbel_scene::{Pick, ProjectRef};
use glam::DVec3;

use super::{
    Snapped,
    outline::{edges_within, few_within},
    query::{REACH, SnapQuery},
    settings::SnapKind,
};

/// What lies more than this many reaches from the point that is seen may be hidden, and is left out.
const DEPTH_REACHES: f64 = 2.0;

/// The corner or edge beside `seen`, which is the point of a solid under the pointer.
pub(crate) fn on_edges(
    project: ProjectRef<'_>,
    query: &SnapQuery<'_>,
    seen: Pick,
) -> Option<Snapped> {
    let (camera, ray) = (query.camera, query.camera.ray(query.pixel));
    let radius = camera.scale_at(seen.point) * REACH * DEPTH_REACHES;
    let around = Aabb {
        min: seen.point,
        max: seen.point,
    }
    .grown(radius);
    let shown =
        (few_within(project, around).into_iter()).filter(|&id| query.scope.shows(project, id));
    let edges = Vec::from_iter(shown.flat_map(|id| edges_within(project, id, around)));
    let nearest = |kind, points: Vec<DVec3>| {
        let close = (points.into_iter())
            .filter(|it| query.settings.is_on(kind) && it.distance(seen.point) <= radius);
        let rated = close.filter_map(|it| Some((camera.pixel(it)?.distance(query.pixel), it)));
        let (_, point) = (rated.filter(|it| it.0 <= REACH)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Snapped::plain(Pick::new(point, seen.element), kind))
    };
    let on_edge = |&[from, to]: &[DVec3; 2]| {
        let direction = (to - from).try_normalize()?;
        let along = ray.closest_along(from, direction)?;
        Some(from + direction * along.clamp(0.0, from.distance(to)))
    };
    nearest(SnapKind::Corner, edges.concat())
        .or_else(|| nearest(SnapKind::Body, edges.iter().filter_map(on_edge).collect()))
}
