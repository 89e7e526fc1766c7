//! Working with others: the connection, who else is there, and what merging has cost.

pub(super) mod badge;
pub(crate) mod lost_values;
pub(crate) mod room_dialog;
