//! Joins patches that were trimmed apart, so that neighbours have the same edges.

use std::mem;

use glam::DVec3;
use smallvec::SmallVec;

use super::Budget;
use super::trim::Patch;
use crate::Aabb;
use crate::boxes::BoxIndex;
use crate::plan::representatives_by;
use crate::polyhedron::{Edge, cancel, renumbered, sorted};
use crate::tolerance::{LENGTH, WELD};

/// A unit direction that the corners of a building are unlikely to line up across.
const ASKEW: DVec3 = DVec3::new(0.432_241_844_694_511_8, 0.673_176_787_846_317_2, 0.6);

/// Returns the vertices, which the patches' edges then index. Patches with no area are dropped.
pub(super) fn weld(
    points: &[DVec3],
    patches: &mut Vec<Patch>,
    budget: &Budget,
) -> Option<Vec<DVec3>> {
    merge_close_points(points, patches);
    (patches.iter_mut().filter(|it| it.is_tiled))
        .try_for_each(|it| join_tiles(points, it, budget))?;
    split_open_edges(points, patches, budget)?;
    patches.retain(|patch| !patch.edges.is_empty());
    straighten(points, patches)?;
    let edges = patches.iter_mut().flat_map(|it| &mut it.edges);
    Some(renumbered(points, edges))
}

fn merge_close_points(points: &[DVec3], patches: &mut [Patch]) {
    let origin = points.first().copied().unwrap_or_default();
    let place = |point: usize| (points[point] - origin).dot(ASKEW);
    let distance_squared = |a: usize, b: usize| points[a].distance_squared(points[b]);
    let merged = representatives_by(points.len(), WELD, place, distance_squared);
    for Patch { edges, .. } in patches {
        edges.retain_mut(|edge| {
            *edge = edge.map(|end| merged[end as usize]);
            edge[0] != edge[1]
        });
    }
}

/// Drops the edges between a patch's cells, where one cell's may run past the corner of two others.
fn join_tiles(points: &[DVec3], patch: &mut Patch, budget: &Budget) -> Option<()> {
    cancel(&mut patch.edges);
    let corners = ends_of(&patch.edges);
    budget.spend(corners.len() * patch.edges.len())?;
    let mut pieces = Vec::with_capacity(2 * patch.edges.len());
    for &edge in &patch.edges {
        split(points, edge, corners.iter().copied(), &mut pieces);
    }
    cancel(&mut pieces);
    patch.edges = pieces;
    Some(())
}

/// Where one patch has a vertex in the middle of its neighbour's edge, gives it to the neighbour too.
fn split_open_edges(points: &[DVec3], patches: &mut [Patch], budget: &Budget) -> Option<()> {
    let mut open = Vec::from_iter(patches.iter().flat_map(|it| &it.edges).copied());
    cancel(&mut open);
    let at = |vertex: u32| points[vertex as usize];
    let spot = |&end: &u32| Some((end as usize, Aabb::around([at(end)])?));
    let loose_ends = BoxIndex::new(ends_of(&open).iter().filter_map(spot));

    for patch in patches {
        let mut pieces = Vec::with_capacity(patch.edges.len());
        for &edge in &patch.edges {
            if (open.binary_search_by_key(&sorted(edge), |&it| sorted(it))).is_err() {
                pieces.push(edge);
                continue;
            }
            let near = loose_ends.meeting(Aabb::around(edge.map(at))?.grown(WELD));
            budget.spend(near.len())?;
            split(
                points,
                edge,
                near.into_iter().map(|it| it as u32),
                &mut pieces,
            );
        }
        cancel(&mut pieces);
        patch.edges = pieces;
    }
    Some(())
}

/// The distinct ends of some edges.
fn ends_of(edges: &[Edge]) -> Vec<u32> {
    let mut ends = edges.as_flattened().to_vec();
    ends.sort_unstable();
    ends.dedup();
    ends
}

/// Adds to `pieces` the parts of an edge between those of `vertices` that lie along it.
fn split(
    points: &[DVec3],
    edge: Edge,
    vertices: impl Iterator<Item = u32>,
    pieces: &mut Vec<Edge>,
) {
    let ([mut from, to], at) = (edge, |vertex: u32| points[vertex as usize]);
    let ends = [at(from), at(to)];
    let mut stops = Vec::from_iter(vertices.filter(|&it| lies_along(at(it), ends, WELD)));
    let progress = |&stop: &u32| at(stop).distance_squared(ends[0]);
    stops.sort_by(|a, b| progress(a).total_cmp(&progress(b)));
    pieces.extend(
        stops
            .into_iter()
            .map(|stop| [mem::replace(&mut from, stop), stop]),
    );
    pieces.push([from, to]);
}

/// Removes the vertices at which no edge turns or branches.
fn straighten(points: &[DVec3], patches: &mut [Patch]) -> Option<()> {
    let mut neighbours = vec![SmallVec::<[u32; 4]>::new(); points.len()];
    for &[a, b] in patches.iter().flat_map(|it| &it.edges) {
        for (vertex, neighbour) in [(a, b), (b, a)] {
            if !neighbours[vertex as usize].contains(&neighbour) {
                neighbours[vertex as usize].push(neighbour);
            }
        }
    }
    // Each vertex is judged by the neighbours that are left, so a gentle curve is not worn away.
    let (mut remaining, mut is_idle) = (neighbours.clone(), vec![false; points.len()]);
    for (vertex, &point) in points.iter().enumerate() {
        if let [a, b] = remaining[vertex][..]
            && lies_along(point, [a, b].map(|it| points[it as usize]), LENGTH)
            && !remaining[a as usize].contains(&b)
        {
            is_idle[vertex] = true;
            for (end, other) in [(a, b), (b, a)] {
                *(remaining[end as usize].iter_mut()).find(|it| **it as usize == vertex)? = other;
            }
        }
    }
    let run_on = |[start, mut to]: Edge| {
        let mut from = start;
        while is_idle[to as usize] {
            let beside = &neighbours[to as usize];
            (from, to) = (to, beside[usize::from(beside[0] == from)]);
        }
        [start, to]
    };
    for Patch { edges, .. } in patches {
        edges.retain(|edge| !is_idle[edge[0] as usize]);
        edges.iter_mut().for_each(|edge| *edge = run_on(*edge));
    }
    Some(())
}

/// Whether `point` is within `tolerance` of a segment, strictly between its ends.
fn lies_along(point: DVec3, [from, to]: [DVec3; 2], tolerance: f64) -> bool {
    let (along, offset) = (to - from, point - from);
    along.cross(offset).length_squared() <= tolerance * tolerance * along.length_squared()
        && along.dot(offset) > 0.0
        && along.dot(point - to) < 0.0
}
