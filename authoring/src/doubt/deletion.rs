//! A deletion that takes more with it than the user may think.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use corbel_model::{Id, OnDelete, Relationship};
use corbel_scene::ProjectRef;

/// Deleting so many elements at once is asked about, whatever they are.
const MANY: usize = 50;

/// What a deletion takes.
#[derive(Clone, Debug, PartialEq)]
pub struct Deletion {
    /// The levels that the user asked to delete.
    pub levels: Vec<Id>,
    /// The types that the user asked to delete.
    pub types: Vec<Id>,
    /// The others that have no solid and hold elements, as a section holds its notes.
    pub others: Vec<Id>,
    /// How many other elements of each kind go, the most first.
    pub counts: Vec<(String, usize)>,
}

impl Deletion {
    /// There is none unless a level among `named` holds something, a type is in use, a drawing
    /// has annotations, or many go.
    pub(super) fn of(project: ProjectRef<'_>, named: BTreeSet<Id>) -> Option<Self> {
        named.first()?;
        let storeys = project.storeys().into_iter().map(|it| it.id);
        let levels = Vec::from_iter(storeys.filter(|id| named.contains(id)));
        let type_kinds = project.kinds_targeted_by(&Relationship::INSTANCE_OF);
        let is_type = |&id: &Id| project.kind(id).is_some_and(|it| type_kinds.contains(it));
        let types = Vec::from_iter(named.iter().copied().filter(is_type));
        let mut owners = BTreeSet::from_iter(levels.iter().chain(&types).copied());
        let is_owner = |&id: &Id| {
            let is_lost = |(holder, how): (Id, &Relationship)| {
                how.on_delete == OnDelete::Cascade && !named.contains(&holder)
            };
            project.solid(id).is_none() && project.holders(id).any(is_lost)
        };
        let others = Vec::from_iter(named.difference(&owners).copied().filter(is_owner));
        owners.extend(&others);
        let takes_others = with_dependants(project, owners.clone()).len() > owners.len();

        let going = with_dependants(project, named);
        let mut counts = BTreeMap::new();
        for kind in going.difference(&owners).filter_map(|&id| project.kind(id)) {
            *counts.entry(kind).or_insert(0) += 1;
        }
        let mut counts = Vec::from_iter(counts.into_iter().map(|it| (it.0.to_owned(), it.1)));
        counts.sort_by_key(|&(_, count)| Reverse(count));
        (takes_others || going.len() >= MANY).then_some(Self {
            levels,
            types,
            others,
            counts,
        })
    }
}

/// Some elements, with what they generate and all that cannot be without them.
fn with_dependants(project: ProjectRef<'_>, mut going: BTreeSet<Id>) -> BTreeSet<Id> {
    let mut unvisited = Vec::from_iter(going.iter().copied());
    while let Some(target) = unvisited.pop() {
        let holders = project.holders(target);
        let dependants = holders.filter(|(_, how)| how.on_delete == OnDelete::Cascade);
        let dependants = dependants.map(|(id, _)| id).chain(project.members(target));
        unvisited.extend(dependants.filter(|&id| going.insert(id)));
    }
    going
}
