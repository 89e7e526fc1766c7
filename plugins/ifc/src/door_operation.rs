//! How a door opens, in the words of IFC's `OperationType`.
//!
//! A door opens toward the y axis of its placement. Its hand is the side of its hinges, for someone
//! who looks that way. A door that is not `mirrored` is left-handed.
//!
//! ```text
//!   y                              y
//!   ^  |.                          ^        .|
//!   |  |   .                       |     .   |
//!   |  |     .                     |   .     |
//!   +==o      ====> x              +==       o====> x
//!   SINGLE_SWING_LEFT              SINGLE_SWING_RIGHT
//! ```

use corbel_elements::{Door, DoorType, Operation};
use corbel_model::Id;
use corbel_scene::ProjectRef;

/// The attribute's name, which is also that of the custom property that can set it.
pub(crate) const ATTRIBUTE: &str = "OperationType";

/// The words that a door's own parameters can say.
const PLAIN: [&str; 4] = [
    "SINGLE_SWING_LEFT",
    "SINGLE_SWING_RIGHT",
    "DOUBLE_DOOR_SINGLE_SWING",
    "DOUBLE_DOOR_SLIDING",
];
/// IFC4's other words.
const SPECIAL: [&str; 14] = [
    "DOUBLE_DOOR_SINGLE_SWING_OPPOSITE_LEFT",
    "DOUBLE_DOOR_SINGLE_SWING_OPPOSITE_RIGHT",
    "DOUBLE_SWING_LEFT",
    "DOUBLE_SWING_RIGHT",
    "DOUBLE_DOOR_DOUBLE_SWING",
    "SLIDING_TO_LEFT",
    "SLIDING_TO_RIGHT",
    "FOLDING_TO_LEFT",
    "FOLDING_TO_RIGHT",
    "DOUBLE_DOOR_FOLDING",
    "REVOLVING",
    "ROLLINGUP",
    "SWING_FIXED_LEFT",
    "SWING_FIXED_RIGHT",
];

/// A word as IFC4 spells it, if that has it.
pub(crate) fn known(word: &str) -> Option<&'static str> {
    // Drafts of IFC4X3 have panels for doors.
    let word = word.to_ascii_uppercase().replace("_PANEL_", "_DOOR_");
    PLAIN.into_iter().chain(SPECIAL).find(|it| *it == word)
}

/// Whether a door's parameters say all that this word does.
pub(crate) fn is_plain(word: &str) -> bool {
    PLAIN.contains(&word)
}

/// The nearest that a door's type has to a word.
pub(crate) fn operation(word: &str) -> Option<Operation> {
    let has = |part: &str| word.contains(part);
    match () {
        () if has("SLIDING") || has("FOLDING") || has("ROLLINGUP") => Some(Operation::Sliding),
        () if has("DOUBLE_DOOR") => Some(Operation::Double),
        () => has("SWING").then_some(Operation::Single),
    }
}

pub(crate) fn is_right_handed(word: &str) -> bool {
    word.ends_with("RIGHT")
}

/// What to write for a door whose custom property has this word. A native door's parameters
/// prevail: its type's `operation` may rule the word out, and `mirrored` gives it its hand.
pub(crate) fn reconciled(project: ProjectRef<'_>, id: Id, word: &str) -> Option<String> {
    let word = known(word)?;
    let Some(door) = project.get::<Door>(id) else {
        return Some(word.into());
    };
    let chosen = project.get::<DoorType>(door.door_type.id())?.operation;
    (chosen.is_none() || chosen == operation(word)).then(|| match door.mirrored {
        Some(true) => word.replace("LEFT", "RIGHT"),
        _ => word.replace("RIGHT", "LEFT"),
    })
}
