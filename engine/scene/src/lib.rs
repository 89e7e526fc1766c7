//! A project's elements as Bevy entities: the [`Element`] trait that defines a kind, the
//! [`Command`]s that change a project, and the rebuild that keeps its geometry current.
//!
//! ```
//! use bevy_app::App;
//! use corbel_kernel::Recipe;
//! use corbel_model::{Document, Result};
//! use corbel_scene::*;
//! use glam::{DAffine3, DVec3};
//!
//! #[derive(Contract, Clone, PartialEq)]
//! #[contract(kind = "block")]
//! struct Block {
//!     /// The length of each side.
//!     size: f64,
//! }
//!
//! impl Element for Block {
//!     fn describe(&self, _: Context<'_>) -> Result<Description> {
//!         let cube = Recipe::cuboid(DVec3::ZERO, DVec3::splat(self.size));
//!         Ok(Description::at(DAffine3::IDENTITY).part(Part::new("body", cube)))
//!     }
//! }
//!
//! let plugin = |app: &mut App| _ = app.add_element::<Block>();
//! let mut engine = Engine::new(plugin, Document::in_memory()?);
//! engine.execute(&Command::create("block").with("size", "200cm"))?;
//! assert_eq!(engine.project().report().elements[0].volume, Some(8.0));
//! # Ok::<(), corbel_model::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Define a kind | [`Contract`], [`Element`], [`Description`], [`AddElement`] |
//! | Define one from data, or let kinds work together | [`Kind`], [`facet`] |
//! | Let it be placed, dragged, drawn and exported | [`Tool`], [`Grip`], [`Symbol`], [`Ifc`] |
//! | Make it of other solids, or have it make other elements | [`Operand`], [`Generative`] |
//! | Change a project | [`Command`], [`Script`], [`ProjectMut`] |
//! | Add a command of your own | [`operation`] |
//! | Read and measure one | [`ProjectRef`], [`Body`], [`Report`], [`Explanation`] |
//! | Have one in a Bevy app, or without | [`Project`], [`Request`], [`CorbelSystems`]; [`Engine`] |

mod command;
mod components;
mod element;
mod engine;
pub mod facet;
mod generate;
mod history;
mod index;
mod job;
mod kind;
mod pipeline;
mod plugin;
mod progress;
mod project;
mod report;

pub use command::{Command, Outcome, Refusal, Script, operation};
pub use components::{Body, Datum, Diagnostic, Diagnostics, Identity, Piece, Pieces, Severity};
pub use corbel_derive::{Contract, Parameter};
pub use element::{AddElement, Element};
pub use engine::Engine;
pub use facet::{
    drawing::Drawing,
    grip::{Dimension, Drive, Grip, Pick},
    ifc::{Ifc, IfcContact, IfcLayering, IfcQuantity},
    rooms::{Footprint, Soffit, Space},
    symbol::{Align, Figure, Pen, Sight, Symbol, Text},
};
pub use generate::{Family, Generative, Trace, Traced};
pub use history::{
    Cause, Change, Diff, ElementDiff, Explanation, Factor, Origin, ParamDiff, Provenance, Setting,
};
pub use index::PlanSnap;
#[doc(hidden)]
pub use kind::derive_support;
pub use kind::{
    AddKind, AnyRef, Appearance, Catalogued, Changes, Context, Contract, Description, EdgeRef,
    FaceRef, Facet, Facets, Hatch, Icon, Input, Instance, Kind, Link, Motion, Named, Offered,
    Operand, Parameter, Part, Placement, Slots, Snap, Step, Stretch, SurfacePattern, Tool, Union,
};
#[doc(hidden)]
pub use pipeline::Focus;
pub use pipeline::{Bookmark, ProjectModeller, Rebuilt};
pub use plugin::{CorbelSystems, Reply, Request, ScenePlugin};
pub use progress::{Progress, Task};
pub use project::{HeldReference, Locus, Project, ProjectMut, ProjectRef, Storey};
pub use report::{DiagnosticReport, ElementReport, Report};
#[doc(hidden)]
pub use {
    command::{Attempt, Postponed},
    job::{Job, Promise},
    pipeline::{Loading, SnapLoading, Twin},
};
