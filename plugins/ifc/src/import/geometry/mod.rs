//! The shapes in a file, in metres and at full precision.
//!
//! What buildings are mostly made of is read here: placements, polygons, extrusions and faceted
//! bodies. Curved surfaces, sweeps and booleans of meshes are left to ifc-lite.

mod body;
mod convex;
mod decompose;
mod item;
mod lite;
mod mesh;
mod placement;
mod prism;
mod profile;

pub(crate) use self::{
    body::{Body, Item, axis},
    convex::{Cell, Plane},
    decompose::{inside, merged, outside},
    item::{Cutter, Solid, mesh},
    lite::subtract,
    mesh::Mesh,
    placement::{is_rigid, world_from_object},
    prism::Prism,
    profile::{circle_diameter, straight_curve},
};

/// Surfaces closer than this are taken to be one. Files that round to six digits are about as exact.
pub(crate) const FLUSH: f64 = 1e-4;

/// Directions that differ by less than this are taken to be one: 0.1 mm in 10 m.
pub(crate) const ALIGNED: f64 = 1e-5;
