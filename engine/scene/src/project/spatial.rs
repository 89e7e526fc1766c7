use corbel_kernel::Aabb;
use corbel_model::Id;
use rstar::{
    AABB, RTree, RTreeObject, SelectionFunction,
    primitives::{GeomWithData, Rectangle},
};

type Leaf = GeomWithData<Rectangle<[f64; 3]>, Id>;

/// An element's box before and after a change.
pub(super) type Shift = (Id, Option<Aabb>, Option<Aabb>);

/// An R-tree of elements' boxes.
#[derive(Default)]
pub(super) struct SpatialIndex(RTree<Leaf>);

impl SpatialIndex {
    pub(super) fn update(&mut self, shifts: &[Shift]) {
        let moved = shifts.iter().filter(|(_, old, new)| old != new);
        let new = moved
            .clone()
            .filter_map(|&(id, _, new)| Some(leaf(id, new?)));
        for old in moved.filter_map(|&(id, old, _)| Some(leaf(id, old?))) {
            self.0.remove(&old);
        }
        if self.0.size() == 0 {
            self.0 = RTree::bulk_load(new.collect());
        } else {
            new.for_each(|leaf| self.0.insert(leaf));
        }
    }

    /// The elements whose boxes meet `within`, in no particular order.
    pub(super) fn meeting(&self, within: Aabb) -> impl Iterator<Item = Id> {
        let envelope = AABB::from_corners(within.min.into(), within.max.into());
        self.0
            .locate_in_envelope_intersecting(envelope)
            .map(|leaf| leaf.data)
    }

    pub(super) fn passing(&self, test: impl Fn(&Aabb) -> bool) -> impl Iterator<Item = Id> {
        self.0
            .locate_with_selection_function(Test(test))
            .map(|leaf| leaf.data)
    }

    pub(super) fn extent(&self) -> Option<Aabb> {
        (self.0.size() > 0).then(|| bounds(&self.0.root().envelope()))
    }

    fn sorted(&self) -> Vec<&Leaf> {
        let mut leaves: Vec<_> = self.0.iter().collect();
        leaves.sort_unstable_by_key(|leaf| leaf.data);
        leaves
    }
}

impl PartialEq for SpatialIndex {
    fn eq(&self, other: &Self) -> bool {
        self.sorted() == other.sorted()
    }
}

/// The tree compares areas, so it can hold only finite boxes.
pub(super) fn is_indexable(bounds: &Aabb) -> bool {
    bounds.min.is_finite() && bounds.max.is_finite()
}

fn leaf(id: Id, bounds: Aabb) -> Leaf {
    Leaf::new(
        Rectangle::from_corners(bounds.min.into(), bounds.max.into()),
        id,
    )
}

fn bounds(envelope: &AABB<[f64; 3]>) -> Aabb {
    Aabb {
        min: envelope.lower().into(),
        max: envelope.upper().into(),
    }
}

struct Test<F>(F);

impl<F: Fn(&Aabb) -> bool> SelectionFunction<Leaf> for Test<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        self.0(&bounds(envelope))
    }

    fn should_unpack_leaf(&self, leaf: &Leaf) -> bool {
        self.should_unpack_parent(&leaf.envelope())
    }
}
