//! What was copied.

use corbel_kernel::plan;
use corbel_model::Entry;
use corbel_scene::{Command, Storey};
use glam::DVec2;

pub(super) struct Clipboard {
    pub entries: Vec<Entry>,
    /// The point by which the copy hangs from the pointer.
    pub base: DVec2,
}

impl Clipboard {
    pub(super) fn paste(&self, at: Option<DVec2>, level: Option<Storey>) -> Command {
        let by = at.map_or(DVec2::ZERO, |at| plan::rounded(at - self.base));
        Command::paste(self.entries.clone(), by, level.map(|level| level.id))
    }
}
