//! The shapes in a file, in metres and at full precision.
//!
//! What buildings are mostly made of is read here: placements, polygons, extrusions and faceted
//! bodies, and convex cuts in those. Curved surfaces, sweeps and other booleans are left to ifc-lite.

mod body;
mod convex;
mod cost;
mod crossings;
mod decompose;
mod item;
mod lite;
mod mend;
mod mesh;
mod overlap;
mod placement;
mod prism;
mod profile;
mod solid;

pub(crate) use self::{
    body::{Body, Item, axis},
    convex::{Cell, Plane},
    decompose::{effort, inside, merged, outside},
    mesh::Mesh,
    placement::{is_rigid, world_from_object},
    prism::Prism,
    profile::{circle_diameter, straight_curve},
    solid::{CutItem, Cutter, shells},
};

/// Surfaces closer than this are taken to be one. Files that round to six digits are about as exact.
pub(crate) const FLUSH: f64 = 1e-4;

/// Directions that differ by less than this are taken to be one: 0.1 mm in 10 m.
pub(crate) const ALIGNED: f64 = 1e-5;

/// Volumes that differ by less than this part are of one solid, whose faces are only flush.
pub(crate) const SAME_VOLUME: f64 = 1e-3;
