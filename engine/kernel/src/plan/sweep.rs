//! Passes a line from left to right over edges that meet only at their ends.
//!
//! The line leans by a vanishing angle, so that it reaches the bottom of a vertical edge first.

use std::cmp::Ordering;

use glam::DVec2;
use smallvec::SmallVec;

use super::segment::turn;

/// The line's passage over one vertex.
pub(super) struct Event<'a> {
    pub(super) vertex: u32,
    /// The edges that the line crosses just after the vertex, from the bottom up.
    pub(super) active: &'a [usize],
    /// How many of those pass beneath the vertex.
    pub(super) beneath: usize,
    /// How many edges end here.
    pub(super) ended: usize,
    /// How many start here. In `active`, they follow those beneath.
    pub(super) started: usize,
}

/// One end of an edge.
struct End {
    at: DVec2,
    vertex: u32,
    edge: usize,
    starts: bool,
}

/// The order in which the line reaches points.
pub(super) fn order(a: DVec2, b: DVec2) -> Ordering {
    (a.x, a.y)
        .partial_cmp(&(b.x, b.y))
        .unwrap_or(Ordering::Equal)
}

/// Visits each vertex in order. Stops with `None` when `visit` does, or on finding edges tangled.
pub(super) fn sweep(
    points: &[DVec2],
    edges: &[[u32; 2]],
    mut visit: impl FnMut(Event) -> Option<()>,
) -> Option<()> {
    let (spans, ends) = sorted_ends(points, edges)?;
    let mut active: SmallVec<[usize; 16]> = SmallVec::new();
    for ends in ends.chunk_by(|a, b| a.vertex == b.vertex) {
        let End { at, vertex, .. } = ends[0];
        let ended = ends.partition_point(|end| !end.starts);
        let beneath =
            active.partition_point(|&edge| turn(spans[edge][0], spans[edge][1], at) > 0.0);
        let ending = beneath..beneath + ended;
        if !active
            .get(ending.clone())?
            .iter()
            .all(|&edge| edges[edge].contains(&vertex))
        {
            return None;
        }
        active.drain(ending);
        active.insert_many(beneath, ends[ended..].iter().map(|end| end.edge));
        visit(Event {
            vertex,
            active: &active,
            beneath,
            ended,
            started: ends.len() - ended,
        })?;
    }
    Some(())
}

/// Each edge from left to right, and all their ends in the order that the sweep takes them.
fn sorted_ends(points: &[DVec2], edges: &[[u32; 2]]) -> Option<(Vec<[DVec2; 2]>, Vec<End>)> {
    let mut spans = Vec::with_capacity(edges.len());
    let mut ends = Vec::with_capacity(2 * edges.len());
    for (edge, &[a, b]) in edges.iter().enumerate() {
        let vertices = match order(points[a as usize], points[b as usize]) {
            Ordering::Less => [a, b],
            Ordering::Greater => [b, a],
            Ordering::Equal => return None,
        };
        let span = vertices.map(|vertex| points[vertex as usize]);
        ends.push(End {
            at: span[0],
            vertex: vertices[0],
            edge,
            starts: true,
        });
        ends.push(End {
            at: span[1],
            vertex: vertices[1],
            edge,
            starts: false,
        });
        spans.push(span);
    }
    ends.sort_unstable_by(|a, b| {
        if a.vertex != b.vertex {
            order(a.at, b.at).then(a.vertex.cmp(&b.vertex))
        } else if a.starts && b.starts {
            let leftward = turn(spans[a.edge][1], spans[b.edge][1], a.at);
            0.0.partial_cmp(&leftward).unwrap_or(Ordering::Equal)
        } else {
            a.starts.cmp(&b.starts)
        }
    });
    Some((spans, ends))
}
