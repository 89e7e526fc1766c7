//! A wall as seen from a node, in plan, with the node at the origin.

use corbel_kernel::{plan::Track, tolerance};
use glam::DVec2;

use super::{Join, Run, WallEnd};

/// Below this sine, about a degree, one wall runs along another and cannot be said to cross it.
pub(super) const GRAZING: f64 = 0.02;

/// What joins ask of a track that starts near the node.
pub(super) trait NearNode {
    /// How far along the other crosses it. Of a curve's two crossings, it is the one that is made
    /// the same way round as their tangents'.
    fn distance_to(self, other: Track) -> Option<f64>;

    fn meet(self, other: Track) -> Option<DVec2>;

    /// How far along, which is backwards, it leaves a circle around the node.
    fn distance_to_circle(self, radius: f64) -> f64;

    fn coincides_with(self, other: Track) -> bool;
}

impl NearNode for Track {
    fn distance_to(self, other: Self) -> Option<f64> {
        let sine = self.direction.perp_dot(other.direction);
        if !self.is_curved() && !other.is_curved() {
            return (sine.abs() >= tolerance::PARALLEL).then(|| other.side(self.point) / sine);
        }
        self.crossings(other).find(|&distance| {
            let theirs = other.direction_at(other.along(self.at(distance)));
            sine.abs() >= GRAZING && self.direction_at(distance).perp_dot(theirs) * sine > 0.0
        })
    }

    fn meet(self, other: Self) -> Option<DVec2> {
        self.distance_to(other).map(|distance| self.at(distance))
    }

    fn distance_to_circle(self, radius: f64) -> f64 {
        let half_chord = (radius.powi(2) - self.side(DVec2::ZERO).powi(2))
            .max(0.0)
            .sqrt();
        -self.point.dot(self.direction) - half_chord
    }

    fn coincides_with(self, other: Self) -> bool {
        self.direction
            .abs_diff_eq(other.direction, tolerance::PARALLEL)
            && self.side(other.point).abs() <= tolerance::LENGTH
    }
}

/// All its tracks start level with the wall's end and lead away from the node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arm {
    pub run: Run,
    pub end: WallEnd,
    pub butts: bool,
    /// Halfway between its faces.
    pub centre: Track,
    /// Along its centre.
    pub length: f64,
}

impl Arm {
    /// `node` is in the model's coordinates.
    pub(super) fn new(run: &Run, end: WallEnd, node: DVec2) -> Self {
        let line = run.track_from(end, node);
        let mut centre = line.beside(run.offset * end.pick(1.0, -1.0));
        // Adding zero turns -0 into 0, so that due west has one angle.
        centre.direction += 0.0;
        Self {
            run: *run,
            end,
            butts: run.join(end) == Join::Butt,
            centre,
            length: run.length() * (1.0 - run.curvature() * run.offset),
        }
    }

    /// A wall that passes through the node, leading the way that `stem` leans. A straight one starts
    /// at its end, and a curved one at the node.
    pub(super) fn passing(run: &Run, node: DVec2, stem: &Self) -> Self {
        let along = run.along(node);
        let is_forward = run.direction_at(along).dot(stem.direction()) > 0.0;
        let (end, behind) = match is_forward {
            true => (WallEnd::Start, along),
            false => (WallEnd::End, run.length() - along),
        };
        let mut arm = Self::new(run, end, node);
        if run.is_curved() {
            arm.centre = arm.centre.advanced(behind * arm.length / run.length());
        }
        arm
    }

    /// The elevation of its wall's top at the node.
    pub(super) fn top(&self) -> f64 {
        self.end.pick(self.run.end_tops[0], self.run.end_tops[1])
    }

    pub(super) fn is_curved(&self) -> bool {
        self.centre.is_curved()
    }

    pub(super) fn direction(&self) -> DVec2 {
        self.centre.direction
    }

    pub(super) fn left(&self) -> Track {
        self.face(1.0)
    }

    pub(super) fn right(&self) -> Track {
        self.face(-1.0)
    }

    pub(super) fn faces(&self) -> [Track; 2] {
        [self.left(), self.right()]
    }

    /// Its face on the side where `other` lies, and its face away from that.
    pub(super) fn near_and_far_face(&self, other: &Self) -> [Track; 2] {
        let side = self.sine_to(other).signum();
        [self.face(side), self.face(-side)]
    }

    /// How far from the wall's end a point is, along the wall.
    pub(super) fn along(&self, point: DVec2) -> f64 {
        self.centre.along(point)
    }

    /// The point so far along its centre, and so far to the left of that.
    pub(super) fn point(&self, along: f64, left: f64) -> DVec2 {
        self.centre.advanced(along).beside(left).point
    }

    pub(super) fn sine_to(&self, other: &Self) -> f64 {
        self.direction().perp_dot(other.direction())
    }

    pub(super) fn is_acute_to(&self, other: &Self) -> bool {
        self.direction().dot(other.direction()) > 0.0
    }

    pub(super) fn runs_along(&self, other: &Self) -> bool {
        self.sine_to(other).abs() < GRAZING
    }

    /// Whether a point is strictly between its faces.
    pub(super) fn spans(&self, point: DVec2) -> bool {
        self.centre.side(point).abs() < self.run.thickness / 2.0 - tolerance::LENGTH
    }

    /// How far from the node a join of the two may reach: twice the thicker one's thickness, and
    /// more only for a wall that is offset clear of its line.
    pub(super) fn limit_with(&self, other: &Self) -> f64 {
        let extent = |it: &Run| it.thickness.max(it.offset.abs() + it.thickness / 2.0);
        2.0 * extent(&self.run).max(extent(&other.run))
    }

    fn face(&self, side: f64) -> Track {
        self.centre.beside(side * self.run.thickness / 2.0)
    }
}
