use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use corbel_model::Id;
use corbel_scene::{ProjectRef, Storey};

use crate::hosting::hosted_by;

/// Which part of a project the user is working on, sees and snaps to. None of it is stored.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scope {
    /// The level that the user chose to draw on.
    pub level: Option<Id>,
    /// The elements and levels that are hidden. A level hides all that is on it.
    pub hidden: BTreeSet<Id>,
    /// The names of the kinds whose elements are hidden.
    pub hidden_kinds: BTreeSet<String>,
    /// The levels that the user has switched snapping to on or off.
    pub snap_levels: BTreeMap<Id, bool>,
    /// Clones share it, and so compare at once.
    isolation: Option<Arc<Isolation>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Isolation {
    /// How many elements were chosen.
    count: usize,
    /// It lists what is hidden rather than what is shown, so that whatever is drawn later shows.
    others: BTreeSet<Id>,
}

impl Scope {
    /// The level to draw on: the chosen one, or else that nearest the ground.
    pub fn active(&self, project: ProjectRef<'_>) -> Option<Storey> {
        let storeys = project.storeys();
        let chosen = storeys.iter().find(|storey| Some(storey.id) == self.level);
        let lowest = || {
            storeys
                .iter()
                .min_by(|a, b| a.elevation.abs().total_cmp(&b.elevation.abs()))
        };
        chosen.or_else(lowest).copied()
    }

    /// Whether an element is shown: neither it, its level nor its kind is hidden, and no isolation
    /// leaves it out.
    pub fn shows(&self, project: ProjectRef<'_>, element: Id) -> bool {
        let hidden = |id| self.hidden.contains(&id);
        let is_hidden = !self.hidden.is_empty()
            && (hidden(element) || project.level_of(element).is_some_and(hidden));
        let is_of_hidden_kind = !self.hidden_kinds.is_empty()
            && (project.kind(element)).is_some_and(|it| self.hidden_kinds.contains(it));
        !(is_hidden || is_of_hidden_kind || self.leaves_out(element))
    }

    /// Whether it shows just what another does, whichever levels are active and snap.
    #[doc(hidden)]
    pub fn shows_the_same_as(&self, other: &Self) -> bool {
        self.hidden == other.hidden
            && self.hidden_kinds == other.hidden_kinds
            && self.isolation == other.isolation
    }

    /// Hides all but some elements and what they host. Elements that are made later show too.
    pub fn isolate(&mut self, project: ProjectRef<'_>, elements: &BTreeSet<Id>) {
        let hosted = elements.iter().flat_map(|&id| hosted_by(project, id));
        let levels = project.storeys().into_iter().map(|it| it.id);
        let kept = BTreeSet::from_iter(hosted.chain(levels).chain(elements.iter().copied()));
        let others = project.ids().into_iter().filter(|id| !kept.contains(id));
        self.isolation = Some(Arc::new(Isolation {
            count: elements.len(),
            others: others.collect(),
        }));
    }

    /// How many elements were [isolated](Self::isolate), while that lasts.
    pub fn isolated(&self) -> Option<usize> {
        self.isolation.as_ref().map(|it| it.count)
    }

    /// Shows what [`isolate`](Self::isolate) has left out.
    pub fn end_isolation(&mut self) {
        self.isolation = None;
    }

    /// Ends whatever hides an element.
    #[doc(hidden)]
    pub fn reveal(&mut self, project: ProjectRef<'_>, element: Id) {
        for id in project.level_of(element).into_iter().chain([element]) {
            self.hidden.remove(&id);
        }
        if let Some(kind) = project.kind(element) {
            self.hidden_kinds.remove(kind);
        }
        if self.leaves_out(element) {
            self.end_isolation();
        }
    }

    pub(crate) fn show_all(&mut self) {
        self.hidden.clear();
        self.hidden_kinds.clear();
        self.end_isolation();
    }

    fn leaves_out(&self, element: Id) -> bool {
        (self.isolation.as_ref()).is_some_and(|it| it.others.contains(&element))
    }

    /// The levels whose elements snap, projected onto the work plane: the active one, and by
    /// default those next to it.
    pub fn snap_group(&self, project: ProjectRef<'_>) -> BTreeSet<Id> {
        let (storeys, active) = (project.storeys(), self.active(project));
        let active = storeys
            .iter()
            .position(|&storey| Some(storey) == active)
            .unwrap_or(0);
        let snaps = |(index, storey): &(usize, &Storey)| {
            let chosen = self.snap_levels.get(&storey.id).copied();
            *index == active || chosen.unwrap_or(index.abs_diff(active) == 1)
        };
        storeys
            .iter()
            .enumerate()
            .filter(snaps)
            .map(|(_, storey)| storey.id)
            .collect()
    }
}
