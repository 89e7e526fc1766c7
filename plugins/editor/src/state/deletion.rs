//! A deletion that waits for the user's answer, because it takes other elements with it.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use corbel_model::{Id, OnDelete, Relationship};
use corbel_scene::ProjectRef;

use crate::wording::{self, name_of};

pub(crate) struct Deletion {
    /// What the user asked to delete.
    pub named: BTreeSet<Id>,
    /// The names of the levels among them.
    pub levels: Vec<String>,
    /// The names of the types among them.
    pub types: Vec<String>,
    /// How many elements of each kind go with those levels and types, the most first.
    pub counts: Vec<(String, usize)>,
    /// The project's revision when they were counted.
    revision: u64,
}

impl Deletion {
    /// The question to ask, unless no level among `named` holds anything and no type is in use.
    pub(crate) fn of(project: ProjectRef<'_>, named: BTreeSet<Id>) -> Option<Self> {
        let storeys = project.storeys().into_iter().map(|it| it.id);
        let levels = Vec::from_iter(storeys.filter(|id| named.contains(id)));
        let type_kinds = project.kinds_targeted_by(&Relationship::INSTANCE_OF);
        let is_type = |&id: &Id| project.kind(id).is_some_and(|it| type_kinds.contains(it));
        let types = Vec::from_iter(named.iter().copied().filter(is_type));
        let (mut unvisited, mut going) = ([&levels[..], &types].concat(), BTreeSet::new());
        while let Some(target) = unvisited.pop() {
            let holders = project.holders(target);
            let dependants = holders.filter(|(_, how)| how.on_delete == OnDelete::Cascade);
            unvisited.extend(dependants.map(|(id, _)| id).filter(|&id| going.insert(id)));
        }
        let mut counts = BTreeMap::new();
        for kind in going.iter().filter_map(|&id| project.kind(id)) {
            *counts.entry(kind).or_insert(0) += 1;
        }
        let mut counts = Vec::from_iter(counts.into_iter().map(|it| (wording::title(it.0), it.1)));
        counts.sort_by_key(|&(_, count)| Reverse(count));

        let names = |ids: Vec<Id>| Vec::from_iter(ids.into_iter().map(|id| name_of(project, id)));
        (!counts.is_empty()).then(|| Self {
            levels: names(levels),
            types: names(types),
            revision: project.revision(),
            named,
            counts,
        })
    }

    /// Counts again if the project has changed, since others may edit while the question is open.
    pub(crate) fn current(self, project: ProjectRef<'_>) -> Option<Self> {
        match self.revision == project.revision() {
            true => Some(self),
            false => Self::of(project, self.named),
        }
    }
}
