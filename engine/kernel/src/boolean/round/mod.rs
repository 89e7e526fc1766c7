//! Lets flat strips stand in for round faces, with no loss to any measure.
//!
//! Seen along its axis, a cylinder is a circle and its strips are chords. Between each strip and the
//! cylinder lies a *bulge*. A strip ends wherever two flat faces meet on the cylinder, so no edge
//! passes through a bulge:
//!
//! ```text
//!            bulge                 ● the lines along which strips meet, or rulings
//!          ╭──┴──╮
//!   ──────●───────●──────────      an edge, or a face along the axis,
//!        ╱    ╲ ╱  ╲               always crosses the circle at rulings
//! ```
//!
//! The boolean of the strips then has the same faces, edges and corners as that of the cylinders.
//! All that it lacks is bulges that run from one plane to another, whose measures have formulas.
//!
//! Cylinders that cross each other at an angle meet in a [`curve`] that is in no plane. [`crossing`]
//! gives both their rulings through the same points of it, and their bulges then end at that curve.

mod crossing;
mod curve;
mod cylinder;
mod flat;
mod measure;
mod strip;

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use self::cylinder::Cylinder;
use self::flat::FlatFaces;
pub(super) use self::measure::Bulges;
use self::strip::Strip;
use super::Budget;
use super::operand::{CAPS, Corner, Operand};
use crate::Aabb;
use crate::boxes::BoxIndex;
use crate::recipe::Span;
use crate::tolerance::DEFLECTION;

/// Comparing two strips, or finding where planes meet, takes about this many steps each time.
const STEPS: usize = 50;

/// Making a strip counts as this many, which keeps all strips together within a few hundred megabytes.
const STRIP_STEPS: usize = 250;

/// The round faces of all operands.
pub(super) struct RoundFaces {
    /// Faces that lie on one cylinder share it, and so their strips coincide.
    cylinders: Vec<Cylinder>,
    /// In the order of their operands and facets.
    strips: Vec<Strip>,
    strip_boxes: BoxIndex,
    flats: FlatFaces,
}

/// A round side of an operand.
struct RoundSide {
    operand: usize,
    side: usize,
    cylinder: usize,
    /// The angle about the cylinder at which it starts, and the signed angle that it runs through.
    angles: [f64; 2],
}

impl RoundFaces {
    /// Gives each operand that has round faces its shape.
    pub(super) fn fit(operands: &mut [Operand], budget: &Budget) -> Option<Self> {
        let (mut cylinders, sides) = find_sides(operands, budget)?;
        // Even strips tell closely enough where each face is, and so which can meet.
        let even = extrude(operands, &sides, &mut cylinders, budget)?;
        let flats = FlatFaces::new(operands, &even)?;
        let same_side = |a: &Strip, b: &Strip| (a.operand, a.side) == (b.operand, b.side);
        let boxes = even.chunk_by(same_side).map(|strips| {
            let boxes = strips.iter().map(|it| it.bounds);
            boxes.reduce(Aabb::union).map(|it| it.grown(DEFLECTION))
        });
        let boxes = boxes.collect::<Option<Vec<_>>>()?;
        let index = BoxIndex::new(boxes.iter().copied().enumerate());
        for (side, &bounds) in sides.iter().zip(&boxes) {
            flats.mark_edges(&mut cylinders[side.cylinder], bounds, budget)?;
            for other in index
                .meeting(bounds)
                .into_iter()
                .map(|it| sides[it].cylinder)
            {
                budget.spend(1)?;
                if let Ok([ours, theirs]) = cylinders.get_disjoint_mut([side.cylinder, other]) {
                    ours.mark_crossings(theirs)?;
                }
            }
        }
        let strips = extrude(operands, &sides, &mut cylinders, budget)?;
        let mut round_faces = Self {
            strip_boxes: boxes_of(&strips),
            cylinders,
            strips,
            flats,
        };
        let overlaps = round_faces.overlaps(budget)?;
        if !overlaps.is_empty() {
            round_faces.mark_levels(&overlaps, budget)?;
            round_faces.strips = extrude(operands, &sides, &mut round_faces.cylinders, budget)?;
            round_faces.strip_boxes = boxes_of(&round_faces.strips);
            for pair in round_faces.overlaps(budget)? {
                round_faces.check_crossing(pair, budget)?;
            }
        }
        Some(round_faces)
    }

    /// The pairs of strips, of different cylinders, whose bulges may overlap.
    fn overlaps(&self, budget: &Budget) -> Option<Vec<[usize; 2]>> {
        let mut pairs = Vec::new();
        for (ours, strip) in (self.strips.iter().enumerate()).filter(|_| self.cylinders.len() > 1) {
            let near = self.strip_boxes.meeting(strip.bounds);
            budget.spend(near.len())?;
            for theirs in near {
                if self.strips[theirs].cylinder > strip.cylinder {
                    budget.spend(STEPS)?;
                    pairs.extend(
                        (!strip.is_apart_from(&self.strips[theirs])).then_some([ours, theirs]),
                    );
                }
            }
        }
        Some(pairs)
    }
}

fn boxes_of(strips: &[Strip]) -> BoxIndex {
    BoxIndex::new(strips.iter().map(|it| it.bounds).enumerate())
}

/// The cylinders, and the round sides in the order of their operands.
fn find_sides(operands: &[Operand], budget: &Budget) -> Option<(Vec<Cylinder>, Vec<RoundSide>)> {
    let (mut cylinders, mut sides) = (Vec::<Cylinder>::new(), Vec::new());
    for (operand, Operand { source, .. }) in operands.iter().enumerate() {
        let Some(extrusion) = source
            .extrusion()
            .filter(|it| it.profile.corners().is_none())
        else {
            continue;
        };
        let frame = source.root_from_leaf;
        let count = sides.len();
        for (side, Span { start, arc }) in extrusion.profile.spans().into_iter().enumerate() {
            let Some((centre, sweep)) = arc else { continue };
            let on_axis = |height| frame.transform_point3(centre.extend(height));
            let (axis, radius) = (
                [extrusion.bottom, extrusion.top].map(on_axis),
                centre.distance(start),
            );
            budget.spend(cylinders.len())?;
            let known = cylinders.iter().position(|it| it.is_same(axis, radius));
            if known.is_none() {
                cylinders.push(Cylinder::new(axis[0], frame.matrix3, radius)?);
            }
            let cylinder = known.unwrap_or(cylinders.len() - 1);
            let surface = &mut cylinders[cylinder];
            let from = surface.angle_of(frame.transform_point3(start.extend(extrusion.bottom)));
            let sweep = sweep * surface.axis().dot(frame.matrix3.z_axis).signum();
            surface.mark(from);
            surface.mark(from + sweep);
            sides.push(RoundSide {
                operand,
                side,
                cylinder,
                angles: [from, sweep],
            });
        }
        // What is left is a polygon that has a side with no length.
        (sides.len() > count).then_some(())?;
    }
    Some((cylinders, sides))
}

/// Gives the operands that have round sides a corner at each ruling, and returns their strips.
fn extrude(
    operands: &mut [Operand],
    sides: &[RoundSide],
    cylinders: &mut [Cylinder],
    budget: &Budget,
) -> Option<Vec<Strip>> {
    for cylinder in &mut *cylinders {
        budget.spend(STEPS * cylinder.rule())?;
    }
    let mut strips = Vec::new();
    for round_sides in sides.chunk_by(|a, b| a.operand == b.operand) {
        let operand = &mut operands[round_sides[0].operand];
        let leaf_from_root = operand.source.root_from_leaf.inverse();
        let in_profile =
            |point: DVec3| -> DVec2 { leaf_from_root.transform_point3(point).truncate() };
        let spans = operand.source.extrusion()?.profile.spans();
        let (mut corners, mut sectors) = (Vec::new(), Vec::new());
        let mut round_sides = round_sides.iter().peekable();
        for (side, Span { start, .. }) in spans.into_iter().enumerate() {
            let first = corners.len();
            corners.push(Corner { at: start, side });
            let Some(round) = round_sides.next_if(|it| it.side == side) else {
                continue;
            };
            let cylinder = &cylinders[round.cylinder];
            let rulings = round.rulings(cylinder)?;
            let inner = rulings[1..rulings.len() - 1].iter();
            corners.extend(inner.map(|&it| Corner {
                at: in_profile(cylinder.foot_of(it)),
                side,
            }));
            // A sector has the number of the ruling at which it starts, counter-clockwise.
            let sector = |pair: &[usize]| pair[usize::from(round.angles[1] < 0.0)];
            sectors.extend((CAPS + first..).zip(rulings.windows(2).map(|it| (round, sector(it)))));
        }
        budget.spend(STRIP_STEPS * corners.len())?;
        operand.extrude(&corners)?;
        for (facet, (round, sector)) in sectors {
            strips.push(Strip::new(
                round,
                facet,
                sector,
                &operand.shape,
                &cylinders[round.cylinder],
            )?);
        }
    }
    Some(strips)
}

impl RoundSide {
    /// The rulings that it passes, from its start to its end. There are at least two.
    fn rulings(&self, cylinder: &Cylinder) -> Option<Vec<usize>> {
        let ([from, sweep], count) = (self.angles, cylinder.ruling_count());
        let [first, last] = [from, from + sweep].map(|it| cylinder.nearest_ruling(it));
        let step = if sweep > 0.0 { 1 } else { count - 1 };
        let mut rulings = vec![first, (first + step) % count];
        while let Some(&at) = rulings.last().filter(|&&it| it != last) {
            rulings.push((at + step) % count);
        }
        // The ends of a whole circle are one ruling, and so are those of an arc with no length.
        (first != last || sweep.abs() > PI).then_some(rulings)
    }
}

/// An angle as one from 0 up to a whole turn.
fn wrapped(angle: f64) -> f64 {
    angle.rem_euclid(TAU)
}
