use corbel_model::{Value, ValueType};

use super::Parameter;

/// What a material's surface shows in a textured picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

impl SurfacePattern {
    const ALL: [Self; 13] = [
        Self::None,
        Self::Brick,
        Self::Block,
        Self::Stone,
        Self::Boards,
        Self::UprightBoards,
        Self::Wood,
        Self::RoofTiles,
        Self::Seams,
        Self::FloorTiles,
        Self::Concrete,
        Self::Render,
        Self::Grass,
    ];
    const WORDS: [&str; 13] = [
        "none",
        "brick",
        "block",
        "stone",
        "boards",
        "upright_boards",
        "wood",
        "roof_tiles",
        "seams",
        "floor_tiles",
        "concrete",
        "render",
        "grass",
    ];
}

impl Parameter for SurfacePattern {
    fn value_type() -> ValueType {
        ValueType::Choice(&Self::WORDS)
    }

    fn read(value: &Value) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.write() == *value)
    }

    fn write(&self) -> Value {
        Self::WORDS[*self as usize].into()
    }
}
