//! Loads the index of snaps in idle frames, so that the first snap need not.

use std::mem;

use corbel_model::Id;
use rayon::prelude::*;

use super::snaps::entries;
use crate::{Bookmark, ProjectRef, index::PartialSnaps};

/// How far that has got.
#[derive(Default)]
pub struct SnapLoading {
    /// A change since then has it start again.
    begun: Option<Bookmark>,
    /// The groups of neighbours that are left.
    groups: Vec<Vec<Id>>,
    loaded: PartialSnaps,
}

impl SnapLoading {
    /// Loads one group, once the project is built. Returns whether there was any to load.
    pub fn advance(&mut self, project: ProjectRef<'_>) -> bool {
        let descriptions = &project.pipeline().descriptions;
        if descriptions.snaps.is_loaded() || project.backlog() > 0 {
            *self = Self::default();
            return false;
        }
        if self.begun.replace(project.bookmark()) != Some(project.bookmark()) {
            self.groups = descriptions.bounds.parts().collect();
            self.loaded = PartialSnaps::default();
        }
        let group = self.groups.pop().into_iter().flatten();
        (self.loaded).add(group.flat_map(|id| entries(id, project.last_described(id))));
        if self.groups.is_empty() {
            descriptions.snaps.complete(mem::take(self).loaded);
        }
        true
    }
}
