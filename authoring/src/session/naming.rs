//! What waits for a name.

use std::collections::BTreeSet;

use corbel_model::Id;
use corbel_scene::Command;

/// What the user is being asked to name.
#[derive(Clone, Debug, PartialEq)]
pub enum Naming {
    /// An element of this kind, with the command that makes it. That is only previewed until the
    /// name is known, so that placing and naming are one step, which one undo takes back.
    New(&'static str, Command),
    /// Elements that are there already.
    Existing(BTreeSet<Id>),
}
