//! Fittings: the elements that neither a wall nor a room is shaped by, such as a window or a sofa.
//!
//! By default a change makes all stale that looks at the place. But a window only cuts its wall,
//! and a room is as large whatever stands in it. Both sides have to say so: a fitting's kind that
//! it [bounds no rooms](Facets::bound_no_rooms), and the other that it
//! [ignores fittings](Facets::ignore_fittings).

use std::ptr;

use corbel_model::Id;

use super::BoundsRooms;
use crate::{Facet, Facets, ProjectRef};

/// It is known by its address, so it has a size. A plugin that gives the kind a boundary after all
/// thereby takes its place.
struct NoBoundary(#[expect(dead_code, reason = "it gives the type a size")] u8);

static NO_BOUNDARY: NoBoundary = NoBoundary(0);

impl BoundsRooms for NoBoundary {}

struct IgnoresFittings;

impl Facet for IgnoresFittings {
    const NAME: &str = "ignoring fittings";
}

impl<T: 'static> Facets<T> {
    /// Says that its elements have no footprint and no soffits.
    #[doc(hidden)]
    pub fn bound_no_rooms(&mut self) {
        self.offer::<dyn BoundsRooms>(|_| &NO_BOUNDARY);
    }

    /// Says that its elements read no neighbour that [bounds no rooms](Self::bound_no_rooms).
    #[doc(hidden)]
    pub fn ignore_fittings(&mut self) {
        self.offer::<IgnoresFittings>(|_| &IgnoresFittings);
    }
}

impl ProjectRef<'_> {
    /// Whether an element bounds no rooms, and cuts nothing that could be the ceiling of one.
    pub(crate) fn is_fitting(self, id: Id) -> bool {
        let boundary = |id| self.facet::<dyn BoundsRooms>(id);
        let has_soffits = |id| boundary(id).is_some_and(|it| !it.soffits(it.context()).is_empty());
        boundary(id).is_some_and(|it| ptr::addr_eq(it.facet(), &NO_BOUNDARY))
            && self.edges(id).iter().all(|edge| {
                let how = edge.reference.relationship;
                !how.cuts_target || how.is_hosting() && !has_soffits(edge.target)
            })
    }

    pub(crate) fn ignores_fittings(self, id: Id) -> bool {
        self.facet::<IgnoresFittings>(id).is_some()
    }
}
