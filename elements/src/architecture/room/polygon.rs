//! Polygons whose sides can be looked up by rectangle.

use corbel_kernel::plan::{self, Rect};
use glam::DVec2;
use smallvec::SmallVec;

/// How many consecutive sides of a polygon share one rectangle.
const SIDES_PER_GROUP: usize = 8;

/// A polygon, of which a question about one place costs little more than the sides that are there.
pub(super) struct Polygon {
    corners: Vec<DVec2>,
    /// The rectangle around each group of sides.
    groups: SmallVec<[Rect; 1]>,
    bounds: Rect,
}

impl Polygon {
    pub(super) fn new(corners: Vec<DVec2>) -> Self {
        let group = |first: usize| {
            let end = corners.len().min(first + SIDES_PER_GROUP);
            let last = corners.get(end).unwrap_or(&corners[0]);
            Rect::around(corners[first..end].iter().chain([last]).copied())
        };
        let groups = (0..corners.len()).step_by(SIDES_PER_GROUP).map(group);
        let groups = SmallVec::from_iter(groups);
        Self {
            bounds: Rect::around(groups.iter().flat_map(|it: &Rect| [it.min, it.max])),
            groups,
            corners,
        }
    }

    pub(super) fn corners(&self) -> &[DVec2] {
        &self.corners
    }

    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The corner with the greatest x, and of those the one with the greatest y.
    pub(super) fn eastmost(&self) -> DVec2 {
        let corners = self.corners.iter().copied();
        corners.fold(DVec2::NEG_INFINITY, |best, it| {
            match (it.x, it.y) > (best.x, best.y) {
                true => it,
                false => best,
            }
        })
    }

    /// Visits the ends of each side whose own rectangle meets this one.
    pub(super) fn for_sides_in(&self, within: Rect, mut visit: impl FnMut([DVec2; 2])) {
        let groups = self.groups.iter().zip((0..).step_by(SIDES_PER_GROUP));
        for (_, first) in groups.filter(|it| it.0.meets(within)) {
            for index in first..self.corners.len().min(first + SIDES_PER_GROUP) {
                let next = self.corners.get(index + 1).unwrap_or(&self.corners[0]);
                let (from, to) = (self.corners[index], *next);
                let (min, max) = (from.min(to), from.max(to));
                if within.meets(Rect { min, max }) {
                    visit([from, to]);
                }
            }
        }
    }

    /// The same as [`plan::contains`].
    pub(super) fn contains(&self, point: DVec2) -> bool {
        if self.groups.len() == 1 {
            return plan::contains(&self.corners, point);
        }
        let (min, max) = (point, point.with_x(f64::INFINITY));
        let mut is_inside = false;
        self.for_sides_in(Rect { min, max }, |[from, to]| {
            is_inside ^= (from.y > point.y) != (to.y > point.y)
                && ((to - from).perp_dot(point - from) > 0.0) == (to.y > from.y);
        });
        is_inside
    }
}
