//! Which elements refer to which.

use std::collections::BTreeSet;

use corbel_model::{Id, Reference, Relationship};

use super::ProjectRef;
use crate::{index::Edge, pipeline::Derived};

impl<'w> ProjectRef<'w> {
    /// The elements that `holder` refers to by a relationship, in id order.
    pub fn targets(
        self,
        holder: Id,
        relationship: &Relationship,
    ) -> impl Iterator<Item = Id> + use<'w> {
        let (edges, wanted) = (self.edges(holder).iter(), *relationship);
        edges
            .filter(move |edge| *edge.reference.relationship == wanted)
            .map(|edge| edge.target)
    }

    /// The first of those.
    pub fn target(self, holder: Id, relationship: &Relationship) -> Option<Id> {
        self.targets(holder, relationship).next()
    }

    /// The elements that refer to `target`, each with how, in id order.
    pub fn holders(self, target: Id) -> impl Iterator<Item = (Id, &'static Relationship)> + 'w {
        let holders = self.pipeline().projection.links().holders(target);
        holders.flat_map(move |holder| {
            // Edges are in the order of their targets, and a slab may have hundreds.
            let edges = self.edges(holder);
            let from = edges.partition_point(|edge| edge.target < target);
            let edges = (edges[from..].iter()).take_while(move |edge| edge.target == target);
            edges.map(move |edge| (holder, edge.reference.relationship))
        })
    }

    /// Whether `holder` refers to `target`, by any relationship.
    #[doc(hidden)]
    pub fn refers_to(self, holder: Id, target: Id) -> bool {
        self.edges(holder).iter().any(|edge| edge.target == target)
    }

    /// The kinds that others refer to by a relationship: the kinds of type, of level, of material.
    #[doc(hidden)]
    pub fn kinds_targeted_by(self, relationship: &Relationship) -> BTreeSet<&'static str> {
        let params = self.schemas().iter().flat_map(|schema| schema.params());
        let references = params.flat_map(|param| param.value_type.references());
        references
            .filter(|it| it.relationship == relationship)
            .filter_map(|it| it.kind)
            .collect()
    }

    /// Whether an element exists, and is one that the reference may point to.
    pub(crate) fn may_refer_to(self, reference: &Reference, target: Id) -> bool {
        (self.kind(target)).is_some_and(|kind| self.schemas().accepts(reference, kind))
    }

    pub(crate) fn edges(self, holder: Id) -> &'w [Edge] {
        self.get::<Derived>(holder).map_or(&[], |it| &it.edges)
    }

    /// The element in which this one lives, as a door does in its wall.
    pub(crate) fn host(self, id: Id) -> Option<Id> {
        let mut edges = self.edges(id).iter();
        let hosting = edges.find(|it| it.reference.relationship.is_hosting());
        hosting.map(|edge| edge.target)
    }

    /// Whether any element is of a kind that can hold a relationship.
    pub(crate) fn has_holders(self, relationship: Relationship) -> bool {
        let mut kinds = self.registry().kinds_holding(relationship);
        kinds.any(|kind| self.has_kind(kind))
    }

    /// Grows a set by all that hold its members by such relationships, and all that hold those.
    pub(crate) fn closure(
        self,
        mut members: BTreeSet<Id>,
        follows: fn(&Relationship) -> bool,
    ) -> BTreeSet<Id> {
        let mut unvisited = Vec::from_iter(members.iter().copied());
        while let Some(target) = unvisited.pop() {
            for (holder, _) in self.holders(target).filter(|(_, how)| follows(how)) {
                unvisited.extend(members.insert(holder).then_some(holder));
            }
        }
        members
    }
}
