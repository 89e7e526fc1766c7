//! Counts what a project keeps in memory, so that tests can see it let go.

use std::collections::BTreeMap;

use crate::{Identity, ProjectRef};

impl ProjectRef<'_> {
    /// How many entries each index and queue has. Once the geometry is up to date, that follows from
    /// the elements alone, whatever edits led to them.
    #[doc(hidden)]
    pub fn retained(self) -> BTreeMap<&'static str, usize> {
        let (state, stages) = (self.state, self.pipeline());
        let identities = self.world.try_query::<&Identity>();
        let entities = identities.map_or(0, |mut all| {
            let all = all.iter(self.world);
            all.filter(|it| it.project == state.entity).count()
        });
        let (projection, [requests, unsaved]) = (&stages.projection, stages.solids.retained());
        BTreeMap::from([
            ("entities", entities),
            ("ids", projection.entities().len()),
            ("marks", projection.names().marks().len()),
            ("kinds", projection.names().kinds().len()),
            ("links", projection.links().len()),
            ("readers", projection.readers().len()),
            ("reaches", stages.propagation.reaches().len()),
            ("bounds", stages.descriptions.bounds().len()),
            ("watches", stages.descriptions.watch_count()),
            ("families", state.families.retained()),
            ("draft", state.draft.len()),
            ("waiting", projection.waiting() + self.backlog()),
            ("orders", requests),
            ("unsaved", unsaved),
        ])
    }

    /// How many solids, with their meshes, the kernel keeps: those in use, and some for undo.
    #[doc(hidden)]
    pub fn retained_solids(self) -> usize {
        self.kernel().retained()
    }
}
