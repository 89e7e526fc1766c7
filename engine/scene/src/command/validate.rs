//! Refuses a command that leaves one of the elements it names invalid.

use std::{
    collections::BTreeSet,
    sync::atomic::{AtomicBool, Ordering},
};

use corbel_model::{Error, Id, Result};
use rayon::prelude::*;

use super::draft::Draft;
use crate::pipeline::GRAIN;

impl Draft<'_, '_> {
    /// Unless it is a preview, the features among them are built too, to see that they can be.
    pub(super) fn validate(&mut self, is_preview: bool) -> Result<()> {
        self.project.describe_for(&self.authored);
        let view = self.view();
        // Describing is cheap, so nothing is built for a command that it refuses.
        let has_feature = AtomicBool::new(false);
        self.check_authored(|id| {
            let description = view.description(id);
            if description
                .as_ref()
                .is_ok_and(|it| it.shape.root().is_some())
            {
                has_feature.store(true, Ordering::Relaxed);
            }
            description.err()
        })?;
        match has_feature.into_inner() && !is_preview {
            true => (self.project.await_features(&self.authored))
                .and_then(|()| self.check_authored(|id| self.view().prove(id).err())),
            false => Ok(()),
        }
    }

    /// Of a faulty feature and its faulty ingredients, blames one whose own ingredients are sound.
    fn check_authored(&self, fault: impl Fn(Id) -> Option<Error> + Sync) -> Result<()> {
        let view = self.view();
        let fault = |id: Id| Some((id, fault(id)?));
        let authored = Vec::from_iter(self.authored.iter().copied());
        let faults = authored.into_par_iter().with_min_len(GRAIN);
        let Some((mut id, mut cause)) = faults.find_map_first(fault) else {
            return Ok(());
        };
        let mut tried = BTreeSet::from([id]);
        while let Some(deeper) = (view.edges(id).iter())
            .filter(|it| it.reference.relationship.is_ingredient())
            .filter(|it| self.authored.contains(&it.target) && tried.insert(it.target))
            .find_map(|it| fault(it.target))
        {
            (id, cause) = deeper;
        }
        Err(cause.at(view.origin_label(id)))
    }
}
