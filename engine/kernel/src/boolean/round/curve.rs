//! The curve in which two cylinders meet, when their axes are not parallel.
//!
//! Call *up* the direction that is square to both axes. Every ruling of either cylinder is then
//! level, and the curve has a point wherever two rulings of one level cross:
//!
//! ```text
//!      seen along one axis               one level, seen from above
//!          ╭───────╮                           │       │
//!   ──────●─────────●────── a level       ─────●───────●─────
//!         │    +    │                     ─────●───────●─────
//!          ╰───────╯                           │       │
//! ```

use std::f64::consts::PI;

use glam::{DVec3, FloatExt};

use super::cylinder::{Cylinder, Sector};
use crate::tolerance::{LENGTH, WELD};

/// The sine of the least angle between two axes, which is about 3°. At a smaller one, moving a
/// cylinder within tolerance moves the curve too far.
const SHALLOWEST_CROSSING: f64 = 0.05;

/// The unit direction that is square to both axes, if they are far enough from parallel.
pub(super) fn up([a, b]: [&Cylinder; 2]) -> Option<DVec3> {
    let (up, sine) = a.axis().cross(b.axis()).normalize_and_length();
    (sine >= SHALLOWEST_CROSSING).then_some(up)
}

/// One side of a cylinder, between two levels.
#[derive(Clone, Copy)]
pub(super) struct Flank {
    origin: DVec3,
    axis: DVec3,
    radius: f64,
    /// The level unit direction from the axis to this side.
    aside: DVec3,
    /// How far above the axis its bottom and its top are.
    levels: [f64; 2],
}

/// The stretch of the curve in which two flanks meet.
pub(super) struct Curve {
    flanks: [Flank; 2],
    /// The lower and the upper.
    ends: [DVec3; 2],
    /// For each flank, what takes a point a metre out from it and leaves it as far from the other.
    shifts: [DVec3; 2],
}

impl Flank {
    /// `side` is 1 or -1.
    pub(super) fn new(cylinder: &Cylinder, up: DVec3, side: f64, levels: [f64; 2]) -> Self {
        Self {
            origin: cylinder.origin,
            axis: cylinder.axis(),
            radius: cylinder.radius,
            aside: cylinder.axis().cross(up) * side,
            levels,
        }
    }

    /// A sector, unless that passes over the cylinder's top or under its bottom.
    fn of_sector(cylinder: &Cylinder, sector: Sector, up: DVec3) -> Option<Self> {
        let side = cylinder.axis().cross(up).dot(sector.outward).signum();
        let ends = [sector.start, sector.start + 2.0 * sector.half_angle];
        let ends = ends.map(|it| cylinder.direction(it) * cylinder.radius);
        let [a, b] = ends.map(|it| it.dot(up));
        let flank = Self::new(cylinder, up, side, [a.min(b), a.max(b)]);
        (a != b && ends.iter().all(|it| it.dot(flank.aside) >= -WELD)).then_some(flank)
    }

    /// How far it is to the side of the axis, at a fraction of the way up.
    fn width(&self, fraction: f64) -> f64 {
        let level = self.levels[0].lerp(self.levels[1], fraction);
        ((self.radius - level) * (self.radius + level))
            .max(0.0)
            .sqrt()
    }

    /// How much of that is beyond its chord.
    fn bulge(&self, fraction: f64) -> f64 {
        self.width(fraction) - self.width(0.0).lerp(self.width(1.0), fraction)
    }
}

impl Curve {
    /// Where two flanks that have the same levels meet.
    pub(super) fn new(flanks @ [a, b]: [Flank; 2], up: DVec3) -> Self {
        let shifts = [b.axis / b.axis.dot(a.aside), a.axis / a.axis.dot(b.aside)];
        let ends = [0.0, 1.0].map(|end| {
            let foot = a.origin + up * a.levels[end as usize] + a.aside * a.width(end);
            foot + shifts[1] * (b.width(end) - (foot - b.origin).dot(b.aside))
        });
        Self {
            flanks,
            ends,
            shifts,
        }
    }

    /// Where two sectors meet, if they have the same levels. Their strips then meet in its chord.
    pub(super) fn of_sectors(sectors: [(&Cylinder, Sector); 2]) -> Option<Self> {
        let up = up(sectors.map(|it| it.0))?;
        let [a, b] = sectors.map(|(cylinder, sector)| Flank::of_sector(cylinder, sector, up));
        let (a, b) = (a?, b?);
        let offset = (b.origin - a.origin).dot(up);
        let is_level = |end: usize| (offset + b.levels[end] - a.levels[end]).abs() <= WELD;
        (is_level(0) && is_level(1)).then(|| Self::new([a, b], up))
    }

    /// Its point at a fraction of the way up.
    pub(super) fn at(&self, fraction: f64) -> DVec3 {
        let [a, b] = [0, 1].map(|it| self.shifts[it] * self.flanks[it].bulge(fraction));
        self.ends[0].lerp(self.ends[1], fraction) + a + b
    }

    /// The fractions of the way up at which it passes through a surface, given how far in front of
    /// that a point is.
    pub(super) fn passages(&self, distance: impl Fn(DVec3) -> f64) -> Vec<f64> {
        const PARTS: u32 = 64;
        const HALVINGS: u32 = 50;
        let measured = fractions(PARTS).map(|it| (it, distance(self.at(it))));
        let clear = Vec::from_iter(measured.filter(|it| it.1.abs() > LENGTH));
        let passage = |[(mut from, start), (mut to, _)]: [(f64, f64); 2]| {
            for _ in 0..HALVINGS {
                let middle = from.midpoint(to);
                match distance(self.at(middle)) * start > 0.0 {
                    true => from = middle,
                    false => to = middle,
                }
            }
            from
        };
        let flips = clear.array_windows().filter(|[a, b]| a.1 * b.1 < 0.0);
        flips.copied().map(passage).collect()
    }

    /// Whether it lies as its ends do, and so as its chord does: to one side of a surface, or in it.
    pub(super) fn keeps_its_side(&self, distance: impl Fn(DVec3) -> f64) -> bool {
        const PARTS: u32 = 16;
        let sides = |points: &mut dyn Iterator<Item = DVec3>| {
            let note =
                |[behind, before]: [bool; 2], it: f64| [behind || it < -WELD, before || it > WELD];
            points.map(&distance).fold([false; 2], note)
        };
        let of_curve = sides(&mut fractions(PARTS).map(|it| self.at(it)));
        of_curve != [true; 2] && of_curve == sides(&mut self.ends.into_iter())
    }

    /// What the first flank's bulge gains in volume and in area if it ends at this curve, and not
    /// square to its axis at the middle of the chord. The curve is its end in the axis's direction.
    ///
    /// Each bulge ends at the surface that joins the curve to its chord by level lines, so the two
    /// share no volume. The integrals are elliptic, and Simpson's rule finds them.
    pub(super) fn gains(&self) -> (f64, f64) {
        const PARTS: u32 = 32;
        let flank @ Flank { radius, levels, .. } = self.flanks[0];
        let [from, to] = [0.0, 1.0].map(|end| levels[end as usize].atan2(flank.width(end)));
        let middle = self.ends[0].midpoint(self.ends[1]);
        let (mut volume, mut area) = (0.0, 0.0);
        for (part, progress) in (0..).zip(fractions(PARTS)) {
            // The ends have no weight, since the samples crowd together there.
            let spacing = (progress * (1.0 - progress)).sqrt() * PI / f64::from(PARTS);
            let weight = spacing * if part % 2 == 1 { 4.0 / 3.0 } else { 2.0 / 3.0 };
            let (arc, angle) = (radius * (to - from) * weight, from.lerp(to, progress));
            let fraction = f64::inverse_lerp(levels[0], levels[1], radius * angle.sin());
            let points = [self.at(fraction), self.ends[0].lerp(self.ends[1], fraction)];
            let [curve, chord] = points.map(|it| (it - middle).dot(flank.axis));
            volume += curve.midpoint(chord) * flank.bulge(fraction) * angle.cos() * arc;
            area += curve * arc;
        }
        (volume, area)
    }
}

/// Fractions from 0 to 1. They crowd toward both, where the curve may run level.
fn fractions(parts: u32) -> impl Iterator<Item = f64> {
    (0..=parts).map(move |part| (1.0 - (PI * f64::from(part) / f64::from(parts)).cos()) / 2.0)
}
