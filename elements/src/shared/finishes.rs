//! How parts look while their slots have no material.

use corbel_scene::{Appearance, SurfacePattern};

pub(crate) const CONCRETE: Appearance =
    Appearance::new([0.68, 0.68, 0.66], 1.0).with_pattern(SurfacePattern::Concrete);
pub(crate) const FABRIC: Appearance = Appearance::new([0.56, 0.62, 0.66], 1.0);
pub(crate) const GLASS: Appearance = Appearance::new([0.53, 0.73, 0.87], 0.3);
pub(crate) const PAINT: Appearance = Appearance::new([0.84, 0.84, 0.82], 1.0);
pub(crate) const STEEL: Appearance = Appearance::new([0.3, 0.33, 0.36], 1.0);
pub(crate) const TILES: Appearance =
    Appearance::new([0.36, 0.37, 0.4], 1.0).with_pattern(SurfacePattern::RoofTiles);
pub(crate) const WOOD: Appearance =
    Appearance::new([0.72, 0.56, 0.38], 1.0).with_pattern(SurfacePattern::Wood);
