//! How the end of one wall can touch another wall, short of sharing an end with it.
//!
//! ```text
//!   on its line      at its face      inside it      a corner drawn to a face
//!      | |              | |              | |                 | |
//!   ---+ +---        ---+o+---        ---+ +---         -----+o+
//!   - - o - -        - - - - -        - -'o'- -         - - - -o
//!   ---------        ---------        ---------         -------+
//! ```

use corbel_kernel::{Aabb, plan::Track, tolerance};
use glam::DVec2;

use super::{
    Run, WallEnd,
    arm::{Arm, GRAZING, NearNode},
    run::JOINED,
};

/// Below this sine, about 6 degrees, an end that is off another wall's line merely overlaps that wall.
const SHALLOW: f64 = 0.1;

impl Run {
    /// The box in which to look for walls that touch its body at or between these points.
    pub(super) fn body_reach(&self, points: [DVec2; 2]) -> Aabb {
        let extensions = WallEnd::BOTH
            .into_iter()
            .filter_map(|it| self.extension(it));
        let beyond = extensions.fold(0.0, f64::max);
        let margin = self.offset.abs() + self.thickness / 2.0 + beyond;
        let [a, b] = points;
        self.reach([a.min(b) - margin, a.max(b) + margin])
    }

    /// Whether a point is on or between its faces, if those went on for ever.
    pub(super) fn spans(&self, point: DVec2) -> bool {
        self.off_centre(point).abs() <= self.thickness / 2.0 + JOINED
    }

    /// Whether a point is on or in its body, if that were longer by a margin at both ends.
    pub(super) fn holds(&self, point: DVec2, margin: f64) -> bool {
        self.spans(point) && self.span(margin).contains(&self.along(point))
    }

    /// Where an end is once it is extended.
    pub(super) fn tip(&self, end: WallEnd) -> DVec2 {
        (self.track_from(end, DVec2::ZERO)).at(-self.extension(end).unwrap_or(0.0))
    }

    /// The sine of the angle from another wall to this one as it leaves this end. It is positive if
    /// this one goes off to the other's left.
    pub(super) fn sine_from(&self, end: WallEnd, other: &Self) -> f64 {
        let point = self.point(end);
        let heading = self.track_from(end, point).direction;
        other.direction_at(other.along(point)).perp_dot(heading)
    }

    /// How far beyond another wall's end this one can stand and still touch its face.
    pub(super) fn overhang(&self) -> f64 {
        (self.thickness / 2.0 - JOINED).max(JOINED)
    }

    /// Whether this end is on the line of another wall, or touches its body, from the side.
    pub(super) fn leans_on(&self, end: WallEnd, host: &Self) -> bool {
        let (point, sine) = (self.point(end), self.sine_from(end, host).abs());
        let touches = |point| host.holds(point, self.overhang());
        sine >= GRAZING && host.passes_through(point)
            || sine >= SHALLOW && (touches(point) || touches(self.tip(end)))
    }

    /// Whether this end and one of the other's make a corner: the walls touch, and neither goes
    /// on past the other by as much as half its own thickness.
    pub(super) fn corners_with(&self, end: WallEnd, other: &Self) -> bool {
        let is_within = |wall: &Self, end, host: &Self| {
            let most = (host.thickness + wall.thickness) / 2.0;
            [wall.point(end), wall.tip(end)]
                .iter()
                .any(|&it| host.off_centre(it).abs() < most)
        };
        let is_beside = |theirs| {
            let apart = self.tip(end).distance(other.tip(theirs));
            // An arc comes back to the other's line far from the corner.
            apart <= 2.0 * (self.thickness + other.thickness)
                && is_within(other, theirs, self)
                && (self.leans_on(end, other) || other.leans_on(theirs, self))
        };
        is_within(self, end, other) && WallEnd::BOTH.into_iter().any(is_beside)
    }

    /// Whether this end, which is not on the host's line, is shaped as a T all the same. The two
    /// must not end in each other, and one that goes inside must do so with its whole width.
    pub(super) fn stops_in(&self, end: WallEnd, host: &Self) -> bool {
        let point = self.point(end);
        if self.extension(end).is_some() || !host.holds(point, self.overhang()) {
            return false;
        }
        let sine = self.sine_from(end, host);
        let stem = Arm::new(self, end, point);
        // One that passes the host's middle and reaches its far face is a crossing.
        let short_of_middle = |at: DVec2| host.off_centre(point + at) * sine.signum();
        let is_out = |side: &Track| short_of_middle(side.point) < JOINED - host.thickness / 2.0;
        let is_through = short_of_middle(DVec2::ZERO) < 0.0 && stem.faces().iter().any(is_out);
        let is_mutual = (WallEnd::BOTH.iter()).any(|&it| self.holds(host.tip(it), 0.0));
        let is_swallowed = host.holds(self.point(end.other()), 0.0);
        if sine.abs() < SHALLOW || is_through || is_mutual || is_swallowed {
            return false;
        }
        let [face, _] = Arm::passing(host, point, &stem).near_and_far_face(&stem);
        let lands = |at: DVec2| {
            let along = host.along(point + at);
            let line = -tolerance::LENGTH..=host.length() + tolerance::LENGTH;
            line.contains(&along) && host.span(tolerance::LENGTH).contains(&along)
        };
        let is_on_face = face.side(DVec2::ZERO).abs() <= JOINED;
        is_on_face || (stem.faces().iter()).all(|side| side.meet(face).is_some_and(lands))
    }
}
