//! Predicates on points and segments.

use glam::DVec2;
use robust::Coord;

use crate::tolerance::LENGTH;

/// Positive if `a`, `b`, `c` turn left and negative if they turn right. The sign is exact.
pub(super) fn turn(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Whether `point` is strictly inside the circle through a counter-clockwise triangle. It is exact.
pub(super) fn is_in_circle([a, b, c]: [DVec2; 3], point: DVec2) -> bool {
    robust::incircle(coord(a), coord(b), coord(c), coord(point)) > 0.0
}

/// Whether `point` is within tolerance of a segment, strictly between its ends.
pub(super) fn lies_along(point: DVec2, [from, to]: [DVec2; 2]) -> bool {
    let (along, offset) = (to - from, point - from);
    let aside = along.perp_dot(offset);
    aside * aside <= LENGTH * LENGTH * along.length_squared()
        && along.dot(offset) > 0.0
        && along.dot(point - to) < 0.0
}

/// Whether a segment stays well to one side of the line through another, and so cannot meet it.
pub(super) fn is_clear_of([a, b]: [DVec2; 2], [from, to]: [DVec2; 2]) -> bool {
    let along = to - from;
    let [a, b] = [a, b].map(|end| along.perp_dot(end - from));
    let least = 2.0 * LENGTH * along.abs().element_sum();
    (a > least) & (b > least) | (a < -least) & (b < -least)
}

/// Where two segments cross, strictly between the ends of both.
pub(super) fn crossing([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<DVec2> {
    let opposite = |p: f64, q: f64| p * q < 0.0;
    let (from, to) = (turn(c, d, a), turn(c, d, b));
    (opposite(from, to) && opposite(turn(a, b, c), turn(a, b, d)))
        .then(|| a + (b - a) * (from / (from - to)))
}

fn coord(point: DVec2) -> Coord<f64> {
    Coord {
        x: point.x,
        y: point.y,
    }
}
