//! Lines and circles as one thing, so that what runs along them need not ask which.
//!
//! Nothing here goes by a circle's centre, which for a flat arc is too far away to be accurate.

use glam::{DVec2, dvec2};

/// An endless line or circle, measured from one of its points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Track {
    /// Where distances along it start.
    pub point: DVec2,
    /// Which way it runs there, of length 1.
    pub direction: DVec2,
    /// One over its radius: positive if it turns left, and 0 for a line.
    pub curvature: f64,
}

impl Track {
    /// A straight one.
    pub fn line(point: DVec2, direction: DVec2) -> Self {
        Self {
            point,
            direction,
            curvature: 0.0,
        }
    }

    /// The line from `a` through `b`, unless they are one point.
    pub fn through(a: DVec2, b: DVec2) -> Option<Self> {
        Some(Self::line(a, (b - a).try_normalize()?))
    }

    /// Whether it is a circle.
    pub fn is_curved(self) -> bool {
        self.curvature != 0.0
    }

    /// A circle's centre.
    pub fn centre(self) -> Option<DVec2> {
        (self.is_curved()).then(|| self.point + self.direction.perp() / self.curvature)
    }

    /// The point so far along it.
    pub fn at(self, distance: f64) -> DVec2 {
        if !self.is_curved() {
            return self.point + self.direction * distance;
        }
        let half_turn = DVec2::from_angle(self.curvature * distance / 2.0);
        self.point + self.direction.rotate(half_turn) * (2.0 * half_turn.y / self.curvature)
    }

    /// Which way it runs so far along.
    pub fn direction_at(self, distance: f64) -> DVec2 {
        match self.is_curved() {
            true => (self.direction).rotate(DVec2::from_angle(self.curvature * distance)),
            false => self.direction,
        }
    }

    /// The same, measured from so far along.
    #[must_use]
    pub fn advanced(self, distance: f64) -> Self {
        Self {
            point: self.at(distance),
            direction: self.direction_at(distance),
            ..self
        }
    }

    /// The same, run the other way.
    #[must_use]
    pub fn reversed(self) -> Self {
        Self {
            direction: -self.direction,
            curvature: -self.curvature,
            ..self
        }
    }

    /// The one that keeps so far to its left. That must be short of a circle's centre.
    #[must_use]
    pub fn beside(self, left: f64) -> Self {
        Self {
            point: self.point + self.direction.perp() * left,
            curvature: self.curvature / (1.0 - self.curvature * left),
            ..self
        }
    }

    /// How far along it a point is. On a circle that is within half a turn either way.
    pub fn along(self, point: DVec2) -> f64 {
        let (local, bend) = (self.local(point - self.point), self.curvature);
        match self.is_curved() {
            true => (bend * local.x).atan2(1.0 - bend * local.y) / bend,
            false => local.x,
        }
    }

    /// How far to its left a point is.
    pub fn side(self, point: DVec2) -> f64 {
        let (local, bend) = (self.local(point - self.point), self.curvature);
        if !self.is_curved() {
            return local.y;
        }
        let radii_from_centre = (local * bend - DVec2::Y).length();
        (2.0 * local.y - bend * local.length_squared()) / (1.0 + radii_from_centre)
    }

    /// How far along it the other crosses it: at up to two places.
    pub fn crossings(self, other: Self) -> impl Iterator<Item = f64> {
        // Measured by the tangent of half the angle turned, the crossings are a quadratic's roots.
        let (bend, apart, normal) = (
            self.curvature,
            self.point - other.point,
            other.direction.perp(),
        );
        let c = other.curvature * apart.length_squared() - 2.0 * normal.dot(apart);
        let gradient = self.local(2.0 * (other.curvature * apart - normal));
        let (a, b) = (
            bend * (c * bend / 4.0 + gradient.y / 2.0) + other.curvature,
            gradient.x,
        );
        let q = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
        let distance = move |root: f64| match self.is_curved() {
            true => 2.0 * (bend * root / 2.0).atan() / bend,
            false => root,
        };
        ([c / q, q / a].map(distance).into_iter()).filter(|it| it.is_finite())
    }

    fn local(self, vector: DVec2) -> DVec2 {
        dvec2(self.direction.dot(vector), self.direction.perp_dot(vector))
    }
}

/// The way from one point to another: straight, or along an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bow {
    /// Where it starts.
    pub start: DVec2,
    /// Where it ends.
    pub end: DVec2,
    /// How far it turns to the left on its way, in radians. It is 0 if it is straight.
    pub sweep: f64,
}

impl Bow {
    /// The arc through three points.
    pub fn through(start: DVec2, through: DVec2, end: DVec2) -> Self {
        let (first, second) = (through - start, end - through);
        let sweep = 2.0 * first.perp_dot(second).atan2(first.dot(second));
        Self { start, end, sweep }
    }

    /// Its length.
    pub fn length(self) -> f64 {
        let (chord, half) = (self.start.distance(self.end), self.sweep / 2.0);
        match half == 0.0 {
            true => chord,
            false => chord * half / half.sin(),
        }
    }

    /// What it runs along, from its start. A bow with no length has no direction.
    pub fn track(self) -> Track {
        let ahead = (self.end - self.start).normalize_or_zero();
        if self.sweep == 0.0 {
            return Track::line(self.start, ahead);
        }
        Track {
            point: self.start,
            direction: ahead.rotate(DVec2::from_angle(-self.sweep / 2.0)),
            curvature: self.sweep / self.length(),
        }
    }

    /// The point halfway along it.
    pub fn middle(self) -> DVec2 {
        let rise = (self.end - self.start).perp() * ((self.sweep / 4.0).tan() / 2.0);
        self.start.midpoint(self.end) - rise
    }

    /// How far from its start a point is, along it. Beyond an arc, that counts from the nearer end.
    pub fn along(self, point: DVec2) -> f64 {
        if self.sweep == 0.0 {
            return self.track().along(point);
        }
        let half = self.length() / 2.0;
        half + self.track().advanced(half).along(point)
    }

    /// The least and greatest corners of its box.
    pub fn bounds(self) -> [DVec2; 2] {
        let ends = [self.start.min(self.end), self.start.max(self.end)];
        if self.sweep == 0.0 {
            return ends;
        }
        let (chord, length, track) = (self.end - self.start, self.length(), self.track());
        let headings = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter();
        let turns = headings.map(|it| chord.perp_dot(it).atan2(chord.dot(it)));
        let extremes = (turns.map(|turn| turn / self.sweep + 0.5))
            .filter(|fraction| (0.0..1.0).contains(fraction))
            .map(|fraction| track.at(fraction * length));
        extremes.fold(ends, |[min, max], it| [min.min(it), max.max(it)])
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::tolerance::LENGTH;

    /// Three quarters of the circle of radius 5 around the origin, counter-clockwise.
    fn hook() -> Bow {
        Bow::through(dvec2(5.0, 0.0), dvec2(3.0, 4.0), dvec2(0.0, -5.0))
    }

    #[test]
    fn an_arc_is_measured_along_its_circle() {
        let bow = hook();
        assert!((bow.length() - 7.5 * PI).abs() < LENGTH);
        assert!((bow.along(dvec2(-9.0, 0.0)) - 5.0 * PI).abs() < LENGTH);
        assert!((bow.track().side(dvec2(0.0, 3.0)) - 2.0).abs() < LENGTH);
        assert!((bow.middle()).abs_diff_eq(DVec2::from_angle(0.75 * PI) * 5.0, LENGTH));
        let [min, max] = bow.bounds();
        assert!(min.abs_diff_eq([-5.0; 2].into(), LENGTH) && max.abs_diff_eq(-min, LENGTH));
    }

    #[test]
    fn lines_and_circles_cross_where_pythagoras_says() {
        let circle = hook().track();
        let upright = Track::line(dvec2(3.0, 9.0), DVec2::Y);
        let beside = Bow::through(dvec2(11.0, 0.0), dvec2(6.0, -5.0), dvec2(1.0, 0.0)).track();
        for (a, b) in [(circle, upright), (upright, circle), (circle, beside)] {
            let mut points = Vec::from_iter(a.crossings(b).map(|it| a.at(it)));
            points.sort_by(|a, b| a.y.total_cmp(&b.y));
            assert_eq!(points.len(), 2);
            assert!(points[0].abs_diff_eq(dvec2(3.0, -4.0), LENGTH));
            assert!(points[1].abs_diff_eq(dvec2(3.0, 4.0), LENGTH));
        }
        assert_eq!(circle.crossings(upright.beside(-3.0)).count(), 0);
    }
}
