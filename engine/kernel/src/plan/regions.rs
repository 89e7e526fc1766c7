//! The regions that loops leave free, and their convex parts.

use std::collections::BTreeMap;
use std::{iter, mem};

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::{Arrangement, Rect, contains, is_in_range, sides, signed_area, surrounds, triangulate};
use crate::tolerance::{STRAIGHT, WELD};

/// A loop of corners, each with the index of the obstacle along the side that leaves it. A side on
/// the boundary has none.
pub type Border = Vec<(DVec2, Option<usize>)>;

/// A directed edge with free ground on its left, and the obstacle on its right.
type Rim = ([u32; 2], Option<usize>);

/// The connected part around `point` of what lies within `boundary` and outside every obstacle: its
/// outline, counter-clockwise, and then its holes, clockwise. The point may be in one of those.
///
/// There is none if the point is in any other obstacle, or a coordinate is out of range.
pub fn clearing(point: DVec2, boundary: &[DVec2], obstacles: &[Vec<DVec2>]) -> Option<Vec<Border>> {
    let (points, rims) = free_ground(point, boundary, obstacles)?;
    let rings = rings(&points, &rims)?;
    let corners = |ring: &Border| Vec::from_iter(ring.iter().map(|it| it.0));
    let shapes = Vec::from_iter(rings.iter().map(corners));
    let areas = Vec::from_iter(shapes.iter().map(|it| signed_area(it)));
    let around = |place: DVec2| {
        let outlines = (0..rings.len()).filter(|&it| areas[it] > 0.0);
        (outlines.filter(|&it| contains(&shapes[it], place)))
            .min_by(|&a, &b| areas[a].total_cmp(&areas[b]))
    };
    let outline = around(DVec2::ZERO)?;
    let holes = (0..rings.len()).filter(|&it| {
        areas[it] < 0.0 && around(shapes[it][0].midpoint(shapes[it][1])) == Some(outline)
    });
    let placed = |ring: usize| Vec::from_iter(rings[ring].iter().map(|it| (it.0 + point, it.1)));
    Some(iter::once(outline).chain(holes).map(placed).collect())
}

/// A few convex, counter-clockwise polygons that tile what is inside `boundary` and outside every
/// hole. The loops may run either way, and holes may overlap each other and the edge.
pub fn convex_parts(boundary: &[DVec2], holes: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
    if holes.is_empty() && is_convex(boundary) {
        let mut whole = boundary.to_vec();
        if signed_area(boundary) < 0.0 {
            whole.reverse();
        }
        return vec![whole];
    }
    let origin = boundary.first().copied().unwrap_or_default();
    let (points, rims) = free_ground(origin, boundary, holes).unwrap_or_default();
    let edges = Vec::from_iter(rims.iter().map(|it| it.0));
    let triangles = triangulate(&points, &edges).unwrap_or_default();
    let mut parts = Vec::from_iter(triangles.iter().map(Vec::from));
    let mut owners = FxHashMap::default();
    for (part, &[a, b, c]) in triangles.iter().enumerate() {
        owners.extend([[a, b], [b, c], [c, a]].map(|edge| (edge, part)));
    }
    for [a, b] in (triangles.iter()).flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if let (Some(&own), Some(&other)) = (owners.get(&[a, b]), owners.get(&[b, a]))
            && own != other
            && let Some(both) = merged(&points, [&parts[own], &parts[other]], [a, b])
        {
            owners.remove(&[a, b]);
            let next = both.iter().cycle().skip(1);
            owners.extend(both.iter().zip(next).map(|(&from, &to)| ([from, to], own)));
            (parts[own], parts[other]) = (both, Vec::new());
        }
    }
    let placed = |part: &Vec<u32>| {
        let corners = straightened(&Vec::from_iter(part.iter().map(|&it| points[it as usize])));
        (corners.len() >= 3).then(|| corners.into_iter().map(|it| it + origin).collect())
    };
    parts.iter().filter_map(placed).collect()
}

/// The [`convex_parts`] of only what lies in a rectangle, given by its least and greatest corners.
/// Of the rest, each corner is merely looked at. A loop that goes all round the rectangle gives
/// exactly the same parts wherever its corners are.
#[doc(hidden)]
pub fn convex_parts_within<Corners: Iterator<Item = DVec2> + Clone>(
    [min, max]: [DVec2; 2],
    boundary: Corners,
    holes: impl Iterator<Item = Corners>,
) -> Vec<Vec<DVec2>> {
    let within = |corners: Corners| {
        let grow = |[low, high]: [DVec2; 2], it| [low.min(it), high.max(it)];
        let [low, high] = corners.clone().fold([DVec2::MAX, DVec2::MIN], grow);
        (low.cmplt(max) & min.cmplt(high)).all().then_some(())?;
        let (mut kept, size) = (Vec::from_iter(corners.map(|it| it - min)), max - min);
        let whole = Rect::around([DVec2::ZERO, size]);
        if size.min_element() > WELD && surrounds(&kept, whole) {
            return Some(whole.corners().into());
        }
        // Where a loop leaves and comes back, this leaves two sides together, which cancel.
        for axis in 0..2 {
            if low[axis] < min[axis] {
                kept = clipped(&kept, |it| it[axis]);
            }
            if high[axis] > max[axis] {
                kept = clipped(&kept, |it| size[axis] - it[axis]);
            }
        }
        Some(straightened(&kept)).filter(|it| it.len() >= 3)
    };
    let Some(boundary) = within(boundary) else {
        return Vec::new();
    };
    let mut parts = convex_parts(&boundary, &Vec::from_iter(holes.filter_map(within)));
    parts.iter_mut().flatten().for_each(|it| *it += min);
    parts
}

/// Whether a loop goes round once, and clearly turns the same way at every corner.
#[doc(hidden)]
pub fn is_convex(corners: &[DVec2]) -> bool {
    let &[.., before, last] = corners else {
        return false;
    };
    let (mut a, mut b, sense) = (before, last, signed_area(corners).signum());
    let mut reversals = 0;
    let turns_clearly = |&c: &DVec2| {
        let (arriving, leaving) = (b - a, c - b);
        let longest = arriving.length_squared().max(leaving.length_squared());
        (a, b) = (b, c);
        reversals += usize::from((arriving.x > 0.0) != (leaving.x > 0.0));
        let turn = sense * arriving.perp_dot(leaving);
        is_in_range(c) && turn > 0.0 && turn * turn > WELD * WELD * longest
    };
    corners.iter().all(turns_clearly) && reversals == 2
}

/// A loop without the corners that repeat another or are in line with their neighbours.
pub fn straightened(corners: &[DVec2]) -> Vec<DVec2> {
    straightened_within(corners, STRAIGHT)
}

/// The same, for corners that are only known to within a distance, as a mesh's are.
pub fn straightened_within(corners: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let is_idle = |a: DVec2, b: DVec2, c: DVec2| {
        (c - a).perp_dot(b - a).abs() <= tolerance * a.distance(c).max(a.distance(b))
    };
    let mut kept: Vec<DVec2> = Vec::with_capacity(corners.len());
    for &corner in corners {
        while matches!(kept[..], [.., a, b] if is_idle(a, b, corner)) {
            kept.pop();
        }
        kept.push(corner);
    }
    loop {
        match kept[..] {
            [first, .., a, b] if is_idle(a, b, first) => _ = kept.pop(),
            [a, b, .., last] if is_idle(last, a, b) => _ = kept.remove(0),
            _ => return kept,
        }
    }
}

/// The part of a convex polygon in which `height`, a linear function, is not negative.
pub fn clipped(corners: &[DVec2], height: impl Fn(DVec2) -> f64) -> Vec<DVec2> {
    let height = |at| {
        Some(height(at))
            .filter(|it| it.abs() > STRAIGHT)
            .unwrap_or(0.0)
    };
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for [from, to] in sides(corners) {
        let (a, b) = (height(from), height(to));
        kept.extend((a >= 0.0).then_some(from));
        kept.extend((a * b < 0.0).then(|| from.lerp(to, a / (a - b))));
    }
    kept
}

/// The vertices, relative to `origin`, and the edges that bound the free ground.
fn free_ground(
    origin: DVec2,
    boundary: &[DVec2],
    obstacles: &[Vec<DVec2>],
) -> Option<(Vec<DVec2>, Vec<Rim>)> {
    let loops = || iter::once(boundary).chain(obstacles.iter().map(Vec::as_slice));
    loops().flatten().copied().all(is_in_range).then_some(())?;
    let nearby = loops().map(|corners| corners.iter().map(move |&corner| corner - origin));
    let arrangement = Arrangement::new(nearby)?;
    let rims = arrangement.edges().filter_map(|edge| {
        let [from, to] = edge.ends;
        let (ends, beyond) = match (edge.left == [0], edge.right == [0]) {
            (true, false) => ([from, to], edge.right),
            (false, true) => ([to, from], edge.left),
            _ => return None,
        };
        Some((
            ends,
            beyond.iter().find_map(|&it| (it as usize).checked_sub(1)),
        ))
    });
    let rims = rims.collect();
    Some((arrangement.points().into(), rims))
}

/// Where several rims leave a vertex, the one that turns furthest left bounds the same ground.
fn rings(points: &[DVec2], rims: &[Rim]) -> Option<Vec<Border>> {
    let mut leaving: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (index, ([from, _], _)) in rims.iter().enumerate() {
        leaving.entry(*from).or_default().push(index);
    }
    let ends = |rim: usize| rims[rim].0.map(|it| points[it as usize]);
    let heading = |rim: usize| ends(rim)[1] - ends(rim)[0];
    let (mut is_taken, mut rings) = (vec![false; rims.len()], Vec::new());
    for start in 0..rims.len() {
        let (mut ring, mut at) = (Border::new(), start);
        while !mem::replace(&mut is_taken[at], true) {
            ring.push((ends(at)[0], rims[at].1));
            let turn = |&next: &usize| heading(at).angle_to(heading(next));
            let choices = leaving.get(&rims[at].0[1])?.iter().copied();
            at = choices.max_by(|a, b| turn(a).total_cmp(&turn(b)))?;
        }
        rings.extend((ring.len() >= 3).then_some(ring));
    }
    Some(rings)
}

/// Two convex parts as one, if that is convex. The first has the edge, and the second its reverse.
fn merged(points: &[DVec2], parts: [&[u32]; 2], [a, b]: [u32; 2]) -> Option<Vec<u32>> {
    let from = |part: &[u32], start: u32| {
        let (before, after) = part.split_at(part.iter().position(|&it| it == start)?);
        Some([after, before].concat())
    };
    let (own, other) = (from(parts[0], b)?, from(parts[1], a)?);
    let stays_convex = |ending: &[u32], starting: &[u32]| {
        let corners = [ending[ending.len() - 2], starting[0], starting[1]];
        let [a, b, c] = corners.map(|it| points[it as usize]);
        (b - a).perp_dot(c - b) >= -STRAIGHT * a.distance(c)
    };
    (stays_convex(&own, &other) && stays_convex(&other, &own))
        .then(|| [&own[..own.len() - 1], &other[..other.len() - 1]].concat())
}
