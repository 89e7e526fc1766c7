//! R-trees that together hold one set of leaves.

use std::{collections::VecDeque, iter};

use prefetch_index::prefetch_index;
use rayon::prelude::*;
use rstar::{Envelope as _, RStarInsertionStrategy, RTree, RTreeNode, RTreeObject, RTreeParams};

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

/// Sizes that add up to `count`, of which all but the last make shallow trees in two dimensions.
///
/// A bulk load gives a node a square number of children. With a square times a power of 16 leaves,
/// every node below the root is full. With most other counts, nodes have 4 children.
pub(super) fn full_sizes(mut count: usize) -> impl Iterator<Item = usize> {
    const SIZES: [usize; 7] = [65_536, 36_864, 16_384, 4096, 2304, 1024, 256];
    iter::from_fn(move || {
        let size = SIZES.into_iter().find(|&it| it <= count).unwrap_or(count);
        count -= size;
        (size > 0).then_some(size)
    })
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
    /// Makes a tree of each part.
    pub(super) fn load(parts: impl ParallelIterator<Item = Vec<T>>) -> Self
    where
        T: Send,
        T::Envelope: Send,
    {
        Self(parts.map(RTree::bulk_load_with_params).collect())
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
        search([((), self)], test).map(|((), leaf)| leaf)
    }
}

/// As [`Forest::passing`], in several forests at once. Each leaf comes with its forest's tag.
///
/// A large model's nodes are seldom in the processor's cache. So each is asked for when it is found,
/// and waits in a queue while others are read.
pub(super) fn search<'a, Tag: Copy, T: RTreeObject + 'a>(
    forests: impl IntoIterator<Item = (Tag, &'a Forest<T>)>,
    test: impl Fn(&T::Envelope) -> bool,
) -> impl Iterator<Item = (Tag, &'a T)> {
    /// With more waiting than this, the search goes deep first, so that its first leaves come soon.
    const BREADTH: usize = 32;
    let fetched = |children: &'a [RTreeNode<T>]| {
        (0..children.len()).for_each(|index| prefetch_index(children, index));
        children
    };
    let mut waiting = VecDeque::with_capacity(BREADTH);
    for (tag, forest) in forests {
        let roots = (forest.0.iter().map(RTree::root))
            .filter(|root| !root.children().is_empty() && test(&root.envelope()));
        waiting.extend(roots.map(|root| (tag, fetched(root.children()))));
    }
    let mut visited = None;
    iter::from_fn(move || {
        loop {
            let (tag, siblings) = match &mut visited {
                Some(visited) => visited,
                None => {
                    let next = match waiting.len() > BREADTH {
                        true => waiting.pop_back(),
                        false => waiting.pop_front(),
                    };
                    visited.insert(next.map(|(tag, children)| (tag, children.iter()))?)
                }
            };
            match siblings.find(|node| test(&node.envelope())) {
                Some(RTreeNode::Leaf(leaf)) => return Some((*tag, leaf)),
                Some(RTreeNode::Parent(it)) => waiting.push_back((*tag, fetched(it.children()))),
                None => visited = None,
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_of_the_full_sizes_have_sixteen_leaves_to_a_node() {
        let count = 65_536 + 36_864 + 16_384 + 4096 + 2304 + 1024 + 256 + 7;
        let points =
            |size| Vec::from_iter((0..size).map(|it| [it / 99, it % 99].map(|it| it as f64)));
        let forest = Forest::load(Vec::from_iter(full_sizes(count).map(points)).into_par_iter());
        assert_eq!(forest.len(), count);
        let fan_outs = forest.0.iter().map(|tree| {
            let firsts = iter::successors(Some(tree.root()), |node| match &node.children()[0] {
                RTreeNode::Parent(child) => Some(child),
                RTreeNode::Leaf(_) => None,
            });
            Vec::from_iter(firsts.map(|node| node.children().len()))
        });
        let wanted: [&[usize]; 8] = [
            &[16, 16, 16, 16],
            &[9, 16, 16, 16],
            &[4, 16, 16, 16],
            &[16, 16, 16],
            &[9, 16, 16],
            &[4, 16, 16],
            &[16, 16],
            &[7],
        ];
        assert_eq!(Vec::from_iter(fan_outs), wanted);
    }
}
