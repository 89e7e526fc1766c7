//! The operations that change one shape into another, and the numbering that they go by.

use crate::{Error, Seam, Shape, call, ffi, require_finite};

impl Shape {
    /// Each face's tag. Faces are numbered in this order, which is also that of a survey's patches.
    pub fn tags(&self) -> Result<Vec<i32>, Error> {
        call(|| ffi::tags(&self.0))
    }

    /// Gives each face a new tag, worked out from its old one.
    pub fn retagged(mut self, new: impl FnMut(i32) -> i32) -> Result<Self, Error> {
        let tags = Vec::from_iter(self.tags()?.into_iter().map(new));
        call(|| ffi::retag(self.0.pin_mut(), &tags))?;
        Ok(self)
    }

    /// Its edges, in the order of their numbers.
    pub fn seams(&self) -> Result<Vec<Seam>, Error> {
        call(|| ffi::seams(&self.0))
    }

    /// A copy that is turned, moved and perhaps mirrored by the matrix with these columns.
    pub fn transformed(&self, columns: &[f64; 12]) -> Result<Self, Error> {
        require_finite(columns)?;
        call(|| ffi::transformed(&self.0, columns)).map(Self)
    }

    /// Merges neighbouring faces that have one tag and lie on one surface.
    pub fn unified(self) -> Result<Self, Error> {
        call(|| ffi::unified(self.0)).map(Self)
    }

    /// Rounds or else bevels edges, and those that continue them smoothly.
    ///
    /// New tags count up from `first_tag`: one for faces of no known origin, then one for the faces
    /// made of each edge of the shape, then one for those made of each vertex.
    pub fn blended(
        self,
        edges: &[u32],
        size: f64,
        is_round: bool,
        first_tag: i32,
    ) -> Result<Self, Error> {
        require_finite(&[size])?;
        call(|| ffi::blend(self.0, edges, size, is_round, first_tag)).map(Self)
    }

    /// Leaves only a wall inside each face, and none at those that are `open`.
    ///
    /// New tags count up from `first_tag`: one for faces of no known origin, then two for each face
    /// of the shape, which are for the inside of its wall and for the rim of its opening.
    pub fn hollowed(
        self,
        open: &[u32],
        thickness: f64,
        fuzz: f64,
        first_tag: i32,
    ) -> Result<Self, Error> {
        require_finite(&[thickness, fuzz])?;
        call(|| ffi::hollow(self.0, open, thickness, fuzz, first_tag)).map(Self)
    }
}
