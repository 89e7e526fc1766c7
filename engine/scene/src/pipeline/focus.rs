//! Chooses what a job about one storey, or about a few elements, needs to have described and built.
//!
//! ```text
//!   ┆      ┆   left aside, by the heights that their kinds tell
//!   ├──────┤
//!   │      │   described, since they may cut or enclose what is wanted
//!   ├──────┤
//!   │██████│   wanted: described and built
//!   ├──────┤
//!   │      │   described
//!   ├──────┤
//!   ┆      ┆   left aside
//! ```
//!
//! What an element needs is known only once it is described: a tall wall needs all that is beside
//! it, and a room all that it has looked at. So the choice grows in rounds, until it needs no more.

use corbel_model::Id;
use rayon::{iter::Either, prelude::*};
use rustc_hash::{FxHashMap, FxHashSet};

use super::GRAIN;
use crate::{ProjectRef, facet::Heights};

/// How far under a storey to look for the floor that keeps the rooms below out of it.
const FLOOR_DEPTH: f64 = 1.0;

/// The part of a project that a job is about. See [`Engine::project_for`](crate::Engine::project_for).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Focus {
    /// All elements that reach into any of these.
    pub heights: Vec<Heights>,
    /// And these, with all that they are made of or measure.
    pub elements: Vec<Id>,
}

impl Focus {
    /// On one element.
    pub fn on(element: Id) -> Self {
        Self {
            heights: Vec::new(),
            elements: vec![element],
        }
    }
}

/// The elements that a focus needs, as far as that is known yet.
pub(super) struct Needs<'a> {
    focus: &'a Focus,
    /// The stale elements that are not needed so far.
    aside: FxHashMap<Id, Heights>,
    /// All others that were stale, and those that had been described before.
    taken: Vec<Id>,
    /// Those that are to be built.
    wanted: FxHashSet<Id>,
}

impl<'a> Needs<'a> {
    /// Takes out of `stale` those that have never been described, and can tell their heights.
    pub(super) fn new(view: ProjectRef<'_>, focus: &'a Focus, stale: &mut FxHashSet<Id>) -> Self {
        let all = view.ids();
        let heights = |id| {
            let is_new = view.described(id).is_none();
            is_new.then(|| view.heights(id)).flatten()
        };
        let (aside, taken): (Vec<_>, Vec<_>) = (all.into_par_iter().with_min_len(16 * GRAIN))
            .partition_map(|id| match heights(id) {
                Some(heights) => Either::Left((id, heights)),
                None => Either::Right(id),
            });
        let cutters = Vec::from_iter(taken.iter().flat_map(|&id| linked_cutters(view, id)));
        let mut needs = Self {
            focus,
            aside: FxHashMap::from_iter(aside),
            taken,
            wanted: FxHashSet::default(),
        };
        needs.take(view, cutters);
        stale.retain(|&id| !needs.is_aside(id));
        needs
    }

    pub(super) fn is_aside(&self, id: Id) -> bool {
        self.aside.contains_key(&id)
    }

    /// Takes back the elements that are now seen to be needed. There are none once all is known.
    pub(super) fn next_round(&mut self, view: ProjectRef<'_>) -> FxHashSet<Id> {
        self.wanted = self.find_wanted(view);
        // Where these are follows from what is around them, so that must be known even if they turn
        // out not to be wanted.
        let is_dependent = |&id: &Id| view.reads_shapes(id) || view.surveys(id);
        let mut certain = self.wanted.clone();
        certain.extend(self.taken.iter().copied().filter(is_dependent));
        let upstream = Vec::from_iter(certain.iter().flat_map(|&id| view.upstream(id)));
        certain.extend(upstream);

        let mut bands = Bands::default();
        let feet = self.down_to_feet(view);
        bands.extend(
            feet.iter()
                .map(|it| Heights::around([it.low - FLOOR_DEPTH, it.high])),
        );
        for described in certain.iter().filter_map(|&id| view.described(id)) {
            let watched = described.shape.watched().iter().copied();
            bands.extend(watched.chain(described.bounds()).map(Heights::from));
        }
        // A surveyor is to find its surroundings there when it first looks.
        bands.extend(certain.iter().filter_map(|id| self.aside.get(id).copied()));
        let is_needed = |&(&id, &heights): &(&Id, &Heights)| {
            certain.contains(&id) || bands.meet(heights) && !view.surveys(id)
        };
        let mut needed = Vec::from_iter(self.aside.iter().filter(is_needed).map(|it| *it.0));
        if needed.is_empty() {
            needed = self.surveyors_reaching(view, &feet);
        }
        self.take(view, needed)
    }

    /// The elements that are to be built, and those that are left stale.
    pub(super) fn finish(self) -> (FxHashSet<Id>, FxHashSet<Id>) {
        (self.wanted, self.aside.into_keys().collect())
    }

    /// Those that are nowhere are wanted too, since what is wrong with them must be told.
    fn find_wanted(&self, view: ProjectRef<'_>) -> FxHashSet<Id> {
        let is_in_focus = |&id: &Id| {
            let heights = view.bounds(id).map(Heights::from);
            heights.is_none_or(|own| self.focus.heights.iter().any(|it| it.meets(own)))
        };
        let named = self.focus.elements.iter().copied();
        let mut wanted = FxHashSet::from_iter(self.taken.iter().copied().filter(is_in_focus));
        wanted.extend(named.flat_map(|id| view.upstream(id).into_iter().chain([id])));
        // Whether a body shows depends on whether the feature that consumes it can be built.
        let mut unvisited = Vec::from_iter(wanted.iter().copied());
        while let Some(body) = unvisited.pop() {
            unvisited.extend(view.consumers_of(body).filter(|&it| wanted.insert(it)));
        }
        wanted
    }

    /// Each range of the focus, lowered to the feet and levels of all that reaches into it.
    fn down_to_feet(&self, view: ProjectRef<'_>) -> Vec<Heights> {
        let storeys = view.storeys();
        let floor = |id| {
            let level = view.level_of(id)?;
            Some(storeys.iter().find(|it| it.id == level)?.elevation)
        };
        let lowered = |&band: &Heights| {
            let feet = (self.taken.iter().filter(|&&id| !view.surveys(id))).filter_map(|&id| {
                let own = Heights::from(view.bounds(id)?);
                let reaches = view.heights(id).unwrap_or(own).meets(band);
                reaches.then(|| floor(id).map_or(own.low, |it| it.min(own.low)))
            });
            band.union(Heights::around(feet))
        };
        self.focus.heights.iter().map(lowered).collect()
    }

    /// A surveyor can be as tall as what encloses it. So it may reach into the focus if it starts
    /// beside the foot of something that does, or if it says that it may rise to there.
    fn surveyors_reaching(&self, view: ProjectRef<'_>, feet: &[Heights]) -> Vec<Id> {
        let may_reach = |&(&id, own): &(&Id, &Heights)| {
            let reaches = |&band: &Heights| {
                own.meets(band) || own.high < band.low && view.may_rise_to(id, band.low)
            };
            !feet.is_empty() && view.surveys(id) && feet.iter().any(reaches)
        };
        (self.aside.par_iter().filter(may_reach).map(|it| *it.0)).collect()
    }

    /// Takes elements back, each with its linked cutters.
    fn take(&mut self, view: ProjectRef<'_>, mut needed: Vec<Id>) -> FxHashSet<Id> {
        let mut taken = FxHashSet::default();
        while let Some(id) = needed.pop() {
            if self.aside.remove(&id).is_some() {
                taken.insert(id);
                needed.extend(linked_cutters(view, id));
            }
        }
        self.taken.extend(&taken);
        taken
    }
}

/// Those that name an element as something to cut. Their voids may lie far outside their heights, as
/// a stair's well does.
fn linked_cutters(view: ProjectRef<'_>, id: Id) -> impl Iterator<Item = Id> {
    let cutters = view.holders(id).filter(|(_, how)| how.cuts_target);
    cutters.map(|(cutter, _)| cutter)
}

/// Ranges of elevations that do not meet each other.
#[derive(Default)]
struct Bands(Vec<Heights>);

impl Bands {
    fn meet(&self, heights: Heights) -> bool {
        self.0.iter().any(|it| it.meets(heights))
    }
}

impl Extend<Heights> for Bands {
    fn extend<I: IntoIterator<Item = Heights>>(&mut self, all: I) {
        for new in all.into_iter().filter(|it| it.low <= it.high) {
            let met = self.0.extract_if(.., |it| it.meets(new));
            let joined = met.fold(new, Heights::union);
            self.0.push(joined);
        }
    }
}
