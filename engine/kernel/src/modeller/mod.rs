//! Who builds the solids that need OpenCascade.
//!
//! ```text
//! Kernel ── extrusions, roofs, given meshes ──► built in Rust, on the spot
//!    └───── anything else ──► Modeller ─┬─► WorkerPool: OpenCascade in other processes
//!                                       ├─► NoModeller: an error
//!                                       └─► yours, such as a server
//! ```
//!
//! A modeller that is somewhere else needs a recipe and its result as bytes:
//!
//! ```
//! use corbel_kernel::modeller::{default_modeller, result_from_bytes, result_to_bytes};
//! use corbel_kernel::{Profile, Recipe};
//!
//! fn server(request: &[u8]) -> Vec<u8> {
//!     let built = Recipe::from_bytes(request).and_then(|it| default_modeller().build(&it));
//!     result_to_bytes(built.as_ref())
//! }
//!
//! let column = Recipe::extrusion(Profile::circle(glam::DVec2::ZERO, 1.0), 0.0, 1.0);
//! let solid = result_from_bytes(&server(&column.to_bytes()))?;
//! assert!((solid.volume() - std::f64::consts::PI).abs() < 1e-9);
//! # Ok::<(), corbel_kernel::GeometryError>(())
//! ```

#[cfg(not(target_family = "wasm"))]
mod worker;

use std::sync::Arc;

#[cfg(not(target_family = "wasm"))]
pub use self::worker::WorkerPool;
use crate::bytes::{Bytes, read_blob, seal, unseal, write_blob};
use crate::{GeometryError, Recipe, Solid};

/// Builds the recipes that a [`Kernel`](crate::Kernel) cannot build in Rust.
///
/// ```
/// use std::sync::Arc;
///
/// use corbel_kernel::modeller::default_modeller;
/// use corbel_kernel::{Evaluator, GeometryError, Kernel, Modeller, Profile, Recipe, Solid};
/// use glam::DVec2;
///
/// /// Keeps large work from the default modeller.
/// struct SmallOnly;
///
/// impl Modeller for SmallOnly {
///     fn build(&self, recipe: &Recipe) -> Result<Solid, GeometryError> {
///         match recipe.size() <= 100 {
///             true => default_modeller().build(recipe),
///             false => Err(GeometryError::TooComplex),
///         }
///     }
/// }
///
/// let kernel = Kernel::with_modeller(Evaluator::Auto, Arc::new(SmallOnly));
/// let half = Profile::polygon([DVec2::ZERO, DVec2::X, DVec2::ONE]);
/// let cone = Recipe::revolution(half, [DVec2::ZERO, DVec2::X], 360.0);
/// assert!(kernel.build(&cone).is_ok());
/// assert!(kernel.build(&Recipe::union(vec![cone; 100])).is_err());
/// ```
pub trait Modeller: Send + Sync {
    /// The solid that `recipe` describes.
    ///
    /// Several threads may call it at once. The kernel caches solids, so a modeller need not. A
    /// failure that is not the recipe's, such as a lost connection, is
    /// [`GeometryError::Unavailable`].
    fn build(&self, recipe: &Recipe) -> Result<Solid, GeometryError>;
}

/// The modeller of [`Kernel::new`](crate::Kernel::new): one `WorkerPool` that the whole program
/// shares, or [`NoModeller`] in WebAssembly.
pub fn default_modeller() -> Arc<dyn Modeller> {
    #[cfg(not(target_family = "wasm"))]
    return WorkerPool::shared().clone();
    #[cfg(target_family = "wasm")]
    return Arc::new(NoModeller);
}

/// Refuses every recipe, which leaves a kernel with what it can build in Rust.
///
/// ```
/// use corbel_kernel::{Evaluator, Kernel, Profile, Recipe, modeller::NoModeller};
/// use glam::{DVec2, DVec3};
///
/// let kernel = Kernel::with_modeller(Evaluator::Auto, std::sync::Arc::new(NoModeller));
/// assert!(kernel.build(&Recipe::cuboid(DVec3::ZERO, DVec3::ONE)).is_ok());
/// let half = Profile::polygon([DVec2::ZERO, DVec2::X, DVec2::ONE]);
/// let cone = Recipe::revolution(half, [DVec2::ZERO, DVec2::X], 360.0);
/// assert!(kernel.build(&cone).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct NoModeller;

impl Modeller for NoModeller {
    fn build(&self, _: &Recipe) -> Result<Solid, GeometryError> {
        Err(GeometryError::unavailable(
            "this shape needs OpenCascade, and this program has no modeller to run it",
        ))
    }
}

/// A solid or an error, in a form to send to another program. Only the same version of Corbel reads it.
pub fn result_to_bytes(result: Result<&Solid, &GeometryError>) -> Vec<u8> {
    seal("result", |out| {
        result.is_ok().write(out);
        match result {
            Ok(solid) => write_blob(&solid.to_bytes(), out),
            Err(error) => error.write(out),
        }
    })
}

/// The solid or the error that [`result_to_bytes`] wrote. The bytes may come from anyone: whatever is
/// damaged or malformed is [`GeometryError::Unreadable`].
pub fn result_from_bytes(bytes: &[u8]) -> Result<Solid, GeometryError> {
    unseal("result", bytes, |input| match bool::read(input)? {
        true => Solid::from_bytes(read_blob(input)?).map(Ok),
        false => GeometryError::read(input).map(Err),
    })?
}
