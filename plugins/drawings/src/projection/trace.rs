//! Finds the parts of a shape's edges that are drawn: those that nothing hides, and that are no
//! mere seam between two pieces of one surface.

use std::{iter, ptr};

use corbel_kernel::tolerance;
use corbel_scene::{Figure, Pen};
use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::{
    category::Weight,
    scenery::{NEAR, Scenery},
    shape::{Edge, Facet, Shape, Sort},
};
use crate::{
    Rect,
    region::{Remains, Span},
};

/// What hides is this much larger than it is, so that nothing shows between two triangles. An edge
/// must be this far behind it.
const SPREAD: f64 = 2.0 * tolerance::LENGTH;
/// How far beside an edge to look for what adjoins it.
const PROBE: f64 = NEAR / 2.0;
/// A shorter remnant of an edge is left out.
const SHORTEST: f64 = 3.0 * NEAR;
/// Faces whose unit normals differ by less are parallel.
const FLUSH: f64 = tolerance::JOIN;
const MOST_HIDERS: usize = 6;

/// The spans of an edge that are drawn, each with its pen.
pub(super) type Strokes = SmallVec<[(Span, Pen); 1]>;

/// The strokes of a shape's edges, and how many comparisons it took to find those that were not
/// `known`.
pub(super) fn strokes(
    shape: &Shape,
    known: &[Option<Strokes>],
    scenery: &Scenery,
) -> (Vec<Option<Strokes>>, usize) {
    let (mut all, mut comparisons) = (known.to_vec(), 0);
    all.resize(shape.edges.len(), None);
    // What hid one edge is likely to hide the next, and spares a search.
    let mut hiders = SmallVec::<[&Shape; MOST_HIDERS]>::new();
    for (edge, strokes) in shape.edges.iter().zip(&mut all).filter(|it| it.1.is_none()) {
        let mut tracing = Tracing::new(shape, edge);
        let (area, depth) = (tracing.area, edge.ends[0].z.min(edge.ends[1].z));
        let tried = hiders.clone();
        let around = iter::once_with(|| scenery.before(area, depth)).flatten();
        let untried = around.filter(|&other| !tried.iter().any(|&it| ptr::eq(it, other)));
        for other in tried.iter().copied().chain(untried) {
            comparisons += 1;
            if tracing.compare(other) && !hiders.iter().any(|&it| ptr::eq(it, other)) {
                hiders.truncate(MOST_HIDERS - 1);
                hiders.insert(0, other);
            }
            if tracing.is_hidden() {
                break;
            }
        }
        *strokes = Some(tracing.strokes());
    }
    (all, comparisons)
}

/// Draws the strokes of a shape's edges, going on with the last figure where one starts at its end.
pub(super) fn figures(shape: &Shape, strokes: &[Option<Strokes>]) -> Vec<Figure> {
    let mut figures = Vec::new();
    for (edge, strokes) in shape.edges.iter().zip(strokes) {
        for &(span, pen) in strokes.iter().flatten() {
            let [from, to] = span.of(edge.ends.map(DVec3::truncate));
            match figures.last_mut() {
                Some(Figure::Line(run, last)) if *last == pen && run.last() == Some(&from) => {
                    run.push(to);
                }
                _ => figures.push(Figure::line([from, to], pen)),
            }
        }
    }
    figures
}

struct Tracing<'a> {
    shape: &'a Shape,
    edge: &'a Edge,
    ends: [DVec2; 2],
    /// Of unit length, toward the side on which the edge's own face does not lie.
    outward: DVec2,
    area: Rect,
    shown: Remains,
    /// The parts where no other face goes on in the same plane.
    exposed: Remains,
}

impl<'a> Tracing<'a> {
    fn new(shape: &'a Shape, edge: &'a Edge) -> Self {
        let ends = edge.ends.map(DVec3::truncate);
        Self {
            shape,
            edge,
            ends,
            outward: (ends[0] - ends[1]).normalize().perp(),
            area: Rect::between(ends[0], ends[1]).grown(NEAR),
            shown: Remains::whole(),
            exposed: Remains::whole(),
        }
    }

    fn is_hidden(&self) -> bool {
        self.shown.0.is_empty()
    }

    fn beside(&self, distance: f64) -> [DVec2; 2] {
        self.ends.map(|end| end + self.outward * distance)
    }

    /// Returns whether that left less of the edge to show.
    fn compare(&mut self, other: &Shape) -> bool {
        if !other.outline().meets(self.area) {
            return false;
        }
        let before = self.shown.clone();
        match self.edge.sort {
            Sort::Strand => {}
            Sort::Cut => self.adjoin(other),
            Sort::Contour(_) | Sort::Fold => {
                self.hide_under_caps(other);
                other.each_facet_near(self.area, |facet| {
                    if !self.is_hidden() {
                        self.hide_behind(facet, other);
                    }
                });
            }
        }
        let length = self.ends[0].distance(self.ends[1]);
        self.shown.drop_fragments(SHORTEST / length);
        self.shown != before
    }

    fn adjoin(&mut self, other: &Shape) {
        let own = &self.shape.surfaces[self.edge.surface];
        for surface in other.surfaces.iter().filter(|it| it.hatch.is_some()) {
            let probe = self.beside(PROBE);
            (surface.cap).each_span(probe, |span| self.meet(span, own.is_like(surface)));
        }
    }

    fn hide_under_caps(&mut self, other: &Shape) {
        for surface in other.surfaces.iter().filter(|it| !it.cap.loops.is_empty()) {
            for line in [self.beside(SPREAD), self.beside(-SPREAD)] {
                if !self.is_hidden() {
                    surface.cap.each_span(line, |span| self.shown.remove(span));
                }
            }
        }
    }

    fn hide_behind(&mut self, facet: &Facet, other: &Shape) {
        let behind = |point: DVec3| facet.normal.dot(facet.corners[0] - point);
        let depths = self.edge.ends.map(behind);
        if self.is_flush(facet, depths) {
            if let Some(seam) = over(facet, self.beside(PROBE), Span::WHOLE) {
                self.meet(seam, self.runs_into(facet, other));
            }
            return;
        }
        let mut hidden = Span::WHOLE.where_positive(depths.map(|it| it - SPREAD));
        if other.is_cut {
            // The part of the facet that lies before the cut is gone.
            let kept = self.ends.map(|end| SPREAD - behind(end.extend(0.0)));
            hidden = hidden.and_then(|span| span.where_positive(kept));
        }
        if let Some(span) = hidden.and_then(|span| over(facet, self.ends, span)) {
            self.shown.remove(span);
        }
    }

    /// Whether the edge ends a face that is in the plane of a facet, its ends being so far behind.
    fn is_flush(&self, facet: &Facet, depths: [f64; 2]) -> bool {
        matches!(self.edge.sort, Sort::Contour(normal) if normal.abs_diff_eq(facet.normal, FLUSH))
            && depths.iter().all(|it| it.abs() <= PROBE)
    }

    /// Whether the edge's face and one that is flush with it read as one.
    fn runs_into(&self, facet: &Facet, other: &Shape) -> bool {
        let own = &self.shape.surfaces[self.edge.surface];
        let theirs = &other.surfaces[facet.surface];
        let weights = [self.shape, other].map(|it| it.category.weight);
        let is_floored = weights == [Weight::Fabric, Weight::Slab] && other.faces_up(facet);
        // A wall's layers show only where they are cut.
        let is_layer = weights[0] == Weight::Fabric && ptr::eq(self.shape, other);
        ptr::eq(own, theirs) || own.is_like(theirs) || is_floored || is_layer
    }

    /// Notes a span along which another face goes on, with a fine line between them or none.
    fn meet(&mut self, span: Span, is_seamless: bool) {
        self.exposed.remove(span);
        if is_seamless {
            self.shown.remove(span);
        }
    }

    fn strokes(mut self) -> Strokes {
        let is_filled = self.shape.surfaces[self.edge.surface].hatch.is_some();
        let pen = match (self.edge.sort, self.shape.category.weight) {
            _ if !is_filled => Pen::Fine,
            (Sort::Cut, Weight::Fabric | Weight::Slab) => Pen::Heavy,
            (Sort::Contour(_) | Sort::Fold, Weight::Member) => Pen::Fine,
            _ => Pen::Medium,
        };
        let shortest = SHORTEST / self.ends[0].distance(self.ends[1]);
        self.exposed.drop_fragments(shortest);
        let mut joints = self.shown.without(&self.exposed);
        joints.drop_fragments(shortest);
        let rest = self.shown.without(&joints).0.into_iter();
        let joints = joints.0.into_iter().map(|it| (it, Pen::Fine));
        joints.chain(rest.map(|it| (it, pen))).collect()
    }
}

/// The part of a span of a line that is within a facet's outline.
fn over(facet: &Facet, line: [DVec2; 2], span: Span) -> Option<Span> {
    let [a, b, c] = facet.corners.map(DVec3::truncate);
    ([[a, b], [b, c], [c, a]].into_iter()).try_fold(span, |span, [from, to]| {
        let margin = SPREAD * from.distance(to);
        span.where_positive(line.map(|end| (to - from).perp_dot(end - from) + margin))
    })
}
