//! The shapes that a wall's end can have.

use corbel_kernel::{plan::Track, tolerance};
use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::arm::{Arm, GRAZING, NearNode};

/// The corners of an arm's end, from its left face round to its right.
pub(super) type Cap = SmallVec<[DVec2; 5]>;

/// Below this sine, nearly straight walls' centre lines cross too uncertainly to place a join there.
const NEARLY_STRAIGHT: f64 = 0.1;

/// A bent mitre has this many straight pieces on each side of its hub.
const SEAM_STEPS: u32 = 6;

pub(super) fn square(arm: &Arm) -> Cap {
    square_at(arm, 0.0)
}

/// A square end, so far along the arm.
pub(super) fn square_at(arm: &Arm, along: f64) -> Cap {
    let half = arm.run.thickness / 2.0;
    smallvec![arm.point(along, half), arm.point(along, -half)]
}

/// A straight end, at these distances along the left and right faces.
fn across(arm: &Arm, [left, right]: [f64; 2]) -> Cap {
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
        Track::through(before, after).is_none_or(|it| it.side(hub).abs() > tolerance::LENGTH);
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
    let suits = |arm: &Arm, hub| {
        arm.spans(hub)
            && arm.along(hub) > -limit / 2.0
            && fits(arm, arm, hub)
            && is_nearly_straight(arm, hub)
    };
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

/// Whether an arm bends so little as far as this point that a straight mitre stays within it.
fn is_nearly_straight(arm: &Arm, point: DVec2) -> bool {
    arm.centre.curvature.abs() * arm.along(point).powi(2) <= arm.run.thickness / 2.0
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
    let mut sides: [Cap; 2] = match meeting {
        Some(point) if is_inside_corner || point.length() <= limit + tolerance::LENGTH => {
            [smallvec![point], smallvec![point]]
        }
        _ if a.is_acute_to(b) => {
            let is_gentle = |it: &Cap| is_nearly_straight(a, it[0]) && is_nearly_straight(b, it[0]);
            match meeting.and_then(|tip| spike(faces, [hub, tip], limit)) {
                Some(sides) if sides.iter().all(is_gentle) => sides,
                _ if is_inside_corner => return None,
                _ => spike_along_tangents(faces, hub, limit)?,
            }
        }
        // Nearly in line, with a step between the faces.
        _ => {
            let [p, q] = faces.map(|face| face.meet(bisector(a, b, hub)));
            [smallvec![p?], smallvec![q?]]
        }
    };
    (fits(a, b, sides[0][0]) && fits(b, a, sides[1][0])).then_some(())?;
    if !is_nearly_straight(a, sides[0][0]) || !is_nearly_straight(b, sides[1][0]) {
        let tip = *sides[0].last().filter(|&it| Some(it) == sides[1].last())?;
        let bends = bent_seam([a, b], tip, hub)?;
        (sides.iter_mut()).for_each(|it| it.extend(bends.iter().copied()));
    }
    Some(sides)
}

/// The two sides of a spike from the hub to a tip, squared off at the limit.
fn spike(faces: [Track; 2], [hub, tip]: [DVec2; 2], limit: f64) -> Option<[Cap; 2]> {
    if tip.length() <= limit + tolerance::LENGTH {
        return Some([smallvec![tip], smallvec![tip]]);
    }
    let [p, q] = faces.map(|face| face.at(face.distance_to_circle(limit)));
    let middle = Track::through(p, q)?.meet(Track::through(hub, tip)?)?;
    Some([smallvec![p, middle], smallvec![q, middle]])
}

/// The same where the faces curve apart before they meet. They go on straight from the node.
fn spike_along_tangents(faces: [Track; 2], hub: DVec2, limit: f64) -> Option<[Cap; 2]> {
    let tangents = faces.map(|it| Track::line(it.point, it.direction));
    let sine = faces[0].direction.perp_dot(faces[1].direction);
    (faces.iter().any(|it| it.is_curved()) && sine.abs() >= GRAZING).then_some(())?;
    let mut sides = spike(tangents, [hub, tangents[0].meet(tangents[1])?], limit)?;
    for (side, face) in sides.iter_mut().zip(faces).filter(|it| it.1.is_curved()) {
        ((side[0] - face.point).dot(face.direction) < -tolerance::LENGTH).then_some(())?;
        side.insert(0, face.point);
    }
    Some(sides)
}

/// The bends of a long mitre between `tip` and `hub`, where a straight line would leave a curved
/// wall. Each is the same part of the way across both walls.
fn bent_seam(arms: [&Arm; 2], tip: DVec2, hub: DVec2) -> Option<Vec<DVec2>> {
    let bend = |step: u32| {
        let part = f64::from(step) / f64::from(SEAM_STEPS);
        let [a, b] = arms.map(|arm| {
            let [from, to] = [tip, hub].map(|it| arm.centre.side(it));
            arm.centre.beside(from + (to - from) * part)
        });
        a.meet(b)
    };
    let bends = (1..SEAM_STEPS).map(bend).collect::<Option<Vec<_>>>()?;
    let seam = [&[tip], &bends[..], &[hub]].concat();
    let is_within = |ends: &[DVec2]| {
        let mut points = [0.25, 0.5, 0.75]
            .into_iter()
            .map(|it| ends[0].lerp(ends[1], it));
        points.all(|point| arms.iter().all(|arm| arm.spans(point)))
    };
    seam.windows(2).all(is_within).then_some(bends)
}

/// The line that divides two arms at an obtuse angle.
fn bisector(a: &Arm, b: &Arm, through: DVec2) -> Track {
    Track::line(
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

/// The end of one of several equal arms that cannot be mitred. They overlap, for rank to settle, and
/// only need to run on to close an outside corner or to reach an arm that is offset from the node.
pub(super) fn unmitred(arms: &[&Arm], index: usize) -> Cap {
    let (arm, count) = (arms[index], arms.len());
    let (before, after) = (arms[(index + count - 1) % count], arms[(index + 1) % count]);
    let is_outside = |a: &Arm, b: &Arm| a.sine_to(b) < -tolerance::PARALLEL;
    let is_offset = arms.iter().any(|it| it.run.offset != 0.0);
    let needs = |other: &&Arm| {
        let closes = std::ptr::eq(*other, before) && is_outside(before, arm)
            || std::ptr::eq(*other, after) && is_outside(arm, after);
        !std::ptr::eq(*other, arm) && (closes || is_offset || count == 2)
    };
    through(arm, arms.iter().copied().filter(needs), f64::min)
}

/// The end that runs through the others: with `min` through all, with `max` through the nearest.
pub(super) fn through<'a>(
    arm: &Arm,
    others: impl IntoIterator<Item = &'a Arm>,
    pick: fn(f64, f64) -> f64,
) -> Cap {
    let mut caps = others.into_iter().map(|other| run_through(arm, other));
    let first = caps.next().unwrap_or_else(|| square(arm));
    caps.fold(first, |a, b| {
        let is_same = |(a, b): (&DVec2, &DVec2)| a.abs_diff_eq(*b, tolerance::LENGTH);
        if a.len() == b.len() && a.iter().zip(&b).all(is_same) {
            return a;
        }
        // Only along another wall's face is it safe to end short of the node.
        let [p, q] = [&a, &b].map(|cap| [cap[0], cap[cap.len() - 1]].map(|it| arm.along(it)));
        let mut merged = across(arm, [0, 1].map(|face| pick(p[face], q[face]).min(0.0)));
        // The tip of a squared-off spike stays, if the straight end would cut it off.
        let tips = [a, b]
            .into_iter()
            .filter(|cap| cap.len() == 3)
            .map(|cap| cap[1]);
        let overhang = |tip: &DVec2| (merged[1] - merged[0]).perp_dot(merged[0] - *tip);
        let tip = tips
            .filter(|tip| overhang(tip) > 0.0)
            .max_by(|a, b| overhang(a).total_cmp(&overhang(b)));
        merged.insert_many(1, tip);
        merged
    })
}
