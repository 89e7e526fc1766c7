use corbel_kernel::Aabb;
use corbel_model::Id;
use rayon::prelude::*;
use rstar::{RStarInsertionStrategy, RTree, RTreeObject, RTreeParams, SelectionFunction};

use super::{GRAIN, envelope::Envelope};

/// Moving one box takes about as long as loading this many.
const LOADS_PER_SHIFT: usize = 8;

/// An R-tree of elements' boxes.
#[derive(Default)]
pub(super) struct SpatialIndex(RTree<Leaf, Nodes>);

#[derive(PartialEq)]
pub(super) struct Leaf(Id, Envelope);

impl Leaf {
    pub(super) fn new(id: Id, bounds: Aabb) -> Self {
        Self(id, bounds.into())
    }
}

impl RTreeObject for Leaf {
    type Envelope = Envelope;

    fn envelope(&self) -> Envelope {
        self.1
    }
}

/// Larger than rstar's default, with which a bulk load can leave as many nodes as half the leaves.
struct Nodes;

impl RTreeParams for Nodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

impl SpatialIndex {
    pub(super) fn load(leaves: Vec<Leaf>) -> Self {
        Self(RTree::bulk_load_with_params(leaves))
    }

    /// Whether to [load](Self::load) it anew rather than [shift](Self::shift) so many boxes.
    pub(super) fn is_quicker_to_load(&self, shifts: usize) -> bool {
        // Loading looks at every element, with a box or not, so it must stay rare.
        shifts > GRAIN * LOADS_PER_SHIFT && shifts * LOADS_PER_SHIFT > self.0.size()
    }

    pub(super) fn shift(&mut self, id: Id, old: Option<Aabb>, new: Option<Aabb>) {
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
    pub(super) fn meeting(&self, within: Aabb) -> impl Iterator<Item = Id> {
        (self.0.locate_in_envelope_intersecting(within.into())).map(|leaf| leaf.0)
    }

    pub(super) fn passing(&self, test: impl Fn(&Aabb) -> bool) -> impl Iterator<Item = Id> {
        (self.0.locate_with_selection_function(Test(test))).map(|leaf| leaf.0)
    }

    pub(super) fn extent(&self) -> Option<Aabb> {
        (self.0.size() > 0).then(|| self.0.root().envelope().into())
    }

    /// Whether it has the box of each of these elements that has one, and no other.
    pub(super) fn holds(&self, ids: &[Id], right: impl Fn(Id) -> Option<Aabb> + Sync) -> bool {
        let mut leaves = Vec::from_iter(&self.0);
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
pub(super) fn covering(mut boxes: impl Iterator<Item = Aabb>) -> impl Iterator<Item = Aabb> {
    let covering = match [boxes.next(), boxes.next()] {
        [Some(old), Some(new)] if old.union(new) == old => [Some(old), None],
        [Some(old), Some(new)] if old.union(new) == new => [Some(new), None],
        both => both,
    };
    covering.into_iter().flatten()
}

/// The tree compares areas, so it can hold only finite boxes.
pub(super) fn is_indexable(bounds: &Aabb) -> bool {
    bounds.min.is_finite() && bounds.max.is_finite()
}

struct Test<F>(F);

impl<F: Fn(&Aabb) -> bool> SelectionFunction<Leaf> for Test<F> {
    fn should_unpack_parent(&self, envelope: &Envelope) -> bool {
        self.0(&Aabb::from(*envelope))
    }

    fn should_unpack_leaf(&self, leaf: &Leaf) -> bool {
        self.should_unpack_parent(&leaf.1)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use glam::dvec3;

    use super::*;

    /// How many boxes a query looks at, in a storey of so many rooms a side.
    fn visits(side: u32) -> usize {
        let room = |number: u32| {
            let min = dvec3(f64::from(number % side), f64::from(number / side), 0.0) * 5.0;
            let max = min + dvec3(4.0, 4.0, 3.0);
            // The order of a project's elements is random.
            let id = Id::from_u128(number.wrapping_mul(0x9e37_79b9).into());
            Leaf::new(id, Aabb { min, max })
        };
        let mut rooms = Vec::from_iter((0..side * side).map(room));
        rooms.sort_by_key(|leaf| leaf.0);
        let (index, visits) = (SpatialIndex::load(rooms), Cell::new(0));
        let point = dvec3(52.0, 52.0, 1.0);
        let holds_point = |bounds: &Aabb| {
            visits.set(visits.get() + 1);
            point.clamp(bounds.min, bounds.max) == point
        };
        assert_eq!(index.passing(holds_point).count(), 1);
        visits.get()
    }

    #[test]
    fn a_query_in_one_wide_storey_costs_the_depth_of_the_tree() {
        assert!(visits(256) <= 2 * visits(32));
    }
}
