//! Something that waits for the user's answer, because it is surely a mistake.

use corbel_scene::Command;

use super::{event::Event, progress::Progress};
use crate::doubt::Doubt;

pub(super) struct Question {
    pub doubt: Doubt,
    pub held: Held,
}

/// What is done if the user goes ahead.
pub(super) enum Held {
    /// The event that would have used the typed text.
    Event(Event),
    /// The text that was typed into the dimension with this index.
    Dimension(usize, String),
    Command(Box<HeldCommand>),
}

pub(super) struct HeldCommand {
    pub given: Command,
    pub corrected: Command,
    /// The tool that sent it, with all its picks.
    pub tool: Option<Progress>,
}
