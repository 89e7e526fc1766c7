//! Finds elements by where they are seen, through the R-tree.

use std::collections::BTreeSet;

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Id;
use corbel_scene::{Body, Pick, ProjectRef, Snap, Storey};
use glam::{DVec2, DVec3};

use crate::{
    camera::{Camera, Ray},
    section_box::corners,
};

/// How many pixels from a drawn line the pointer is still on it.
const LINE_REACH: f64 = 5.0;

/// The nearest accepted element at a pixel, and the point of it that is seen there. What is cut
/// away is not seen, and the face of a cut is.
pub(crate) fn at(
    project: ProjectRef<'_>,
    camera: &Camera,
    pixel: DVec2,
    accepts: impl Fn(Id) -> bool,
) -> Option<Pick> {
    let (ray, length) = camera.ray(pixel).within(camera.clipping_planes())?;
    let depth = camera.cut.map_or(length, |_| Camera::PLAN_DEPTH);
    let candidates = project.search(move |bounds| passes_through(ray, depth, bounds));
    let hits = candidates.filter(|&id| accepts(id)).filter_map(|id| {
        let body = project.get::<Body>(id)?;
        Some((
            distance_to(ray, body).filter(|&it| it <= depth)?,
            body.volume(),
            id,
        ))
    });
    // Of two that are equally near, the smaller is the harder to pick anywhere else.
    let steps = |distance: f64| (distance / tolerance::JOIN).round();
    let nearest = hits.min_by(|a, b| steps(a.0).total_cmp(&steps(b.0)).then(a.1.total_cmp(&b.1)));
    nearest.map(|(distance, _, id)| Pick::new(ray.at(distance), Some(id)))
}

/// An accepted element one of whose lines, laid on the work plane, passes a pixel. It is on the
/// plane's level, or on none.
pub(crate) fn line_at(
    project: ProjectRef<'_>,
    camera: &Camera,
    pixel: DVec2,
    level: Option<Storey>,
    accepts: impl Fn(Id, &Snap) -> bool,
) -> Option<Pick> {
    let point = (camera.ray(pixel)).at_elevation(level.map_or(0.0, |it| it.elevation))?;
    camera.keeps(point).then_some(())?;
    let around = square(point.truncate(), camera.scale_at(point) * LINE_REACH * 4.0);
    let distances = snaps_in(project, level.map(|it| it.id), around)
        .filter(|&(id, snap)| accepts(id, snap))
        .filter_map(|(id, snap)| {
            let [a, b] = camera.pixels(nearest_stretch(snap, point))?;
            let along = ((pixel - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
            Some((a.lerp(b, along).distance(pixel), id))
                .filter(|(distance, _)| *distance <= LINE_REACH)
        });
    distances
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, id)| Pick::new(point, Some(id)))
}

/// A line laid level with a point, or a millimetre of an arc where that is nearest to it.
fn nearest_stretch(snap: &Snap, point: DVec3) -> [DVec3; 2] {
    let bow = snap.bow();
    let ends = if bow.sweep == 0.0 {
        [bow.start, bow.end]
    } else {
        let along = bow.along(point.truncate()).clamp(0.0, bow.length());
        [along, along + tolerance::JOIN].map(|it| bow.track().at(it))
    };
    ends.map(|end| end.extend(point.z))
}

/// The least and greatest corners of a box around a point in plan.
pub(crate) fn square(centre: DVec2, radius: f64) -> [DVec2; 2] {
    [centre - radius, centre + radius]
}

/// The snaps in a box in plan that are on a level or on none, in their elements' order.
pub(crate) fn snaps_in(
    project: ProjectRef<'_>,
    level: Option<Id>,
    within: [DVec2; 2],
) -> impl Iterator<Item = (Id, &Snap)> {
    let found = project.snaps_near(level.map(Some).into_iter().chain([None]), within);
    let found = BTreeSet::from_iter(found.map(|(_, it)| (it.element, it.index as usize)));
    (found.into_iter()).filter_map(move |(id, index)| Some((id, project.snaps(id).get(index)?)))
}

/// The elements seen wholly inside a box of pixels or, if it was drawn leftwards, at least partly.
pub(crate) fn in_box(project: ProjectRef<'_>, camera: Camera, [from, to]: [DVec2; 2]) -> Vec<Id> {
    let (min, max) = (from.min(to), from.max(to));
    let may_meet = move |bounds: &Aabb| {
        let pixels: Option<Vec<DVec2>> = corners(*bounds)
            .into_iter()
            .map(|corner| camera.pixel(corner))
            .collect();
        !camera.cuts_away(bounds) && pixels.is_none_or(|pixels| overlaps(&pixels, min, max))
    };
    let is_taken = |&id: &Id| {
        let triangles = seen_triangles(project, &camera, id);
        match from.x <= to.x {
            true => {
                !triangles.is_empty()
                    && triangles
                        .iter()
                        .flatten()
                        .all(|it| *it == it.clamp(min, max))
            }
            false => triangles.iter().any(|triangle| touches(triangle, min, max)),
        }
    };
    project.search(may_meet).filter(is_taken).collect()
}

/// An element's triangles in pixels. A drawn line counts as a flat one, and a room as its tag's point.
fn seen_triangles(project: ProjectRef<'_>, camera: &Camera, id: Id) -> Vec<[DVec2; 3]> {
    let datums = project
        .snaps(id)
        .iter()
        .filter(|snap| snap.label().is_some() && camera.cut.is_some());
    let mut seen = Vec::from_iter(
        datums
            .filter_map(|it| camera.pixels(it.ends))
            .map(|[a, b]| [a, b, b]),
    );
    let tag = project.space(id).map(|it| it.foot());
    seen.extend(
        tag.filter(|&it| camera.keeps(it))
            .and_then(|it| Some([camera.pixel(it)?; 3])),
    );
    if let Some(body) = project.get::<Body>(id) {
        let (projector, planes) = (camera.projector(), Vec::from_iter(camera.clipping_planes()));
        let mut kept = Vec::new();
        for triangle in triangles(body) {
            kept.clear();
            kept.extend(triangle.map(|it| body.world_from_local.transform_point3(it)));
            planes.iter().for_each(|it| it.clip(&mut kept));
            let pixel = |index: usize| projector.pixel(kept[index]);
            let fan =
                (2..kept.len()).filter_map(|it| Some([pixel(0)?, pixel(it - 1)?, pixel(it)?]));
            seen.extend(fan);
        }
    }
    seen
}

fn overlaps(points: &[DVec2], min: DVec2, max: DVec2) -> bool {
    let (low, high) = points.iter().fold((DVec2::MAX, DVec2::MIN), |(a, b), &it| {
        (a.min(it), b.max(it))
    });
    low.cmple(max).all() && high.cmpge(min).all()
}

/// Whether no side of either separates a triangle from a box.
fn touches(triangle: &[DVec2; 3], min: DVec2, max: DVec2) -> bool {
    let separates = |side: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| triangle[(side + step) % 3]);
        let normal = (b - a).perp();
        let (centre, reach) = (
            (min.midpoint(max) - a).dot(normal),
            (max - min).dot(normal.abs()) / 2.0,
        );
        let apex = (c - a).dot(normal);
        centre - reach > apex.max(0.0) || centre + reach < apex.min(0.0)
    };
    overlaps(triangle, min, max) && !(0..3).any(separates)
}

fn triangles(body: &Body) -> impl Iterator<Item = [DVec3; 3]> {
    body.pieces
        .iter()
        .map(|piece| piece.solid.mesh())
        .flat_map(|mesh| {
            mesh.triangles()
                .iter()
                .map(|triangle| triangle.map(|index| mesh.positions()[index as usize]))
        })
}

fn passes_through(ray: Ray, depth: f64, bounds: &Aabb) -> bool {
    let bounds = bounds.grown(tolerance::LENGTH);
    let [a, b] = [bounds.min, bounds.max].map(|corner| (corner - ray.origin) / ray.direction);
    a.min(b).max_element().max(0.0) <= a.max(b).min_element().min(depth)
}

/// How far a ray goes before it is in a body, which is nowhere if it starts there, as in a cut.
fn distance_to(ray: Ray, body: &Body) -> Option<f64> {
    let local_from_world = body.world_from_local.matrix3.transpose();
    let origin = local_from_world * (ray.origin - body.world_from_local.translation);
    let direction = local_from_world * ray.direction;
    let crossings = triangles(body).filter_map(|triangle| {
        let [a, b, c] = triangle.map(|corner| corner - origin);
        let turns = [a.cross(b), b.cross(c), c.cross(a)].map(|normal| normal.dot(direction));
        let (leaves, enters) = (
            turns.iter().all(|&it| it >= 0.0),
            turns.iter().all(|&it| it <= 0.0),
        );
        let normal = (b - a).cross(c - a);
        let distance = a.dot(normal) / direction.dot(normal);
        (leaves != enters && distance >= 0.0).then_some((distance, leaves))
    });
    let first = crossings.min_by(|a, b| a.0.total_cmp(&b.0));
    first.map(|(distance, leaves)| if leaves { 0.0 } else { distance })
}
