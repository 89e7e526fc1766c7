//! Showing a project as it was. The earlier records lie in the draft, so only what differs is
//! rebuilt, and nothing is written.

use std::mem;

use corbel_model::{Code, Error, Moment, Result, fork::Records};

use crate::{ProjectMut, ProjectRef};

impl ProjectMut<'_> {
    /// Shows the project as it was at a moment, or with none, as it is. While it shows the past, all
    /// commands and previews are refused.
    pub fn revisit(&mut self, moment: Option<&Moment>) -> Result<()> {
        let layer = self.layer(moment)?;
        self.lay(layer);
        self.state.revisited = moment.cloned();
        self.state.revision += 1;
        Ok(())
    }

    /// Keeps others' new steps out of a past that is shown. If its version is gone, that ends it.
    pub(crate) fn keep_revisiting(&mut self) -> Result<()> {
        match self.view().revisited() {
            Some(moment) => (self.revisit(Some(&moment.clone()))).or_else(|_| self.revisit(None)),
            None => Ok(()),
        }
    }

    pub(super) fn layer(&mut self, moment: Option<&Moment>) -> Result<Records> {
        let Some(moment) = moment else {
            return Ok(Records::new());
        };
        let (combined, view) = (self.combine_at(moment)?, self.view());
        (view.document()).past(moment, combined.as_ref(), view.schemas())
    }

    /// Makes this the draft, and returns the one that it replaces.
    pub(crate) fn lay(&mut self, layer: Records) -> Records {
        let old = mem::replace(&mut self.state.draft, layer);
        let new = &self.state.draft;
        let differing = (old.keys().chain(new.keys())).filter(|id| old.get(id) != new.get(id));
        let differing = Vec::from_iter(differing.copied());
        self.project_records(differing);
        old
    }
}

impl<'w> ProjectRef<'w> {
    /// The moment that it shows, unless that is the present.
    pub fn revisited(self) -> Option<&'w Moment> {
        self.state.revisited.as_ref()
    }

    pub(crate) fn require_present(self) -> Result<()> {
        self.revisited().map_or(Ok(()), |moment| {
            let message = format!(
                "this is the project as of {moment}, which cannot be changed; \
                 return to the present, or roll back to it"
            );
            Err(Error::new(Code::READ_ONLY, message))
        })
    }
}
