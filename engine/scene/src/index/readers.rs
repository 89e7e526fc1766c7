//! Which elements are described from others' shapes. Most projects have few or none, so only those
//! and what they read pay for it.

use std::collections::BTreeSet;

use corbel_model::Id;
use rustc_hash::FxHashSet;

use super::Edge;

#[derive(Default, PartialEq)]
pub(crate) struct Readers {
    all: FxHashSet<Id>,
    /// Each element that is read, with each of its readers.
    pairs: BTreeSet<(Id, Id)>,
}

impl Readers {
    pub(crate) fn add(&mut self, holder: Id, edges: &[Edge]) {
        for source in sources(edges) {
            self.all.insert(holder);
            self.pairs.insert((source, holder));
        }
    }

    pub(crate) fn remove(&mut self, holder: Id, edges: &[Edge]) {
        for source in sources(edges) {
            self.all.remove(&holder);
            self.pairs.remove(&(source, holder));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(crate) fn contains(&self, id: Id) -> bool {
        self.all.contains(&id)
    }

    /// Those that read an element's shape, in id order.
    pub(crate) fn of(&self, source: Id) -> impl Iterator<Item = Id> {
        let [first, last] = [0, u128::MAX].map(|bits| (source, Id::from_u128(bits)));
        self.pairs.range(first..=last).map(|&(_, reader)| reader)
    }
}

fn sources(edges: &[Edge]) -> impl Iterator<Item = Id> {
    let reading = (edges.iter()).filter(|it| it.reference.relationship.reads_shape);
    reading.map(|it| it.target)
}
