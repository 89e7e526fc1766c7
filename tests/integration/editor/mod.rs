//! The editor as a plugin meets it, with no window.

mod actions;
mod layers;
mod long_work;
