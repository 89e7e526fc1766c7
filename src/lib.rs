//! Corbel is a BIM authoring engine on Bevy's ECS. An element is a few parameters, and its geometry
//! is always derived.
//!
//! ```
//! use corbel::prelude::*;
//!
//! let mut engine = Engine::new(CorbelPlugins, Document::in_memory()?);
//! engine.project_mut().run(&Script::parse(
//!     r#"
//!     {"op":"create","kind":"level","mark":"L0","params":{"elevation":0}}
//!     {"op":"create","kind":"wall_type","mark":"t","params":{"thickness":"200mm","height":3}}
//!     {"op":"create","kind":"wall","mark":"w","params":{"type":"t","level":"L0","start":[0,0],"end":[5,0]}}
//!     "#,
//! )?)?;
//! engine.execute(&Command::set("w").with("height", "2 m"))?;
//!
//! let project = engine.project();
//! let wall = project.element_report(project.find("w")?);
//! assert_eq!(wall.and_then(|wall| wall.volume), Some(2.0));
//! # Ok::<(), corbel::model::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Open and change a project without a window | [`scene::Engine`], [`scene::Command`] |
//! | Have a project in a Bevy app | [`CorbelPlugins`], [`scene::Project`], [`scene::Request`] |
//! | Load a file as a game's asset, and walk through it | `GamePlugins`, `asset`, `physics` |
//! | Add a kind of element | [`scene::Element`], [`scene::Contract`], [`kernel::Recipe`] |
//! | Run the editor and command line with your own kinds | [`cli::run`] |
//! | Merge copies, or edit one project together | [`model::Document::merge_into`], [`sync`] |
//! | Let an agent or another program drive a project | [`agent`] |
//! | Draw plans, sections and sheets | [`drawings`] |
//! | Read and write other formats | [`exchange`] |
//!
//! What is documented here is promised, by semantic versioning. What the documentation hides is for
//! Corbel's own crates, and may change in any release.

pub mod cli;

use bevy_app::{PluginGroup, PluginGroupBuilder};
pub use corbel_agent as agent;
#[cfg(feature = "render")]
pub use corbel_asset as asset;
pub use corbel_authoring as authoring;
pub use corbel_drawings as drawings;
#[cfg(feature = "editor")]
pub use corbel_editor as editor;
pub use corbel_elements as elements;
pub use corbel_exchange as exchange;
pub use corbel_kernel as kernel;
pub use corbel_model as model;
#[cfg(feature = "physics")]
pub use corbel_physics as physics;
#[cfg(feature = "render")]
pub use corbel_render as render;
pub use corbel_scene as scene;
pub use corbel_sync as sync;
pub use glam;

/// The engine and the standard kinds. It needs no window or GPU.
pub struct CorbelPlugins;

impl PluginGroup for CorbelPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>()
            .add(scene::ScenePlugin)
            .add(elements::ElementsPlugin)
            .add(drawings::DrawingsPlugin)
    }
}

/// What a game needs to load and draw `.corbel` files. Add it after Bevy's own plugins.
#[cfg(feature = "render")]
pub struct GamePlugins;

#[cfg(feature = "render")]
impl PluginGroup for GamePlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>()
            .add_group(CorbelPlugins)
            .add(render::RenderPlugin)
            .add(asset::BuildingPlugin)
    }
}

/// The manual's code, compiled.
#[cfg(all(doctest, feature = "physics"))]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;

/// What most programs and plugins need.
pub mod prelude {
    pub use bevy_app::App;
    #[doc(hidden)]
    pub use corbel_scene;
    pub use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

    pub use crate::{
        CorbelPlugins,
        elements::{Generator, Level, Wall},
        kernel::{Aabb, Profile, Recipe},
        model::{
            Code, Document, Error, Id, Migration, OnChange, OnDelete, Params, Range, Relationship,
            Result, Unit, Value,
        },
        scene::{
            AddElement, Appearance, Body, Changes, Command, Context, Contract, Description,
            Dimension, Drive, Element, Engine, Facet, Facets, Figure, Grip, Identity, Ifc, Input,
            Link, Motion, Parameter, Part, Pen, Pick, Placement, Project, Script, Sight, Slots,
            Snap, Step, Stretch, Symbol, Tool,
        },
    };
}
