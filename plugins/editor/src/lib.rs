//! Corbel's window.
//!
//! ```no_run
//! let document = corbel_model::Document::open("house.corbel".as_ref())?;
//! corbel_editor::run(corbel_scene::ScenePlugin, document)?;
//! # Ok::<(), corbel_model::Error>(())
//! ```

mod launch;
mod status;
mod view;

use bevy::prelude::*;
pub use launch::run;

/// The project that the window shows.
#[derive(Resource, Clone, Copy)]
struct OpenProject(Entity);
