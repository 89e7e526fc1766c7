//! The flat strips that stand in for a round face.

use glam::DVec3;

use super::RoundSide;
use super::cylinder::{Cylinder, Sector};
use crate::Aabb;
use crate::polyhedron::Polyhedron;
use crate::tolerance::{LENGTH, WELD};

/// A facet of an operand that stands in for a sector of a cylinder.
pub(super) struct Strip {
    pub(super) operand: usize,
    pub(super) side: usize,
    pub(super) facet: usize,
    pub(super) cylinder: usize,
    /// The number of the ruling at which its sector starts.
    pub(super) ruling: usize,
    pub(super) sector: Sector,
    /// Its bulge lies within the prism that these corners make when they are moved by `sweep`. They
    /// are the ends of the strip's bottom, and the point where the tangents there meet.
    hull: [DVec3; 3],
    sweep: DVec3,
    /// Around the hull, with a margin.
    pub(super) bounds: Aabb,
}

/// The strip that a facet of an operand is, if any.
pub(super) fn find(strips: &[Strip], operand: usize, facet: usize) -> Option<&Strip> {
    let found = strips.binary_search_by_key(&(operand, facet), |it| (it.operand, it.facet));
    Some(&strips[found.ok()?])
}

impl Strip {
    pub(super) fn new(
        side: &RoundSide,
        facet: usize,
        ruling: usize,
        shape: &Polyhedron,
        cylinder: &Cylinder,
    ) -> Option<Self> {
        let mut corners = shape.corners(&shape.facets[facet]);
        let (from, to, top) = (corners.next()?, corners.next()?, corners.next()?);
        let sector = cylinder.sector(ruling);
        let rise = cylinder.radius * sector.half_angle.sin() * sector.half_angle.tan();
        let (hull, sweep) = (
            [from, to, from.midpoint(to) + sector.outward * rise],
            top - to,
        );
        Some(Self {
            operand: side.operand,
            side: side.side,
            facet,
            cylinder: side.cylinder,
            ruling,
            sector,
            hull,
            sweep,
            bounds: Aabb::around(hull.into_iter().flat_map(|it| [it, it + sweep]))?.grown(WELD),
        })
    }

    /// Whether a plane lies between the hulls of two bulges, which may touch.
    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        let edges = [self, other].map(
            |Self {
                 hull: [a, b, c],
                 sweep,
                 ..
             }| [*sweep, b - a, c - b, a - c],
        );
        let edges = edges.as_flattened();
        let span = |strip: &Self, axis: DVec3| {
            let [a, b, c] = strip.hull.map(|it| (it - self.hull[0]).dot(axis));
            let swept = strip.sweep.dot(axis);
            [
                a.min(b).min(c) + swept.min(0.0),
                a.max(b).max(c) + swept.max(0.0),
            ]
        };
        let separates = |axis: DVec3| {
            let ([min, max], [other_min, other_max]) = (span(self, axis), span(other, axis));
            max <= other_min + LENGTH || other_max <= min + LENGTH
        };
        // If any plane does, then one that is parallel to two of the edges does.
        let pairs =
            (0..edges.len()).flat_map(|a| edges[a + 1..].iter().map(move |&b| (edges[a], b)));
        pairs
            .filter_map(|(a, b)| a.cross(b).try_normalize())
            .any(separates)
    }
}
