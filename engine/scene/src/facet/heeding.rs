//! Which changes nearby an element need not hear of.
//!
//! By default a change makes all stale that looks at the place. A kind that offers [`Heeds`] is
//! spared two sorts: those of fittings, and those in places that it does not heed. A fitting is
//! what [bounds no rooms](Facets::bound_no_rooms), as a window or a sofa does not.
//!
//! ```text
//!   ┌╌╌╌┐                                ┌╌╌╌┐
//!   ╎ ━━╎━━━━━━[window]━━━━━━┳━━━━━━━━━━━╎━━ ╎    A wall heeds its ends. It is the same
//!   └╌╌╌┘                    ┃           └╌╌╌┘    whatever the window or the partition does.
//! ```
//!
//! A surveyor that offers it is also spared the changes to a [`LevelSlab`] that lie beyond all the
//! boxes that it watches, as those to a floor's edge do for a room under its middle.

use std::ptr;

use corbel_kernel::Aabb;
use corbel_model::Id;

use super::BoundsRooms;
use crate::{Context, Facet, Facets, ProjectRef};

/// It is known by its address, so it has a size. A plugin that gives the kind a boundary after all
/// thereby takes its place.
struct NoBoundary(#[expect(dead_code, reason = "it gives the type a size")] u8);

static NO_BOUNDARY: NoBoundary = NoBoundary(0);

impl BoundsRooms for NoBoundary {}

/// The facet of kinds that read no fitting among their neighbours.
#[doc(hidden)]
#[expect(unused_variables, reason = "the names document the arguments")]
pub trait Heeds {
    /// Whether it may be shaped by a neighbour whose reach was or is this box. `cx` shows the
    /// project after the change. An element that has diagnostics is not asked.
    fn heeds(&self, reach: Aabb, cx: Context<'_>) -> bool {
        true
    }
}

impl Facet for dyn Heeds {
    const NAME: &str = "heeding";
}

/// The facet of kinds that are one upright extrusion, perhaps with holes, and have no footprint.
/// Their [soffits in a box](BoundsRooms::soffits_in) that the outline goes all round depend only on
/// the underside's elevation and the holes there.
#[doc(hidden)]
pub trait LevelSlab: BoundsRooms {}

impl Facet for dyn LevelSlab {
    const NAME: &str = "level slab";
}

impl<T: 'static> Facets<T> {
    /// Says that its elements have no footprint and no soffits.
    #[doc(hidden)]
    pub fn bound_no_rooms(&mut self) {
        self.offer::<dyn BoundsRooms>(|_| &NO_BOUNDARY);
    }
}

impl ProjectRef<'_> {
    /// Whether an element's kind has [said so](Facets::bound_no_rooms), as furniture has.
    #[doc(hidden)]
    pub fn bounds_no_rooms(self, id: Id) -> bool {
        (self.facet::<dyn BoundsRooms>(id)).is_some_and(|it| ptr::addr_eq(it.facet(), &NO_BOUNDARY))
    }

    /// Whether an element bounds no rooms, and cuts nothing that could be the ceiling of one.
    pub(crate) fn is_fitting(self, id: Id) -> bool {
        let boundary = |id| self.facet::<dyn BoundsRooms>(id);
        let has_soffits = |id| boundary(id).is_some_and(|it| !it.soffits(it.context()).is_empty());
        self.bounds_no_rooms(id)
            && self.edges(id).iter().all(|edge| {
                let how = edge.reference.relationship;
                !how.cuts_target || how.is_hosting() && !has_soffits(edge.target)
            })
    }

    /// Whether an element is a [`LevelSlab`], and no plugin has given it another boundary.
    pub(crate) fn is_level_slab(self, id: Id) -> bool {
        let both = (self.facet::<dyn LevelSlab>(id)).zip(self.facet::<dyn BoundsRooms>(id));
        both.is_some_and(|(slab, boundary)| ptr::addr_eq(slab.facet(), boundary.facet()))
    }

    pub(crate) fn ignores_fittings(self, id: Id) -> bool {
        self.facet::<dyn Heeds>(id).is_some()
    }

    /// Whether a neighbour's change within a box makes an element stale.
    pub(crate) fn heeds(self, id: Id, reach: Aabb) -> bool {
        let is_sound = (self.described(id)).is_some_and(|it| it.shape.diagnostics.is_empty());
        let facet = self.facet::<dyn Heeds>(id).filter(|_| is_sound);
        facet.is_none_or(|it| it.heeds(reach, it.context()))
    }
}
