//! Fills a region with triangles, using every vertex of its boundary and adding none.
//!
//! A vertex in line with its neighbours is kept, since the face next door may have a corner there.

use std::mem;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::segment::{is_in_circle, turn};
use super::sweep::{Event, sweep};
use crate::tolerance::SLIVER;

pub(crate) type Triangles = SmallVec<[[u32; 3]; 16]>;

/// Counter-clockwise triangles for the region to the left of `boundary`, or `None` if it is tangled.
///
/// The edges may come in any order. They may form several islands and holes, touching at vertices.
pub(crate) fn triangulate(points: &[DVec2], boundary: &[[u32; 2]]) -> Option<Triangles> {
    if let Some(halves) = halve_quadrilateral(points, boundary) {
        return Some(halves);
    }
    let mut filling = Filling {
        points,
        gaps: vec![Gap::default()],
        triangles: Triangles::new(),
    };
    sweep(points, boundary, |event| {
        filling.pass(&event);
        Some(())
    })?;
    let mut triangles = filling.triangles;
    if triangles.iter().any(|&it| is_sliver(points, it)) {
        make_delaunay(points, &mut triangles);
    }
    Some(triangles)
}

/// Most faces of a building are convex quadrilaterals, which need no sweep.
fn halve_quadrilateral(points: &[DVec2], boundary: &[[u32; 2]]) -> Option<Triangles> {
    let &[[a, b], _, _, _] = boundary else {
        return None;
    };
    let after = |vertex| {
        boundary
            .iter()
            .find(|edge| edge[0] == vertex)
            .map(|edge| edge[1])
    };
    let c = after(b)?;
    let d = after(c)?;
    let halves = [[a, b, c], [a, c, d]];
    halves
        .iter()
        .all(|&half| !is_sliver(points, half))
        .then(|| Triangles::from_slice(&halves))
}

/// Clockwise triangles count, too.
fn is_sliver(points: &[DVec2], triangle: [u32; 3]) -> bool {
    let [a, b, c] = triangle.map(|vertex| points[vertex as usize]);
    let longest = a
        .distance_squared(b)
        .max(b.distance_squared(c))
        .max(c.distance_squared(a));
    (b - a).perp_dot(c - a) <= SLIVER * longest
}

type Chain = SmallVec<[u32; 4]>;

/// The space between two edges that are neighbours on the sweep line.
///
/// What is filled so far ends at two chains, which lead from the start of the lower and of the
/// upper edge to the vertex last seen in the gap.
#[derive(Default)]
struct Gap {
    lower: Chain,
    upper: Chain,
}

struct Filling<'a> {
    points: &'a [DVec2],
    /// From the bottom up. They are alternately outside and inside the region.
    gaps: Vec<Gap>,
    triangles: Triangles,
}

impl Filling<'_> {
    fn pass(&mut self, event: &Event) {
        let (first, last) = (event.beneath, event.beneath + event.ended);
        for inside in (first..=last).filter(|gap| gap % 2 == 1) {
            self.fill_towards(inside, event.vertex);
        }
        let lower = mem::take(&mut self.gaps[first].lower);
        let upper = mem::take(&mut self.gaps[last].upper);
        let fresh = |_| Gap {
            lower: smallvec![event.vertex],
            upper: smallvec![event.vertex],
        };
        self.gaps
            .splice(first..=last, (0..event.started + 1).map(fresh));
        self.gaps[first].lower = lower;
        self.gaps[first + event.started].upper = upper;
    }

    /// Joins `vertex` to every link of a gap's chains that it can see.
    fn fill_towards(&mut self, gap: usize, vertex: u32) {
        let Gap { lower, upper } = &mut self.gaps[gap];
        for (chain, is_upper) in [(lower, false), (upper, true)] {
            while let [.., a, b] = chain[..] {
                let triangle = if is_upper {
                    [a, b, vertex]
                } else {
                    [b, a, vertex]
                };
                let [a, b, c] = triangle.map(|corner| self.points[corner as usize]);
                if turn(a, b, c) <= 0.0 {
                    break;
                }
                self.triangles.push(triangle);
                chain.pop();
            }
            chain.push(vertex);
        }
    }
}

/// Flips diagonals until the smallest angle is as large as the boundary allows.
///
/// ```text
///     c            c
///    ╱ ╲          ╱│╲
///   a───b   ─►   a │ b
///    ╲ ╱          ╲│╱
///     d            d
/// ```
fn make_delaunay(points: &[DVec2], triangles: &mut [[u32; 3]]) {
    // A side has the number of the corner that it leaves.
    let corners = triangles.as_flattened_mut();
    let mut twins = twins(corners);
    let is_first = |&side: &usize| twins[side].is_some_and(|twin| side < twin);
    let mut doubtful = Vec::from_iter((0..corners.len()).filter(is_first));
    while let Some(ab) = doubtful.pop() {
        let Some(ba) = twins[ab] else { continue };
        let [bc, ad] = [ab, ba].map(next_side);
        let [ca, db] = [bc, ad].map(next_side);
        let [a, b, c, d] = [ab, ba, ca, db].map(|it| points[corners[it] as usize]);
        if !is_in_circle([a, b, c], d) {
            continue;
        }
        // The old diagonal's numbers go to `ad` and `bc`, and theirs to the new diagonal.
        (corners[bc], corners[ad]) = (corners[db], corners[ca]);
        for (side, twin) in [(ab, twins[ad]), (ba, twins[bc]), (bc, Some(ad))] {
            twins[side] = twin;
            if let Some(twin) = twin {
                twins[twin] = Some(side);
            }
        }
        doubtful.extend([ab, db, ba, ca]);
    }
}

fn next_side(side: usize) -> usize {
    side - side % 3 + (side + 1) % 3
}

/// For each side of a triangle, the side that runs back along it, if any.
fn twins(corners: &[u32]) -> Vec<Option<usize>> {
    let edge = |side: usize| {
        let (from, to) = (corners[side], corners[next_side(side)]);
        u64::from(from.min(to)) << 32 | u64::from(from.max(to))
    };
    let mut sides = Vec::from_iter((0..corners.len()).map(|side| (edge(side), side)));
    sides.sort_unstable_by_key(|it| it.0);
    let mut twins = vec![None; corners.len()];
    for along in sides.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, a), (_, b)] = *along
            && corners[a] != corners[b]
        {
            (twins[a], twins[b]) = (Some(b), Some(a));
        }
    }
    twins
}
