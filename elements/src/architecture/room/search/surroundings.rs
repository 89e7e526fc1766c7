//! The footprints around a point. Each is worked out once, and only when a search comes to it.

use std::{cmp::Ordering, ops::Range};

use corbel_kernel::plan::{self, Rect, Track};
use corbel_model::Id;
use corbel_scene::{Context, Footprint, facet::BoundsRooms};
use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::super::{attic, polygon::Polygon};
use crate::architecture::Host;

/// The most footprints that one search may work out.
pub(super) const MOST_AROUND: usize = 20_000;
/// The index is asked for this much more than is needed, so that one answer serves all the short
/// sides of a round column.
const SPARE: f64 = 0.5;
/// An answer of the index is used again only if it has no more elements than this.
const MOST_REUSED: usize = 32;

/// One outline of a footprint, relative to the point.
pub(in super::super) struct Obstacle {
    pub outline: Polygon,
    pub circles: Vec<(DVec2, f64)>,
    pub top: Option<f64>,
    pub(super) is_clockwise: bool,
}

impl Obstacle {
    /// An order that only their shapes decide, since the order of elements is random.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let [ours, theirs] = [self, other].map(|it| {
            let corners = it.outline.corners().iter().flat_map(DVec2::to_array);
            corners.chain(it.top).map(f64::to_bits)
        });
        ours.cmp(theirs)
    }
}

/// A wall's footprint at the elevation that was first asked for. It depends on the wall's
/// neighbours, which are all known by the time that rooms are described.
struct SharedFootprint(f64, Option<Footprint>);

/// More than [`MOST_AROUND`] footprints were needed.
pub(super) struct Crowded;

pub(super) struct Surroundings<'w> {
    cx: Context<'w>,
    /// The point, at the height at which footprints are taken.
    origin: DVec3,
    /// The elevation at which the undersides of roofs have footprints too, if they do.
    roofs_at: Option<f64>,
    /// Those that have been worked out, in no order.
    pub obstacles: Vec<Obstacle>,
    /// Which of those each element gave.
    known: FxHashMap<Id, Range<usize>>,
    /// Where the index was last asked.
    asked: Option<Rect>,
    /// What it answered: the elements there, each with its box.
    answer: Vec<(Id, Rect)>,
}

impl<'w> Surroundings<'w> {
    pub(super) fn new(origin: DVec3, roofs_at: Option<f64>, cx: Context<'w>) -> Self {
        Self {
            cx,
            origin,
            roofs_at,
            obstacles: Vec::with_capacity(8),
            known: FxHashMap::with_capacity_and_hasher(14, Default::default()),
            asked: None,
            answer: Vec::with_capacity(16),
        }
    }

    /// The elements whose boxes meet a rectangle.
    pub(super) fn elements_in(&mut self, within: Rect) -> impl Iterator<Item = (Id, Rect)> {
        if self.answer.len() > MOST_REUSED || !self.asked.is_some_and(|it| it.holds(within)) {
            let (asked, origin) = (within.grown(SPARE), self.origin);
            self.asked = Some(asked);
            self.answer.clear();
            let found = self.cx.boxes_in(asked.in_model(origin));
            (self.answer).extend(found.map(|(id, bounds)| (id, Rect::of_box(bounds, origin))));
        }
        (self.answer.iter().copied()).filter(move |it| it.1.meets(within))
    }

    /// The elements whose boxes come within `margin` of a stretch of a line, each with how far along
    /// the line that is.
    pub(super) fn elements_along(
        &mut self,
        line: Track,
        stretch: [f64; 2],
        margin: f64,
    ) -> impl Iterator<Item = (f64, Id)> {
        let within = Rect::around(stretch.map(|it| line.at(it))).grown(margin);
        (self.elements_in(within))
            .filter_map(move |(id, bounds)| Some((bounds.grown(margin).entry(line, stretch)?, id)))
    }

    /// The numbers of the obstacles of all elements whose boxes meet a rectangle.
    pub(super) fn obstacles_in(&mut self, within: Rect) -> Result<Vec<usize>, Crowded> {
        let mut numbers = Vec::new();
        for (id, _) in Vec::from_iter(self.elements_in(within)) {
            numbers.extend(self.obstacles_of(id)?);
        }
        Ok(numbers)
    }

    /// The numbers of an element's obstacles. Most elements have none.
    pub(super) fn obstacles_of(&mut self, id: Id) -> Result<Range<usize>, Crowded> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let first = self.obstacles.len();
        if let Some(element) = self.cx.facet::<dyn BoundsRooms>(id) {
            let (cx, elevation) = (element.context(), self.origin.z);
            let footprint = || element.footprint(elevation, cx);
            // A wall, or whatever else takes doors, has several rooms along it.
            let shared = (cx.facet::<dyn Host>(id))
                .map(|_| cx.memoised(|| SharedFootprint(elevation, footprint())))
                .filter(|it| it.0 == elevation);
            match shared {
                Some(shared) => self.add(shared.1.as_ref()),
                None => self.add(footprint().as_ref()),
            }
            let feet = (self.roofs_at).and_then(|it| attic::feet(&element.soffits(cx), it));
            self.add(feet.as_ref());
        }
        if self.obstacles.len() > MOST_AROUND {
            return Err(Crowded);
        }
        self.known.insert(id, first..self.obstacles.len());
        Ok(first..self.obstacles.len())
    }

    fn add(&mut self, footprint: Option<&Footprint>) {
        let Some(footprint) = footprint else { return };
        let origin = self.origin.truncate();
        for outline in &footprint.outlines {
            let corners = Vec::from_iter(outline.iter().map(|&it| it - origin));
            let area = plan::signed_area(&corners);
            if area.is_normal() {
                let circles = footprint.circles.iter();
                self.obstacles.push(Obstacle {
                    outline: Polygon::new(corners),
                    circles: circles.map(|it| (it.0 - origin, it.1)).collect(),
                    top: footprint.top,
                    is_clockwise: area < 0.0,
                });
            }
        }
    }
}
