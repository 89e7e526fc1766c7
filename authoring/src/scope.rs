use std::collections::{BTreeMap, BTreeSet};

use corbel_model::Id;
use corbel_scene::{ProjectRef, Storey};

/// Which part of a project the user is working on, sees and snaps to. None of it is stored.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scope {
    /// The level that the user chose to draw on.
    pub level: Option<Id>,
    /// The elements and levels that are hidden. A level hides all that is on it.
    pub hidden: BTreeSet<Id>,
    /// The levels that the user has switched snapping to on or off.
    pub snap_levels: BTreeMap<Id, bool>,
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

    /// Whether neither an element nor its level is hidden.
    pub fn shows(&self, project: ProjectRef<'_>, element: Id) -> bool {
        let hidden = |id| self.hidden.contains(&id);
        self.hidden.is_empty()
            || !(hidden(element) || project.level_of(element).is_some_and(hidden))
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
