//! Finds the part of each operand's face that is on the surface of the boolean.

use glam::DVec3;
use smallvec::SmallVec;

use super::Budget;
use super::cells::{self, Cell};
use super::neighbours::{self, Coverage, Neighbour};
use super::operand::Operand;
use super::section::{self, PlaneFrame};
use crate::Aabb;
use crate::boxes::BoxIndex;
use crate::membership::{Membership, classify};
use crate::plan::{self, Arrangement, CLEARANCE, Rect, Segment};
use crate::polyhedron::{Edge, Facet, Polyhedron, reversed};
use crate::tolerance::WELD;
use crate::tree::Term;

/// Cropping a section with fewer sides than this saves nothing.
const FEWEST_CROPPED: usize = 9;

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
    /// Whether they outline several cells that lie side by side, and not yet the patch as a whole.
    pub(super) is_tiled: bool,
}

/// The part of a facet that is on the surface.
#[derive(Default)]
struct Trimmed {
    /// With the part on their left, as seen from in front of the facet.
    edges: Vec<[DVec3; 2]>,
    is_tiled: bool,
    /// Whether the surface faces as the facet does.
    faces_forward: bool,
}

/// The loops that lie over one facet. The first is its own outline.
struct Overlay {
    frame: PlaneFrame,
    /// Around the part of the facet that can be on the surface. The loops are right only within it.
    extent: Rect,
    /// Whether all of the facet is within that.
    is_whole: bool,
    /// The part that is, if it is convex.
    cell: Option<Cell>,
    segments: Vec<(Segment, u32)>,
    /// In order. The facet's owner is among them.
    leaves: Vec<Neighbour>,
    /// For each loop but the first, which of `leaves` it outlines.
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
            reaches: BoxIndex::new(operands.iter().map(|it| it.role.reach).enumerate()),
            budget,
        }
    }

    /// The patches, and the points that their edges join. No two patches share a point.
    pub(super) fn trim_all(&self) -> Option<(Vec<DVec3>, Vec<Patch>)> {
        let (mut points, mut patches) = (Vec::new(), Vec::new());
        for (index, operand) in self.operands.iter().enumerate() {
            for (number, facet) in operand.shape.facets.iter().enumerate() {
                let bounds = operand.shape.bounds_of(facet)?.grown(WELD);
                let Some(window) = bounds.intersection(operand.role.reach) else {
                    continue;
                };
                let overlay = self.overlay(operand, facet, window)?;
                let Trimmed {
                    edges: kept,
                    is_tiled,
                    faces_forward,
                } = overlay.surface(self.root, operand, facet, self.budget)?;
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
                    is_tiled,
                });
            }
        }
        Some((points, patches))
    }

    /// Lays over a facet the sections of the operands that reach into `window`.
    fn overlay(&self, owner: &Operand, facet: &Facet, window: Aabb) -> Option<Overlay> {
        let mut overlay = Overlay::new(owner, facet, window);
        for other in self.reaches.meeting(window) {
            let Operand {
                leaf, shape, role, ..
            } = &self.operands[other];
            let coverage = match *leaf == owner.leaf {
                true => [true, false].map(Coverage::Uniform),
                false => {
                    self.budget.spend(5 * shape.points.len())?;
                    overlay.add_sections(shape, &section::heights(shape, &owner.shape, facet))
                }
            };
            overlay.leaves.push(Neighbour {
                leaf: *leaf,
                is_cut: role.is_cut,
                coverage,
            });
        }
        Some(overlay)
    }
}

impl Overlay {
    fn new(owner: &Operand, facet: &Facet, window: Aabb) -> Self {
        let frame = PlaneFrame::new(facet.plane);
        let flat = |edge: &Edge| edge.map(|it| frame.flatten(owner.shape.points[it as usize]));
        let mut outline = Vec::from_iter(facet.edges.iter().map(flat));
        let whole = Rect::around(outline.iter().map(|it| it[0])).grown(WELD);
        let extent = whole.within(frame.shadow(window).grown(CLEARANCE));
        let is_whole = extent == whole;
        let mut cell = cells::convex(&outline);
        if !is_whole {
            extent.crop(&mut outline);
            cell = cell.map(|it| cells::cropped(it, extent));
        }
        Self {
            frame,
            extent,
            is_whole,
            cell,
            segments: outline.into_iter().map(|it| (it, 0)).collect(),
            loops: vec![0],
            throughout: Vec::new(),
            leaves: Vec::new(),
        }
    }

    /// Adds the sections of the next leaf, just behind the facet and just in front.
    fn add_sections(&mut self, shape: &Polyhedron, heights: &[f64]) -> [Coverage; 2] {
        let behind = self.add(self.frame.section(shape, heights, |it| it < 0.0));
        match heights.contains(&0.0) {
            true => [
                behind,
                self.add(self.frame.section(shape, heights, |it| it <= 0.0)),
            ],
            false => [behind; 2],
        }
    }

    /// Adds a section of the next leaf, unless it passes the facet by.
    fn add(&mut self, mut section: Vec<Segment>) -> Coverage {
        if !section.iter().any(|&it| self.extent.meets_segment(it)) {
            return Coverage::Uniform(plan::encloses(section, self.extent.center()));
        }
        if section.len() >= FEWEST_CROPPED {
            self.extent.grown(CLEARANCE).crop(&mut section);
        }
        let number = self.loops.len() as u32;
        self.loops.push(self.leaves.len());
        (self.segments).extend(section.into_iter().map(|it| (it, number)));
        Coverage::Loop(number)
    }

    /// Drops the loops that make no difference, and returns whether the surface may pass here at all.
    fn simplify(&mut self, root: &Term, owner: &Operand, budget: &Budget) -> Option<bool> {
        if !neighbours::simplify(
            root,
            &mut self.leaves,
            (owner.leaf, owner.role.is_cut),
            budget,
        )? {
            return Some(false);
        }
        let coverage = |index: usize| self.leaves[index].coverage;
        (self.segments).retain(|&(_, it)| {
            it == 0 || coverage(self.loops[it as usize]).contains(&Coverage::Loop(it))
        });
        let fills = |&index: &usize| coverage(index).contains(&Coverage::Uniform(true));
        self.throughout = (0..self.leaves.len()).filter(fills).collect();
        Some(true)
    }

    /// Whether the solid is behind the place that these loops enclose, if the surface passes there
    /// and takes its name from `leaf`.
    fn is_solid_behind(&self, root: &Term, leaf: usize, loops: &[u32]) -> Option<bool> {
        (loops.first() == Some(&0)).then_some(())?;
        let covers = |coverage| match coverage {
            Coverage::Uniform(is_inside) => is_inside,
            Coverage::Loop(number) => loops.binary_search(&number).is_ok(),
        };
        // Loops are in the order of their leaves, so this merges two sorted lists.
        let mut outlined = loops[1..]
            .iter()
            .map(|&it| self.loops[it as usize])
            .peekable();
        let mut present = SmallVec::<[Membership; 16]>::new();
        let mut add = |index: usize| {
            let Neighbour {
                leaf,
                coverage: [behind, in_front],
                ..
            } = self.leaves[index];
            if present.last().is_none_or(|it| it.leaf != leaf) {
                let inside = [covers(behind), covers(in_front)];
                present.push(Membership { leaf, inside });
            }
        };
        for &index in &self.throughout {
            while let Some(earlier) = outlined.next_if(|&it| it < index) {
                add(earlier);
            }
            add(index);
        }
        outlined.for_each(add);
        let surface = classify(root, &present).filter(|it| it.is_surface() && it.leaf == leaf)?;
        Some(surface.inside[0])
    }

    /// The part of the facet that is on the surface.
    fn surface(
        mut self,
        root: &Term,
        owner: &Operand,
        facet: &Facet,
        budget: &Budget,
    ) -> Option<Trimmed> {
        if !self.simplify(root, owner, budget)? {
            return Some(Trimmed::default());
        }
        let facing = |loops: &[u32]| self.is_solid_behind(root, owner.leaf, loops);
        if self.is_whole && self.segments.len() == facet.edges.len() {
            let whole = |edge: &Edge| edge.map(|it| owner.shape.points[it as usize]);
            let kept = facing(&[0]).map(|faces_forward| Trimmed {
                edges: facet.edges.iter().map(whole).collect(),
                is_tiled: false,
                faces_forward,
            });
            return Some(kept.unwrap_or_default());
        }
        let mut faces_forward = false;
        let mut keeps = |loops: &[u32]| facing(loops).inspect(|&it| faces_forward = it).is_some();
        let (kept, is_tiled) = match self.kept_cells(&mut keeps, budget) {
            Some(cells) => (
                cells.iter().flat_map(|it| plan::sides(it)).collect(),
                cells.len() > 1,
            ),
            None => (self.kept_outline(&mut keeps, budget)?, false),
        };
        let lifted = |[from, to]: Segment| [self.frame.lift(from), self.frame.lift(to)];
        Some(Trimmed {
            edges: kept.into_iter().map(lifted).collect(),
            is_tiled,
            faces_forward,
        })
    }

    /// The cells that `keeps` chooses by the loops around them, if the facet is simple enough.
    fn kept_cells(
        &self,
        keeps: &mut impl FnMut(&[u32]) -> bool,
        budget: &Budget,
    ) -> Option<Vec<Cell>> {
        let sections = &self.segments[self.segments.partition_point(|it| it.1 == 0)..];
        let (mut loops, mut tries) = (Vec::with_capacity(self.loops.len()), 0);
        let mut keeps_point = |point| {
            loops.clear();
            loops.push(0);
            for section in sections.chunk_by(|a, b| a.1 == b.1) {
                if plan::encloses(section.iter().map(|it| it.0), point) {
                    loops.push(section[0].1);
                }
            }
            tries += 1;
            keeps(&loops)
        };
        let kept = cells::kept(
            self.cell.clone()?,
            sections.iter().map(|it| it.0),
            &mut keeps_point,
        );
        budget.spend(tries * (sections.len() + 10 * self.leaves.len()))?;
        kept
    }

    /// The edges that have on their left what `keeps` chooses, for any facet and any sections.
    fn kept_outline(
        &self,
        keeps: &mut impl FnMut(&[u32]) -> bool,
        budget: &Budget,
    ) -> Option<Vec<Segment>> {
        let arrangement = Arrangement::of_segments(&self.segments).ok()?;
        budget.spend(2 * arrangement.pairs_tried())?;
        let mut kept = Vec::new();
        for edge in arrangement.edges() {
            let depth = edge.left.len() + self.throughout.len();
            budget.spend(OVERLAY_STEPS + 10 * depth)?;
            let ends = match (keeps(edge.left), keeps(edge.right)) {
                (true, false) => edge.ends,
                (false, true) => reversed(edge.ends),
                _ => continue,
            };
            kept.push(ends.map(|it| arrangement.point(it)));
        }
        Some(kept)
    }
}
