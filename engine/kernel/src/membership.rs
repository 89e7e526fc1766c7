//! Decides whether the surface of a boolean passes between two neighbouring places.

use crate::recipe::Operation;
use crate::tree::Term;

/// A leaf, and whether it contains each of the two places.
#[derive(Clone, Copy)]
pub(crate) struct Membership {
    pub(crate) leaf: usize,
    pub(crate) inside: [bool; 2],
}

/// Whether `term` contains each place. If it contains just one, also the leaf whose face that is.
///
/// `leaves` are those of `term` that may contain either place, in order. The rest are never
/// visited, so the cost does not grow with the number of cutters that are elsewhere.
pub(crate) fn classify(term: &Term, leaves: &[Membership]) -> Option<Membership> {
    let (first, mut rest) = (leaves.first()?, leaves);
    let Term::Boolean {
        operation,
        operands,
        ..
    } = term
    else {
        return Some(*first);
    };
    let mut inside = [false; 2];
    let mut surface = None;
    let (mut visited, mut unseen) = (0, 0);
    while let Some(next) = rest.first() {
        let is_earlier = |operand: &Term| operand.end() <= next.leaf;
        let index = match is_earlier(&operands[unseen]) {
            true => unseen + operands[unseen..].partition_point(is_earlier),
            false => unseen,
        };
        unseen = index + 1;
        let operand = &operands[index];
        let count = rest.iter().take_while(|it| it.leaf < operand.end()).count();
        let (ours, later) = rest.split_at(count);
        rest = later;
        let membership = match operand {
            Term::Leaf(_) => Some(*next),
            Term::Boolean { .. } => classify(operand, ours),
        };
        let Some(membership) = membership else {
            continue;
        };
        for (inside, found) in inside.iter_mut().zip(membership.inside) {
            *inside = match operation {
                Operation::Difference if index > 0 => *inside && !found,
                Operation::Intersection if index > 0 => *inside && found,
                _ => *inside || found,
            };
        }
        surface = surface.or(membership.is_surface().then_some(membership.leaf));
        visited += 1;
    }
    let is_possible = *operation != Operation::Intersection || visited == operands.len();
    is_possible.then_some(Membership {
        leaf: surface.unwrap_or(first.leaf),
        inside,
    })
}

impl Membership {
    pub(crate) fn is_surface(&self) -> bool {
        self.inside[0] != self.inside[1]
    }
}
