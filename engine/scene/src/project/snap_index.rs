//! Snaps by level and by where they lie in plan.
//!
//! The pointer asks for these in every frame. So the leaves hold all that it needs, and a query
//! visits neither the elements, which are seldom in the processor's cache, nor levels not asked for.

use std::sync::OnceLock;

use bevy_ecs::entity::Entity;
use corbel_kernel::{
    Aabb,
    plan::{Bow, is_in_range},
};
use corbel_model::Id;
use glam::DVec2;
use rayon::prelude::*;
use rstar::{Envelope as _, RTreeObject};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    Described, ProjectRef,
    envelope::Envelope,
    forest::{self, Forest},
};
use crate::Snap;

/// One of an element's [snaps](ProjectRef::snaps), seen from above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct PlanSnap {
    /// Whose it is.
    pub element: Id,
    /// Its place among that element's snaps.
    pub index: u32,
    /// Where it runs.
    pub bow: Bow,
    /// Whether it runs [between faces](Snap::between_faces).
    pub has_faces: bool,
}

impl PlanSnap {
    /// An arc's centre, unless the arc is so flat that this is outside any model.
    fn centre(&self) -> Option<DVec2> {
        let centre = (self.bow.sweep != 0.0).then(|| self.bow.track().centre())?;
        centre.filter(|&it| is_in_range(it))
    }

    fn meets(&self, within: Envelope<2>) -> bool {
        let meets = |corners: [DVec2; 2]| within.intersects(&corners.into());
        meets(self.bow.bounds()) || self.centre().is_some_and(|it| meets([it; 2]))
    }
}

/// The level on which a snap is felt. Datums, and the snaps of what is on no level, have none.
type Plane = Option<Entity>;

#[derive(PartialEq)]
struct Leaf(PlanSnap);

impl RTreeObject for Leaf {
    type Envelope = Envelope<2>;

    #[inline]
    fn envelope(&self) -> Envelope<2> {
        let Bow { start, end, sweep } = self.0.bow;
        if sweep == 0.0 {
            return [start, end].into();
        }
        let ([min, max], centre) = (self.0.bow.bounds(), self.0.centre().unwrap_or(start));
        [min.min(centre), max.max(centre)].into()
    }
}

impl Described {
    fn plan_snaps(&self, element: Id) -> impl Iterator<Item = (Plane, PlanSnap)> {
        let flat = move |(index, snap): (u32, &Snap)| {
            let flat = PlanSnap {
                element,
                index,
                bow: snap.bow(),
                has_faces: snap.faces != [0.0; 2],
            };
            (self.level.filter(|_| snap.label.is_none()), flat)
        };
        let all = (0..).zip(&self.snaps).map(flat);
        all.filter(|(_, it)| {
            it.bow.sweep.is_finite() && it.bow.bounds().into_iter().all(is_in_range)
        })
    }
}

fn entries(id: Id, described: Option<&Described>) -> impl Iterator<Item = (Plane, PlanSnap)> {
    (described.into_iter()).flat_map(move |it| it.plan_snaps(id))
}

/// Elements that have snaps on one plane, with neighbours close together.
///
/// They stand for their leaves until each tree is loaded, so that no leaf is in memory twice.
#[derive(Default)]
struct Holders<'w> {
    elements: Vec<(Id, &'w Described)>,
    snap_count: usize,
}

fn plant(plane: Plane, parts: Vec<Holders<'_>>) -> Forest<Leaf> {
    let sizes = forest::full_sizes(parts.iter().map(|it| it.snap_count).sum());
    let mut leaves = (parts.into_iter().flat_map(|it| it.elements))
        .flat_map(|(id, described)| described.plan_snaps(id))
        .filter_map(|(theirs, snap)| (theirs == plane).then_some(Leaf(snap)));
    let runs = sizes.map(|size| {
        let mut run = Vec::with_capacity(size);
        run.extend(leaves.by_ref().take(size));
        run
    });
    Forest::load(runs.par_bridge())
}

type Planes = FxHashMap<Plane, Forest<Leaf>>;

/// It is loaded by the first query, so a program that never snaps pays nothing for it.
#[derive(Default)]
pub(super) struct SnapIndex(OnceLock<Planes>);

impl SnapIndex {
    pub(super) fn shift(&mut self, id: Id, old: Option<&Described>, new: Option<&Described>) {
        let has_changed = |_: &_| !entries(id, old).eq(entries(id, new));
        let Some(planes) = self.0.get_mut().filter(has_changed) else {
            return;
        };
        for (plane, snap) in entries(id, old) {
            let forest = planes.entry(plane).or_default();
            forest.remove(&Leaf(snap));
            if forest.len() == 0 {
                planes.remove(&plane);
            }
        }
        for (plane, snap) in entries(id, new) {
            planes.entry(plane).or_default().insert(Leaf(snap));
        }
    }

    /// Whether it has these elements' snaps and no other, or is yet to be loaded.
    pub(super) fn holds(&self, ids: &[Id], project: ProjectRef<'_>) -> bool {
        self.0.get().is_none_or(|planes| {
            let planes = planes.iter();
            let leaves = planes.flat_map(|(plane, all)| all.iter().map(move |it| (*plane, it.0)));
            let mut leaves = Vec::from_iter(leaves);
            leaves.sort_unstable_by_key(|(_, it)| (it.element, it.index));
            let right = ids
                .iter()
                .flat_map(|&id| entries(id, project.described(id)));
            right.eq(leaves)
        })
    }
}

impl<'w> ProjectRef<'w> {
    fn load_snaps(self) -> Planes {
        let by_plane = |part: Vec<Id>| {
            let mut planes = FxHashMap::<_, Holders<'w>>::default();
            for id in part {
                let Some(described) = self.last_described(id) else {
                    continue;
                };
                for (plane, _) in described.plan_snaps(id) {
                    let holders = planes.entry(plane).or_default();
                    holders.snap_count += 1;
                    if holders.elements.last().is_none_or(|last| last.0 != id) {
                        holders.elements.push((id, described));
                    }
                }
            }
            planes
        };
        let parts: Vec<_> = self.state.bounds.parts().map(by_plane).collect();
        let mut planes = FxHashMap::<_, Vec<_>>::default();
        for (plane, holders) in parts.into_iter().flatten() {
            planes.entry(plane).or_default().push(holders);
        }
        (planes.into_par_iter())
            .map(|(plane, parts)| (plane, plant(plane, parts)))
            .collect()
    }

    /// The snaps on some levels that come within a box in plan, or whose centres do, in no order and
    /// each with its level. `None` stands for those felt on every level: datums, and the snaps of
    /// what is on none.
    #[doc(hidden)]
    pub fn snaps_near(
        self,
        levels: impl IntoIterator<Item = Option<Id>>,
        within: [DVec2; 2],
    ) -> impl Iterator<Item = (Option<Id>, PlanSnap)> {
        let (pending, envelope) = (&self.state.pending, Envelope::from(within));
        let levels = SmallVec::<[_; 4]>::from_iter(levels);
        let planes =
            (!pending.reloads_bounds).then(|| self.state.snaps.0.get_or_init(|| self.load_snaps()));
        let forests = levels.clone().into_iter().filter_map(move |level| {
            let plane = level.map_or(Some(None), |level| self.entity(level).map(Some))?;
            Some((level, planes?.get(&plane)?))
        });
        let indexed = forest::search(forests, move |it| it.intersects(&envelope))
            .map(|(level, leaf)| (level, leaf.0))
            .filter(move |(_, it)| !pending.removed.contains_key(&it.element));
        // While a large change is described there is no index, and the elements are asked.
        let asked = planes.is_none().then(|| {
            let [min, max] = within;
            let (min, max) = (min.extend(f64::MIN), max.extend(f64::MAX));
            let all = (self.near(Aabb { min, max })).flat_map(move |id| self.plan_snaps(id));
            all.filter(move |(level, _)| levels.contains(level))
        });
        (indexed.chain(asked.into_iter().flatten())).filter(move |(_, it)| it.meets(envelope))
    }

    /// An element's snaps, each with the level under which [`snaps_near`](Self::snaps_near) has it.
    #[doc(hidden)]
    pub fn plan_snaps(self, element: Id) -> impl Iterator<Item = (Option<Id>, PlanSnap)> + 'w {
        let level = self.level_of(element);
        entries(element, self.described(element)).map(move |(plane, it)| (plane.and(level), it))
    }
}
