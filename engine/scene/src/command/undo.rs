//! Undo and redo among other people's changes.
//!
//! An undo puts values back, but for those that others have changed since. That would spoil a move:
//! if someone has moved the next wall of the corner, only one end would go back, and the wall would
//! stand askew. So such a move is taken back by the opposite move.

use corbel_model::{Result, Undoing};

use super::{
    draft::Draft,
    intent::{Intent, Move},
};
use crate::ProjectMut;

impl ProjectMut<'_> {
    pub(super) fn reverse(&mut self, undoing: Undoing) -> Result<()> {
        let changes = match opposite_moves(&undoing).filter(|it| self.draft_moves(it)) {
            None => self.state.document.put_back(undoing)?,
            Some(moves) => {
                let state = &mut *self.state;
                let records = state.draft.iter().map(|(&id, it)| (id, it.as_ref()));
                let step = (undoing, moves.to_value());
                (state.document).write_back(step, records, &state.registry.schemas)?
            }
        };
        self.end_preview();
        self.project_records(changes);
        Ok(())
    }

    /// Returns whether the moves could be made.
    fn draft_moves(&mut self, intent: &Intent) -> bool {
        let drafted = Draft::open(self, |draft| {
            draft.make_moves(&intent.moves, |_| true)?;
            draft.follow_through()
        });
        drafted.is_ok()
    }
}

/// The moves that reverse a step which did nothing else, if putting back its values would not.
/// An element that others have since moved for themselves is theirs, and is left out.
fn opposite_moves(undoing: &Undoing) -> Option<Intent> {
    let (stored, is_undo) = undoing.disturbed_intent()?;
    let mut intent =
        Intent::read(stored).filter(|it| it.set.is_empty() && it.deleted.is_empty())?;
    if is_undo {
        intent.moves = intent.moves.iter().rev().map(Move::reversed).collect();
    }
    let own = undoing.elements();
    (intent.moves.iter_mut()).for_each(|it| it.elements.retain(|id| own.contains(id)));
    intent.moves.retain(|it| !it.elements.is_empty());
    (!intent.moves.is_empty() && !undoing.creates_or_removes()).then_some(intent)
}
