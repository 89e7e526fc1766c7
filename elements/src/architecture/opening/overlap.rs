//! Warns of openings that overlap each other.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Code, Error, Result};
use corbel_scene::Context;
use glam::{DVec2, dvec2};

use super::{MakesOpening, Opening, outline, stack::MOST_AROUND};

const OPENINGS_OVERLAP: Code = Code::new("openings_overlap");

/// An opening names no more than this many of those that it overlaps.
const MOST_NAMED: usize = 8;

impl Opening<'_> {
    /// A warning for each other opening in its host, or in one in line with that, which it overlaps.
    pub(super) fn overlaps(&self, cx: Context<'_>) -> Vec<Error> {
        if cx.is_crowded(self.reach(), MOST_AROUND) {
            let message = format!("it is among more than {MOST_AROUND} elements; spread them out");
            return vec![Error::new(OPENINGS_OVERLAP, message)];
        }
        let mut near = cx.neighbours_offering::<dyn MakesOpening>(self.reach());
        near.sort_by_key(|it| it.content());
        let others = (near.iter()).filter_map(|it| Some((it.id(), it.opening(it.context()).ok()?)));
        let overlapped = others.filter(|(_, other)| self.shares_area(other));
        let warning = |(other, _)| {
            let message = format!("it overlaps <{other}>; move one of them, or make it smaller");
            Error::new(OPENINGS_OVERLAP, message)
        };
        overlapped.take(MOST_NAMED).map(warning).collect()
    }

    /// Whether the two have more in common than a strip 1 mm wide.
    fn shares_area(&self, other: &Opening<'_>) -> bool {
        let is_in_line = self.is_in_line_with(&other.host) || other.is_in_line_with(&self.host);
        let (true, Ok(own), Ok(mut theirs)) = (is_in_line, self.corners(), other.corners()) else {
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
    fn corners(&self) -> Result<Vec<DVec2>> {
        let square = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        outline::stretched(self.outline.unwrap_or(&square), self.size)
    }
}
