//! Cutting to the clipboard: a copy and a deletion that leave nothing behind.

use std::collections::BTreeSet;

use corbel_model::{Error, Id, OnDelete, Relationship, Result};
use corbel_scene::{Command, Diagnostics, ProjectMut, ProjectRef};

use super::{carvings::ids, state::Session};

impl Session {
    /// Moves the selection to the clipboard. It is refused if that would delete or break anything
    /// that pasting does not bring back.
    ///
    /// Returns the other elements that let go of it, such as walls under a roof.
    #[doc(hidden)]
    pub fn cut(&mut self, project: &mut ProjectMut<'_>) -> Result<BTreeSet<Id>> {
        self.cancel(project);
        let view = project.view();
        let entries = view.clip(self.selected()?.iter().copied())?;
        let taken = ids(&entries);
        let tied = check(view, &self.selection, &taken)?;
        let carvings = carvings(view, &taken);
        check_tied(project, &taken, &tied)?;

        let former = self.clipboard.take();
        self.copy(project);
        if self
            .execute_unasked(project, &Command::delete(&taken))
            .is_none()
        {
            self.clipboard = former;
            return self.refusal.take().map_or(Ok(BTreeSet::new()), Err);
        }
        self.carvings = carvings;
        self.refresh(project);
        Ok(tied)
    }
}

/// Refuses to lose an element. Returns those that only lose a tie to what is taken.
fn check(
    project: ProjectRef<'_>,
    selection: &BTreeSet<Id>,
    taken: &BTreeSet<Id>,
) -> Result<BTreeSet<Id>> {
    let refusal = |lost: Id| {
        Error::invalid(format!(
            "cutting would lose {}, which pasting cannot bring back; use Move, or Copy and Delete",
            project.label(lost)
        ))
    };
    if let Some(&left) = selection.difference(taken).next() {
        return Err(refusal(left));
    }
    let mut tied = BTreeSet::new();
    for (holder, how) in taken.iter().flat_map(|&id| project.holders(id)) {
        match how.on_delete {
            _ if taken.contains(&holder) || *how == Relationship::CUTS => {}
            OnDelete::Detach => _ = tied.insert(holder),
            _ => return Err(refusal(holder)),
        }
    }
    Ok(tied)
}

/// Refuses to leave an element broken, as a dimension would be without the wall that it measures.
fn check_tied(
    project: &mut ProjectMut<'_>,
    taken: &BTreeSet<Id>,
    tied: &BTreeSet<Id>,
) -> Result<()> {
    let is_sound = |project: ProjectRef<'_>, id| project.get::<Diagnostics>(id).is_none();
    let sound = Vec::from_iter(
        tied.iter()
            .copied()
            .filter(|&id| is_sound(project.view(), id)),
    );
    if sound.is_empty() {
        return Ok(());
    }
    project.preview(&Command::delete(taken))?;
    project.rebuild();
    let broken = sound.into_iter().find(|&id| !is_sound(project.view(), id));
    project.end_preview();
    project.keep_up();
    broken.map_or(Ok(()), |id| {
        Err(Error::invalid(format!(
            "cutting would break {}, which pasting cannot mend; use Move, or Copy and Delete",
            project.view().label(id)
        )))
    })
}

fn carvings(project: ProjectRef<'_>, taken: &BTreeSet<Id>) -> BTreeSet<(Id, Id)> {
    let mut all = Session::cuts(project, taken);
    all.retain(|(cutter, target)| taken.contains(cutter) != taken.contains(target));
    all
}
