//! Where a building is best cut, and which of its levels are worth a plan.

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Id;
use corbel_scene::{Body, ProjectRef, Storey};
use glam::{DVec2, dvec2};

use super::MM;
use crate::{projection::is_wall, subject::CUT_HEIGHT};

/// How far a section's line runs on past the building, on paper.
const OVERRUN: f64 = 6.0 * MM;
/// How far across the building a section may be, the best first. The middle is often the ridge.
const PLACES: [f64; 8] = [0.45, 0.55, 0.41, 0.59, 0.37, 0.63, 0.33, 0.67];
/// A cut along something thinner than this would show little but that.
const THIN: f64 = 0.8;

/// A section's line and its label.
pub(crate) type SectionLine = ([DVec2; 2], &'static str);

/// The levels that have something to show in a plan, lowest first; or else just the lowest.
pub(crate) fn occupied(project: ProjectRef<'_>) -> Vec<Storey> {
    let all = project.storeys();
    let has_body = |id| project.get::<Body>(id).is_some();
    let is_occupied = |storey: &&Storey| {
        let (floor, cut) = (storey.elevation, storey.elevation + CUT_HEIGHT);
        let is_cut = move |bounds: &Aabb| bounds.min.z <= cut && cut <= bounds.max.z;
        let has_room = !(all.iter()).any(|it| floor < it.elevation && it.elevation < cut);
        project.holders(storey.id).any(|it| has_body(it.0))
            || has_room && project.search(is_cut).any(has_body)
    };
    let mut storeys = Vec::from_iter(all.iter().filter(is_occupied).copied());
    // Of levels at one height, the one that is used most names the plan.
    let uses = |it: &Storey| project.holders(it.id).count();
    storeys.dedup_by(|later, kept| {
        let is_same = later.elevation - kept.elevation <= tolerance::JOIN;
        if is_same && uses(later) > uses(kept) {
            *kept = *later;
        }
        is_same
    });
    match storeys.is_empty() {
        true => all.into_iter().take(1).collect(),
        false => storeys,
    }
}

pub(crate) fn has_walls(project: ProjectRef<'_>, level: Id) -> bool {
    project.holders(level).any(|it| is_wall(project, it.0))
}

/// Whether a level is the highest of several and has no walls, and so is best seen from above.
pub(super) fn is_roof(project: ProjectRef<'_>, level: Id) -> bool {
    !has_walls(project, level)
        && matches!(occupied(project)[..], [_, .., highest] if highest.id == level)
}

/// One section that looks north and one that looks west, unless there is nothing to cut.
pub(crate) fn section_lines(project: ProjectRef<'_>, scale: f64) -> Vec<SectionLine> {
    let bounds = |id| project.get::<Body>(id).and_then(|_| project.bounds(id));
    let boxes = Vec::from_iter(project.ids().into_iter().filter_map(bounds));
    let Some(extent) = boxes.iter().copied().reduce(Aabb::union) else {
        return Vec::new();
    };
    let [x, y] = [0, 1].map(|across| clearest(&boxes, across).unwrap_or(extent.center()[across]));
    let Aabb { min, max } = extent.grown(OVERRUN * scale);
    vec![
        ([dvec2(min.x, y), dvec2(max.x, y)], "A"),
        ([dvec2(x, min.y), dvec2(x, max.y)], "B"),
    ]
}

/// The place on an axis at which a cut runs along the least of walls and beams.
fn clearest(boxes: &[Aabb], across: usize) -> Option<f64> {
    // The ground around a building is not part of it.
    let standing = boxes.iter().filter(|it| it.size().z > CUT_HEIGHT);
    let Aabb { min, max } = standing.copied().reduce(Aabb::union)?;
    let grazed = |&at: &f64| -> f64 {
        let cut = (boxes.iter()).filter(|it| (it.min[across]..=it.max[across]).contains(&at));
        let sizes = cut.map(Aabb::size).filter(|size| size[across] < THIN);
        sizes.map(|size| size[1 - across] * size.z).sum()
    };
    let places = PLACES.map(|part| min.lerp(max, part)[across]);
    (places.into_iter()).min_by(|a, b| grazed(a).total_cmp(&grazed(b)))
}
