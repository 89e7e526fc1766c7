//! Warns of openings that overlap each other.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Code, Error, Id, Result};
use corbel_scene::{Context, Contract};
use glam::{DVec2, dvec2};

use super::{Door, Opening, WallOpening, Window, outline, stack::MOST_AROUND};

const OPENINGS_OVERLAP: Code = Code::new("openings_overlap");

/// An opening names no more than this many of those that it overlaps.
const MOST_NAMED: usize = 8;

/// An opening, with its corners if it is no rectangle.
type Hole<'a> = (Opening, Option<&'a [DVec2]>);

impl Opening {
    /// A warning for each other opening in its wall, or in one in line with that, which it overlaps.
    pub(super) fn overlaps(&self, outline: Option<&[DVec2]>, cx: Context<'_>) -> Vec<Error> {
        // Most openings have nothing near them but their wall.
        if !cx.is_crowded(self.reach(), 1) {
            return Vec::new();
        }
        if cx.is_crowded(self.reach(), MOST_AROUND) {
            let message = format!("it is among more than {MOST_AROUND} elements; spread them out");
            return vec![Error::new(OPENINGS_OVERLAP, message)];
        }
        let others = (self.near(door, cx).chain(self.near(window, cx))).chain(self.near(bare, cx));
        let overlapped = others.filter(|(_, other)| self.shares_area(outline, other));
        let warning = |(other, _)| {
            let message = format!("it overlaps <{other}>; move one of them, or make it smaller");
            Error::new(OPENINGS_OVERLAP, message)
        };
        overlapped.take(MOST_NAMED).map(warning).collect()
    }

    /// The openings of one kind whose boxes meet its own.
    fn near<'w, T: Contract>(
        &self,
        hole: fn(&'w T, Context<'w>) -> Result<Hole<'w>>,
        cx: Context<'w>,
    ) -> impl Iterator<Item = (Id, Hole<'w>)> + use<'w, T> {
        let others = cx.neighbours::<T>(self.reach()).into_iter();
        others.filter_map(move |(link, it)| Some((link.id(), hole(it, cx).ok()?)))
    }

    /// Whether the two have more in common than a strip 1 mm wide.
    fn shares_area(&self, outline: Option<&[DVec2]>, (other, theirs): &Hole<'_>) -> bool {
        let is_in_line = self.is_in_line_with(&other.host) || other.is_in_line_with(&self.host);
        let (true, Ok(own), Ok(mut theirs)) =
            (is_in_line, self.corners(outline), other.corners(*theirs))
        else {
            return false;
        };
        let [ahead, their_way] = [self, other].map(|it| it.host.direction_at(it.along));
        let along = self.host.along(other.in_plan(0.0)) - self.along;
        for corner in &mut theirs {
            *corner *= dvec2(ahead.dot(their_way).signum(), 1.0);
            *corner += dvec2(along, other.sill - self.sill);
        }
        let shared = plan::signed_area(&own).abs() - plan::remaining_area(&own, &[theirs]);
        shared > tolerance::JOIN * self.size.min(other.size).max_element()
    }

    /// From the middle of its sill.
    fn corners(&self, outline: Option<&[DVec2]>) -> Result<Vec<DVec2>> {
        let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        outline::stretched(outline.unwrap_or(&square), self.size)
    }
}

fn door<'w>(door: &'w Door, cx: Context<'w>) -> Result<Hole<'w>> {
    let outline = cx.get(door.door_type)?.outline.as_deref();
    Ok((door.opening(cx)?, outline))
}

fn window<'w>(window: &'w Window, cx: Context<'w>) -> Result<Hole<'w>> {
    let outline = cx.get(window.window_type)?.outline.as_deref();
    Ok((window.opening(cx)?, outline))
}

fn bare<'w>(bare: &'w WallOpening, cx: Context<'w>) -> Result<Hole<'w>> {
    Ok((bare.opening(cx)?, bare.outline.as_deref()))
}
