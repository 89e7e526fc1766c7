//! Kinds that may describe the same parameters differently each time.

use corbel_model::Id;

use super::Described;
use crate::{ProjectMut, ProjectRef};

impl<'w> ProjectRef<'w> {
    /// The elements whose kinds say that they are not deterministic.
    pub(super) fn unsteady(self) -> impl Iterator<Item = Id> + 'w {
        let schemas = self.schemas().iter().filter(|it| !it.is_deterministic());
        schemas.flat_map(move |schema| self.of_kind(schema.kind()))
    }

    pub(super) fn is_deterministic(self, id: Id) -> bool {
        let schema = self.kind(id).and_then(|kind| self.schemas().get(kind));
        schema.is_none_or(|schema| schema.is_deterministic())
    }

    /// Whether an element's solids follow from the document alone.
    pub(super) fn is_reproducible(self, id: Id) -> bool {
        (self.causes(id).iter()).all(|cause| self.is_deterministic(cause.id))
    }

    /// What to tell of an element that gives two descriptions of one state, though its kind says not.
    pub(super) fn broken_promise(self, id: Id) -> Option<String> {
        let kind = self.kind(id).filter(|_| self.is_deterministic(id))?;
        (Described::of(self, id) != Described::of(self, id)).then(|| {
            format!(
                "describes itself differently each time, but the kind `{kind}` says that it is \
                 deterministic; mend it, or set its `DETERMINISTIC` to false"
            )
        })
    }
}

impl ProjectMut<'_> {
    /// Their last descriptions say nothing of the next, so none outlasts a command.
    pub(crate) fn forget_unsteady(&mut self) {
        let unsteady = Vec::from_iter(self.view().unsteady());
        self.state.pipeline.projection.touch(unsteady);
    }
}
