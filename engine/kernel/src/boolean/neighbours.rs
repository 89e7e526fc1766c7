//! The operands that are near a facet, and which of them can matter to it.
//!
//! A wall under a roof is cut by what a sloping block shares with an upright shaft. Where the block
//! is above a facet, it makes no difference where the shaft passes through that.

use smallvec::SmallVec;

use super::Budget;
use crate::membership::{Membership, classify};
use crate::tree::Term;

/// Which points of a facet an operand contains.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coverage {
    Uniform(bool),
    /// Those within this loop of the overlay.
    Loop(u32),
}

/// An operand that is near a facet.
pub(super) struct Neighbour {
    pub(super) leaf: usize,
    pub(super) is_cut: bool,
    /// What it contains just behind the facet, and just in front.
    pub(super) coverage: [Coverage; 2],
}

/// Gives a uniform coverage to each neighbour whose loops make no difference to a term, and returns
/// whether the term's surface may lie in the facet of `owner`.
///
/// `neighbours` are the term's own, in order. `has_hole` tells whether `owner` is cut from the term.
pub(super) fn simplify(
    term: &Term,
    neighbours: &mut [Neighbour],
    (owner, has_hole): (usize, bool),
    budget: &Budget,
) -> Option<bool> {
    let Term::Boolean {
        operation,
        operands,
        ..
    } = term
    else {
        return Some(true);
    };
    budget.spend(20 * neighbours.len())?;
    let [a, b] = [false, true].map(|is_most| extreme(term, neighbours, is_most));
    if neighbours.iter().any(|it| it.leaf == owner) {
        let (full, empty) = (usize::from(has_hole), usize::from(!has_hole));
        if !(a[full] || b[full]) || a[empty] && b[empty] {
            return Some(false);
        }
    } else if a == b {
        for neighbour in neighbours {
            neighbour.coverage = neighbour.extreme(true).map(Coverage::Uniform);
        }
        return Some(true);
    }
    let mut rest = neighbours;
    while let Some(first) = rest.first() {
        let index = operands.partition_point(|it| it.end() <= first.leaf);
        let count = rest.partition_point(|it| it.leaf < operands[index].end());
        let has_hole = has_hole != operation.cuts(index);
        if !simplify(
            &operands[index],
            rest.split_off_mut(..count)?,
            (owner, has_hole),
            budget,
        )? {
            return Some(false);
        }
    }
    Some(true)
}

/// Whether a term is behind the facet and in front of it, if each neighbour is at an extreme.
/// Wherever the loops run, the truth is between the answers for the two extremes.
fn extreme(term: &Term, neighbours: &[Neighbour], is_most: bool) -> [bool; 2] {
    let mut all = SmallVec::<[Membership; 16]>::new();
    for neighbour in neighbours {
        let (leaf, inside) = (neighbour.leaf, neighbour.extreme(is_most));
        all.push(Membership { leaf, inside });
    }
    classify(term, &all).map_or([false; 2], |it| it.inside)
}

impl Neighbour {
    /// What it contains if its loops leave the most of the whole solid, or else the least.
    fn extreme(&self, is_most: bool) -> [bool; 2] {
        let inside = |coverage| match coverage {
            Coverage::Uniform(is_inside) => is_inside,
            Coverage::Loop(_) => is_most != self.is_cut,
        };
        [inside(self.coverage[0]), inside(self.coverage[1])]
    }
}
