//! Finds, among a shape's facets or loops, those that lie near an edge.

use rstar::{
    AABB, RTree,
    primitives::{GeomWithData, Rectangle},
};

use crate::Rect;

/// So few are quicker to go through than to index.
const FEW: usize = 64;

/// Rectangles, known by their places in a list.
pub(super) enum Rects {
    Few(Vec<Rect>),
    Many(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>),
}

impl Rects {
    pub(super) fn new(rects: impl ExactSizeIterator<Item = Rect>) -> Self {
        let leaf = |(index, Rect { min, max })| {
            GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index)
        };
        match rects.len() {
            ..=FEW => Self::Few(rects.collect()),
            _ => Self::Many(RTree::bulk_load(rects.enumerate().map(leaf).collect())),
        }
    }

    /// Visits the place of each one that meets a rectangle, in no order.
    pub(super) fn each_meeting(&self, area: Rect, visit: impl FnMut(usize)) {
        match self {
            Self::Few(rects) => (0..rects.len())
                .filter(|&it| rects[it].meets(area))
                .for_each(visit),
            Self::Many(tree) => {
                let area = AABB::from_corners(area.min.into(), area.max.into());
                let leaves = tree.locate_in_envelope_intersecting(area);
                leaves.map(|it| it.data).for_each(visit);
            }
        }
    }
}
