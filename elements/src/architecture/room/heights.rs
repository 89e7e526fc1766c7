//! What can be said of how high a room reaches without finding its walls.

use corbel_kernel::{Aabb, plan};
use corbel_scene::{
    Context,
    facet::{HasHeights, Heights},
};

use super::{
    BOUNDED_AT, Room,
    stack::{JOINT, LOWEST_STOREY},
};

impl HasHeights for Room {
    /// Unless it has a height, these hold the feet of all walls that enclose it, or else their level.
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        let (floor, level) = (self.foot(cx).ok()?.z, cx.get(self.level).ok()?.elevation);
        let height = self.height.unwrap_or(LOWEST_STOREY + JOINT).max(BOUNDED_AT);
        Some(Heights::around([level, floor, floor + height]))
    }

    /// Only a hall rises between the walls of higher storeys, and a ceiling over its point ends that.
    fn may_rise_to(&self, elevation: f64, cx: Context<'_>) -> bool {
        let Some(foot) = self.foot(cx).ok().filter(|_| self.height.is_none()) else {
            return false;
        };
        let between = foot.z + LOWEST_STOREY..elevation - JOINT;
        let [min, max] = [between.start, between.end].map(|z| foot.with_z(z));
        between.is_empty()
            || !cx.ceilings(Aabb { min, max }).any(|it| {
                between.contains(&it.plane.height_at(self.at))
                    && plan::contains(&it.outline, self.at)
            })
    }
}
