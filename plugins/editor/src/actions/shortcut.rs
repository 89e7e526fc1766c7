//! A key with its modifiers.

use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};
use corbel_model::Result;

/// The tool in use gets these keys, whatever else is held.
const KEYS_OF_TOOLS: [Key; 5] = [
    Key::Enter,
    Key::Space,
    Key::Backspace,
    Key::Tab,
    Key::Escape,
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shortcut {
    pub key: Key,
    /// Ctrl, or Command on a Mac.
    pub command: bool,
    pub shift: bool,
}

impl Shortcut {
    /// Reads one such as `Ctrl+Shift+S`. An error says what is wrong with it.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let (modifiers, name) = text.rsplit_once('+').unwrap_or(("", text));
        let (mut command, mut shift) = (false, false);
        for modifier in modifiers.split_terminator('+').map(str::trim) {
            match modifier.to_lowercase().as_str() {
                "ctrl" => command = true,
                "shift" => shift = true,
                _ => return Err(format!("only Ctrl and Shift can be held, not {modifier:?}")),
            }
        }
        match Key::from_name(name.trim()) {
            Some(key) if KEYS_OF_TOOLS.contains(&key) => {
                Err(format!("{} belongs to the tool in use", key.name()))
            }
            Some(key) => Ok(Self {
                key,
                command,
                shift,
            }),
            None => Err(format!(
                "no key is called {name:?}; write it like D, 7, F5, Plus or PageUp"
            )),
        }
    }

    /// As menus show it on this system.
    pub(crate) fn label(self, ctx: &egui::Context) -> String {
        let modifiers = Modifiers {
            command: self.command,
            shift: self.shift,
            ..Modifiers::NONE
        };
        ctx.format_shortcut(&KeyboardShortcut::new(modifiers, self.key))
    }
}
