//! Rectangles, and polygons whose sides can be looked up by rectangle.

use corbel_kernel::{
    Aabb,
    plan::{self, Track},
};
use glam::{DVec2, DVec3};
use smallvec::SmallVec;

/// How many consecutive sides of a polygon share one rectangle.
const SIDES_PER_GROUP: usize = 8;

/// A rectangle in plan, with its sides along the axes.
#[derive(Clone, Copy)]
pub(super) struct Rect {
    pub min: DVec2,
    pub max: DVec2,
}

impl Rect {
    const EMPTY: Self = Self {
        min: DVec2::INFINITY,
        max: DVec2::NEG_INFINITY,
    };

    pub(super) fn around(points: impl IntoIterator<Item = DVec2>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, it| Self {
            min: all.min.min(it),
            max: all.max.max(it),
        })
    }

    /// The plan of a box of the model, measured from `origin`.
    pub(super) fn of_box(bounds: Aabb, origin: DVec3) -> Self {
        let [min, max] = [bounds.min, bounds.max].map(|it| (it - origin).truncate());
        Self { min, max }
    }

    /// The flat box that it is in the model, if it is measured from `origin`.
    pub(super) fn in_model(self, origin: DVec3) -> Aabb {
        let [min, max] = [self.min, self.max].map(|it| origin + it.extend(0.0));
        Aabb { min, max }
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - margin,
            max: self.max + margin,
        }
    }

    pub(super) fn center(self) -> DVec2 {
        self.min.midpoint(self.max)
    }

    /// Counter-clockwise.
    pub(super) fn corners(self) -> [DVec2; 4] {
        let Self { min, max } = self;
        [min, min.with_x(max.x), max, max.with_x(min.x)]
    }

    pub(super) fn meets(self, other: Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    pub(super) fn holds(self, other: Self) -> bool {
        (self.min.cmple(other.min) & other.max.cmple(self.max)).all()
    }

    /// How far along a line it is entered, if the line is in it between these two distances.
    pub(super) fn entry(self, line: Track, [mut from, mut to]: [f64; 2]) -> Option<f64> {
        for axis in 0..2 {
            let [low, high] = [self.min, self.max].map(|it| it[axis] - line.point[axis]);
            if line.direction[axis] != 0.0 {
                let [a, b] = [low, high].map(|it| it / line.direction[axis]);
                (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
            } else if low > 0.0 || high < 0.0 {
                return None;
            }
        }
        (from <= to).then_some(from)
    }
}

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
