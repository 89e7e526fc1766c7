//! The box of an R-tree node.

use corbel_kernel::Aabb;
use glam::DVec2;
use rstar::{AABB, RTreeObject};

/// rstar's own box, but for how a bulk load divides elements. That takes each axis in turn, which on
/// a single storey splits by height what is all at one height. The halves then overlap wholly, and a
/// query has to enter both, at every depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Envelope<const AXES: usize>(AABB<[f64; AXES]>);

impl From<[DVec2; 2]> for Envelope<2> {
    fn from([min, max]: [DVec2; 2]) -> Self {
        Self(AABB::from_corners(min.into(), max.into()))
    }
}

impl From<Aabb> for Envelope<3> {
    fn from(bounds: Aabb) -> Self {
        Self(AABB::from_corners(bounds.min.into(), bounds.max.into()))
    }
}

impl From<Envelope<3>> for Aabb {
    fn from(Envelope(inner): Envelope<3>) -> Self {
        Self {
            min: inner.lower().into(),
            max: inner.upper().into(),
        }
    }
}

impl<const AXES: usize> rstar::Envelope for Envelope<AXES> {
    type Point = [f64; AXES];

    /// Divides along the axis on which the elements are most spread out.
    fn partition_envelopes<T>(_: usize, elements: &mut [T], size: usize)
    where
        T: RTreeObject<Envelope = Self>,
    {
        let mut centres = AABB::new_empty();
        for element in &*elements {
            centres.merge(&AABB::from_point(element.envelope().center()));
        }
        let spread = |axis: usize| centres.upper()[axis] - centres.lower()[axis];
        let axis = (0..AXES).max_by(|&a, &b| spread(a).total_cmp(&spread(b)));
        let axis = axis.unwrap_or_default();
        elements.select_nth_unstable_by(size, |a, b| {
            let [a, b] = [a, b].map(|it| it.envelope().center()[axis]);
            a.total_cmp(&b)
        });
    }

    fn sort_envelopes<T: RTreeObject<Envelope = Self>>(axis: usize, elements: &mut [T]) {
        let lower = |it: &T| it.envelope().0.lower()[axis];
        elements.sort_unstable_by(|a, b| lower(a).total_cmp(&lower(b)));
    }

    fn new_empty() -> Self {
        Self(AABB::new_empty())
    }

    fn contains_point(&self, point: &Self::Point) -> bool {
        self.0.contains_point(point)
    }

    fn contains_envelope(&self, other: &Self) -> bool {
        self.0.contains_envelope(&other.0)
    }

    fn merge(&mut self, other: &Self) {
        self.0.merge(&other.0);
    }

    fn merged(&self, other: &Self) -> Self {
        Self(self.0.merged(&other.0))
    }

    fn intersects(&self, other: &Self) -> bool {
        self.0.intersects(&other.0)
    }

    fn intersection_area(&self, other: &Self) -> f64 {
        self.0.intersection_area(&other.0)
    }

    fn area(&self) -> f64 {
        self.0.area()
    }

    fn distance_2(&self, point: &Self::Point) -> f64 {
        self.0.distance_2(point)
    }

    fn min_max_dist_2(&self, point: &Self::Point) -> f64 {
        self.0.min_max_dist_2(point)
    }

    fn center(&self) -> Self::Point {
        self.0.center()
    }

    fn perimeter_value(&self) -> f64 {
        self.0.perimeter_value()
    }
}
