//! How low and how high an element lies, told without describing it.

use corbel_kernel::{Aabb, tolerance};
use corbel_model::Id;

use crate::{Context, Facet, ProjectRef};

/// The facet of kinds that can say cheaply between which elevations an element lies. A job about one
/// storey then leaves the others undescribed. Elements without it are always described.
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait HasHeights {
    /// They hold its solids, its snaps, and the top up to which it encloses rooms. It has none if
    /// it is invalid or cannot tell. The invariant check compares them with its description.
    fn heights(&self, cx: Context<'_>) -> Option<Heights>;

    /// For a kind that surveys, and so may grow beyond its heights: whether it could rise to this
    /// elevation, though nothing that encloses it at first does. All that lies there is described.
    fn may_rise_to(&self, elevation: f64, cx: Context<'_>) -> bool {
        false
    }
}

impl Facet for dyn HasHeights {
    const NAME: &str = "heights";
}

/// A range of elevations in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heights {
    /// The lowest.
    pub low: f64,
    /// The highest.
    pub high: f64,
}

impl Heights {
    /// Those of something that takes up no room, such as a dimension.
    pub const NOWHERE: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
    };

    /// From the lowest of these elevations to the highest.
    pub fn around(elevations: impl IntoIterator<Item = f64>) -> Self {
        let each = elevations.into_iter().map(|it| Self { low: it, high: it });
        each.fold(Self::NOWHERE, Self::union)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    /// Whether the two overlap or touch.
    pub(crate) fn meets(self, other: Self) -> bool {
        self.low.max(other.low) <= self.high.min(other.high) + 2.0 * tolerance::JOIN
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        self.low - tolerance::JOIN <= other.low && other.high <= self.high + tolerance::JOIN
    }
}

impl From<Aabb> for Heights {
    fn from(bounds: Aabb) -> Self {
        Self::around([bounds.min.z, bounds.max.z])
    }
}

impl ProjectRef<'_> {
    /// Asks an element for its heights now.
    pub(crate) fn heights(self, element: Id) -> Option<Heights> {
        let it = self.facet::<dyn HasHeights>(element)?;
        it.heights(it.context())
    }

    pub(crate) fn may_rise_to(self, element: Id, elevation: f64) -> bool {
        let it = self.facet::<dyn HasHeights>(element);
        it.is_some_and(|it| it.may_rise_to(elevation, it.context()))
    }
}
