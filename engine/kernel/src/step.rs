//! Exact solids to and from STEP files. The default modeller's workers translate them.

use glam::DAffine3;

#[cfg(not(target_family = "wasm"))]
use crate::modeller::WorkerPool;
use crate::{Geometry, GeometryError, Recipe, Solid};

/// A named thing to write: its frame, and each of its solids with the recipe that it was built from.
pub type Outgoing<'a> = (&'a str, DAffine3, Vec<(Recipe, &'a Solid)>);

/// A named thing that was read: its frame, and its geometry.
pub type Incoming = (String, DAffine3, Geometry);

/// The text of a STEP file with one product for each thing. Open meshes become faces.
#[cfg(not(target_family = "wasm"))]
pub fn write(things: &[Outgoing<'_>]) -> Result<Vec<u8>, GeometryError> {
    WorkerPool::shared().write_step(things)
}

/// Every occurrence of every part in the text of a STEP file, in metres. Solids stay exact, and
/// loose faces are meshed.
#[cfg(not(target_family = "wasm"))]
pub fn read(text: &[u8]) -> Result<Vec<Incoming>, GeometryError> {
    WorkerPool::shared().read_step(text)
}

#[cfg(target_family = "wasm")]
const NO_STEP: &str = "STEP needs OpenCascade, which does not run in a browser";

/// Refuses, since there is no OpenCascade.
#[cfg(target_family = "wasm")]
pub fn write(_: &[Outgoing<'_>]) -> Result<Vec<u8>, GeometryError> {
    Err(GeometryError::unavailable(NO_STEP))
}

/// Refuses, since there is no OpenCascade.
#[cfg(target_family = "wasm")]
pub fn read(_: &[u8]) -> Result<Vec<Incoming>, GeometryError> {
    Err(GeometryError::unavailable(NO_STEP))
}
