//! How much work a view is.

use corbel_scene::ProjectRef;

use crate::subject::Framing;

impl Framing {
    /// How many elements could show in it.
    pub(crate) fn size(self, project: ProjectRef<'_>) -> usize {
        self.candidates(project).len()
    }
}
