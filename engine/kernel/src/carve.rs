//! Takes slanted, convex cutters out of what the prism path builds: a roof's plane out of a gable,
//! or an arch out of a wall.
//!
//! Slicing a polyhedron by each of a cutter's planes in turn gives the part of it inside the cutter,
//! and that part's edges are then subtracted from its own. The surface stays closed by counting
//! alone, and is triangulated once, at the end.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::mesh::MeshBuilder;
use crate::polyhedron::{Edge, Facet, Plane, Polyhedron, cancel, renumbered, reversed, sorted};
use crate::recipe::{Node, Operation};
use crate::tolerance::{LENGTH, PARALLEL, RANGE};
use crate::tree::{FaceId, Leaf, Term, Tree};
use crate::{Mesh, Recipe, plan, prism};

/// Finding a mesh's planes takes time with the square of its size.
const MOST_TRIANGLES: usize = 4000;

/// Each cutter slices the whole solid, so more than these are quicker to cut face by face.
const MOST_CUTTERS: usize = 32;

/// The mesh of `recipe`, or `None` if this path does not apply or cannot vouch for its result.
pub(crate) fn evaluate(recipe: &Recipe) -> Option<Mesh> {
    let Node::Boolean(Operation::Difference, operands) = recipe.node() else {
        return None;
    };
    let (stock, cutters) = operands.split_first()?;
    let axis = |leaf: &Leaf<'_>| leaf.root_from_leaf.matrix3.z_axis;
    let upright = axis(Tree::new(stock).ok()?.leaves.first()?);
    let (mut parallel, mut slanted) = (Vec::new(), Vec::new());
    for cutter in cutters {
        let tree = Tree::new(cutter).ok()?;
        match (tree.leaves.iter()).all(|leaf| axis(leaf).abs_diff_eq(upright, PARALLEL)) {
            true => parallel.push(cutter.clone()),
            false => slanted.push(bounding_planes(&tree)?),
        }
    }
    if !(1..=MOST_CUTTERS).contains(&slanted.len()) {
        return None;
    }
    let stock = stock.clone().minus(parallel);
    let mut carving = Polyhedron::of(&prism::evaluate(&Tree::new(&stock).ok()?).ok()??)?;
    for planes in slanted {
        carving.subtract(planes);
    }
    carving.finish()
}

impl Mesh {
    /// What is left of a closed, outward-facing mesh once convex solids are taken out of it.
    ///
    /// Each cutter is all that lies behind its planes, which are given as a point and a unit normal.
    /// It is `None` for a mesh that is large or unsound, and where a cut merely grazes an edge.
    #[doc(hidden)]
    pub fn carved(
        positions: &[DVec3],
        triangles: &[[u32; 3]],
        cutters: impl IntoIterator<Item = Vec<[DVec3; 2]>>,
    ) -> Option<Self> {
        let is_known = |&vertex: &u32| (vertex as usize) < positions.len();
        let is_sound = triangles.as_flattened().iter().all(is_known)
            && positions
                .iter()
                .all(|it| it.abs().cmple(DVec3::splat(RANGE)).all());
        (is_sound && triangles.len() <= MOST_TRIANGLES).then_some(())?;
        let mut carving = Polyhedron::new(positions, [("surface", triangles)])?;
        for planes in cutters {
            let named = |[point, normal]: [DVec3; 2]| {
                let offset = normal.dot(point);
                offset
                    .is_finite()
                    .then(|| (Plane { normal, offset }, "cut".to_owned()))
            };
            carving.subtract(planes.into_iter().map(named).collect::<Option<_>>()?);
        }
        carving.finish()
    }
}

/// The named planes that enclose a solid, if it is convex prisms or what they share.
fn bounding_planes(tree: &Tree<'_>) -> Option<Vec<(Plane, String)>> {
    fn only_intersects(term: &Term) -> bool {
        match term {
            Term::Leaf(_) => true,
            Term::Boolean {
                operation,
                operands,
                ..
            } => *operation == Operation::Intersection && operands.iter().all(only_intersects),
        }
    }
    only_intersects(&tree.root).then_some(())?;
    let mut planes = Vec::new();
    for leaf in &tree.leaves {
        let (extrusion, frame) = (leaf.extrusion, leaf.root_from_leaf);
        let corners = extrusion.profile.corners()?;
        let mut add = |face, point: DVec3, normal: DVec3| {
            let normal = frame.transform_vector3(normal).normalize();
            let offset = normal.dot(frame.transform_point3(point));
            let mut name = String::new();
            tree.write_face_name(face, &mut name);
            planes.push((Plane { normal, offset }, name));
        };
        add(leaf.bottom_face(), DVec3::Z * extrusion.bottom, -DVec3::Z);
        add(leaf.top_face(), DVec3::Z * extrusion.top, DVec3::Z);
        for (side, [from, to]) in plan::sides(corners).enumerate() {
            let outward = -(to - from).perp().normalize();
            let next = corners[(side + 2) % corners.len()];
            (outward.dot(next - from) <= LENGTH).then_some(())?;
            add(leaf.side_face(side), from.extend(0.0), outward.extend(0.0));
        }
    }
    Some(planes)
}

impl Polyhedron {
    fn subtract(&mut self, planes: Vec<(Plane, String)>) {
        // The solid's own facets come first, in their places, and the cutter's follow.
        let mut inside = self.facets.clone();
        let mut splits = FxHashMap::default();
        for (plane, name) in planes {
            let edges = self.slice(&mut inside, plane, &mut splits);
            if !edges.is_empty() {
                self.names.push(name);
                let name = self.names.len() - 1;
                inside.push(Facet { name, plane, edges });
            }
        }
        let used: FxHashSet<u32> = (inside.iter())
            .flat_map(|facet| facet.edges.as_flattened())
            .copied()
            .collect();
        let mut inside = inside.into_iter();
        for (facet, taken) in self.facets.iter_mut().zip(inside.by_ref()) {
            facet.edges = subdivided(&facet.edges, &splits, &used);
            let taken = subdivided(&taken.edges, &splits, &used);
            facet.edges.extend(taken.into_iter().map(reversed));
            cancel(&mut facet.edges);
        }
        self.facets.extend(inside.map(|facet| Facet {
            name: facet.name,
            plane: facet.plane.reversed(),
            edges: Vec::from_iter(facet.edges.into_iter().map(reversed)),
        }));
        self.facets.retain(|facet| !facet.edges.is_empty());
    }

    /// Keeps of each facet what lies behind `plane`, and returns the edges of the lid that closes them.
    fn slice(
        &mut self,
        facets: &mut [Facet],
        plane: Plane,
        splits: &mut FxHashMap<Edge, u32>,
    ) -> Vec<Edge> {
        let mut lid = Vec::new();
        for facet in facets.iter_mut().filter(|it| !it.edges.is_empty()) {
            let heights =
                (facet.edges.iter()).map(|edge| plane.height(self.points[edge[0] as usize]));
            let (low, high) = heights.fold((f64::MAX, f64::MIN), |(low, high), it| {
                (low.min(it), high.max(it))
            });
            if high < 0.0 {
                continue;
            }
            if low >= 0.0 {
                match high == 0.0 && facet.plane.normal.dot(plane.normal) > 0.0 {
                    // It lies in the plane and is part of the lid already.
                    true => lid.extend(facet.edges.iter().copied().map(reversed)),
                    false => facet.edges.clear(),
                }
                continue;
            }
            // Each is a vertex in the plane, with 1 if an edge arrives there or -1 if one leaves.
            let (mut kept, mut stops) = (Vec::new(), Vec::new());
            for &[from, to] in &facet.edges {
                let [a, b] = [from, to].map(|it| self.points[it as usize]);
                let (above_a, above_b) = (plane.height(a), plane.height(b));
                let on_plane = if above_a * above_b < 0.0 {
                    *splits.entry(sorted([from, to])).or_insert_with(|| {
                        self.points.push(a.lerp(b, above_a / (above_a - above_b)));
                        self.points.len() as u32 - 1
                    })
                } else if above_a == 0.0 {
                    from
                } else {
                    to
                };
                match (above_a < 0.0, above_b < 0.0) {
                    (true, true) => kept.push([from, to]),
                    (true, false) => {
                        kept.push([from, on_plane]);
                        stops.push((on_plane, 1));
                    }
                    (false, true) => {
                        kept.push([on_plane, to]);
                        stops.push((on_plane, -1));
                    }
                    (false, false) => stops.extend((above_a == 0.0).then_some((from, 0))),
                }
            }
            let along = facet.plane.normal.cross(plane.normal);
            let place = |vertex: u32| self.points[vertex as usize].dot(along);
            stops.sort_by(|a, b| place(a.0).total_cmp(&place(b.0)).then(a.0.cmp(&b.0)));
            let mut open = 0_i32;
            for pair in stops.windows(2) {
                open += pair[0].1;
                let edge = [pair[0].0, pair[1].0];
                let edge = if open > 0 { edge } else { reversed(edge) };
                for _ in (0..open.abs()).filter(|_| edge[0] != edge[1]) {
                    kept.push(edge);
                    lid.push(reversed(edge));
                }
            }
            facet.edges = kept;
        }
        cancel(&mut lid);
        lid
    }

    fn finish(mut self) -> Option<Mesh> {
        let edges = self.facets.iter_mut().flat_map(|it| &mut it.edges);
        let mut surface = MeshBuilder::new(renumbered(&self.points, edges));
        for Facet { name, plane, edges } in &self.facets {
            let triangles = surface.fill(plane.normal, edges)?;
            surface.add_flat_unchecked(FaceId(*name as u32), plane.normal, &triangles);
        }
        surface.finish_named(|face, name| name.push_str(&self.names[face.0 as usize]))
    }
}

/// The edges, broken at those of the vertices put on them that are `used`.
fn subdivided(edges: &[Edge], splits: &FxHashMap<Edge, u32>, used: &FxHashSet<u32>) -> Vec<Edge> {
    let (mut pieces, mut ahead) = (Vec::with_capacity(edges.len()), Vec::new());
    for &[from, to] in edges {
        let (mut start, mut at) = (from, from);
        ahead.push(to);
        while let Some(&next) = ahead.last() {
            if let Some(&middle) = splits.get(&sorted([at, next])) {
                ahead.push(middle);
                continue;
            }
            ahead.pop();
            at = next;
            if next == to || used.contains(&next) {
                pieces.push([start, next]);
                start = next;
            }
        }
    }
    pieces
}
