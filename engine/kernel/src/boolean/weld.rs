//! Joins patches that were trimmed apart, so that neighbours have the same edges.

use std::iter;

use glam::DVec3;
use smallvec::SmallVec;

use super::Budget;
use super::trim::Patch;
use crate::Aabb;
use crate::boxes::BoxIndex;
use crate::plan::representatives_by;
use crate::polyhedron::{Edge, cancel, sorted};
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
    split_open_edges(points, patches, budget)?;
    patches.retain(|patch| !patch.edges.is_empty());
    straighten(points, patches)?;

    let (mut vertices, mut numbers) = (Vec::new(), vec![None; points.len()]);
    for end in patches
        .iter_mut()
        .flat_map(|it| it.edges.as_flattened_mut())
    {
        *end = *numbers[*end as usize].get_or_insert_with(|| {
            vertices.push(points[*end as usize]);
            vertices.len() as u32 - 1
        });
    }
    Some(vertices)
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

/// Where one patch has a vertex in the middle of its neighbour's edge, gives it to the neighbour too.
fn split_open_edges(points: &[DVec3], patches: &mut [Patch], budget: &Budget) -> Option<()> {
    let mut open = Vec::from_iter(patches.iter().flat_map(|it| &it.edges).copied());
    cancel(&mut open);
    let mut ends = open.as_flattened().to_vec();
    ends.sort_unstable();
    ends.dedup();
    let at = |vertex: u32| points[vertex as usize];
    let spot = |&end: &u32| Some((end as usize, Aabb::around([at(end)])?));
    let loose_ends = BoxIndex::new(ends.iter().filter_map(spot));

    for patch in patches {
        let mut pieces = Vec::with_capacity(patch.edges.len());
        for &edge @ [from, to] in &patch.edges {
            if (open.binary_search_by_key(&sorted(edge), |&it| sorted(it))).is_err() {
                pieces.push(edge);
                continue;
            }
            let near = loose_ends.meeting(Aabb::around(edge.map(at))?.grown(WELD));
            budget.spend(near.len())?;
            let mut stops = Vec::from_iter(near.into_iter().map(|it| it as u32));
            stops.retain(|&it| lies_along(at(it), edge.map(at), WELD));
            let progress = |&stop: &u32| at(stop).distance_squared(at(from));
            stops.sort_by(|a, b| progress(a).total_cmp(&progress(b)));
            let starts = iter::once(&from).chain(&stops);
            pieces.extend((starts.zip(stops.iter().chain([&to]))).map(|(&a, &b)| [a, b]));
        }
        cancel(&mut pieces);
        patch.edges = pieces;
    }
    Some(())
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
