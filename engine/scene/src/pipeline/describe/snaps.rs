//! Fills the index of snaps from the descriptions, and asks it.

use corbel_kernel::Aabb;
use corbel_model::Id;
use glam::DVec2;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::Described;
use crate::{PlanSnap, ProjectRef, Snap, index::SnapEntry};

/// An element's snaps, as the index has them.
pub(super) fn entries(
    element: Id,
    described: Option<&Described>,
) -> impl Iterator<Item = SnapEntry> + Clone {
    described.into_iter().flat_map(move |described| {
        let entry = move |(index, snap): (u32, &Snap)| {
            let level = described.level.filter(|_| snap.label().is_none());
            Some((level, PlanSnap::of(element, index, snap)?))
        };
        (0..).zip(&described.snaps).filter_map(entry)
    })
}

impl<'w> ProjectRef<'w> {
    /// The snaps on some levels that come within a box in plan, or whose centres do, in no order and
    /// each with its level. `None` stands for those felt on every level: datums, and the snaps of
    /// what is on none.
    #[doc(hidden)]
    pub fn snaps_near(
        self,
        levels: impl IntoIterator<Item = Option<Id>>,
        within: [DVec2; 2],
    ) -> impl Iterator<Item = (Option<Id>, PlanSnap)> {
        let (projection, own) = (&self.pipeline().projection, &self.pipeline().descriptions);
        let levels = SmallVec::<[_; 4]>::from_iter(levels);
        let indexed = (!own.is_reindexing).then(|| {
            let planes = levels.clone().into_iter().filter_map(move |level| {
                let plane = level.map_or(Some(None), |level| self.entity(level).map(Some))?;
                Some((level, plane))
            });
            let all = move || {
                let of = move |id| entries(id, self.last_described(id));
                (own.bounds.parts()).map(move |part| part.into_iter().flat_map(of))
            };
            let found = own.snaps.search(all, planes, within);
            found.filter(move |(_, it)| !projection.is_removed(it.element))
        });
        // While a large change is described there is no index, and the elements are asked.
        let asked = own.is_reindexing.then(|| {
            let [min, max] = within;
            let (min, max) = (min.extend(f64::MIN), max.extend(f64::MAX));
            let all = (self.near(Aabb { min, max })).flat_map(move |id| self.plan_snaps(id));
            all.filter(move |(level, it)| levels.contains(level) && it.meets(within))
        });
        (indexed.into_iter().flatten()).chain(asked.into_iter().flatten())
    }

    /// An element's snaps, each with the level under which [`snaps_near`](Self::snaps_near) has it.
    #[doc(hidden)]
    pub fn plan_snaps(self, element: Id) -> impl Iterator<Item = (Option<Id>, PlanSnap)> + 'w {
        let level = self.level_of(element);
        entries(element, self.described(element)).map(move |(plane, it)| (plane.and(level), it))
    }

    /// Whether the index has these elements' snaps and no other, or is yet to be loaded.
    pub(in crate::pipeline) fn snaps_are_indexed(self, ids: &[Id]) -> bool {
        let right = ids.iter().flat_map(|&id| entries(id, self.described(id)));
        self.pipeline().descriptions.snaps.holds(right)
    }
}
