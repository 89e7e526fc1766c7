//! Fills a region with triangles, using every vertex of its boundary and adding none.
//!
//! A vertex in line with its neighbours is kept, since the face next door may have a corner there.

use std::mem;

use glam::DVec2;
use rustc_hash::FxHashMap;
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
    let triangles = filling.triangles;
    if triangles
        .iter()
        .any(|&triangle| is_sliver(points, triangle))
    {
        return Some(delaunay(points, &triangles));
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
fn delaunay(points: &[DVec2], triangles: &[[u32; 3]]) -> Triangles {
    let at = |vertex: u32| points[vertex as usize];
    let sides = |[a, b, c]: [u32; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
    let all_sides = || triangles.iter().copied().flat_map(sides);
    let mut apexes: FxHashMap<[u32; 2], u32> = all_sides().collect();
    let mut doubtful: Vec<_> = all_sides()
        .map(|(side, _)| side)
        .filter(|[a, b]| a < b)
        .collect();
    while let Some([a, b]) = doubtful.pop() {
        if let (Some(&c), Some(&d)) = (apexes.get(&[a, b]), apexes.get(&[b, a]))
            && is_in_circle([a, b, c].map(at), at(d))
        {
            apexes.remove(&[a, b]);
            apexes.remove(&[b, a]);
            apexes.extend([[a, d, c], [b, c, d]].into_iter().flat_map(sides));
            doubtful.extend([[a, d], [d, b], [b, c], [c, a]]);
        }
    }
    let rotations = apexes.into_iter().map(|([a, b], c)| [a, b, c]);
    let mut flipped: Triangles = rotations.filter(|[a, b, c]| a < b && a < c).collect();
    flipped.sort_unstable();
    flipped
}
