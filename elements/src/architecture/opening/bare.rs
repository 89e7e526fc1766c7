//! Openings with nothing in them.

use corbel_model::{Range, Relationship, Result, Unit};
use corbel_scene::{
    Context, Contract, Description, Element, Link,
    facet::{HasHeights, Heights},
};
use glam::{DVec2, dvec2};

use super::{Content, Location, MakesOpening, Opening, edit};
use crate::architecture::{Host, Wall};

/// A hole through a wall, with nothing in it.
#[derive(Contract, Clone, Debug, PartialEq)]
#[contract(kind = "opening")]
#[non_exhaustive]
pub struct WallOpening {
    /// The wall it is in.
    #[param(relationship = Relationship::HOSTED_BY, offering = dyn Host, label = "Wall", advanced)]
    pub host: Link<Wall>,
    /// Where its centre is, from 0 at the wall's start to 1 at its end.
    #[param(unit = Unit::Ratio, range = Range::FRACTION, label = "Along wall")]
    pub position: f64,
    /// The height of its sill above the wall's level. By default 0, or the wall's base if that is
    /// higher.
    #[param(range = Range::OFFSET)]
    pub sill_height: Option<f64>,
    /// Its size along the wall.
    pub width: f64,
    /// Its size up the wall.
    pub height: f64,
    /// Its corners, if it is no rectangle. They are stretched to its width and height.
    pub outline: Option<Vec<DVec2>>,
}

impl MakesOpening for WallOpening {
    fn content(&self) -> Content {
        Content::Nothing
    }

    fn opening<'a>(&'a self, cx: Context<'a>) -> Result<Opening<'a>> {
        let at = Location {
            host: self.host.id(),
            position: self.position,
            sill_height: self.sill_height,
        };
        let size = dvec2(self.width, self.height);
        Opening::new(at, size, self.outline.as_deref(), cx)
    }
}

impl HasHeights for WallOpening {
    fn heights(&self, cx: Context<'_>) -> Option<Heights> {
        self.opening(cx).ok()?.heights()
    }
}

impl Element for WallOpening {
    fn describe(&self, cx: Context<'_>) -> Result<Description> {
        self.opening(cx)?.describe(None, cx)
    }

    edit::forward_to_opening!();
}
