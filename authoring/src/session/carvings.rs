//! Keeps what elements carve, and are carved by, while they are only on the clipboard.

use std::collections::BTreeSet;

use corbel_model::{Entry, Id, Schema, Value};
use corbel_scene::{Command, ProjectRef};

use super::state::Session;

impl Session {
    /// A paste has its copies carve, and be carved, as the originals do. So originals that were
    /// cut come back for the length of it.
    pub(super) fn with_carvings(&self, project: ProjectRef<'_>, paste: Command) -> Command {
        let mut originals =
            (self.clipboard.as_ref()).map_or_else(Vec::new, |it| it.entries.clone());
        let taken = ids(&originals);
        let is_left = |&&(cutter, target): &&(Id, Id)| {
            taken.contains(&cutter) && project.contains(target)
                || taken.contains(&target) && project.contains(cutter)
        };
        let carvings = Vec::from_iter(self.carvings.iter().filter(is_left));
        if carvings.is_empty() || taken.iter().any(|&id| project.contains(id)) {
            return paste;
        }
        // Their marks may have been given to others since.
        originals.iter_mut().for_each(|it| it.mark = None);
        let cutters = BTreeSet::from_iter(carvings.iter().map(|it| it.0));
        let carve = |cutter: Id| {
            let own = originals.iter().find(|it| it.id == Some(cutter));
            let stored = project.record(cutter).ok().or(own.map(Entry::to_record));
            let stored = stored.and_then(|mut it| it.params.remove(Schema::CUTS));
            let mut targets = (stored.and_then(|it| it.as_array().cloned())).unwrap_or_default();
            let lost = carvings.iter().filter(|it| it.0 == cutter);
            targets.extend(lost.map(|it| Value::from(it.1.to_string())));
            Command::set(cutter).with(Schema::CUTS, targets)
        };
        let mut commands = vec![Command::insert(originals.clone())];
        commands.extend(cutters.into_iter().map(carve));
        commands.extend([paste, Command::delete(&taken)]);
        Command::batch(commands)
    }
}

pub(super) fn ids(entries: &[Entry]) -> BTreeSet<Id> {
    entries.iter().filter_map(|it| it.id).collect()
}
