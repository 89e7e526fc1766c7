//! Trims a convex facet that few segments enter, far more quickly than an overlay would.
//!
//! The facet is cut in two along one segment's line, and so is each part, until no segment enters
//! any. Each such *cell* is then kept or dropped as a whole:
//!
//! ```text
//!   ┌───────────┐          ┌─────┬─────┐        ┌─────┬─────┐
//!   │     ┌─────┼──   ─►   │     ├─────┤   ─►   │     ├─────┘
//!   └─────┼─────┘          └─────┴─────┘        └─────┘
//! ```
//!
//! Nothing is welded here. Wherever two features nearly coincide, this gives up.

use glam::DVec2;
use smallvec::SmallVec;

use crate::plan::{self, Rect, Segment};
use crate::tolerance::{LENGTH, WELD};

/// Features this close surely coincide.
const NOISE: f64 = LENGTH / 10.0;

/// Features this far apart surely do not.
const CLEAR: f64 = 2.0 * WELD;

/// The cells grow in number with the square of the segments, and an overlay is quicker beyond these.
const MOST_SEGMENTS: usize = 48;
const MOST_CORNERS: usize = 12;

/// A convex polygon, counter-clockwise.
pub(super) type Cell = SmallVec<[DVec2; 8]>;

/// The points `at` for which `normal · at - offset` is 0. The normal has a length of 1.
#[derive(Clone, Copy)]
struct Line {
    normal: DVec2,
    offset: f64,
}

/// The polygon to the left of some sides in any order, if it is convex and has few.
pub(super) fn convex(sides: &[Segment]) -> Option<Cell> {
    (sides.len() <= MOST_CORNERS).then_some(())?;
    let (first, mut corners) = (*sides.first()?, Cell::new());
    let mut side = first;
    for _ in sides {
        let next = *sides.iter().find(|it| it[0] == side[1])?;
        let turn = (side[1] - side[0]).perp_dot(next[1] - next[0]);
        (turn > 0.0 && !corners.contains(&side[0])).then_some(())?;
        corners.push(side[0]);
        side = next;
    }
    (side == first).then_some(corners)
}

/// The part of a cell that lies within a box.
pub(super) fn cropped(cell: Cell, Rect { min, max }: Rect) -> Cell {
    let (x, y) = (DVec2::X, DVec2::Y);
    let sides = [(x, min.x), (y, min.y), (-x, -max.x), (-y, -max.y)];
    sides.into_iter().fold(cell, |cell, (normal, offset)| {
        let [within, _] = Line { normal, offset }.split(&cell);
        within
    })
}

/// Cells that tile the part of `polygon` that is to be kept, or `None` if this gives up.
///
/// `keeps` tells whether a point is in that part, and its answer changes only across `segments`.
pub(super) fn kept(
    polygon: Cell,
    segments: impl Iterator<Item = Segment>,
    keeps: &mut impl FnMut(DVec2) -> bool,
) -> Option<Vec<Cell>> {
    let mut cells = Vec::new();
    divide(polygon, &Vec::from_iter(segments), keeps, &mut cells)?;
    Some(cells)
}

/// Adds the kept parts of a cell to `kept`, and returns whether that is all of it.
fn divide(
    cell: Cell,
    segments: &[Segment],
    keeps: &mut impl FnMut(DVec2) -> bool,
    kept: &mut Vec<Cell>,
) -> Option<bool> {
    (cell.len() >= 3).then_some(())?;
    let middle = cell.iter().sum::<DVec2>() / cell.len() as f64;
    let mut sides = SmallVec::<[Line; 8]>::new();
    for side in plan::sides(&cell) {
        sides.push(Line::along(side).filter(|it| it.height(middle) > CLEAR)?);
    }
    // The longest cut is the likeliest to leave no segment in two cells.
    let (mut entering, mut longest) = (Vec::new(), (0, 0.0));
    for &segment in segments {
        let length = squared_length_within(segment, &sides);
        if length > longest.1 {
            longest = (entering.len(), length);
        }
        if length > 0.0 {
            entering.push(segment);
        }
    }
    let start = kept.len();
    let is_whole = match entering.len() {
        0 => keeps(middle),
        1..=MOST_SEGMENTS => {
            let [left, right] = Line::along(entering.swap_remove(longest.0))?.split(&cell);
            divide(left, &entering, keeps, kept)? & divide(right, &entering, keeps, kept)?
        }
        _ => return None,
    };
    if is_whole {
        kept.truncate(start);
        kept.push(cell);
    }
    Some(is_whole)
}

/// The square of the length of that part of a segment which is surely to the left of all `sides`.
fn squared_length_within([from, to]: Segment, sides: &[Line]) -> f64 {
    let (mut first, mut last) = (0.0_f64, 1.0_f64);
    for side in sides {
        let (start, end) = (side.height(from) - NOISE, side.height(to) - NOISE);
        match (start > 0.0, end > 0.0) {
            (false, false) => return 0.0,
            (false, true) => first = first.max(start / (start - end)),
            (true, false) => last = last.min(start / (start - end)),
            (true, true) => {}
        }
    }
    (last - first).max(0.0).powi(2) * from.distance_squared(to)
}

impl Line {
    /// With its normal to the left, unless the segment is too short to tell.
    fn along([from, to]: Segment) -> Option<Self> {
        let length = from.distance(to);
        let normal = (to - from).perp() / length;
        let offset = normal.dot(from);
        (length > CLEAR).then_some(Self { normal, offset })
    }

    fn height(self, point: DVec2) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The parts of a cell that are in front of it, and behind.
    fn split(self, cell: &[DVec2]) -> [Cell; 2] {
        let height = |at| {
            Some(self.height(at))
                .filter(|it| it.abs() > NOISE)
                .unwrap_or(0.0)
        };
        let (mut front, mut back) = (Cell::new(), Cell::new());
        for [from, to] in plan::sides(cell) {
            let (start, end) = (height(from), height(to));
            if start >= 0.0 {
                front.push(from);
            }
            if start <= 0.0 {
                back.push(from);
            }
            if start * end < 0.0 {
                let crossing = from.lerp(to, start / (start - end));
                front.push(crossing);
                back.push(crossing);
            }
        }
        [front, back]
    }
}
