//! Everything that a menu, a button or a key can ask for.
//!
//! ```text
//! standard.rs   the editor's own ─┐             ┌─► menus and toolbars
//! tools.rs      the kinds' tools ─┼─► Actions ──┼─► keys
//! App::add_editor_action ─────────┘             └─► the list of shortcuts
//! ```
//!
//! To add an action to the editor itself, add it to the file of its topic, which `standard.rs` puts
//! in order. Give it a constant in `ids.rs` only if a panel has a button for it.

mod action;
mod by_hand;
mod context;
mod editing;
pub(crate) mod ids;
mod naming;
mod picture;
mod plain;
mod registry;
mod seeing;
mod selecting;
mod shortcut;
mod standard;
mod tools;
mod window;

pub use action::EditorAction;
pub(crate) use action::{Picture, Place, Workspace, menu};
pub use context::ActionContext;
pub(crate) use registry::Actions;
pub use registry::AddEditorAction;
pub(crate) use selecting::editing_tools;
pub(crate) use shortcut::Shortcut;
