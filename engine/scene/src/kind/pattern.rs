// The derive names this crate as its users do.
use crate::{self as corbel_scene, Parameter};

/// What a material's surface shows in a textured picture.
#[derive(Parameter, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SurfacePattern {
    /// Its colour alone.
    None,
    /// Bricks in stretcher bond.
    Brick,
    /// Concrete blocks.
    Block,
    /// Courses of dressed stones, of several lengths.
    Stone,
    /// Timber boards that run level.
    Boards,
    /// Timber boards that run up a wall.
    UprightBoards,
    /// The grain of timber, with no joints.
    Wood,
    /// Tiles that lap, in rows along the eaves.
    RoofTiles,
    /// Sheet metal, with standing seams that run down the slope.
    Seams,
    /// Square tiles or paving slabs.
    FloorTiles,
    /// Mottled, with small pores.
    Concrete,
    /// A fine grain.
    Render,
    /// A lawn.
    Grass,
}
