//! Loops of named lines and arcs, and the regions between such loops.

use std::f64::consts::TAU;

use glam::DVec2;

use super::key::{Key, round_point};
use super::{Node, Outline, Profile, Recipe};
use crate::tolerance::LENGTH;
use crate::{GeometryError, plan};

/// An arc is drawn and checked as this many chords to a whole turn.
const CHORDS: f64 = 180.0;

/// One line or arc of a loop. It ends where the next starts.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub(crate) name: String,
    pub(crate) start: DVec2,
    /// The centre, and whether it runs counter-clockwise.
    pub(crate) arc: Option<(DVec2, bool)>,
}

impl Side {
    /// A straight side.
    pub fn line(name: impl Into<String>, start: DVec2) -> Self {
        Self {
            name: name.into(),
            start: round_point(start),
            arc: None,
        }
    }

    /// A round side. Alone in its loop, it is a whole circle.
    pub fn arc(name: impl Into<String>, start: DVec2, centre: DVec2, is_ccw: bool) -> Self {
        Self {
            arc: Some((round_point(centre), is_ccw)),
            ..Self::line(name, start)
        }
    }

    /// Its mirror image in the x axis.
    #[must_use]
    pub fn flipped(&self) -> Self {
        let flip = |point: DVec2| round_point(point.with_y(-point.y));
        Self {
            name: self.name.clone(),
            start: flip(self.start),
            arc: self.arc.map(|(centre, is_ccw)| (flip(centre), !is_ccw)),
        }
    }

    /// Points along it as far as `end`, which is left out, close enough together to draw it by.
    pub fn points(&self, end: DVec2) -> Vec<DVec2> {
        let mut points = vec![self.start];
        if let Some((centre, from, sweep)) = self.sweep(end) {
            // Fixed angles keep the chords of concentric arcs from crossing.
            let (step, radius) = (TAU / CHORDS, centre.distance(self.start));
            let [first, last] = [from, from + sweep].map(|it| (it / step).round() as i32);
            let mut steps = Vec::from_iter(first.min(last) + 1..first.max(last));
            if sweep < 0.0 {
                steps.reverse();
            }
            let angles = steps.iter().map(|&it| f64::from(it) * step);
            let middle = steps.is_empty().then_some(from + sweep / 2.0);
            points.extend((angles.chain(middle)).map(|it| centre + DVec2::from_angle(it) * radius));
        }
        points
    }

    /// An arc's centre, the angle of its start, and its signed angle from there to `end`.
    pub(super) fn sweep(&self, end: DVec2) -> Option<(DVec2, f64, f64)> {
        let (centre, is_ccw) = self.arc?;
        let (from, sign) = (self.start - centre, if is_ccw { 1.0 } else { -1.0 });
        let sweep = match self.start == end {
            true => TAU,
            false => (from.angle_to(end - centre) * sign).rem_euclid(TAU),
        };
        Some((centre, from.to_angle(), sweep * sign))
    }
}

/// A counter-clockwise loop.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Path {
    pub(crate) sides: Vec<Side>,
    /// The loop, with chords for arcs.
    pub(crate) points: Vec<DVec2>,
}

impl Path {
    pub(super) fn new(sides: Vec<Side>) -> Self {
        let mut path = Self {
            sides,
            points: Vec::new(),
        };
        let points = path.spans().flat_map(|(side, end)| side.points(end));
        let points = plan::without_repeats(points.map(|it| (it, ())));
        path.points = points.into_iter().map(|(it, ())| it).collect();
        path
    }

    pub(super) fn reversed(&self) -> Self {
        let sides = self.spans().map(|(side, start)| Side {
            name: side.name.clone(),
            start,
            arc: side.arc.map(|(centre, is_ccw)| (centre, !is_ccw)),
        });
        Self::new(Vec::from_iter(sides).into_iter().rev().collect())
    }

    /// Each side with its end.
    pub(super) fn spans(&self) -> impl Iterator<Item = (&Side, DVec2)> {
        let ends = self.sides.iter().cycle().skip(1).map(|it| it.start);
        self.sides.iter().zip(ends)
    }

    /// The radius and signed angle of each arc.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.spans().filter_map(|(side, end)| {
            let (centre, _, sweep) = side.sweep(end)?;
            Some((centre.distance(side.start), sweep))
        })
    }

    /// The corners, if all its sides are straight and none is too short to have any.
    pub(super) fn corners(&self) -> Option<&[DVec2]> {
        let is_straight = self.sides.iter().all(|side| side.arc.is_none());
        (is_straight && self.points.len() == self.sides.len()).then_some(&self.points)
    }

    /// The corners, and the points of arcs that lie furthest along `axis` or against it.
    pub(super) fn extremes(&self, axis: DVec2) -> impl Iterator<Item = DVec2> {
        let way = axis.normalize_or_zero();
        self.spans().flat_map(move |(side, end)| {
            let bulge = |way: DVec2| {
                let (centre, from, sweep) = side.sweep(end)?;
                let angle = ((way.to_angle() - from) * sweep.signum()).rem_euclid(TAU);
                (angle <= sweep.abs()).then(|| centre + way * centre.distance(side.start))
            };
            [Some(side.start), bulge(way), bulge(-way)]
                .into_iter()
                .flatten()
        })
    }

    pub(super) fn key(&self) -> u128 {
        let mut key = Key::new("path");
        for side in &self.sides {
            key.text(&side.name).numbers(&side.start.to_array());
            match side.arc {
                Some((centre, is_ccw)) => {
                    (key.integer(1 + usize::from(is_ccw))).numbers(&centre.to_array())
                }
                None => key.integer(0),
            };
        }
        key.finish()
    }
}

impl Profile {
    /// A loop of lines and exact arcs, each with a name.
    pub fn path(sides: impl IntoIterator<Item = Side>) -> Self {
        let path = Path::new(Vec::from_iter(sides));
        let is_clockwise = plan::signed_area(&path.points) < 0.0;
        Self(Outline::Path(if is_clockwise {
            path.reversed()
        } else {
            path
        }))
    }
}

impl Recipe {
    /// The solid that `sweep` makes of the region that some loops bound. A loop inside another is a
    /// hole in it, and one inside that an island. They must not cross or touch.
    pub fn within(loops: Vec<Vec<Side>>, sweep: impl Fn(Profile) -> Self) -> Self {
        let outlines = Vec::from_iter(loops.iter().map(|it| Path::new(it.clone()).points));
        let around = match plan::nesting(&outlines) {
            Ok(around) => around,
            Err(corner) => return Self::new(Node::Invalid(GeometryError::SelfCrossing { corner })),
        };
        let solid = |index: usize| sweep(Profile::path(loops[index].clone()));
        let outer = (0..loops.len()).filter(|&it| around[it].len().is_multiple_of(2));
        Self::union(outer.map(|outer| {
            let is_hole = |&it: &usize| {
                around[it].len() == around[outer].len() + 1 && around[it].contains(&outer)
            };
            solid(outer).minus((0..loops.len()).filter(is_hole).map(solid))
        }))
    }
}

/// Whether an arc's ends are equally far from its centre.
pub(super) fn arcs_are_round(path: &Path) -> bool {
    path.spans().all(|(side, end)| {
        let gap = |centre: DVec2| (centre.distance(side.start) - centre.distance(end)).abs();
        side.arc.is_none_or(|(centre, _)| gap(centre) <= LENGTH)
    })
}
