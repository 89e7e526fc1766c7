//! Passes a line from left to right over edges that meet only at their ends.
//!
//! The line leans by a vanishing angle, so that it reaches the bottom of a vertical edge first.

use std::cmp::Ordering;

use glam::DVec2;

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

/// One end of an edge. They sort in the order that the line takes them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct End {
    place: u128,
    vertex: u32,
    starts: bool,
    edge: u32,
}

/// An integer that sorts as the number does, and more quickly.
pub(super) fn sortable(number: f64) -> u64 {
    // Adding zero turns -0 into 0.
    let bits = (number + 0.0).to_bits();
    match number < 0.0 {
        true => !bits,
        false => bits | 1 << 63,
    }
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
    let (spans, mut ends) = sorted_ends(points, edges)?;
    let mut active: Vec<usize> = Vec::with_capacity(16);
    for ends in ends.chunk_by_mut(|a, b| a.vertex == b.vertex) {
        let (vertex, at) = (ends[0].vertex, points[ends[0].vertex as usize]);
        let ended = ends.iter().take_while(|end| !end.starts).count();
        let starting = &mut ends[ended..];
        starting.sort_unstable_by(|a, b| {
            let leftward = turn(spans[a.edge as usize][1], spans[b.edge as usize][1], at);
            0.0.partial_cmp(&leftward).unwrap_or(Ordering::Equal)
        });
        // An exact answer is dear for a point on the line, so the ends of edges are not asked about.
        let beneath = active.partition_point(|&edge| {
            let [from, to] = spans[edge];
            to != at && turn(from, to, at) > 0.0
        });
        let ending = beneath..beneath + ended;
        if !active
            .get(ending.clone())?
            .iter()
            .all(|&edge| edges[edge].contains(&vertex))
        {
            return None;
        }
        active.splice(ending, starting.iter().map(|end| end.edge as usize));
        visit(Event {
            vertex,
            active: &active,
            beneath,
            ended,
            started: starting.len(),
        })?;
    }
    Some(())
}

/// Each edge from left to right, and all their ends in order.
fn sorted_ends(points: &[DVec2], edges: &[[u32; 2]]) -> Option<(Vec<[DVec2; 2]>, Vec<End>)> {
    let mut spans = Vec::with_capacity(edges.len());
    let mut ends = Vec::with_capacity(2 * edges.len());
    for (edge, &[a, b]) in (0..).zip(edges) {
        let vertices = match order(points[a as usize], points[b as usize]) {
            Ordering::Less => [a, b],
            Ordering::Greater => [b, a],
            Ordering::Equal => return None,
        };
        let span = vertices.map(|vertex| points[vertex as usize]);
        ends.extend([0, 1].map(|end| End {
            place: u128::from(sortable(span[end].x)) << 64 | u128::from(sortable(span[end].y)),
            vertex: vertices[end],
            starts: end == 0,
            edge,
        }));
        spans.push(span);
    }
    ends.sort_unstable();
    Some((spans, ends))
}
