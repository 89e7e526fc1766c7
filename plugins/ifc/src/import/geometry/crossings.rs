//! Declines outlines that cross themselves again and again. They bound no area, and the time to fill
//! one with triangles grows with the cube of its corners.

use corbel_kernel::tolerance;
use glam::DVec2;

use super::profile::Region;
use crate::import::file::Entity;

/// Sloppy outlines cross themselves here and there, and are filled as well as can be.
const MOST_CROSSINGS: usize = 32;
/// Fewer corners than this cannot make more crossings.
const FEW_CORNERS: usize = 10;
/// How many pairs of sides are compared in one step of the file's allowance.
const PAIRS_PER_STEP: usize = 32;
/// Filling a sound outline tries up to every pair of its corners, many of them in one step.
const CORNER_PAIRS_PER_STEP: usize = 500;

/// Whether a region of `record` may be filled. The work counts against the file's allowance.
pub(super) fn check(region: &Region, record: Entity<'_>) -> Option<()> {
    let corners: usize = region.iter().map(Vec::len).sum();
    if corners < FEW_CORNERS {
        return Some(());
    }
    let file = record.file;
    file.spend(corners.saturating_mul(corners) / CORNER_PAIRS_PER_STEP)?;
    for ring in region {
        let ends = ring.iter().zip(ring.iter().cycle().skip(1));
        let mut sides =
            Vec::from_iter(ends.map(|(&a, &b)| if a.x <= b.x { [a, b] } else { [b, a] }));
        sides.sort_unstable_by(|a, b| a[0].x.total_cmp(&b[0].x));
        let mut crossings = 0;
        for (index, &side) in sides.iter().enumerate() {
            let later = &sides[index + 1..];
            let beside = &later[..later.partition_point(|it| it[0].x < side[1].x)];
            file.spend(beside.len() / PAIRS_PER_STEP)?;
            crossings += beside.iter().filter(|&&it| cross(side, it)).count();
            if crossings > MOST_CROSSINGS + ring.len() / 8 {
                return file.decline(record, "has an outline that crosses itself again and again");
            }
        }
    }
    Some(())
}

/// Whether each side has the other's ends on opposite sides of it, by more than rounding.
pub(super) fn cross(a: [DVec2; 2], b: [DVec2; 2]) -> bool {
    let parts = |[from, to]: [DVec2; 2], ends: [DVec2; 2]| {
        let [first, second] = ends.map(|it| (to - from).perp_dot(it - from));
        first * second < 0.0
            && first.abs().min(second.abs()) > tolerance::LENGTH * from.distance(to)
    };
    parts(a, b) && parts(b, a)
}
