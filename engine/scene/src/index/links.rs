//! The reverse index of links.

use std::collections::BTreeSet;

use corbel_model::{Id, Reference};
use rayon::prelude::*;

/// One link, seen from its holder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub target: Id,
    pub reference: &'static Reference,
}

/// Each target, with each element that links to it.
#[derive(Default, PartialEq)]
pub(crate) struct Links(BTreeSet<(Id, Id)>);

impl Links {
    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn add(&mut self, mut pairs: Vec<(Id, Id)>) {
        if self.0.is_empty() {
            // A tree that is built whole is quicker to make, and half the size.
            pairs.par_sort_unstable();
            self.0 = pairs.into_iter().collect();
        } else {
            self.0.extend(pairs);
        }
    }

    pub(crate) fn remove(&mut self, target: Id, holder: Id) {
        self.0.remove(&(target, holder));
    }

    /// In id order.
    pub(crate) fn holders(&self, target: Id) -> impl Iterator<Item = Id> {
        let rest = self.0.range((target, Id::from_u128(0))..);
        rest.take_while(move |it| it.0 == target).map(|it| it.1)
    }

    /// Whether it has these pairs and no other.
    pub(crate) fn are(&self, mut pairs: Vec<(Id, Id)>) -> bool {
        pairs.par_sort_unstable();
        pairs.dedup();
        pairs.iter().eq(&self.0)
    }
}
