//! R-trees that together hold one set of leaves.

use rstar::{Envelope as _, RStarInsertionStrategy, RTree, RTreeNode, RTreeObject, RTreeParams};
use smallvec::SmallVec;

/// Each tree is for one part of the model. Unlike a single tree, they load on every core, and without
/// a second copy of every leaf in memory.
pub(super) struct Forest<T: RTreeObject>(Vec<RTree<T, Nodes>>);

/// Larger than rstar's default, with which a bulk load can leave as many nodes as half the leaves.
struct Nodes;

impl RTreeParams for Nodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

impl<T: RTreeObject> Default for Forest<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: RTreeObject + PartialEq> Forest<T>
where
    <T::Envelope as rstar::Envelope>::Point: rstar::Point<Scalar = f64>,
{
    /// One tree.
    pub(super) fn load(leaves: Vec<T>) -> Self {
        Self(vec![RTree::bulk_load_with_params(leaves)])
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(RTree::size).sum()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }

    /// The leaves of each tree.
    pub(super) fn parts(&self) -> impl Iterator<Item = impl Iterator<Item = &T>> {
        self.0.iter().map(RTree::iter)
    }

    /// The box around each tree that has any leaves.
    pub(super) fn extents(&self) -> impl Iterator<Item = T::Envelope> {
        let filled = self.0.iter().filter(|tree| tree.size() > 0);
        filled.map(|tree| tree.root().envelope())
    }

    pub(super) fn insert(&mut self, leaf: T) {
        let envelope = leaf.envelope();
        let growth = |tree: &RTree<T, Nodes>| {
            let before = tree.root().envelope();
            before.merged(&envelope).perimeter_value() - before.perimeter_value()
        };
        match (self.0.iter_mut()).min_by(|a, b| growth(a).total_cmp(&growth(b))) {
            Some(tree) => tree.insert(leaf),
            None => *self = Self::load(vec![leaf]),
        }
    }

    pub(super) fn remove(&mut self, leaf: &T) {
        let envelope = leaf.envelope();
        let trees = self.0.iter_mut();
        let mut around = trees.filter(|tree| tree.root().envelope().contains_envelope(&envelope));
        around.find_map(|tree| tree.remove(leaf));
    }

    /// The leaves whose boxes pass a test, which must also pass any box around one that does.
    pub(super) fn passing(&self, test: impl Fn(&T::Envelope) -> bool) -> impl Iterator<Item = &T> {
        let roots = (self.0.iter().map(RTree::root))
            .filter(|root| !root.children().is_empty() && test(&root.envelope()));
        let mut unvisited: SmallVec<[_; 32]> = roots.map(|root| root.children()).collect();
        let mut siblings = [].iter();
        std::iter::from_fn(move || {
            loop {
                match siblings.find(|node: &&RTreeNode<T>| test(&node.envelope())) {
                    Some(RTreeNode::Leaf(leaf)) => return Some(leaf),
                    Some(RTreeNode::Parent(parent)) => unvisited.push(parent.children()),
                    None => siblings = unvisited.pop()?.iter(),
                }
            }
        })
    }

    /// The leaves whose boxes meet `within`, in no particular order.
    pub(super) fn meeting(&self, within: T::Envelope) -> impl Iterator<Item = &T> {
        self.passing(move |envelope| envelope.intersects(&within))
    }
}
