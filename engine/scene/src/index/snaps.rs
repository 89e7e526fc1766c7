//! Snaps by level and by where they lie in plan.
//!
//! The pointer asks for these in every frame. So the leaves hold all that it needs, and a query
//! visits neither the elements, which are seldom in the processor's cache, nor levels not asked for.

mod partial;

use std::sync::OnceLock;

use bevy_ecs::entity::Entity;
use corbel_kernel::plan::{Bow, is_in_range};
use corbel_model::Id;
use glam::DVec2;
pub(crate) use partial::PartialSnaps;
use rayon::prelude::*;
use rstar::{Envelope as _, RTreeObject};
use rustc_hash::FxHashMap;

use super::{envelope::Envelope, forest::Forest};
use crate::Snap;

/// One of an element's [snaps](crate::ProjectRef::snaps), seen from above.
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
    /// Nothing, if the snap is outside any model.
    pub(crate) fn of(element: Id, index: u32, snap: &Snap) -> Option<Self> {
        let (bow, has_faces) = (snap.bow(), snap.faces != [0.0; 2]);
        (bow.sweep.is_finite() && bow.bounds().into_iter().all(is_in_range)).then_some(Self {
            element,
            index,
            bow,
            has_faces,
        })
    }

    /// An arc's centre, unless the arc is so flat that this is outside any model.
    fn centre(&self) -> Option<DVec2> {
        let centre = (self.bow.sweep != 0.0).then(|| self.bow.track().centre())?;
        centre.filter(|&it| is_in_range(it))
    }

    /// Whether it, or its centre, comes within a box.
    pub(crate) fn meets(&self, [min, max]: [DVec2; 2]) -> bool {
        let meets = |[low, high]: [DVec2; 2]| low.cmple(max).all() && high.cmpge(min).all();
        meets(self.bow.bounds()) || self.centre().is_some_and(|it| meets([it; 2]))
    }
}

/// The level on which a snap is felt. Datums, and the snaps of what is on no level, have none.
type Plane = Option<Entity>;

pub(crate) type SnapEntry = (Plane, PlanSnap);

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

type Planes = FxHashMap<Plane, Forest<Leaf>>;

/// It is loaded by the first query, so a program that never snaps pays nothing for it.
#[derive(Default)]
pub(crate) struct SnapIndex(OnceLock<Planes>);

impl SnapIndex {
    /// Replaces one element's snaps.
    pub(crate) fn shift<I: Iterator<Item = SnapEntry> + Clone>(&mut self, old: I, new: I) {
        let has_changed = |_: &_| !old.clone().eq(new.clone());
        let Some(planes) = self.0.get_mut().filter(has_changed) else {
            return;
        };
        for (plane, snap) in old {
            let forest = planes.entry(plane).or_default();
            forest.remove(&Leaf(snap));
            if forest.len() == 0 {
                planes.remove(&plane);
            }
        }
        for (plane, snap) in new {
            planes.entry(plane).or_default().insert(Leaf(snap));
        }
    }

    /// The snaps on some planes that [meet](PlanSnap::meets) a box, each with its plane's tag. `all`
    /// gives every snap, in groups of neighbours, in case the index has yet to be loaded.
    pub(crate) fn search<Tag: Copy, All>(
        &self,
        all: impl FnOnce() -> All,
        planes: impl Iterator<Item = (Tag, Plane)>,
        within: [DVec2; 2],
    ) -> impl Iterator<Item = (Tag, PlanSnap)>
    where
        All: ParallelIterator<Item: Iterator<Item = SnapEntry>>,
    {
        let (loaded, envelope) = (self.0.get_or_init(|| load(all())), Envelope::from(within));
        let forests = planes.filter_map(|(tag, plane)| Some((tag, loaded.get(&plane)?)));
        forests.flat_map(move |(tag, forest)| {
            let leaves = forest.passing(move |it| it.intersects(&envelope));
            leaves.filter_map(move |Leaf(it)| it.meets(within).then_some((tag, *it)))
        })
    }

    /// Whether it has just these, which are in order, or is yet to be loaded.
    pub(crate) fn holds(&self, right: impl Iterator<Item = SnapEntry>) -> bool {
        self.0.get().is_none_or(|planes| {
            let planes = planes.iter();
            let leaves = planes.flat_map(|(plane, all)| all.iter().map(move |it| (*plane, it.0)));
            let mut leaves = Vec::from_iter(leaves);
            leaves.sort_unstable_by_key(|(_, it)| (it.element, it.index));
            right.eq(leaves)
        })
    }
}

/// Each group gives each of its planes one tree.
fn load(groups: impl ParallelIterator<Item: Iterator<Item = SnapEntry>>) -> Planes {
    let trees = groups.flat_map_iter(|group| {
        let mut planes = FxHashMap::<_, Vec<_>>::default();
        group.for_each(|(plane, snap)| planes.entry(plane).or_default().push(Leaf(snap)));
        (planes.into_iter()).map(|(plane, leaves)| (plane, Forest::of_one(leaves)))
    });
    let mut planes = Planes::default();
    for (plane, tree) in trees.collect::<Vec<_>>() {
        planes.entry(plane).or_default().append(tree);
    }
    planes
}
