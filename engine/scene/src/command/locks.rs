//! Keeps locked distances.

use std::collections::BTreeSet;

use corbel_model::{Relationship, Result};

use super::draft::Draft;
use crate::Motion;

impl Draft<'_, '_> {
    /// Moves whatever the locks on changed elements ask for, each once, and has those locks checked.
    pub(super) fn keep_locks(&mut self) -> Result<()> {
        if self.authored.is_empty() || !self.view().has_holders(Relationship::LOCKS) {
            return Ok(());
        }
        loop {
            let view = self.view();
            let drafted = self.project.state.draft.keys();
            let changed = drafted.chain(&self.authored).copied();
            let holders = changed.clone().flat_map(|id| view.holders(id));
            let locks = holders
                .filter(|(_, how)| **how == Relationship::LOCKS)
                .map(|it| it.0);
            let own = changed.filter(|&id| view.target(id, &Relationship::LOCKS).is_some());
            let locks = BTreeSet::from_iter(locks.chain(own));
            // Locks on what has moved go first, so that a change spreads outward from the command.
            let is_held = |id| self.authored.contains(&id) || view.generator_of(id).is_some();
            let mut ordered = Vec::from_iter(locks.iter().copied());
            ordered.sort_by_key(|&lock| !view.targets(lock, &Relationship::LOCKS).any(is_held));
            let shift = ordered
                .into_iter()
                .find_map(|lock| view.shifts(lock).into_iter().find(|&(id, _)| !is_held(id)));
            let Some((id, by)) = shift else {
                self.authored.extend(locks);
                return Ok(());
            };
            self.authored.insert(id);
            self.transform(Motion::shift([id].into(), by))?;
            self.settle()?;
        }
    }
}
