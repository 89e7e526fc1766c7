//! Elements by their boxes in space.

use corbel_kernel::Aabb;
use corbel_model::Id;
use rayon::prelude::*;
use rstar::{Envelope as _, RTreeObject};

use super::{envelope::Envelope, forest::Forest, z_order};
use crate::pipeline::GRAIN;

/// Moving one box takes about as long as loading this many.
const LOADS_PER_SHIFT: usize = 8;

const MOST_TREES: usize = 16;
const LEAST_LOADED_TREE: usize = 4096;

#[derive(Default)]
pub(crate) struct SpatialIndex(Forest<Leaf>);

#[derive(Clone, Copy, PartialEq)]
struct Leaf(Id, Envelope<3>);

impl Leaf {
    fn new(id: Id, bounds: Aabb) -> Self {
        Self(id, bounds.into())
    }
}

impl RTreeObject for Leaf {
    type Envelope = Envelope<3>;

    fn envelope(&self) -> Envelope<3> {
        self.1
    }
}

impl SpatialIndex {
    pub(crate) fn load(boxes: impl ParallelIterator<Item = (Id, Aabb)>) -> Self {
        let placed = |(id, bounds): (Id, Aabb)| (z_order(bounds.center()), Leaf::new(id, bounds));
        let mut leaves: Vec<_> = boxes.map(placed).collect();
        // Each tree is to hold neighbours.
        leaves.par_sort_unstable_by_key(|(place, leaf)| (*place, leaf.0));
        let size = leaves.len().div_ceil(MOST_TREES).max(LEAST_LOADED_TREE);
        let tree = |part: &[(u64, Leaf)]| part.iter().map(|it| it.1).collect();
        Self(Forest::load(leaves.par_chunks(size).map(tree)))
    }

    /// Whether to [load](Self::load) it anew rather than [shift](Self::shift) so many boxes.
    pub(crate) fn is_quicker_to_load(&self, shifts: usize) -> bool {
        // Loading looks at every element, with a box or not, so it must stay rare.
        shifts > GRAIN * LOADS_PER_SHIFT && shifts * LOADS_PER_SHIFT > self.len()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn shift(&mut self, id: Id, old: Option<Aabb>, new: Option<Aabb>) {
        if old == new {
            return;
        }
        if let Some(old) = old {
            self.0.remove(&Leaf::new(id, old));
        }
        if let Some(new) = new {
            self.0.insert(Leaf::new(id, new));
        }
    }

    /// The elements whose boxes meet `within`, in no particular order.
    pub(crate) fn meeting(&self, within: Aabb) -> impl Iterator<Item = Id> {
        self.boxes_meeting(within).map(|(id, _)| id)
    }

    /// The same, each with its box.
    pub(crate) fn boxes_meeting(&self, within: Aabb) -> impl Iterator<Item = (Id, Aabb)> {
        let within = Envelope::from(within);
        let leaves = self.0.passing(move |envelope| envelope.intersects(&within));
        leaves.map(|leaf| (leaf.0, leaf.1.into()))
    }

    pub(crate) fn passing(&self, test: impl Fn(&Aabb) -> bool) -> impl Iterator<Item = Id> {
        let leaves = self.0.passing(move |&envelope| test(&envelope.into()));
        leaves.map(|leaf| leaf.0)
    }

    /// Its elements, in groups of neighbours.
    pub(crate) fn parts(&self) -> impl ParallelIterator<Item = Vec<Id>> {
        let trees = Vec::from_iter(self.0.parts()).into_par_iter();
        trees.map(|leaves| leaves.map(|leaf| leaf.0).collect())
    }

    pub(crate) fn extent(&self) -> Option<Aabb> {
        self.0.extents().map(Aabb::from).reduce(Aabb::union)
    }

    /// Whether it has the box of each of these elements that has one, and no other.
    pub(crate) fn holds(&self, ids: &[Id], right: impl Fn(Id) -> Option<Aabb> + Sync) -> bool {
        let mut leaves = Vec::from_iter(self.0.iter());
        leaves.par_sort_unstable_by_key(|leaf| leaf.0);
        let found = |id| leaves.binary_search_by_key(&id, |leaf| leaf.0).ok();
        let agrees = |&id: &Id| match (found(id), right(id)) {
            (Some(at), Some(right)) if leaves[at].1 == right.into() => Some(1),
            (None, None) => Some(0),
            _ => None,
        };
        let count: Option<usize> = ids.par_iter().with_min_len(16 * GRAIN).map(agrees).sum();
        count == Some(leaves.len())
    }
}

/// Boxes to search in place of an element's old and new one, of which one often holds the other.
pub(crate) fn covering(mut boxes: impl Iterator<Item = Aabb>) -> impl Iterator<Item = Aabb> {
    let covering = match [boxes.next(), boxes.next()] {
        [Some(old), Some(new)] if old.union(new) == old => [Some(old), None],
        [Some(old), Some(new)] if old.union(new) == new => [Some(new), None],
        both => both,
    };
    covering.into_iter().flatten()
}

/// The tree compares areas, so it can hold only finite boxes.
pub(crate) fn is_indexable(bounds: &Aabb) -> bool {
    bounds.min.is_finite() && bounds.max.is_finite()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use glam::dvec3;

    use super::*;

    /// How many boxes a query looks at, in a storey of so many rooms a side.
    fn visits(side: u32) -> usize {
        let room = |id: Id| {
            // The order of a project's elements is random.
            let number = (id.as_u128() as u32).wrapping_mul(0x9e37_79b9) % (side * side);
            let min = dvec3(f64::from(number % side), f64::from(number / side), 0.0) * 5.0;
            let max = min + dvec3(4.0, 4.0, 3.0);
            (id, Aabb { min, max })
        };
        let ids = Vec::from_iter((0..u128::from(side * side)).map(Id::from_u128));
        let (index, visits) = (
            SpatialIndex::load(ids.into_par_iter().map(room)),
            Cell::new(0),
        );
        let point = dvec3(22.0, 22.0, 1.0);
        let holds_point = |bounds: &Aabb| {
            visits.set(visits.get() + 1);
            point.clamp(bounds.min, bounds.max) == point
        };
        assert_eq!(index.passing(holds_point).count(), 1);
        visits.get()
    }

    #[test]
    fn a_query_in_one_wide_storey_costs_the_depth_of_the_tree() {
        // With 64 times the rooms, the tree is twice as deep.
        assert!(visits(64) <= 3 * visits(8));
    }
}
