//! What stands under a roof and the roof itself know each other by these two facets alone.

use corbel_kernel::{Incline, plan};
use corbel_model::{Id, Result};
use corbel_scene::{Command, Context, Facet};
use glam::DVec2;

use super::Upright;

/// The facet of a kind that walls can be attached to. They reach up to it, or are cut down to it.
///
/// A [`Roof`](crate::Roof) offers it, and a wall's `roof` and `roofs` accept any kind that does.
///
/// ```
/// use corbel_elements::{Underside, UndersideFace};
/// use corbel_kernel::Incline;
/// use corbel_model::Result;
/// use corbel_scene::{Context, Contract, Element, Facets};
/// use glam::DVec2;
///
/// #[derive(Contract, Clone, PartialEq)]
/// #[contract(kind = "deck")]
/// struct Deck {
///     corners: Vec<DVec2>,
///     elevation: f64,
/// }
///
/// impl Underside for Deck {
///     fn faces(&self, _: Context<'_>) -> Result<Vec<UndersideFace>> {
///         let plane = Incline::level(self.elevation);
///         Ok(vec![UndersideFace::new("flat", self.corners.clone(), plane)])
///     }
/// }
///
/// impl Element for Deck {
///     fn facets(facets: &mut Facets<Self>) {
///         facets.offer::<dyn Underside>(|deck| deck);
///     }
/// }
/// ```
pub trait Underside {
    /// Its flat faces within its boundary, which must not overlap in plan. Where a wall is attached
    /// to several, each has the length of wall that is under these.
    fn faces(&self, cx: Context<'_>) -> Result<Vec<UndersideFace>>;

    /// The same faces carried on beyond the boundary, so that they cover the outer half of a wall
    /// that stands on it. By default they end at the boundary.
    fn extended_faces(&self, cx: Context<'_>) -> Result<Vec<UndersideFace>> {
        self.faces(cx)
    }

    /// The elevation of its highest point, up to which the walls under it enclose rooms.
    fn highest(&self, cx: Context<'_>) -> Result<f64> {
        let faces = self.faces(cx)?;
        let heights = faces.iter().flat_map(UndersideFace::corner_heights);
        Ok(heights.fold(f64::MIN, f64::max))
    }
}

impl Facet for dyn Underside {
    const NAME: &str = "underside";
}

/// One flat part of an [`Underside`].
#[derive(Clone, Debug, PartialEq)]
pub struct UndersideFace {
    /// Its plan, counter-clockwise.
    pub(super) outline: Vec<DVec2>,
    pub(super) plane: Incline,
    pub(super) name: String,
}

impl UndersideFace {
    /// The part of a plane over a simple outline, which may run either way round. Both are in the
    /// model's coordinates. The name goes into those of the faces that it leaves on a wall, so it
    /// should outlast edits.
    pub fn new(name: impl Into<String>, mut outline: Vec<DVec2>, plane: Incline) -> Self {
        if plan::signed_area(&outline) < 0.0 {
            outline.reverse();
        }
        Self {
            outline,
            plane,
            name: name.into(),
        }
    }

    /// A few convex polygons that tile its plan.
    pub(super) fn convex_parts(&self) -> Vec<Vec<DVec2>> {
        plan::convex_parts(&self.outline, &[])
    }

    /// The elevation of each of its corners.
    pub(super) fn corner_heights(&self) -> impl Iterator<Item = f64> {
        self.outline.iter().map(|&it| self.plane.height_at(it))
    }
}

/// The facet of a kind that a new roof is put on, and that is then attached to the roof.
pub(super) trait Support {
    /// Its shape, if it stands on this level and has no roof yet.
    fn unroofed_on(&self, level: Id, cx: Context<'_>) -> Option<Upright>;

    /// The command that takes it up to an [`Underside`].
    fn attach_to(&self, underside: Id, cx: Context<'_>) -> Command;
}

impl Facet for dyn Support {
    const NAME: &str = "roof_support";
}
