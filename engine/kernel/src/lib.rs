//! Corbel's geometry: describe a solid as a [`Recipe`], and a [`Kernel`] builds it.
//!
//! ```
//! use corbel_kernel::{Kernel, Recipe};
//! use glam::dvec3;
//!
//! let window = Recipe::cuboid(dvec3(1.0, -1.0, 1.0), dvec3(3.0, 1.0, 2.0)).labelled("window");
//! let wall = Recipe::cuboid(dvec3(0.0, 0.0, 0.0), dvec3(5.0, 0.25, 3.0)).minus([window]);
//!
//! let solid = Kernel::default().build(&wall)?;
//! assert_eq!(solid.volume(), (5.0 * 3.0 - 2.0 * 1.0) * 0.25);
//!
//! let sill = solid.mesh().faces().iter().find(|face| face.name() == "window/cap.start");
//! assert_eq!(sill.map(|face| face.area()), Some(2.0 * 0.25));
//! # Ok::<(), corbel_kernel::GeometryError>(())
//! ```
//!
//! Lengths are in metres, and Z is up.
//!
//! # Two evaluators, one answer
//!
//! OpenCascade can build any recipe. Booleans of extrusions and slabs, which are all of an ordinary
//! building, take a much faster path in pure Rust, unless their faces merely graze each other. Both
//! give the same volume, bounds and named faces, and both treat whatever is within
//! [`tolerance::LENGTH`] as coincident, so a cut that is flush but for rounding noise leaves no sliver.
//!
//! The kernel reaches OpenCascade through a [`Modeller`], which by default runs it in other processes.

#![cfg_attr(
    target_family = "wasm",
    allow(
        dead_code,
        unused_imports,
        reason = "some items serve OpenCascade alone"
    )
)]

mod aabb;
mod boolean;
mod boxes;
#[cfg(not(target_family = "wasm"))]
mod brep;
mod bytes;
mod cache;
mod carve;
mod conic;
mod error;
mod given;
mod groups;
mod kernel;
mod membership;
mod mesh;
pub mod modeller;
mod naming;
pub mod plan;
mod polyhedron;
mod prism;
mod recipe;
mod slabs;
mod solid;
#[doc(hidden)]
pub mod step;
pub mod tolerance;
mod tree;

pub use aabb::Aabb;
pub use error::GeometryError;
pub use given::Geometry;
pub use kernel::{Evaluator, Kernel, KernelStats};
#[doc(hidden)]
pub use mesh::{ClippingPlane, Cut};
pub use mesh::{Face, Mesh};
pub use modeller::Modeller;
pub use naming::{ElementMap, Entity, Provenance, Resolution, Selector, Topology};
pub use recipe::{Form, Profile, Recipe, Side};
pub use slabs::{Incline, Slab};
pub use solid::Solid;
