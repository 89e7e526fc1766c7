//! Which of two overlapping elements keeps the part that they share.

use corbel_model::Id;

use crate::{Context, Facet, ProjectRef};

/// The facet of kinds whose elements must not overlap certain others. Where two in one contest do,
/// the lower in rank has the higher cut out of it.
///
/// ```text
///   ┌───────┬────┬───────┐
///   │ lower │high│ lower │    Their volumes add up to that of their union.
///   └───────┤ er ├───────┘
///           └────┘
/// ```
pub trait Yields {
    /// Its rank, unless this element may overlap anything.
    fn rank(&self, cx: Context<'_>) -> Option<Rank>;
}

impl Facet for dyn Yields {
    const NAME: &str = "yielding";
}

/// Where an element stands among those that it must not overlap.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rank {
    /// Elements yield only to those that name the same contest, whatever their kinds. That of an
    /// [`Element::rank`](crate::Element::rank) is the name of its kind, such as `wall`.
    pub contest: &'static str,
    /// Compared number by number. Between equals, the greater id keeps the shared part.
    pub order: Vec<f64>,
}

impl Rank {
    /// A place in a contest: `Rank::new("wall", [f64::MIN])` gives way to every wall.
    pub fn new(contest: &'static str, order: impl Into<Vec<f64>>) -> Self {
        let order = order.into();
        Self { contest, order }
    }
}

impl ProjectRef<'_> {
    pub(crate) fn rank(self, element: Id) -> Option<Rank> {
        let it = self.facet::<dyn Yields>(element)?;
        it.rank(it.context())
    }
}
