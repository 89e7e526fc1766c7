//! The history panel, which shows the project at any step, and the window that explains an element.

mod changes;
pub(crate) mod explain;
pub(crate) mod panel;
mod steps;
