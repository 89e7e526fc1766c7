//! Finds the parameters with which a native kind has an element's shape.
//!
//! Each recogniser goes by the geometry, and not by how the file's program chose to write it.

mod comparison;
mod hole;
mod joins;
mod member;
mod slab;
mod space;
mod wall;
mod wall_params;

pub(super) use self::{
    hole::Hole,
    joins::join,
    member::{Member, Orientation},
    slab::Slab,
    space::{Obstacles, SpaceShape},
    wall::WallShape,
};
use super::{
    entries::STEPS_PER_ELEMENT,
    file::Entity,
    geometry::{Body, Mesh},
};

/// An opening in an element.
pub(super) struct Void<'a> {
    pub entity: Entity<'a>,
    /// In the model's coordinates.
    pub meshes: Vec<Mesh>,
    /// Whether the element's body has the hole already.
    pub is_reference: bool,
}

impl<'a> Void<'a> {
    pub(super) fn of(entity: Entity<'a>) -> Option<Self> {
        entity.file.spend(STEPS_PER_ELEMENT)?;
        let body = Body::of(entity)?;
        Some(Self {
            entity,
            meshes: body.meshes()?,
            is_reference: body.is_reference,
        })
    }
}
