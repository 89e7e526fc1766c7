//! Overlays loops so that whatever coincides within tolerance coincides exactly.
//!
//! Rounding to a grid cannot do this: a corner that lies on a sloping side in theory lands beside
//! it, and leaves a sliver. Instead, close corners are welded, and a side is bent through every
//! corner that is close to it. Sides that run together then consist of the same edges.

use std::ops::Range;

use glam::DVec2;

use super::neighbours::{for_new_close_pairs, representatives};
use super::segment::{crossing, is_clear_of, lies_along};
use super::sweep::{order, sweep};
use crate::tolerance::LENGTH;

/// Above √2 tolerances apart, two vertices cannot each lie along an edge that ends at the other,
/// which would bend those edges back and forth forever.
const WELD_RADIUS: f64 = 1.5 * LENGTH;

/// Bending an edge can bring it close to something new. Three rounds usually settle everything.
const MAX_ROUNDS: usize = 64;

// Loops that all overlap take time and memory with the cube of their number, so each of these has
// a limit.
/// The pairs of edges that one round looks at.
const MAX_PAIRS: usize = 50_000_000;
/// The pieces that splitting adds.
const MAX_SPLITS: usize = 1_000_000;
/// The loops around each edge, added up.
const MAX_COVERINGS: usize = 10_000_000;

/// Why loops were not overlaid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tangle {
    /// A knot of features, all about a tolerance apart, does not settle.
    Knotted,
    /// They cross or cover each other too often.
    Crowded,
}

/// Edges that meet only at their ends, each knowing which loops enclose either side of it.
pub(crate) struct Arrangement {
    points: Vec<DVec2>,
    /// Sorted, so that those on one edge are together.
    pieces: Vec<Piece>,
    ends: Vec<[u32; 2]>,
    /// The pieces on each edge.
    runs: Vec<Range<usize>>,
    covers: Covers,
    pairs_tried: usize,
}

/// An edge of an [`Arrangement`].
pub(crate) struct Edge<'a> {
    pub(crate) ends: [u32; 2],
    /// The loops that enclose its left side, in order.
    pub(crate) left: &'a [u32],
    /// The loops that enclose its right side, in order.
    pub(crate) right: &'a [u32],
    pieces: &'a [Piece],
}

/// The loops around the left and the right of each edge.
#[derive(Default)]
struct Covers {
    /// Ranges of `loops`.
    sides: Vec<[Range<usize>; 2]>,
    loops: Vec<u32>,
}

/// A stretch of one loop's side.
#[derive(Clone, Copy)]
struct Piece {
    /// In the order that a sweep reaches them.
    ends: [u32; 2],
    owner: u32,
    side: u32,
    /// Whether the last round found nothing to split it. Two such pieces need no second look.
    is_settled: bool,
}

/// A vertex for an edge to pass through.
struct Split {
    edge: usize,
    vertex: u32,
}

impl Arrangement {
    /// Overlays loops with finite corners. Where corners are welded, the earliest stays put.
    pub(crate) fn checked(
        loops: impl Iterator<Item = impl Iterator<Item = DVec2>>,
    ) -> Result<Self, Tangle> {
        let mut points = Vec::with_capacity(16);
        let mut pieces = Vec::with_capacity(16);
        for (corners, owner) in loops.zip(0..) {
            let first = points.len() as u32;
            points.extend(corners);
            let count = points.len() as u32 - first;
            pieces.extend((0..count).map(|side| Piece {
                ends: [first + side, first + (side + 1) % count],
                owner,
                side,
                is_settled: false,
            }));
        }
        Self::welded(points, pieces).settled()
    }

    /// The same, where the cause of a failure does not matter.
    pub(crate) fn new(loops: impl Iterator<Item = impl Iterator<Item = DVec2>>) -> Option<Self> {
        Self::checked(loops).ok()
    }

    /// Overlays loops that are given as their sides in any order, each with the number of its loop.
    pub(crate) fn of_segments(segments: &[([DVec2; 2], u32)]) -> Result<Self, Tangle> {
        let pieces = segments.iter().zip(0..).map(|(&(_, owner), side)| Piece {
            ends: [2 * side, 2 * side + 1],
            owner,
            side,
            is_settled: false,
        });
        let points = segments.iter().flat_map(|it| it.0);
        Self::welded(points.collect(), pieces.collect()).settled()
    }

    pub(crate) fn point(&self, vertex: u32) -> DVec2 {
        self.points[vertex as usize]
    }

    /// How many pairs of edges were compared to make it, which can be the square of their number.
    pub(crate) fn pairs_tried(&self) -> usize {
        self.pairs_tried
    }

    pub(crate) fn points(&self) -> &[DVec2] {
        &self.points
    }

    pub(crate) fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> {
        let covers =
            (self.covers.sides.iter()).map(|it| it.clone().map(|it| &self.covers.loops[it]));
        (self.ends.iter().zip(&self.runs).zip(covers)).map(|((&ends, run), [left, right])| Edge {
            ends,
            left,
            right,
            pieces: &self.pieces[run.clone()],
        })
    }

    fn welded(points: Vec<DVec2>, mut pieces: Vec<Piece>) -> Self {
        let welds = representatives(&points, WELD_RADIUS);
        for piece in &mut pieces {
            piece.ends = piece.ends.map(|end| welds[end as usize]);
        }
        Self {
            points,
            pieces,
            ends: Vec::new(),
            runs: Vec::new(),
            covers: Covers::default(),
            pairs_tried: 0,
        }
    }

    /// Splits edges until they meet only at their ends.
    fn settled(mut self) -> Result<Self, Tangle> {
        let most_pieces = self.pieces.len() + MAX_SPLITS;
        for _ in 0..MAX_ROUNDS {
            self.gather_edges();
            let splits = self.find_splits().ok_or(Tangle::Crowded)?;
            if splits.is_empty() {
                self.covers = self.find_covers()?;
                return Ok(self);
            }
            self.split(splits, most_pieces).ok_or(Tangle::Crowded)?;
        }
        Err(Tangle::Knotted)
    }

    /// Makes one edge of all the pieces that have the same ends.
    fn gather_edges(&mut self) {
        self.pieces.retain_mut(|Piece { ends, .. }| {
            if order(self.points[ends[0] as usize], self.points[ends[1] as usize]).is_gt() {
                ends.reverse();
            }
            ends[0] != ends[1]
        });
        self.pieces.sort_unstable_by_key(|it| {
            let pair = |[a, b]: [u32; 2]| u128::from(a) << 32 | u128::from(b);
            pair(it.ends) << 64 | pair([it.owner, it.side])
        });
        self.ends = Vec::with_capacity(self.pieces.len());
        self.runs = Vec::with_capacity(self.pieces.len());
        for run in self.pieces.chunk_by(|a, b| a.ends == b.ends) {
            let start = self.runs.last().map_or(0, |previous| previous.end);
            self.ends.push(run[0].ends);
            self.runs.push(start..start + run.len());
        }
    }

    fn segment(&self, edge: usize) -> [DVec2; 2] {
        let [from, to] = self.ends[edge];
        [self.point(from), self.point(to)]
    }

    /// Where vertices lie along edges or, once none do, where edges cross.
    ///
    /// In that order, since edges that run together cross at points decided by noise alone.
    /// It is `None` if there are too many.
    fn find_splits(&mut self) -> Option<Vec<Split>> {
        let mut pairs = 0;
        let mut touches = Vec::new();
        let mut crossings = Vec::new();
        let is_new = |edge: usize| {
            !self.pieces[self.runs[edge].clone()]
                .iter()
                .all(|it| it.is_settled)
        };
        let segments = (0..self.ends.len()).map(|edge| self.segment(edge));
        for_new_close_pairs(segments, is_new, |a: usize, b: usize| {
            let both = [a, b].map(|edge| self.segment(edge));
            if !is_clear_of(both[0], both[1]) {
                let (earlier, mut share_an_end) = (touches.len(), false);
                for (edge, segment, other) in [(a, both[0], b), (b, both[1], a)] {
                    for vertex in self.ends[other] {
                        if self.ends[edge].contains(&vertex) {
                            share_an_end = true;
                        } else if lies_along(self.point(vertex), segment) {
                            touches.push(Split { edge, vertex });
                        }
                    }
                }
                if touches.len() == earlier && !share_an_end {
                    crossings.extend(crossing(both[0], both[1]).map(|at| ([a, b], at)));
                }
            }
            pairs += 1;
            let splits = touches.len() + 2 * crossings.len();
            (pairs <= MAX_PAIRS && splits <= MAX_SPLITS).then_some(())
        })?;
        self.pairs_tried += pairs;
        self.pieces.iter_mut().for_each(|it| it.is_settled = true);
        let crossed = crossings.iter().flat_map(|it| it.0);
        for edge in crossed.chain(touches.iter().map(|it| it.edge)) {
            let pieces = &mut self.pieces[self.runs[edge].clone()];
            pieces.iter_mut().for_each(|it| it.is_settled = false);
        }
        Some(if touches.is_empty() && !crossings.is_empty() {
            self.add_crossings(crossings)
        } else {
            touches
        })
    }

    fn add_crossings(&mut self, mut crossings: Vec<([usize; 2], DVec2)>) -> Vec<Split> {
        crossings.sort_unstable_by_key(|&(edges, _)| edges);
        let first = self.points.len();
        self.points.extend(crossings.iter().map(|&(_, at)| at));
        let welds = representatives(&self.points, WELD_RADIUS);
        (crossings.iter().zip(&welds[first..]))
            .flat_map(|(&(edges, _), &vertex)| edges.map(|edge| Split { edge, vertex }))
            .collect()
    }

    fn split(&mut self, mut splits: Vec<Split>, most_pieces: usize) -> Option<()> {
        let progress = |split: &Split| {
            let [from, to] = self.segment(split.edge);
            (self.point(split.vertex) - from).dot(to - from)
        };
        splits.sort_unstable_by(|a, b| {
            (a.edge.cmp(&b.edge))
                .then_with(|| progress(a).total_cmp(&progress(b)))
                .then(a.vertex.cmp(&b.vertex))
        });
        splits.dedup_by_key(|split| (split.edge, split.vertex));
        for splits in splits.chunk_by(|a, b| a.edge == b.edge) {
            for index in self.runs[splits[0].edge].clone() {
                for &Split { vertex, .. } in splits {
                    let rest = &mut self.pieces[index];
                    let head = Piece {
                        ends: [rest.ends[0], vertex],
                        ..*rest
                    };
                    rest.ends[0] = vertex;
                    self.pieces.push(head);
                }
                (self.pieces.len() <= most_pieces).then_some(())?;
            }
        }
        Some(())
    }

    /// Going upward, each edge enters or leaves the loops that run along it.
    fn find_covers(&self) -> Result<Covers, Tangle> {
        let mut sides = vec![[0..0, 0..0]; self.ends.len()];
        let (mut loops, mut above) = (Vec::with_capacity(2 * sides.len()), Vec::new());
        let swept = sweep(&self.points, &self.ends, |event| {
            for rank in event.beneath..event.beneath + event.started {
                let edge = event.active[rank];
                let lower = rank.checked_sub(1).map(|lower| event.active[lower]);
                let below = lower.map_or(0..0, |lower| sides[lower][0].clone());
                above.extend(&loops[below.clone()]);
                for piece in &self.pieces[self.runs[edge].clone()] {
                    match above.binary_search(&piece.owner) {
                        Ok(index) => _ = above.remove(index),
                        Err(index) => above.insert(index, piece.owner),
                    }
                }
                sides[edge] = [loops.len()..loops.len() + above.len(), below];
                loops.append(&mut above);
            }
            (loops.len() <= MAX_COVERINGS).then_some(())
        });
        match swept {
            Some(()) => Ok(Covers { sides, loops }),
            None if loops.len() > MAX_COVERINGS => Err(Tangle::Crowded),
            None => Err(Tangle::Knotted),
        }
    }
}

impl Edge<'_> {
    /// Which of a loop's sides runs along this edge, if any.
    pub(crate) fn side_of(&self, owner: usize) -> Option<usize> {
        let piece = self
            .pieces
            .iter()
            .find(|piece| piece.owner as usize == owner)?;
        Some(piece.side as usize)
    }
}
