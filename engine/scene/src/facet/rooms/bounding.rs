//! Which elements give a space its shape.

use std::collections::BTreeSet;

use corbel_kernel::{plan, tolerance};
use corbel_model::Id;
use glam::DVec2;

use super::{footprint, soffits_in};
use crate::ProjectRef;

/// If it is a space, the elements that its outline runs along, and those that close it above.
pub(in crate::facet) fn bounding(project: ProjectRef<'_>, id: Id) -> BTreeSet<Id> {
    let Some(space) = project.space(id) else {
        return BTreeSet::new();
    };
    let loops = Vec::from_iter(space.holes.iter().chain([&space.outline]).cloned());
    let within = space.bounds().grown(tolerance::JOIN);
    let bounds = |other: Id| {
        let foot = project.bounds(other)?.min.z.max(space.bottom) + tolerance::JOIN;
        let footprint = footprint(project, other, foot).filter(|_| foot < space.top);
        let outlines = footprint.unwrap_or_default().outlines;
        let is_overhead = soffits_in(project, other, within).iter().any(|soffit| {
            plan::contains(&soffit.outline, space.tag)
                && soffit.plane.height_at(space.tag) > space.bottom + tolerance::JOIN
        });
        Some(is_overhead || runs_along(&loops, &outlines) || runs_along(&outlines, &loops))
    };
    let near = project.near(within);
    near.filter(|&it| bounds(it) == Some(true)).collect()
}

/// Whether the middle of any side of these polygons lies on a side of those.
fn runs_along(these: &[Vec<DVec2>], those: &[Vec<DVec2>]) -> bool {
    fn sides(polygons: &[Vec<DVec2>]) -> impl Iterator<Item = (DVec2, DVec2)> {
        let each = polygons.iter().map(|it| it.iter().copied());
        each.flat_map(|corners| corners.clone().zip(corners.cycle().skip(1)))
    }
    sides(these).any(|(from, to)| {
        let middle = from.midpoint(to);
        sides(those).any(|(a, b)| {
            let along = ((middle - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
            a.lerp(b, along).distance(middle) < tolerance::JOIN
        })
    })
}
