//! Finds which of many boxes meet another.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::Aabb;

/// An R-tree of numbered boxes, which must be finite.
pub(crate) struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>);

impl BoxIndex {
    pub(crate) fn new(boxes: impl IntoIterator<Item = (usize, Aabb)>) -> Self {
        let entry = |(number, Aabb { min, max })| {
            GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), number)
        };
        Self(RTree::bulk_load(boxes.into_iter().map(entry).collect()))
    }

    /// The numbers of the boxes that share a point with `region`, from the lowest up.
    pub(crate) fn meeting(&self, region: Aabb) -> Vec<usize> {
        let region = AABB::from_corners(region.min.into(), region.max.into());
        let found = self.0.locate_in_envelope_intersecting(region);
        let mut numbers = Vec::from_iter(found.map(|it| it.data));
        numbers.sort_unstable();
        numbers
    }
}
