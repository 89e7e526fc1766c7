//! Draws every [`Project`] of a Bevy app: shaded solids, with edge lines.
//!
//! ```no_run
//! use bevy::prelude::*;
//!
//! App::new().add_plugins((DefaultPlugins, corbel_scene::ScenePlugin, corbel_render::RenderPlugin)).run();
//! ```
//!
//! Elements become children of their project's entity, so its `Transform` places the building. The
//! model is Z up and in `f64`; a project's [`Anchor`] relates that to Bevy's Y up and `f32`. A large
//! project should be [`Batched`].

mod anchor;
mod batches;
mod bodies;
mod changes;
mod clipping;
mod emphasis;
mod flat;
mod lines;
mod materials;
mod meshes;
mod patterns;
mod styles;
mod unwrap;

pub use anchor::Anchor;
pub use batches::{Batched, Unbatched};
use bevy::prelude::*;
#[doc(hidden)]
pub use changes::Redrawn;
use corbel_scene::{CorbelSystems, Project};
pub use emphasis::{Hidden, Section, Tint};
#[doc(hidden)]
pub use lines::repeat_edges;
pub use materials::SurfaceStyle;
#[doc(hidden)]
pub use {clipping::ClippingPlanes, emphasis::ShowsThrough};

/// Keeps meshes and materials in step with elements. The app supplies cameras and lights.
#[derive(Default)]
pub struct RenderPlugin;

impl Plugin for RenderPlugin {
    fn build(&self, app: &mut App) {
        app.register_required_components::<Project, Transform>()
            .register_required_components::<Project, Visibility>()
            .add_plugins((
                batches::plugin,
                bodies::plugin,
                changes::plugin,
                clipping::plugin,
                flat::plugin,
                materials::plugin,
                meshes::plugin,
            ))
            .add_systems(
                Update,
                (
                    anchor::choose,
                    materials::follow_appearances,
                    bodies::follow_sections,
                    clipping::clip,
                    bodies::redraw,
                    batches::repack,
                    anchor::follow,
                )
                    .chain()
                    .in_set(CorbelSystems::Present),
            );
    }
}
