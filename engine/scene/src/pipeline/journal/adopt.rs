//! Lets a [twin](crate::Twin) hand on what it has derived.

use super::{Bookmark, Journal};
use crate::ProjectMut;

impl ProjectMut<'_> {
    /// Has a twin that is built call this moment by its original's bookmark. What is derived from
    /// the twin can then be kept current with the original.
    #[doc(hidden)]
    pub fn adopt_bookmark(&mut self, end: Bookmark) {
        let latest = Default::default();
        self.state.pipeline.journal = Journal { end, latest };
    }
}
