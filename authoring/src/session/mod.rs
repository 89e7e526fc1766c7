//! One user's state while editing. Each gesture is a preview laid over the document, and ends in
//! one command or in nothing.
//!
//! The files are in layers. Each uses only files that come before it here:
//!
//! | Layer | Files |
//! |---|---|
//! | Data | `event`, `overlay`, `hovering`, `selection_tool`, `action`, `progress`, `question`, `gesture`, `clipboard`, `naming`, `state` |
//! | What the user points at | `sight`, `cutaway`, `spaces`, `sketches`, `pick`, `hover`, `points` |
//! | The command that this makes | `carvings`, `pasting`, `commands`, `numbers`, `drag`, `doubts`, `steps` |
//! | Previewing and running it | `preview`, `execute`, `locks`, `flips`, `rename`, `edits`, `cut`, `nudge` |
//! | Responding to events | `tool`, `select`, `handle`, `answer` |

mod action;
mod answer;
mod carvings;
mod clipboard;
mod commands;
mod cut;
mod cutaway;
mod doubts;
mod drag;
mod edits;
mod event;
mod execute;
mod flips;
mod gesture;
mod handle;
mod hover;
mod hovering;
mod locks;
mod naming;
mod nudge;
mod numbers;
mod overlay;
mod pasting;
mod pick;
mod points;
mod preview;
mod progress;
mod question;
mod rename;
mod select;
mod selection_tool;
mod sight;
mod sketches;
mod spaces;
mod state;
mod steps;
mod tool;

pub use action::Action;
pub use event::Event;
#[doc(hidden)]
pub use naming::Naming;
pub use overlay::Overlay;
pub use selection_tool::{SelectionInput, SelectionTool};
pub use state::Session;
