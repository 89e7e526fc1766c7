//! Lets equal recipes that were made apart, such as a hundred balconies' railings, be one in memory.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::Keyed;

const SLOTS: usize = 4096;

/// The recipes that were made last. A key has one slot and takes it from any other, so the table
/// never grows. It keeps no recipe alive.
static RECENT: [Mutex<Weak<Keyed>>; SLOTS] = [const { Mutex::new(Weak::new()) }; SLOTS];

/// A recent recipe that equals this one, or else this one.
pub(super) fn shared(recipe: Keyed) -> Arc<Keyed> {
    let slot = &RECENT[recipe.key as usize % SLOTS];
    let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
    match slot.upgrade() {
        Some(known) if known.key == recipe.key => known,
        _ => {
            let new = Arc::new(recipe);
            *slot = Arc::downgrade(&new);
            new
        }
    }
}
