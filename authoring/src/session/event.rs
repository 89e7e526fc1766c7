//! What a session is told.

use std::time::Duration;

use glam::DVec2;

/// Something that the user did in the view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The pointer went to a pixel.
    Move(DVec2),
    /// The main button went down.
    Press,
    /// It came up.
    Release,
    /// Shift went down or up.
    Shift(bool),
    /// Ctrl went down or up, or Command on a Mac.
    Control(bool),
    /// A character was typed.
    Text(char),
    /// Takes back a character, or else a point.
    Backspace,
    /// Uses what was typed, or else finishes what is being drawn, or else repeats the last tool.
    Enter,
    /// Ends the tool or gesture, or else clears the selection.
    Escape,
    /// Changes what dimensions measure to.
    Tab,
    /// The time since some fixed moment.
    Clock(Duration),
}
