//! A wall as seen from a node, in plan, with the node at the origin.

use corbel_kernel::tolerance;
use glam::DVec2;

use super::{Join, Run, WallEnd};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Line {
    pub point: DVec2,
    /// Of length 1.
    pub direction: DVec2,
}

impl Line {
    pub(super) fn new(point: DVec2, direction: DVec2) -> Self {
        Self { point, direction }
    }

    pub(super) fn through(a: DVec2, b: DVec2) -> Option<Self> {
        Some(Self::new(a, (b - a).try_normalize()?))
    }

    pub(super) fn at(self, distance: f64) -> DVec2 {
        self.point + self.direction * distance
    }

    /// How far to the left a point is.
    pub(super) fn side(self, point: DVec2) -> f64 {
        self.direction.perp_dot(point - self.point)
    }

    /// How far along this line the other crosses it.
    pub(super) fn distance_to(self, other: Self) -> Option<f64> {
        let sine = self.direction.perp_dot(other.direction);
        (sine.abs() >= tolerance::PARALLEL).then(|| other.side(self.point) / sine)
    }

    pub(super) fn meet(self, other: Self) -> Option<DVec2> {
        self.distance_to(other).map(|distance| self.at(distance))
    }

    /// How far along, which is backwards, the line leaves a circle around the node.
    pub(super) fn distance_to_circle(self, radius: f64) -> f64 {
        let half_chord = (radius.powi(2) - self.side(DVec2::ZERO).powi(2))
            .max(0.0)
            .sqrt();
        -self.point.dot(self.direction) - half_chord
    }

    pub(super) fn reversed(self) -> Self {
        Self::new(self.point, -self.direction)
    }

    pub(super) fn coincides_with(self, other: Self) -> bool {
        self.direction
            .abs_diff_eq(other.direction, tolerance::PARALLEL)
            && self.side(other.point).abs() <= tolerance::LENGTH
    }
}

/// All its lines start level with the wall's end and point away from the node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arm {
    pub run: Run,
    pub butts: bool,
    pub centre: Line,
    pub length: f64,
}

impl Arm {
    /// `node` is in the model's coordinates.
    pub(super) fn new(run: &Run, end: WallEnd, node: DVec2) -> Self {
        let point = run.point(end) - node + run.direction().perp() * run.offset;
        Self {
            run: *run,
            butts: run.join(end) == Join::Butt,
            // Adding zero turns -0 into 0, so that due west has one angle.
            centre: Line::new(point, run.direction() * end.pick(1.0, -1.0) + 0.0),
            length: run.length(),
        }
    }

    pub(super) fn direction(&self) -> DVec2 {
        self.centre.direction
    }

    pub(super) fn left(&self) -> Line {
        self.face(1.0)
    }

    pub(super) fn right(&self) -> Line {
        self.face(-1.0)
    }

    pub(super) fn faces(&self) -> [Line; 2] {
        [self.left(), self.right()]
    }

    /// Its face on the side where `other` lies, and its face away from that.
    pub(super) fn near_and_far_face(&self, other: &Self) -> [Line; 2] {
        let side = self.sine_to(other).signum();
        [self.face(side), self.face(-side)]
    }

    /// How far from the wall's end a point is, along the wall.
    pub(super) fn along(&self, point: DVec2) -> f64 {
        (point - self.centre.point).dot(self.direction())
    }

    pub(super) fn sine_to(&self, other: &Self) -> f64 {
        self.direction().perp_dot(other.direction())
    }

    pub(super) fn is_acute_to(&self, other: &Self) -> bool {
        self.direction().dot(other.direction()) > 0.0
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

    fn face(&self, side: f64) -> Line {
        let across = self.direction().perp() * (side * self.run.thickness / 2.0);
        Line::new(self.centre.point + across, self.direction())
    }
}
