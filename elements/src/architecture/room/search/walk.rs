//! The two moves of a walk along footprints, with the free ground on the left.
//!
//! The walker follows a side until anything touches or crosses it. There it takes the side that
//! leaves furthest to the left. Footprints may overlap, so they need not be merged beforehand.
//!
//! ```text
//!                 ↑┃    ┃
//!     free        ↑┃    ┃
//!    → → → → → → → ┃    ┃
//!   ━━━━━━━━━━━━━━━╋━┓  ┃
//!   ━━━━━━━━━━━━━━━╋━┛  ┃
//! ```

use std::{cmp::Ordering, mem};

use corbel_kernel::{
    plan::{Rect, Track},
    tolerance,
};
use corbel_model::Id;
use glam::DVec2;
use smallvec::SmallVec;

use super::surroundings::{Crowded, Surroundings};

/// How far ahead the walker looks at first, so that a long wall costs only the part that is walked.
const FIRST_LOOK: f64 = 8.0;
/// Each further look is this many times as long.
const LOOK_GROWTH: f64 = 4.0;
/// A side that leads back at a smaller sine than this may be the other side of a crack.
const CRACK: f64 = 1e-3;
/// The [`leftness`] of turning right round.
const ABOUT_TURN: f64 = 2.0;

/// How finely a walk tells things apart.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// Whatever is this close touches.
    pub touch: f64,
    /// How far a footprint may reach out of its element's box.
    pub margin: f64,
}

/// Why a walk was given up.
pub(super) enum Lost {
    /// It went in circles or got into an obstacle, among corners that are barely apart.
    Knotted,
    Crowded,
}

impl From<Crowded> for Lost {
    fn from(_: Crowded) -> Self {
        Self::Crowded
    }
}

/// A side of an obstacle, in the direction that has the obstacle on the right.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Side {
    pub obstacle: usize,
    pub from: DVec2,
    pub to: DVec2,
}

impl Side {
    pub(super) fn direction(&self) -> DVec2 {
        (self.to - self.from).normalize()
    }

    pub(super) fn is_within(&self, distance: f64, point: DVec2) -> bool {
        let (along, offset) = (self.to - self.from, point - self.from);
        let part = (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0);
        (offset - along * part).length_squared() <= distance * distance
    }
}

/// One straight move, and how far it can go.
struct Leg {
    line: Track,
    /// Where the walker is, within touch of the line.
    start: DVec2,
    /// The first obstruction so far.
    stop: DVec2,
    /// How far along the line those two are.
    stretch: [f64; 2],
    touch: f64,
}

impl Leg {
    fn bounds(&self) -> Rect {
        Rect::around([self.start, self.stop]).grown(3.0 * self.touch)
    }

    /// Stops at a side's first corner if that touches the line, or else where the side crosses it to
    /// the left.
    fn meet(&mut self, side: &Side) {
        let (line, touch) = (self.line, self.touch);
        let [from, to] = [side.from, side.to].map(|it| line.side(it));
        let is_ahead = |point| line.along(point) > self.stretch[0];
        let stop = if from.abs() <= touch && is_ahead(side.from) {
            Some(side.from).filter(|it| it.distance_squared(self.start) > touch * touch)
        } else if from < 0.0 && to > touch && !side.is_within(touch, self.start) {
            Some(side.from.lerp(side.to, from / (from - to))).filter(|&it| is_ahead(it))
        } else {
            None
        };
        // Of two that are as far, the same one wins in whichever order they are met.
        let rank = |it: DVec2| (line.along(it), it.x, it.y);
        if let Some(stop) = stop.filter(|&it| rank(it) < rank(self.stop)) {
            (self.stop, self.stretch[1]) = (stop, line.along(stop));
        }
    }

    /// Whether it comes out of an obstacle through this side, which shows that it began in one.
    fn emerges_through(&self, side: &Side) -> bool {
        let [from, to] = [side.from, side.to].map(|it| self.line.side(it));
        from > self.touch && to < -self.touch && {
            let along = self.line.along(side.from.lerp(side.to, from / (from - to)));
            let is_at = |end| side.is_within(2.0 * self.touch, end);
            (self.stretch[0]..self.stretch[1]).contains(&along)
                && !is_at(self.start)
                && !is_at(self.stop)
        }
    }
}

pub(super) struct Walker<'a, 'w> {
    pub around: &'a mut Surroundings<'w>,
    pub precision: Precision,
    /// The sides near the last leg.
    sides: Vec<Side>,
    /// For each obstacle, whether it touches any place at which the walker has turned.
    is_met: Vec<bool>,
}

impl<'a, 'w> Walker<'a, 'w> {
    pub(super) fn new(around: &'a mut Surroundings<'w>, precision: Precision) -> Self {
        Self {
            around,
            precision,
            sides: Vec::with_capacity(32),
            is_met: Vec::new(),
        }
    }

    pub(super) fn has_met(&self, obstacle: usize) -> bool {
        self.is_met.get(obstacle) == Some(&true)
    }

    /// Takes its place at a point, which may be on an obstacle. Returns the sides that are near.
    pub(super) fn stand_at(&mut self, point: DVec2, on: Option<usize>) -> Result<&[Side], Lost> {
        self.go(Track::line(point, DVec2::X), [point; 2], on)?;
        Ok(&self.sides)
    }

    /// Goes along a side from a point of it, and returns where it has to stop.
    pub(super) fn follow(&mut self, side: Side, start: DVec2) -> Result<DVec2, Lost> {
        let line = Track::line(side.from, side.direction());
        self.go(line, [start, side.to], Some(side.obstacle))
    }

    /// Goes across free ground, and returns where it has to stop, if it ever does.
    pub(super) fn cross(&mut self, start: DVec2, way: DVec2) -> Result<Option<DVec2>, Lost> {
        let end = far_along(start, way);
        let stop = self.go(Track::line(start, way), [start, end], None)?;
        Ok((stop != end).then_some(stop))
    }

    /// The side by which to leave the place where it has stopped, having come with this heading.
    pub(super) fn turn(&mut self, at: DVec2, heading: DVec2) -> Result<Side, Lost> {
        let (touch, obstacles) = (self.precision.touch, &self.around.obstacles);
        self.is_met.resize(obstacles.len(), false);
        let mut leaving = SmallVec::<[Side; 4]>::new();
        for side in self.sides.iter().filter(|it| it.is_within(touch, at)) {
            self.is_met[side.obstacle] = true;
            leaving.extend((side.to.distance_squared(at) > touch * touch).then_some(*side));
        }
        // Of sides that run together, the first is taken.
        leaving.sort_by(|a, b| obstacles[a.obstacle].order(&obstacles[b.obstacle]));
        let arrival = Track::line(at, heading);
        let leftmost = |best, next| match compare(arrival, [next, best], touch) {
            Ordering::Greater => next,
            _ => best,
        };
        leaving.into_iter().reduce(leftmost).ok_or(Lost::Knotted)
    }

    /// Elements are looked at in the order that their boxes are reached, so that no footprint beyond
    /// the stop is worked out.
    fn go(&mut self, line: Track, ends: [DVec2; 2], own: Option<usize>) -> Result<DVec2, Lost> {
        let mut leg = Leg {
            line,
            start: ends[0],
            stop: ends[1],
            stretch: ends.map(|it| line.along(it)),
            touch: self.precision.touch,
        };
        self.sides.clear();
        own.into_iter().for_each(|it| self.meet(it, &mut leg));
        let (mut reached, mut look) = (leg.stretch[0], FIRST_LOOK);
        loop {
            let until = leg.stretch[1].min(reached + look);
            let stretch = [mem::replace(&mut reached, until), until];
            let ahead = (self.around).elements_along(line, stretch, self.precision.margin);
            let mut ahead = SmallVec::<[(f64, Id); 8]>::from_iter(ahead);
            ahead.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            for (entry, id) in ahead {
                if entry > leg.stretch[1] {
                    break;
                }
                let others = self.around.obstacles_of(id)?.filter(|&it| Some(it) != own);
                others.for_each(|it| self.meet(it, &mut leg));
            }
            if leg.stretch[1] <= reached {
                break;
            }
            look *= LOOK_GROWTH;
        }
        match self.sides.iter().any(|it| leg.emerges_through(it)) {
            true => Err(Lost::Knotted),
            false => Ok(leg.stop),
        }
    }

    fn meet(&mut self, obstacle: usize, leg: &mut Leg) {
        let shape = &self.around.obstacles[obstacle];
        shape.outline.for_sides_in(leg.bounds(), |[a, b]| {
            let (from, to) = if shape.is_clockwise { (a, b) } else { (b, a) };
            let side = Side { obstacle, from, to };
            leg.meet(&side);
            self.sides.push(side);
        });
    }
}

/// A point along a ray that is beyond all that there can be.
pub(super) fn far_along(start: DVec2, way: DVec2) -> DVec2 {
    start + way * 2.0 * tolerance::RANGE
}

/// Whether the first of two sides leaves further to the left than the second.
fn compare(arrival: Track, sides: [Side; 2], touch: f64) -> Ordering {
    let [first, second] = sides.map(|it| leftness(arrival, it, touch));
    if (first - second).abs() > ABOUT_TURN / 4.0 {
        return first.total_cmp(&second);
    }
    // Rounding decides the angle between sides that run together. Where they lead is surer.
    let aside = |side: Side, of: Side| of.direction().perp_dot(side.to - of.from);
    let [a, b] = sides.map(|it| it.to.distance_squared(arrival.point));
    let apart = match a < b {
        true => aside(sides[0], sides[1]),
        false => -aside(sides[1], sides[0]),
    };
    match apart.abs() <= touch {
        true => Ordering::Equal,
        false => apart.total_cmp(&0.0),
    }
}

/// How far a side turns to the left: 0 if it goes straight on, 1 for a right angle, and 2 at most.
fn leftness(arrival: Track, side: Side, touch: f64) -> f64 {
    let direction = side.direction();
    let cosine = arrival.direction.dot(direction);
    let sine = arrival.direction.perp_dot(direction);
    match cosine < 0.0 && sine.abs() < CRACK && arrival.side(side.to) >= -touch {
        true => ABOUT_TURN,
        false => (1.0 - cosine).copysign(sine),
    }
}
