//! Gives cylinders that cross at an angle their rulings at the same [levels](super::curve).
//!
//! Their strips then meet in chords of the curve in which they meet, as a strip and a flat face do.
//! A level is needed wherever either cylinder has a ruling, and wherever a third face passes through
//! the curve. A cylinder that crosses several others hands the levels of each on to the rest.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;
use std::mem;

use glam::{DVec3, FloatExt};

use super::curve::{self, Curve, Flank};
use super::cylinder::Cylinder;
use super::strip::Strip;
use super::{RoundFaces, STEPS};
use crate::Aabb;
use crate::boolean::Budget;
use crate::polyhedron::Plane;
use crate::tolerance::{DEFLECTION, LENGTH};

/// Members that lie in one plane agree on their levels in a round or two. Three that run three ways
/// through one joint may never agree.
const MOST_ROUNDS: usize = 12;

/// Following a curve past a surface takes about this many steps.
const CURVE_STEPS: usize = 100 * STEPS;

/// Two cylinders that cross. Levels are measured from the axis of the first.
struct Crossing {
    cylinders: [usize; 2],
    up: DVec3,
    /// The level of each axis.
    centres: [f64; 2],
    /// The least and the greatest level that both reach.
    shared: [f64; 2],
    /// Around where their faces meet.
    region: Aabb,
}

/// What a face lies in.
enum Surface<'a> {
    Flat(Plane),
    Round(&'a Cylinder),
}

impl RoundFaces {
    /// Marks the levels for the cylinders of some pairs of strips whose bulges may overlap.
    pub(super) fn mark_levels(&mut self, overlaps: &[[usize; 2]], budget: &Budget) -> Option<()> {
        let mut regions = BTreeMap::<_, Aabb>::new();
        for pair in overlaps {
            let [a, b] = pair.map(|it| &self.strips[it]);
            let near = a.bounds.intersection(b.bounds)?.grown(DEFLECTION);
            let region = regions.entry([a.cylinder, b.cylinder]).or_insert(near);
            *region = region.union(near);
        }
        let crossings = (regions.into_iter())
            .map(|(pair, region)| Crossing::new(pair, region, &self.cylinders));
        let crossings = crossings.collect::<Option<Vec<_>>>()?;
        for crossing in &crossings {
            let mut levels = self.passages(crossing, budget)?;
            levels.extend(crossing.shared);
            crossing.mark(&levels, &mut self.cylinders)?;
            // A plane along an axis may only touch the curve, which no passage tells.
            for face in self.flats.boxes.meeting(crossing.region) {
                for cylinder in crossing.cylinders {
                    self.cylinders[cylinder].mark_plane(self.flats.faces[face].0)?;
                }
            }
        }
        share_levels(&crossings, &mut self.cylinders, budget)?;
        for crossing in &crossings {
            let levels = crossing.levels_between(&self.cylinders);
            if !levels.is_empty() {
                crossing.mark(&levels, &mut self.cylinders)?;
                share_levels(&crossings, &mut self.cylinders, budget)?;
            }
        }
        Some(())
    }

    /// Fails unless two strips meet as their sectors do: in a chord of the curve, with no other
    /// face between the two.
    pub(super) fn check_crossing(&self, pair: [usize; 2], budget: &Budget) -> Option<()> {
        let [a, b] = pair.map(|it| &self.strips[it]);
        let curve = self.curve([a, b])?;
        for surface in self.surfaces_in(a.bounds.intersection(b.bounds)?, [a.cylinder, b.cylinder])
        {
            budget.spend(CURVE_STEPS)?;
            curve
                .keeps_its_side(|it| surface.distance(it))
                .then_some(())?;
        }
        Some(())
    }

    /// The curve in which the sectors of two strips meet.
    pub(super) fn curve(&self, strips: [&Strip; 2]) -> Option<Curve> {
        Curve::of_sectors(strips.map(|it| (&self.cylinders[it.cylinder], it.sector)))
    }

    /// The levels at which other faces may pass through the curve.
    fn passages(&self, crossing: &Crossing, budget: &Budget) -> Option<Vec<f64>> {
        let (mut levels, [low, high]) = (Vec::new(), crossing.shared);
        let surfaces = self.surfaces_in(crossing.region, crossing.cylinders);
        for sides in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]] {
            budget.spend(CURVE_STEPS * surfaces.len())?;
            let flanks = [0, 1].map(|it| {
                let own_levels = crossing.shared.map(|level| level - crossing.centres[it]);
                let cylinder = &self.cylinders[crossing.cylinders[it]];
                Flank::new(cylinder, crossing.up, sides[it], own_levels)
            });
            let curve = Curve::new(flanks, crossing.up);
            let fractions = surfaces
                .iter()
                .flat_map(|surface| curve.passages(|it| surface.distance(it)));
            levels.extend(fractions.map(|it| low.lerp(high, it)));
        }
        Some(levels)
    }

    /// Those of the faces that may reach into `region`, but for two cylinders.
    fn surfaces_in(&self, region: Aabb, except: [usize; 2]) -> Vec<Surface<'_>> {
        let strips = self.strip_boxes.meeting(region).into_iter();
        let mut cylinders = Vec::from_iter(strips.map(|it| self.strips[it].cylinder));
        cylinders.retain(|it| !except.contains(it));
        cylinders.sort_unstable();
        cylinders.dedup();
        let round = (cylinders.into_iter()).map(|it| Surface::Round(&self.cylinders[it]));
        let flat = self.flats.boxes.meeting(region).into_iter();
        (flat
            .map(|it| Surface::Flat(self.flats.faces[it].0))
            .chain(round))
        .collect()
    }
}

/// Has both cylinders of each crossing mark the levels that either has, until there are no more.
fn share_levels(crossings: &[Crossing], cylinders: &mut [Cylinder], budget: &Budget) -> Option<()> {
    for _ in 0..MOST_ROUNDS {
        let mut is_settled = true;
        for crossing in crossings {
            let before = crossing.cylinders.map(|it| cylinders[it].merge_marks());
            budget.spend(4 * STEPS * (before[0] + before[1]))?;
            crossing.mark(&crossing.marked_levels(cylinders), cylinders)?;
            is_settled &= before == crossing.cylinders.map(|it| cylinders[it].merge_marks());
        }
        if is_settled {
            return Some(());
        }
    }
    None
}

impl Crossing {
    fn new(pair: [usize; 2], region: Aabb, cylinders: &[Cylinder]) -> Option<Self> {
        let [a, b] = pair.map(|it| &cylinders[it]);
        let up = curve::up([a, b])?;
        let centre = (b.origin - a.origin).dot(up);
        Some(Self {
            cylinders: pair,
            up,
            centres: [0.0, centre],
            shared: [
                (centre - b.radius).max(-a.radius),
                (centre + b.radius).min(a.radius),
            ],
            region,
        })
    }

    fn mark(&self, levels: &[f64], cylinders: &mut [Cylinder]) -> Option<()> {
        for (cylinder, centre) in self.cylinders.into_iter().zip(self.centres) {
            for level in levels {
                cylinders[cylinder].mark_level(self.up, level - centre)?;
            }
        }
        Some(())
    }

    /// The shared levels at which either cylinder has a mark, from the lowest up.
    fn marked_levels(&self, cylinders: &[Cylinder]) -> Vec<f64> {
        let both = self.cylinders.into_iter().zip(self.centres);
        let levels = both.flat_map(|(it, centre)| {
            cylinders[it]
                .marked_levels(self.up)
                .map(move |it| it + centre)
        });
        let shared = self.shared[0] - LENGTH..=self.shared[1] + LENGTH;
        let mut levels = Vec::from_iter(levels.filter(|it| shared.contains(it)));
        levels.sort_by(f64::total_cmp);
        levels
    }

    /// The further levels that make each sector so narrow that its cylinder will not divide it.
    fn levels_between(&self, cylinders: &[Cylinder]) -> Vec<f64> {
        /// Rounding must not take a sector past the widest.
        const SPARE: f64 = 0.99;
        let mut gaps = Vec::from_iter(self.marked_levels(cylinders).array_windows::<2>().copied());
        let mut added = Vec::new();
        for (cylinder, centre) in self.cylinders.into_iter().zip(self.centres) {
            let (radius, widest) = (
                cylinders[cylinder].radius,
                cylinders[cylinder].widest_angle(),
            );
            let angle_at = |level: f64| match radius - (level - centre).abs() <= LENGTH {
                true => FRAC_PI_2.copysign(level - centre),
                false => ((level - centre) / radius).asin(),
            };
            for [mut low, high] in mem::take(&mut gaps) {
                let (from, to) = (angle_at(low), angle_at(high));
                let parts = ((to - from) / (SPARE * widest)).ceil();
                for part in 1..parts as u32 {
                    let level = centre + radius * from.lerp(to, f64::from(part) / parts).sin();
                    gaps.push([mem::replace(&mut low, level), level]);
                    added.push(level);
                }
                gaps.push([low, high]);
            }
        }
        added
    }
}

impl Surface<'_> {
    /// How far outside it a point is.
    fn distance(&self, point: DVec3) -> f64 {
        match self {
            Self::Flat(plane) => plane.distance(point),
            Self::Round(cylinder) => cylinder.distance(point),
        }
    }
}
