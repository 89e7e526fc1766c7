//! Work that reaches outside the editor, to files and servers, and changes several parts of the
//! state on the way.

mod export;
pub(crate) mod files;
mod jobs;
pub(crate) mod picture;
pub(crate) mod projects;
pub(crate) mod rooms;
pub(crate) mod thumbnails;
