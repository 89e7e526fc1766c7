//! Rooms that a sloping roof closes, where no knee wall does.
//!
//! ```text
//!        ╱╲
//!      ╱    ╲
//!    ╱  room  ╲
//!   ━┷━━━━━━━━┷━   its feet are the lines where its underside meets the floor
//! ```

use corbel_kernel::{Aabb, plan, tolerance};
use corbel_scene::{Context, Footprint, Soffit};
use glam::{DVec2, DVec3};

use super::{
    BOUNDED_AT,
    search::{self, Enclosure, Unenclosed},
};

/// A foot is a line, and bounds a room as a strip this wide outside it.
const STRIP: f64 = 0.01;

/// What encloses a point of a floor: walls, and roofs if it is in an attic.
pub(super) fn enclosure(foot: DVec3, cx: Context<'_>) -> Result<Enclosure, Unenclosed> {
    let point = foot + DVec3::Z * BOUNDED_AT;
    // A neighbour's eaves may poke into a room, and take nothing from it if its walls close.
    let first = is_under_low_roof(point, foot.z, cx).then_some(foot.z);
    let mut open = match search::enclosure(point, first, cx) {
        Ok(found) => return Ok(found),
        Err(open) => open,
    };
    let mut around = open.looked.iter().flat_map(|&it| cx.soffits(it));
    if !around.any(|it| it.plane.gradient != DVec2::ZERO) {
        return Err(open);
    }
    // Eaves that stop short of the floor close it at the height where walls do.
    for roofs_at in [Some(foot.z), Some(point.z)] {
        if roofs_at == first {
            continue;
        }
        match search::enclosure(point, roofs_at, cx) {
            Ok(mut found) => {
                found.looked.extend(open.looked);
                return Ok(found);
            }
            Err(also) => open.looked.extend(also.looked),
        }
    }
    Err(open)
}

/// Whether a roof over a point comes down to an elevation.
fn is_under_low_roof(point: DVec3, elevation: f64, cx: Context<'_>) -> bool {
    let (min, max, at) = (point, point, point.truncate());
    // Rounding can leave a point of a ridge outside the soffits on both sides.
    let beside = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|it| at + it * tolerance::SEAM);
    let is_over = |it: &Soffit| {
        it.plane.height_at(at) > elevation
            && beside.iter().any(|&at| plan::contains(&it.outline, at))
    };
    cx.soffits_by_element(Aabb { min, max })
        .any(|all| all.iter().any(is_over) && all.iter().any(|it| foot(it, elevation).is_some()))
}

/// The feet of a roof with these soffits. They enclose a room up to its ridge.
pub(super) fn feet(soffits: &[Soffit], elevation: f64) -> Option<Footprint> {
    let heights = (soffits.iter())
        .flat_map(|soffit| soffit.outline.iter().map(|&it| soffit.plane.height_at(it)));
    let mut roof = Footprint::default();
    roof.top = heights.reduce(f64::max);
    (roof.outlines).extend(soffits.iter().filter_map(|it| foot(it, elevation)));
    (!roof.outlines.is_empty()).then_some(roof)
}

/// The strip on the lower side of the line in which a soffit passes through an elevation.
fn foot(soffit: &Soffit, elevation: f64) -> Option<Vec<DVec2>> {
    let uphill = soffit.plane.gradient.try_normalize()?;
    let above = |at: DVec2| soffit.plane.height_at(at) - elevation;
    let is_on = |at: &DVec2| above(*at).abs() <= tolerance::LENGTH;
    let rest = plan::clipped(
        &soffit.outline,
        |at| if is_on(&at) { 0.0 } else { above(at) },
    );
    let along = |a: &DVec2, b: &DVec2| (*a - *b).dot(uphill.perp()).total_cmp(&0.0);
    let ends = || rest.iter().copied().filter(is_on);
    let (from, to) = (ends().min_by(along)?, ends().max_by(along)?);
    let outward = -uphill * STRIP;
    (from.distance(to) > tolerance::LENGTH).then(|| vec![from, to, to + outward, from + outward])
}
