//! The shapes that a wall's end can have.

use corbel_kernel::tolerance;
use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::arm::{Arm, Line};

/// The corners of an arm's end, from its left face round to its right.
pub(super) type Cap = SmallVec<[DVec2; 5]>;

/// Below this sine, nearly straight walls' centre lines cross too uncertainly to place a join there.
const NEARLY_STRAIGHT: f64 = 0.1;

pub(super) fn square(arm: &Arm) -> Cap {
    across(arm, [0.0; 2])
}

/// A straight end, at these distances along the left and right faces.
pub(super) fn across(arm: &Arm, [left, right]: [f64; 2]) -> Cap {
    smallvec![arm.left().at(left), arm.right().at(right)]
}

/// The end of `arms[index]` when all are mitred: its wedge of the node, from a hub out to where its
/// faces meet its neighbours'. The arms come in counter-clockwise order.
///
/// There is none if some arm has no room for its mitre, or would lose a part that stands free.
/// Every arm comes to the same answer on that.
pub(super) fn mitre(arms: &[&Arm], index: usize) -> Option<Cap> {
    let next = |index: usize| (index + 1) % arms.len();
    let hub = hub(arms)?;
    let around = |at: usize| [arms[at], arms[next(at)], arms[next(next(at))]];
    if arms.len() > 2 && (0..arms.len()).any(|at| is_overhung(around(at))) {
        return None;
    }
    let corners = (0..arms.len()).map(|at| corner(arms[at], arms[next(at)], hub));
    let corners: SmallVec<[[Cap; 2]; 4]> = corners.collect::<Option<_>>()?;
    let (left, right) = (
        &corners[index][0],
        &corners[next(index + arms.len() - 2)][1],
    );
    let (before, after) = (*left.last()?, *right.last()?);
    let is_bend =
        Line::through(before, after).is_none_or(|it| it.side(hub).abs() > tolerance::LENGTH);
    let points = left.iter().copied().chain(is_bend.then_some(hub));
    Some(points.chain(right.iter().rev().copied()).collect())
}

/// A point inside every arm, near the node.
fn hub(arms: &[&Arm]) -> Option<DVec2> {
    let crossings = arms.windows(2).filter_map(|pair| {
        let is_firm =
            pair[0].is_acute_to(pair[1]) || pair[0].sine_to(pair[1]).abs() > NEARLY_STRAIGHT;
        pair[0].centre.meet(pair[1].centre).filter(|_| is_firm)
    });
    let mean = arms.iter().map(|arm| arm.centre.point).sum::<DVec2>() / arms.len() as f64;
    let limit = arms
        .iter()
        .map(|arm| arm.limit_with(arm))
        .fold(0.0, f64::max);
    let suits =
        |arm: &Arm, hub| arm.spans(hub) && arm.along(hub) > -limit / 2.0 && fits(arm, arm, hub);
    crossings
        .chain([mean])
        .find(|&hub| arms.iter().all(|arm| suits(arm, hub)))
}

/// Whether `arm` is long enough for a mitre with `other` that reaches this point. One between unlike
/// walls trims the thicker, so a long one keeps to the half that its other end does not rely on.
fn fits(arm: &Arm, other: &Arm, point: DVec2) -> bool {
    let is_alike =
        arm.run.thickness == other.run.thickness && [arm.run.offset, other.run.offset] == [0.0; 2];
    let room = if is_alike {
        arm.length
    } else {
        arm.length.min(arm.length.max(arm.limit_with(other)) / 2.0)
    };
    arm.along(point) <= room + tolerance::LENGTH
}

/// Whether a thick arm sticks out past the thin one in the middle, into an inside corner. A mitre
/// would trim that part as if it were outside the building.
fn is_overhung([before, thin, after]: [&Arm; 3]) -> bool {
    let sticks_out = |thick: &Arm| {
        thick.run.thickness * thick.direction().dot(thin.direction()) > thin.run.thickness
    };
    let is_inside = |a: &Arm, b: &Arm| a.sine_to(b) > tolerance::PARALLEL;
    is_inside(before, thin) && is_inside(thin, after) && (sticks_out(before) || sticks_out(after))
}

/// How the left face of `a` leads to the right face of `b`: for each, the points from its face
/// towards the hub.
fn corner(a: &Arm, b: &Arm, hub: DVec2) -> Option<[Cap; 2]> {
    let (faces, limit) = ([a.left(), b.right()], a.limit_with(b));
    let meeting = faces[0].meet(faces[1]);
    let is_inside_corner = a.is_acute_to(b) && a.sine_to(b) > 0.0;
    let sides = match meeting {
        Some(point) if is_inside_corner || point.length() <= limit + tolerance::LENGTH => {
            [smallvec![point], smallvec![point]]
        }
        // A spike, squared off at the limit.
        _ if a.is_acute_to(b) => {
            let [p, q] = faces.map(|face| face.at(face.distance_to_circle(limit)));
            let middle = Line::through(p, q)?.meet(Line::through(hub, meeting?)?)?;
            [smallvec![p, middle], smallvec![q, middle]]
        }
        // Nearly in line, with a step between the faces.
        _ => {
            let [p, q] = faces.map(|face| face.meet(bisector(a, b, hub)));
            [smallvec![p?], smallvec![q?]]
        }
    };
    (fits(a, b, sides[0][0]) && fits(b, a, sides[1][0])).then_some(sides)
}

/// The line that divides two arms at an obtuse angle.
fn bisector(a: &Arm, b: &Arm, through: DVec2) -> Line {
    Line::new(
        through,
        (a.direction() - b.direction()).normalize_or_zero().perp(),
    )
}

/// Whether one arm can run through the other and that one stop at its face, without slivers.
pub(super) fn can_butt(a: &Arm, b: &Arm) -> bool {
    let limit = a.limit_with(b) + tolerance::LENGTH;
    let is_near = |point: DVec2| a.is_acute_to(b) || point.length() <= limit;
    a.faces()
        .iter()
        .all(|p| b.faces().iter().all(|&q| p.meet(q).is_some_and(is_near)))
}

/// The end of `arm` when it runs through to the far side of `other`.
pub(super) fn run_through(arm: &Arm, other: &Arm) -> Cap {
    let limit = arm.limit_with(other);
    let (line, most) = if can_butt(arm, other) {
        (other.near_and_far_face(arm)[1], limit.min(arm.length / 2.0))
    } else if arm.is_acute_to(other) {
        return square(arm);
    } else {
        (
            bisector(arm, other, arm.centre.point.midpoint(other.centre.point)),
            0.0,
        )
    };
    let exact = arm
        .faces()
        .map(|face| face.distance_to(line).unwrap_or(0.0));
    let least = arm.faces().map(|face| face.distance_to_circle(limit));
    let within = [0, 1].map(|face| exact[face].max(least[face]));
    if exact.iter().any(|&it| it > most + tolerance::LENGTH) {
        // An end that no longer follows that line must at least reach the node.
        return across(arm, within.map(|it| it.min(0.0)));
    }
    let mut cap = across(arm, within);
    // A spike follows the line as far as the limit, and is squared off from there.
    let leaves = line.at(line.distance_to_circle(limit));
    if within != exact && arm.spans(leaves) {
        cap.insert(1, leaves);
    }
    cap
}
