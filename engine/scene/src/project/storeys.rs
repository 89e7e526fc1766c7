//! The levels, and which one an element is on.

use std::{collections::BTreeSet, iter};

use corbel_model::{Id, Relationship};

use super::ProjectRef;

/// A level, as a work plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Storey {
    /// The level.
    pub id: Id,
    /// Its height in the model.
    pub elevation: f64,
}

/// Whether the holder is on its target's level, unless it names one itself.
fn lends_level(how: &Relationship) -> bool {
    how.is_hosting() || how.reads_shape && *how != Relationship::MEASURES
}

impl ProjectRef<'_> {
    /// The levels, lowest first.
    pub fn storeys(self) -> Vec<Storey> {
        (self.pipeline().projection.storeys(|| self.find_storeys())).to_vec()
    }

    pub(crate) fn find_storeys(self) -> Vec<Storey> {
        let kinds: BTreeSet<_> = (self.schemas().iter())
            .filter_map(|schema| schema.holder_of(&Relationship::ON_LEVEL)?.1.kind)
            .collect();
        let storey = |id| {
            Some(Storey {
                id,
                elevation: self.description(id).ok()?.shape.elevation?,
            })
        };
        let mut storeys: Vec<_> = kinds
            .into_iter()
            .flat_map(|kind| self.of_kind(kind))
            .filter_map(storey)
            .collect();
        storeys.sort_by(|a, b| a.elevation.total_cmp(&b.elevation));
        storeys
    }

    /// The level that an element is on, or its host is, or what it is made of.
    pub fn level_of(self, element: Id) -> Option<Id> {
        // Hosts could form a ring.
        const DEEPEST: usize = 256;
        let host = |&id: &Id| {
            let mut edges = self.edges(id).iter();
            let lender = edges.find(|it| lends_level(it.reference.relationship))?;
            match lender.reference.relationship.reads_shape {
                true => self.first_body(id).or(Some(lender.target)),
                false => Some(lender.target),
            }
        };
        let mut hosts = iter::successors(Some(element), host).take(DEEPEST);
        hosts.find_map(|id| self.target(id, &Relationship::ON_LEVEL))
    }

    /// The body that a feature reshapes. Its sketch, or a second body, may be on another level.
    fn first_body(self, feature: Id) -> Option<Id> {
        let mut bodies = self.targets(feature, &Relationship::CONSUMES);
        let body = bodies.next()?;
        if bodies.next().is_none() {
            return Some(body);
        }
        let record = self.record(feature).ok()?;
        let (param, _) = (self.schemas().of(&record).ok()?).holder_of(&Relationship::CONSUMES)?;
        Id::parse(record.params.get(param.name)?.as_str()?)
    }

    /// The elements that may have their level from this one.
    pub(crate) fn taking_level_from(self, host: Id) -> impl Iterator<Item = Id> {
        let holders = self.holders(host).filter(|(_, how)| lends_level(how));
        holders.map(|(holder, _)| holder)
    }
}
