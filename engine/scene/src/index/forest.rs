//! R-trees that together hold one set of leaves.

use std::{iter, slice};

use rayon::prelude::*;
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
    /// Makes a single tree.
    pub(super) fn of_one(leaves: Vec<T>) -> Self {
        Self(vec![RTree::bulk_load_with_params(leaves)])
    }

    /// Makes a tree of each part.
    pub(super) fn load(parts: impl ParallelIterator<Item = Vec<T>>) -> Self
    where
        T: Send,
        T::Envelope: Send,
    {
        Self(parts.map(RTree::bulk_load_with_params).collect())
    }

    /// Takes in the other's trees.
    pub(super) fn append(&mut self, mut other: Self) {
        self.0.append(&mut other.0);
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
            None => self.0.push(RTree::bulk_load_with_params(vec![leaf])),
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
        let mut roots = self.0.iter().map(RTree::root);
        // The nodes that are yet to be tested, at each depth on the way down.
        let mut path = SmallVec::<[slice::Iter<'_, RTreeNode<T>>; 8]>::new();
        iter::from_fn(move || {
            loop {
                let Some(siblings) = path.last_mut() else {
                    let root =
                        roots.find(|it| !it.children().is_empty() && test(&it.envelope()))?;
                    path.push(root.children().iter());
                    continue;
                };
                match siblings.find(|node| test(&node.envelope())) {
                    Some(RTreeNode::Leaf(leaf)) => return Some(leaf),
                    Some(RTreeNode::Parent(node)) => path.push(node.children().iter()),
                    None => _ = path.pop(),
                }
            }
        })
    }
}
