use corbel_kernel::Aabb;
use corbel_model::Id;
use rstar::{
    AABB, RTree, RTreeObject, SelectionFunction,
    primitives::{GeomWithData, Rectangle},
};

type Leaf = GeomWithData<Rectangle<[f64; 3]>, Id>;

/// Moving one box takes about as long as loading this many.
const LOADS_PER_SHIFT: usize = 8;

/// An R-tree of elements' boxes.
#[derive(Default)]
pub(super) struct SpatialIndex(RTree<Leaf>);

impl SpatialIndex {
    pub(super) fn load(boxes: Vec<(Id, Aabb)>) -> Self {
        let leaves = boxes.into_iter().map(|(id, bounds)| leaf(id, bounds));
        Self(RTree::bulk_load(leaves.collect()))
    }

    /// Whether to [load](Self::load) it anew rather than [shift](Self::shift) so many boxes.
    pub(super) fn is_quicker_to_load(&self, shifts: usize) -> bool {
        // Loading looks at every element, with a box or not, so it must stay rare.
        shifts > super::GRAIN * LOADS_PER_SHIFT && shifts * LOADS_PER_SHIFT > self.0.size()
    }

    pub(super) fn shift(&mut self, id: Id, old: Option<Aabb>, new: Option<Aabb>) {
        if old != new {
            old.map(|old| self.0.remove(&leaf(id, old)));
            new.into_iter().for_each(|new| self.0.insert(leaf(id, new)));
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

    /// Whether it has `count` boxes, each of which is right.
    pub(super) fn holds(&self, count: usize, right: impl Fn(Id) -> Option<Aabb>) -> bool {
        let mut ids = Vec::from_iter(self.0.iter().map(|leaf| leaf.data));
        ids.sort_unstable();
        ids.dedup();
        let is_right = |leaf: &Leaf| right(leaf.data) == Some(bounds(&leaf.envelope()));
        [ids.len(), self.0.size()] == [count; 2] && self.0.iter().all(is_right)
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
