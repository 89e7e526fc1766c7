//! Joins the pieces of a skin into whole facets, and meshes those.
//!
//! Every piece is outlined through all the vertices that lie on its outline, so that neighbours
//! have the same edges. The edges inside a facet then cancel in pairs, leaving its rim.

use std::ops::RangeInclusive;

use super::levels::Levels;
use super::skin::{Facet, Skin};
use crate::mesh::MeshBuilder;
use crate::plan::Arrangement;

pub(super) fn stitch(skin: &Skin, plan: &Arrangement, levels: &Levels) -> Option<MeshBuilder> {
    let lattice = Lattice::new(skin);
    let mut rims = rims(skin, &lattice);
    let corners = straighten(&mut rims, &lattice);
    let position = |node: &Node| {
        plan.point(node.vertex())
            .extend(levels.height(node.level()))
    };
    let mut surface = MeshBuilder::new(corners.iter().map(position).collect());

    let mut outline = Vec::with_capacity(16);
    for rim in rims.chunk_by(|a, b| a.key == b.key) {
        let Facet { face, normal } = *rim[0].facet;
        outline.clear();
        outline.extend(rim.iter().map(|edge| edge.ends));
        surface.add_outlined(face, normal, &outline)?;
    }
    Some(surface)
}

/// A vertex of the plan at a level, packed so that nodes sort by vertex and then upward.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node(u64);

impl Node {
    fn new(vertex: u32, level: u32) -> Self {
        Self(u64::from(vertex) << 32 | u64::from(level))
    }

    fn vertex(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn level(self) -> u32 {
        self.0 as u32
    }
}

/// The corners of all the pieces, sorted, so that those above one vertex have consecutive indices.
struct Lattice(Vec<Node>);

impl Lattice {
    fn new(skin: &Skin) -> Self {
        let mut nodes = Vec::with_capacity(4 * skin.panels.len() + skin.borders.len());
        for panel in &skin.panels {
            for vertex in panel.ends {
                nodes.extend(panel.levels.map(|level| Node::new(vertex, level)));
            }
        }
        for border in &skin.borders {
            nodes.extend(border.ends.map(|vertex| Node::new(vertex, border.level)));
        }
        nodes.sort_unstable();
        nodes.dedup();
        Self(nodes)
    }

    fn index(&self, vertex: u32, level: u32) -> u32 {
        self.0
            .partition_point(|&node| node < Node::new(vertex, level)) as u32
    }

    fn column(&self, vertex: u32, [bottom, top]: [u32; 2]) -> RangeInclusive<u32> {
        self.index(vertex, bottom)..=self.index(vertex, top)
    }
}

/// An edge with its facet on the left, as seen from outside.
#[derive(Clone, Copy)]
struct RimEdge<'a> {
    /// Equal for the edges of one facet.
    key: u32,
    facet: &'a Facet,
    ends: [u32; 2],
}

impl<'a> RimEdge<'a> {
    fn new(facet: &'a Facet, ends: [u32; 2]) -> Self {
        // A face yields at most two facets, whose normals are exactly opposite.
        let is_positive = facet.normal.to_array() > [0.0; 3];
        Self {
            key: 2 * facet.face.0 + u32::from(is_positive),
            facet,
            ends,
        }
    }

    /// Equal for an edge and its reverse in the same facet.
    fn place(&self) -> u128 {
        let [a, b] = self.ends;
        u128::from(self.key) << 64 | u128::from(a.min(b)) << 32 | u128::from(a.max(b))
    }
}

/// The rim of each facet in turn.
fn rims<'a>(skin: &'a Skin, lattice: &Lattice) -> Vec<RimEdge<'a>> {
    let mut edges = Vec::with_capacity(5 * skin.panels.len() + skin.borders.len());
    for panel in &skin.panels {
        let [(left, left_top), (right, right_top)] = panel
            .ends
            .map(|vertex| lattice.column(vertex, panel.levels).into_inner());
        let edge = |ends| RimEdge::new(&panel.facet, ends);
        edges.extend([[left, right], [right_top, left_top]].map(edge));
        edges.extend((right..right_top).map(|node| edge([node, node + 1])));
        edges.extend((left..left_top).map(|node| edge([node + 1, node])));
    }
    edges.extend(skin.borders.iter().map(|border| {
        RimEdge::new(
            &border.facet,
            border
                .ends
                .map(|vertex| lattice.index(vertex, border.level)),
        )
    }));
    edges.sort_unstable_by_key(RimEdge::place);
    let copies = edges.chunk_by(|a, b| a.place() == b.place());
    copies
        .filter(|copies| copies.len() == 1)
        .map(|copies| copies[0])
        .collect()
}

/// How the rims pass through a node.
#[derive(Clone, Copy, Default)]
struct Junction {
    neighbours: [u32; 2],
    /// The number of different neighbours, or more than two.
    degree: usize,
    is_on_a_side: bool,
}

impl Junction {
    fn link(&mut self, neighbour: u32) {
        if self.degree <= 2 && !self.neighbours[..self.degree].contains(&neighbour) {
            self.neighbours[self.degree % 2] = neighbour;
            self.degree += 1;
        }
    }

    /// Decided without measuring: edges of one side that are both level or both plumb are in line.
    fn is_corner(&self, lattice: &Lattice) -> bool {
        let [a, b] = self.neighbours.map(|node| lattice.0[node as usize]);
        let in_line = a.vertex() == b.vertex() || a.level() == b.level();
        self.degree > 0 && !(self.degree == 2 && self.is_on_a_side && in_line)
    }
}

/// Removes the nodes at which no rim turns or branches. Returns the rest, which `rims` now index.
fn straighten(rims: &mut Vec<RimEdge>, lattice: &Lattice) -> Vec<Node> {
    let mut junctions = vec![Junction::default(); lattice.0.len()];
    for &RimEdge {
        facet,
        ends: [from, to],
        ..
    } in rims.iter()
    {
        junctions[from as usize].link(to);
        junctions[to as usize].link(from);
        junctions[from as usize].is_on_a_side |= facet.normal.z == 0.0;
    }
    let mut corners = Vec::with_capacity(junctions.len());
    let mut numbers = vec![None; junctions.len()];
    for (index, junction) in junctions.iter().enumerate() {
        if junction.is_corner(lattice) {
            numbers[index] = Some(corners.len() as u32);
            corners.push(lattice.0[index]);
        }
    }
    rims.retain_mut(|edge| {
        let [mut from, mut to] = edge.ends;
        let Some(start) = numbers[from as usize] else {
            return false;
        };
        loop {
            if let Some(end) = numbers[to as usize] {
                edge.ends = [start, end];
                return true;
            }
            let [a, b] = junctions[to as usize].neighbours;
            (from, to) = (to, if a == from { b } else { a });
        }
    });
    corners
}
