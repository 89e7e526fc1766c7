//! Finds the part of each operand's face that is on the surface of the boolean.

use glam::{DVec2, DVec3, dvec2};
use smallvec::SmallVec;

use super::Budget;
use super::operand::Operand;
use crate::Aabb;
use crate::boxes::BoxIndex;
use crate::membership::{Membership, classify};
use crate::plan::{self, Arrangement};
use crate::polyhedron::{Edge, Facet, Plane, Polyhedron, reversed};
use crate::tolerance::{CREASE, WELD};
use crate::tree::Term;

/// An edge of an overlay takes about this many steps.
const OVERLAY_STEPS: usize = 50;

/// What is left of one facet of one operand.
pub(super) struct Patch {
    pub(super) operand: usize,
    pub(super) facet: usize,
    /// Out of the solid. It is opposite to the facet's own where the operand is cut away.
    pub(super) normal: DVec3,
    /// With the patch on their left, as seen from outside.
    pub(super) edges: Vec<Edge>,
}

type Segment = [DVec2; 2];

/// Coordinates in a plane, which run counter-clockwise as seen from in front of it.
struct PlaneFrame {
    plane: Plane,
    axes: (DVec3, DVec3),
}

/// Which points of a facet an operand contains.
#[derive(Clone, Copy, PartialEq)]
enum Coverage {
    Uniform(bool),
    /// Those within this loop of the overlay.
    Loop(u32),
}

/// The loops that lie over one facet. The first is its own outline.
struct Overlay {
    frame: PlaneFrame,
    /// The corners of a box around the facet, with a margin.
    extent: [DVec2; 2],
    segments: Vec<(Segment, u32)>,
    /// For each leaf nearby, in order, what it contains just behind the facet and just in front.
    leaves: Vec<(usize, [Coverage; 2])>,
    /// For each loop, which of `leaves` it outlines.
    loops: Vec<usize>,
    /// Those of `leaves` that contain all of the facet, on one side of it at least.
    throughout: Vec<usize>,
}

pub(super) struct Trimmer<'a> {
    root: &'a Term,
    operands: &'a [Operand<'a>],
    reaches: BoxIndex,
    budget: &'a Budget,
}

impl<'a> Trimmer<'a> {
    pub(super) fn new(root: &'a Term, operands: &'a [Operand<'a>], budget: &'a Budget) -> Self {
        Self {
            root,
            operands,
            reaches: BoxIndex::new(operands.iter().map(|it| it.reach).enumerate()),
            budget,
        }
    }

    /// The patches, and the points that their edges join. No two patches share a point.
    pub(super) fn trim_all(&self) -> Option<(Vec<DVec3>, Vec<Patch>)> {
        let (mut points, mut patches) = (Vec::new(), Vec::new());
        for (index, operand) in self.operands.iter().enumerate() {
            for (number, facet) in operand.shape.facets.iter().enumerate() {
                let bounds = operand.shape.bounds_of(facet)?.grown(WELD);
                let Some(window) = bounds.intersection(operand.reach) else {
                    continue;
                };
                let overlay = self.overlay(operand, facet, window)?;
                let (kept, faces_forward) =
                    overlay.surface(self.root, operand, facet, self.budget)?;
                if kept.is_empty() {
                    continue;
                }
                let first = points.len() as u32;
                let edges = (0..kept.len() as u32).map(|it| [0, 1].map(|end| first + 2 * it + end));
                points.extend(kept.into_flattened());
                let (normal, edges) = match faces_forward {
                    true => (facet.plane.normal, edges.collect()),
                    false => (-facet.plane.normal, edges.map(reversed).collect()),
                };
                patches.push(Patch {
                    operand: index,
                    facet: number,
                    normal,
                    edges,
                });
            }
        }
        Some((points, patches))
    }

    /// Lays over a facet the sections of the operands that reach into `window`.
    fn overlay(&self, owner: &Operand, facet: &Facet, window: Aabb) -> Option<Overlay> {
        let mut overlay = Overlay::new(&owner.shape, facet);
        for other in self.reaches.meeting(window) {
            let Operand { leaf, shape, .. } = &self.operands[other];
            if *leaf == owner.leaf {
                let own = [Coverage::Loop(0), Coverage::Uniform(false)];
                overlay.loops[0] = overlay.leaves.len();
                overlay.leaves.push((*leaf, own));
                continue;
            }
            self.budget.spend(5 * shape.points.len())?;
            let heights = heights(shape, &owner.shape, facet);
            let behind = overlay.add_section(shape, &heights, |height| height < 0.0);
            let in_front = match heights.contains(&0.0) {
                true => overlay.add_section(shape, &heights, |height| height <= 0.0),
                false => behind,
            };
            if [behind, in_front].contains(&Coverage::Uniform(true)) {
                overlay.throughout.push(overlay.leaves.len());
            }
            overlay.leaves.push((*leaf, [behind, in_front]));
        }
        Some(overlay)
    }
}

/// How far each point of `shape` is in front of a facet of `owner`, or 0 if it counts as in its plane.
fn heights(shape: &Polyhedron, owner: &Polyhedron, facet: &Facet) -> Vec<f64> {
    let mut heights = Vec::from_iter(shape.points.iter().map(|&it| facet.plane.height(it)));
    // A small facet can lie in the plane of a large one whose far corners miss its own plane. Both
    // must then take it that they coincide.
    for other in &shape.facets {
        if other
            .plane
            .normal
            .cross(facet.plane.normal)
            .length_squared()
            <= CREASE * CREASE
            && owner.corners(facet).all(|it| other.plane.height(it) == 0.0)
        {
            (other.edges.iter()).for_each(|edge| heights[edge[0] as usize] = 0.0);
        }
    }
    heights
}

impl PlaneFrame {
    fn new(plane: Plane) -> Self {
        let axes = plane.normal.any_orthonormal_pair();
        Self { plane, axes }
    }

    fn flatten(&self, point: DVec3) -> DVec2 {
        dvec2(self.axes.0.dot(point), self.axes.1.dot(point))
    }

    fn lift(&self, point: DVec2) -> DVec3 {
        self.axes.0 * point.x + self.axes.1 * point.y + self.plane.normal * self.plane.offset
    }
}

impl Overlay {
    fn new(shape: &Polyhedron, facet: &Facet) -> Self {
        let frame = PlaneFrame::new(facet.plane);
        let flat = |edge: &Edge| edge.map(|it| frame.flatten(shape.points[it as usize]));
        let segments = Vec::from_iter(facet.edges.iter().map(|edge| (flat(edge), 0)));
        let corners = segments.iter().map(|([start, _], _)| *start);
        let extent = [
            corners.clone().fold(DVec2::INFINITY, DVec2::min) - WELD,
            corners.fold(DVec2::NEG_INFINITY, DVec2::max) + WELD,
        ];
        Self {
            frame,
            extent,
            segments,
            loops: vec![0],
            throughout: Vec::new(),
            leaves: Vec::new(),
        }
    }

    /// Adds the outline in which the shape of the next leaf meets a plane right beside the facet's.
    ///
    /// `is_behind` tells by its height which side of that plane a point is on. An outline that
    /// passes the facet by is left out.
    fn add_section(
        &mut self,
        shape: &Polyhedron,
        heights: &[f64],
        is_behind: impl Fn(f64) -> bool,
    ) -> Coverage {
        let crossing = |&[a, b]: &Edge| {
            // Both facets along an edge must find the very same point.
            let ends = [a.min(b), a.max(b)].map(|it| it as usize);
            let ([from, to], [a, b]) =
                (ends.map(|it| heights[it]), ends.map(|it| shape.points[it]));
            let point = || a.lerp(b, from / (from - to));
            (is_behind(from) != is_behind(to)).then(|| self.frame.flatten(point()))
        };
        let mut section: Vec<Segment> = Vec::new();
        for facet in &shape.facets {
            let mut stops: SmallVec<[DVec2; 4]> = facet.edges.iter().filter_map(crossing).collect();
            if stops.len() > 2 {
                let along = self.frame.flatten(facet.plane.normal).perp();
                stops.sort_by(|a, b| a.dot(along).total_cmp(&b.dot(along)));
            }
            section.extend(stops.as_chunks().0);
        }
        if !section.iter().any(|&it| self.is_near(it)) {
            let middle = self.extent[0].midpoint(self.extent[1]);
            return Coverage::Uniform(plan::encloses(section, middle));
        }
        let number = self.loops.len() as u32;
        self.loops.push(self.leaves.len());
        (self.segments).extend(section.into_iter().map(|it| (it, number)));
        Coverage::Loop(number)
    }

    /// Whether a segment meets the box around the facet.
    fn is_near(&self, [from, to]: Segment) -> bool {
        let ([min, max], across) = (self.extent, (to - from).perp());
        let aside = across.dot(from - min.midpoint(max)).abs();
        from.min(to).cmple(max).all()
            && from.max(to).cmpge(min).all()
            && aside <= across.abs().dot(max - min) / 2.0
    }

    /// Whether the solid is behind the place that these loops enclose, if the surface passes there
    /// and takes its name from `leaf`.
    fn is_solid_behind(&self, root: &Term, leaf: usize, loops: &[u32]) -> Option<bool> {
        (loops.first() == Some(&0)).then_some(())?;
        let covers = |coverage| match coverage {
            Coverage::Uniform(is_inside) => is_inside,
            Coverage::Loop(number) => loops.binary_search(&number).is_ok(),
        };
        let outlined = loops.iter().map(|&it| self.loops[it as usize]);
        let mut near: SmallVec<[usize; 8]> =
            outlined.chain(self.throughout.iter().copied()).collect();
        near.sort_unstable();
        near.dedup();
        let membership = |index: usize| {
            let (leaf, coverage) = self.leaves[index];
            let inside = coverage.map(covers);
            Membership { leaf, inside }
        };
        let present: SmallVec<[Membership; 8]> = near.into_iter().map(membership).collect();
        let surface = classify(root, &present).filter(|it| it.is_surface() && it.leaf == leaf)?;
        Some(surface.inside[0])
    }

    /// The edges that have the surface on their left, as seen from in front of the facet, and
    /// whether the surface faces that way.
    fn surface(
        &self,
        root: &Term,
        owner: &Operand,
        facet: &Facet,
        budget: &Budget,
    ) -> Option<(Vec<[DVec3; 2]>, bool)> {
        let facing = |loops: &[u32]| self.is_solid_behind(root, owner.leaf, loops);
        if self.loops.len() == 1 {
            let whole = |edge: &Edge| edge.map(|it| owner.shape.points[it as usize]);
            let kept = facing(&[0]).map(|it| (facet.edges.iter().map(whole).collect(), it));
            return Some(kept.unwrap_or_default());
        }
        let arrangement = Arrangement::of_segments(&self.segments).ok()?;
        let (mut kept, mut faces_forward) = (Vec::new(), false);
        for edge in arrangement.edges() {
            let depth = edge.left.len() + self.throughout.len();
            budget.spend(OVERLAY_STEPS + 10 * depth)?;
            let ends;
            (ends, faces_forward) = match (facing(edge.left), facing(edge.right)) {
                (Some(forward), None) => (edge.ends, forward),
                (None, Some(forward)) => (reversed(edge.ends), forward),
                _ => continue,
            };
            kept.push(ends.map(|it| self.frame.lift(arrangement.point(it))));
        }
        Some((kept, faces_forward))
    }
}
