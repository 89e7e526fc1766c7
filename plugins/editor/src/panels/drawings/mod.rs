//! The drawings workspace's toolbar, list and paper.

pub(crate) mod list;
mod marks;
pub(crate) mod paper;
pub(crate) mod tiles;
pub(crate) mod toolbar;
