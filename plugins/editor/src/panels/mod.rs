//! The bars, panels, windows and dialogs. Each keeps what only it needs, and changes the rest
//! through the [`Editor`](crate::state::Editor) that it is lent.
//!
//! They are made from schemas and relationships, and only the generators' know a kind.

mod blank;
pub(crate) mod browser;
pub(crate) mod buttons;
pub(crate) mod caption;
mod custom;
pub(crate) mod drawings;
mod features;
mod field;
pub(crate) mod file_dialogs;
mod formula;
mod generators;
pub(crate) mod history;
mod levels;
mod library;
pub(crate) mod menu_bar;
pub(crate) mod message;
pub(crate) mod name_field;
pub(crate) mod name_tag;
mod overview;
mod parameters;
pub(crate) mod performance;
pub(crate) mod picture;
pub(crate) mod plan;
pub(crate) mod properties;
pub(crate) mod question;
mod repeats;
pub(crate) mod schedules;
pub(crate) mod search;
pub(crate) mod seeing;
pub(crate) mod shortcuts;
mod snaps;
pub(crate) mod start_page;
pub(crate) mod status_bar;
mod swatch;
mod table;
pub(crate) mod team;
pub(crate) mod title_block;
mod tool_row;
pub(crate) mod toolbar;
mod tree;
pub(crate) mod waiting;
