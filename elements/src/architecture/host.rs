//! The facet by which openings know what they are in.

use corbel_kernel::plan::Bow;
use corbel_model::Result;
use corbel_scene::{Context, Facet};
use glam::DVec2;

use super::Upright;

/// The facet of a kind that takes doors, windows and bare openings, as a [`Wall`](crate::Wall) does.
///
/// An opening checks that it fits its host, cuts its hole, follows the host and is deleted with it.
/// For an opening in another host to pass through this one, give the kind a
/// [`reach`](corbel_scene::Element::reach) too.
///
/// ```
/// use corbel_elements::{Host, Level, Upright};
/// use corbel_kernel::plan::Bow;
/// use corbel_model::Result;
/// use corbel_scene::{Context, Contract, Element, Facets, Link};
/// use glam::DVec2;
///
/// #[derive(Contract, Clone, PartialEq)]
/// #[contract(kind = "panel")]
/// struct Panel {
///     level: Link<Level>,
///     start: DVec2,
///     end: DVec2,
/// }
///
/// impl Host for Panel {
///     fn line(&self) -> Bow {
///         Bow { start: self.start, end: self.end, sweep: 0.0 }
///     }
///
///     fn upright(&self, cx: Context<'_>) -> Result<Upright> {
///         let (thickness, height) = (0.1, 2.5);
///         Ok(Upright::new(self.line(), thickness, cx.get(self.level)?.elevation, height))
///     }
/// }
///
/// impl Element for Panel {
///     fn facets(facets: &mut Facets<Self>) {
///         facets.offer::<dyn Host>(|panel| panel);
///     }
/// }
/// ```
pub trait Host {
    /// Its line in plan, along which an opening's `position` runs from 0 to 1. Openings compare the
    /// lines before and after a stretch, so as to stay where they are.
    fn line(&self) -> Bow;

    /// The space along that line which openings may take. An error becomes theirs too.
    fn upright(&self, cx: Context<'_>) -> Result<Upright>;

    /// For a host whose top is not level, as a gable: the elevation of its top over each point in
    /// plan. The upright's `top` is then that of the highest point.
    fn uneven_top(&self, _cx: Context<'_>) -> Option<Box<dyn Fn(DVec2) -> f64>> {
        None
    }
}

impl Facet for dyn Host {
    const NAME: &str = "host";
}
