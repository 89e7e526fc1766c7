//! The values that lost in merging.

use corbel_model::{LostValue, Result};
use corbel_scene::ProjectRef;

/// No more than this are listed.
pub(crate) const MOST_LOST_VALUES: usize = 200;

#[derive(Default)]
pub(crate) struct LostValues {
    /// The step up to which the user has been told of all.
    told: i64,
    /// The values that it has opened for. A later step that stores a merge tells of them again.
    known: Vec<LostValue>,
    /// While the window is open, the step after which it lists them.
    pub listed_after: Option<i64>,
    pub values: Vec<LostValue>,
    /// The step as of which `values` holds.
    pub as_of: Option<i64>,
}

impl LostValues {
    pub(crate) fn after(step: i64) -> Self {
        Self {
            told: step,
            ..Self::default()
        }
    }

    /// Opens the window if others' steps have cost any value.
    pub(crate) fn look(&mut self, project: ProjectRef<'_>) -> Result<()> {
        let document = project.document();
        let told = std::mem::replace(&mut self.told, document.last_step());
        let mut values = document.lost_values(told, project.schemas())?;
        values.truncate(MOST_LOST_VALUES);
        values.retain(|value| !self.known.contains(value));
        if !values.is_empty() {
            self.listed_after.get_or_insert(told);
            self.known.extend(values);
        }
        Ok(())
    }

    /// Opens the window with all that the project has ever lost.
    pub(crate) fn list_all(&mut self) {
        (self.listed_after, self.as_of) = (Some(0), None);
    }
}
