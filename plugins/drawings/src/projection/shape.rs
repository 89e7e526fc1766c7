//! An element's solids in the space of a view: what may be drawn, and what may hide.

use corbel_kernel::{Aabb, Cut, Mesh, tolerance};
use corbel_model::Id;
use corbel_scene::{Appearance, Body, Figure, Hatch, Piece, Pieces, ProjectRef, Sight};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashSet;

use super::{
    cap::Cap,
    category::{Category, Weight},
    flush::{self, GRAZE},
    hatching,
    rects::Rects,
};
use crate::{
    Rect,
    region::{Span, sides},
};

/// A triangle whose normal leans toward the viewer by less than this is seen edge on.
const EDGE_ON: f64 = 10.0 * tolerance::LENGTH;

pub(super) struct Shape {
    /// What it was made from: the frame and the pieces of a body.
    source: (DAffine3, Pieces),
    pub category: Category,
    pub bounds: Aabb,
    pub is_cut: bool,
    /// The model's z axis.
    up: DVec3,
    /// One for each piece of the body.
    pub surfaces: Vec<Surface>,
    pub edges: Vec<Edge>,
    pub facets: Vec<Facet>,
    facet_boxes: Rects,
}

pub(super) struct Surface {
    material: Option<Id>,
    look: Appearance,
    /// None if it is not filled where it is cut.
    pub hatch: Option<Hatch>,
    /// Its cut face.
    pub cap: Cap,
}

impl Surface {
    /// Whether one can run on into the other with no line between them.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.hatch.is_some() && self.style() == other.style()
    }

    fn style(&self) -> (Option<Id>, Option<Hatch>, Appearance) {
        (self.material, self.hatch, self.look)
    }
}

#[derive(PartialEq)]
pub(super) struct Edge {
    pub ends: [DVec3; 2],
    pub surface: usize,
    pub sort: Sort,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    /// A side of a cut face, which lies on its left.
    Cut,
    /// Where a surface that encloses nothing is cut.
    Strand,
    /// Where a face with this normal, which lies on its left, ends or turns away.
    Contour(DVec3),
    /// Between two faces that are both turned toward the viewer.
    Fold,
}

/// A triangle that is turned toward the viewer.
#[derive(PartialEq)]
pub(super) struct Facet {
    pub corners: [DVec3; 3],
    pub normal: DVec3,
    pub surface: usize,
}

impl Shape {
    /// There is none if nothing of the body is in range.
    pub(super) fn new(
        project: ProjectRef<'_>,
        body: &Body,
        category: Category,
        sight: &Sight,
    ) -> Option<Self> {
        let mut frame = sight.view_from_world * body.world_from_local;
        frame.translation.z -= GRAZE;
        let mut shape = Self {
            source: (body.world_from_local, body.pieces.clone()),
            category,
            bounds: Aabb::around([DVec3::ZERO])?,
            is_cut: sight.is_cut,
            up: sight.view_from_world.matrix3.z_axis,
            surfaces: Vec::new(),
            edges: Vec::new(),
            facets: Vec::new(),
            facet_boxes: Rects::Few(Vec::new()),
        };
        for piece in &body.pieces {
            shape.add_piece(project, piece, frame, sight);
        }
        let corners = shape.facets.iter().flat_map(|it| it.corners);
        shape.bounds = Aabb::around(corners.chain(shape.edges.iter().flat_map(|it| it.ends)))?;
        shape.facet_boxes = Rects::new(shape.facets.iter().map(Facet::bounds));
        Some(shape)
    }

    /// Whether it is what [`new`](Self::new) would make of these, in the same sight.
    pub(super) fn is_made_of(&self, body: &Body, category: &Category) -> bool {
        let (frame, pieces) = &self.source;
        (frame, pieces, &self.category) == (&body.world_from_local, &body.pieces, category)
    }

    /// Whether an edge that both have looks the same in both, among the same surroundings.
    pub(super) fn is_drawn_like(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|it| it.surfaces.iter().map(Surface::style));
        self.category == other.category && own.eq(theirs)
    }

    fn add_piece(
        &mut self,
        project: ProjectRef<'_>,
        piece: &Piece,
        frame: DAffine3,
        sight: &Sight,
    ) {
        let (mesh, surface) = (piece.solid.mesh(), self.surfaces.len());
        let mut points = Vec::from_iter(
            mesh.positions()
                .iter()
                .map(|&it| frame.transform_point3(it)),
        );
        if sight.is_cut {
            flush::clear(&mut points, &piece.solid);
        }
        let cut = match sight.is_cut && points.iter().any(|it| it.z > 0.0) {
            true => Cut::new(&points, mesh.triangles()),
            false => Cut::default(),
        };
        let outlines = (cut.loops.iter().flat_map(|it| sides(it))).map(|it| (it, Sort::Cut));
        let strands = cut.strands.iter().flat_map(|it| it.array_windows());
        for (ends, sort) in outlines.chain(strands.map(|&it| (it, Sort::Strand))) {
            self.add_edge(ends.map(|end| end.extend(0.0)), sort, sight);
        }
        let is_seen = |corners: [u32; 3]| is_in(corners.map(|it| points[it as usize].z), sight);
        let fronts = fronts(mesh, frame, piece.solid.is_closed(), is_seen);
        for ([from, to], sort) in lines(mesh, &fronts) {
            self.add_edge([points[from as usize], points[to as usize]], sort, sight);
        }
        let facets = fronts.iter().map(|&(corners, normal)| Facet {
            corners: corners.map(|it| points[it as usize]),
            normal,
            surface,
        });
        self.facets.extend(facets);
        let stated = piece.material.and_then(|it| project.get::<Appearance>(it));
        let look = *stated.unwrap_or(piece.default_appearance);
        let is_filled = self.category.weight != Weight::Fitting && look.opacity == 1.0;
        self.surfaces.push(Surface {
            material: piece.material,
            look,
            hatch: is_filled.then(|| hatching::of(project, piece.material)),
            cap: Cap::new(cut.loops),
        });
    }

    /// Adds what is in range of an edge of the piece that is being added.
    fn add_edge(&mut self, [from, to]: [DVec3; 2], sort: Sort, sight: &Sight) {
        let span = Span::WHOLE.where_positive([from.z + sight.depth, to.z + sight.depth]);
        let Some(span) = span.and_then(|span| match sight.is_cut {
            true => span.where_positive([-from.z, -to.z]),
            false => Some(span),
        }) else {
            return;
        };
        let ends = match span == Span::WHOLE {
            true => [from, to],
            false => [span.0, span.1].map(|at| from + (to - from) * at),
        };
        if (ends[1] - ends[0]).truncate().length() > GRAZE {
            self.edges.push(Edge {
                ends,
                surface: self.surfaces.len(),
                sort,
            });
        }
    }

    /// Visits the facets whose boxes meet a rectangle.
    pub(super) fn each_facet_near(&self, near: Rect, mut visit: impl FnMut(&Facet)) {
        (self.facet_boxes).each_meeting(near, |it| visit(&self.facets[it]));
    }

    pub(super) fn outline(&self) -> Rect {
        Rect::behind(self.bounds)
    }

    pub(super) fn faces_up(&self, facet: &Facet) -> bool {
        facet.normal.abs_diff_eq(self.up, EDGE_ON)
    }

    /// The fills and hatching of its cut faces.
    pub(super) fn patterns(&self, sight: &Sight) -> Vec<Figure> {
        let cut = self.surfaces.iter().filter(|it| !it.cap.loops.is_empty());
        let each = cut.filter_map(|it| Some(hatching::figures(&it.cap.loops, it.hatch?, sight)));
        each.flatten().collect()
    }
}

impl Facet {
    fn bounds(&self) -> Rect {
        let [a, b, c] = self.corners.map(DVec3::truncate);
        Rect::between(a.min(b).min(c), a.max(b).max(c))
    }
}

/// Whether any of a triangle is in range, given the z of its corners.
fn is_in(corners: [f64; 3], sight: &Sight) -> bool {
    corners.iter().any(|&z| z >= -sight.depth) && corners.iter().any(|&z| !sight.is_cut || z <= 0.0)
}

/// A triangle, counter-clockwise as it is seen, and its normal in the view.
type Front = ([u32; 3], DVec3);

/// The triangles in range that face the viewer. An open surface is seen from both sides.
fn fronts(
    mesh: &Mesh,
    frame: DAffine3,
    is_closed: bool,
    is_seen: impl Fn([u32; 3]) -> bool,
) -> Vec<Front> {
    let front = |&[a, b, c]: &[u32; 3]| {
        // The mesh's own coordinates are small, so they give the truer normal.
        let [p, q, r] = [a, b, c].map(|it| mesh.positions()[it as usize]);
        let normal = frame.transform_vector3((q - p).cross(r - p).try_normalize()?);
        match normal.z {
            z if z > EDGE_ON => Some(([a, b, c], normal)),
            z if z < -EDGE_ON && !is_closed => Some(([a, c, b], -normal)),
            _ => None,
        }
    };
    let seen = mesh.triangles().iter().filter(|&&it| is_seen(it));
    seen.filter_map(front).collect()
}

/// The contours of the triangles that face the viewer, and the mesh's folds among them.
fn lines(mesh: &Mesh, fronts: &[Front]) -> Vec<([u32; 2], Sort)> {
    let sorted = |[a, b]: [u32; 2]| [a.min(b), a.max(b)];
    let mut is_corner = vec![false; mesh.positions().len()];
    (fronts.iter().flat_map(|it| it.0)).for_each(|it| is_corner[it as usize] = true);
    let among = (mesh.edges().iter()).filter(|ends| ends.iter().all(|&it| is_corner[it as usize]));
    let folds: FxHashSet<_> = among.copied().map(sorted).collect();
    let sides = |&([a, b, c], normal): &Front| [[a, b], [b, c], [c, a]].map(|it| (it, normal));
    let mut walks = Vec::from_iter(fronts.iter().flat_map(sides));
    walks.sort_by_key(|it| sorted(it.0));
    let line = |hinge: &[([u32; 2], DVec3)]| {
        let (ends, normal) = hinge[0];
        match hinge.iter().all(|it| it.0 == ends) {
            true => Some((ends, Sort::Contour(normal))),
            false => folds.contains(&sorted(ends)).then_some((ends, Sort::Fold)),
        }
    };
    let hinges = walks.chunk_by(|a, b| sorted(a.0) == sorted(b.0));
    hinges.filter_map(line).collect()
}
