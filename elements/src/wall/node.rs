//! What meets at one end of a wall, and who gives way to whom.

use std::cmp::Ordering;

use corbel_kernel::tolerance;
use corbel_model::{Code, Error, Result};
use corbel_scene::{Context, Link};
use glam::DVec2;
use smallvec::SmallVec;

use super::{
    Run, Wall, WallEnd,
    arm::{Arm, Line},
    cap::{self, Cap},
    run::joined,
};

type Arms<'a> = SmallVec<[&'a Arm; 4]>;

/// The valid walls, other than the one being asked, that come near a point within a wall's height.
pub(super) fn walls_at(
    run: &Run,
    point: DVec2,
    cx: Context<'_>,
) -> impl Iterator<Item = (Link<Wall>, Run)> {
    let walls = cx.neighbours::<Wall>(run.reach([point; 2])).into_iter();
    walls.filter_map(move |(link, wall)| Some((link, wall.run(cx).ok()?)))
}

/// One end of a wall, with the ends joined to it and the walls that it stands against in a T.
pub(super) struct Node {
    /// In the model's coordinates. Every wall of the node picks the same, and so computes the same.
    pub origin: DVec2,
    own: Arm,
    /// How far beyond the node the wall ends, if it takes no part in a join.
    extension: Option<f64>,
    others: Vec<Arm>,
    /// Each as the arm from that end of it which this wall leans towards.
    hosts: Vec<Arm>,
}

/// The shape of an end over some part of the wall's height, around the node's origin.
#[derive(Debug, PartialEq)]
pub(super) struct Ending {
    pub cap: Cap,
    /// Only what lies to the left of each line is kept.
    pub trims: Vec<Line>,
    /// Outlines to cut away, where no straight trim will do.
    pub obstacles: Vec<Vec<DVec2>>,
}

impl Node {
    pub(super) fn at(run: &Run, end: WallEnd, cx: Context<'_>) -> Self {
        let mut walls: Vec<Run> = match run.extension(end) {
            Some(_) => Vec::new(),
            None => walls_at(run, run.point(end), cx)
                .map(|(_, it)| it)
                .collect(),
        };
        walls.sort_by(|a, b| a.rank().partial_cmp(&b.rank()).unwrap_or(Ordering::Equal));
        let mut ends = vec![(*run, end)];
        let mut visited = 0;
        while let Some(point) = ends.get(visited).map(|(run, end)| run.point(*end)) {
            walls.retain(|wall| {
                let end = WallEnd::BOTH
                    .into_iter()
                    .find(|&end| joined(wall.point(end), point) && wall.extension(end).is_none());
                ends.extend(end.map(|end| (*wall, end)));
                end.is_none()
            });
            visited += 1;
        }
        let points = ends.iter().map(|(run, end)| run.point(*end));
        let origin = points.clone().fold(run.point(end), DVec2::min);
        let own = Arm::new(run, end, origin);
        walls.retain(|wall| points.clone().any(|point| wall.passes_through(point)));
        let from_behind = |host: &Run| match host.direction().dot(own.direction()) > 0.0 {
            true => Arm::new(host, WallEnd::Start, origin),
            false => Arm::new(host, WallEnd::End, origin),
        };
        Self {
            origin,
            others: ends[1..]
                .iter()
                .map(|(run, end)| Arm::new(run, *end, origin))
                .collect(),
            hosts: walls.iter().map(from_behind).collect(),
            extension: run.extension(end),
            own,
        }
    }

    /// Walls that cannot be mitred are cut from each other, which for a crowd takes too long.
    pub(super) fn check_crowding(&self) -> Result<()> {
        const MOST_UNMITRED: usize = 48;
        let mut arms: Vec<&Arm> = self.others.iter().chain([&self.own]).collect();
        if arms.len() <= MOST_UNMITRED {
            return Ok(());
        }
        sort_by_angle(&mut arms);
        let message = format!(
            "at most {MOST_UNMITRED} walls may meet at a point where they are too close to mitre"
        );
        cap::mitre(&arms, 0)
            .map(drop)
            .ok_or_else(|| Error::new(Code::LIMIT_EXCEEDED, message))
    }

    /// The elevations at which the walls that meet here begin and end.
    pub(super) fn elevations(&self) -> impl Iterator<Item = f64> {
        self.others
            .iter()
            .chain(&self.hosts)
            .flat_map(|arm| [arm.run.bottom, arm.run.top])
    }

    /// The end's shape at an elevation. Where it meets nothing, it keeps the shape of its join.
    pub(super) fn ending(&self, elevation: f64) -> Ending {
        if let Some(extension) = self.extension {
            return Ending::new(cap::across(&self.own, [-extension; 2]));
        }
        let is_there = |arm: &&Arm| (arm.run.bottom..arm.run.top).contains(&elevation);
        let alone = !self
            .others
            .iter()
            .chain(&self.hosts)
            .any(|arm| is_there(&arm));
        let mut hosts: Arms<'_> = self
            .hosts
            .iter()
            .filter(|it| alone || is_there(it))
            .collect();
        if !hosts.is_empty() {
            // One that it lies along has no face to stop at, but the others here do not mitre with it.
            hosts.retain(|host| !host.run.runs_along(&self.own.run));
            return self.against_hosts(&hosts);
        }
        let others = self.others.iter().filter(|it| alone || is_there(it));
        let mut arms: Arms<'_> = others.chain([&self.own]).collect();
        sort_by_angle(&mut arms);
        let seniors = leaders_over(&arms, &self.own);
        let mut ending = Ending::new(self.cap_of(&self.own, &arms));
        match shared_face(&self.own, &seniors) {
            Some(face) => ending.trims.push(face),
            None => (ending.obstacles).extend(
                seniors
                    .iter()
                    .map(|it| outline(it, self.cap_of(it, &arms), it.length / 2.0)),
            ),
        }
        ending
    }

    /// An arm's end before it gives way to any other.
    fn cap_of(&self, arm: &Arm, arms: &[&Arm]) -> Cap {
        let (seniors, peers) = (leaders_over(arms, arm), ranked(arms, arm, Ordering::Equal));
        if !seniors.is_empty() {
            return through(arm, seniors, f64::max);
        }
        let is_other = |other: &&Arm| !std::ptr::eq(*other, arm);
        match peers.iter().position(|peer| !is_other(peer)) {
            Some(index) if peers.len() > 1 => {
                cap::mitre(&peers, index).unwrap_or_else(|| unmitred(&peers, index))
            }
            // It runs through its juniors at every height, so that its end has no steps.
            _ => {
                let known = if is_other(&&self.own) {
                    &[][..]
                } else {
                    &self.others[..]
                };
                let all = known.iter().chain(arms.iter().copied());
                through(arm, all.filter(|it| seniority(it, arm).is_lt()), f64::min)
            }
        }
    }

    fn against_hosts(&self, hosts: &[&Arm]) -> Ending {
        let mut ending = Ending::new(through(&self.own, hosts.iter().copied(), f64::max));
        // The wall may overhang the end of its host by this much and still be trimmed straight.
        let slack = self.own.run.thickness;
        for host in hosts {
            match face_to_stop_at(&self.own, host, -slack..=host.length + slack) {
                Some(face) => ending.trims.push(trim_for_host(&self.own, host, face)),
                None => ending
                    .obstacles
                    .push(outline(host, cap::square(host), host.length)),
            }
        }
        ending
    }
}

impl Ending {
    fn new(cap: Cap) -> Self {
        Self {
            cap,
            trims: Vec::new(),
            obstacles: Vec::new(),
        }
    }
}

/// A butt end gives way to a mitred one, and otherwise the lower wall to the taller. Equal walls
/// mitre, unless both are to butt.
fn seniority(a: &Arm, b: &Arm) -> Ordering {
    // Most walls that meet are alike, which is far quicker to see than their ranks.
    if !a.butts && !b.butts && (a.run.bottom, a.run.top) == (b.run.bottom, b.run.top) {
        return Ordering::Equal;
    }
    let deciding = if a.butts {
        usize::MAX
    } else {
        Run::HEIGHT_IN_RANK
    };
    let rank = |arm: &Arm| arm.run.rank().into_iter().take(deciding);
    b.butts
        .cmp(&a.butts)
        .then_with(|| rank(a).partial_cmp(rank(b)).unwrap_or(Ordering::Equal))
}

fn sort_by_angle(arms: &mut [&Arm]) {
    arms.sort_by(|a, b| {
        a.direction()
            .to_angle()
            .total_cmp(&b.direction().to_angle())
    });
}

fn ranked<'a>(arms: &[&'a Arm], against: &Arm, order: Ordering) -> Arms<'a> {
    arms.iter()
        .copied()
        .filter(|arm| seniority(arm, against) == order)
        .collect()
}

/// The most senior arms, unless `arm` is one. Those between are cut back themselves, so it cannot
/// rely on them, and rank settles what it shares with them.
fn leaders_over<'a>(arms: &[&'a Arm], arm: &Arm) -> Arms<'a> {
    let first = arms
        .iter()
        .max_by(|a, b| seniority(a, b))
        .filter(|it| seniority(it, arm).is_gt());
    first
        .map(|first| ranked(arms, first, Ordering::Equal))
        .unwrap_or_default()
}

/// The end of one of several equal arms that cannot be mitred. They overlap, for rank to settle, and
/// only need to run on to close an outside corner or to reach an arm that is offset from the node.
fn unmitred(arms: &[&Arm], index: usize) -> Cap {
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
fn through<'a>(
    arm: &Arm,
    others: impl IntoIterator<Item = &'a Arm>,
    pick: fn(f64, f64) -> f64,
) -> Cap {
    let mut caps = others.into_iter().map(|other| cap::run_through(arm, other));
    let first = caps.next().unwrap_or_else(|| cap::square(arm));
    caps.fold(first, |a, b| {
        let is_same = |(a, b): (&DVec2, &DVec2)| a.abs_diff_eq(*b, tolerance::LENGTH);
        if a.len() == b.len() && a.iter().zip(&b).all(is_same) {
            return a;
        }
        // Only along another wall's face is it safe to end short of the node.
        let [p, q] = [&a, &b].map(|cap| [cap[0], cap[cap.len() - 1]].map(|it| arm.along(it)));
        let mut merged = cap::across(arm, [0, 1].map(|face| pick(p[face], q[face]).min(0.0)));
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

/// The one face at which an arm stops, if there is one senior, or two that are as one. A senior is
/// relied on only up to its middle, since its other end may be cut back that far.
fn shared_face(arm: &Arm, seniors: &[&Arm]) -> Option<Line> {
    if seniors.len() > 2 || matches!(seniors, [a, b] if a.is_acute_to(b)) {
        return None;
    }
    let mut faces = seniors.iter().map(|senior| {
        let span = f64::NEG_INFINITY..=senior.length / 2.0;
        face_to_stop_at(arm, senior, span).filter(|_| cap::can_butt(arm, senior))
    });
    let first = faces.next()??;
    faces
        .all(|face| face.is_some_and(|face| face.coincides_with(first)))
        .then_some(first)
}

/// The near face of `other`, with `arm` to its left, if the arm meets it within `span`.
fn face_to_stop_at(arm: &Arm, other: &Arm, span: std::ops::RangeInclusive<f64>) -> Option<Line> {
    let [face, _] = other.near_and_far_face(arm);
    let lands = |side: &Line| face.distance_to(*side).is_some_and(|it| span.contains(&it));
    let facing = if other.sine_to(arm) > 0.0 {
        face
    } else {
        face.reversed()
    };
    arm.faces().iter().all(lands).then_some(facing)
}

/// Near its ends, an oblique mitre may have cut a host's face away. So there a stem goes on to the
/// centre line, if the host's rank will then take back exactly what the host does fill.
fn trim_for_host(stem: &Arm, host: &Arm, face: Line) -> Line {
    const ZONE_IN_THICKNESSES: f64 = 4.0;
    let zone = ZONE_IN_THICKNESSES * host.run.thickness;
    let lands_within =
        |margin: f64| face_to_stop_at(stem, host, margin..=host.length - margin).is_some();
    // A square stem that overhangs the host's end looks best trimmed straight across.
    let is_square = stem.direction().dot(host.direction()).abs() < tolerance::LENGTH;
    let is_near_end = !lands_within(zone) && (lands_within(0.0) || !is_square);
    let is_covered = host.run.bottom <= stem.run.bottom && stem.run.top <= host.run.top;
    let gives_way = host.run.is_solid && stem.run.is_solid && host.run.rank() > stem.run.rank();
    match is_covered && gives_way && is_near_end {
        true => Line::new(host.centre.point, face.direction),
        false => face,
    }
}

/// An arm's footprint from this cap to a square end so far along, or as far as the cap reaches.
fn outline(arm: &Arm, cap: Cap, length: f64) -> Vec<DVec2> {
    let length = cap
        .iter()
        .map(|&point| arm.along(point))
        .fold(length, f64::max);
    cap.into_iter()
        .chain([arm.right().at(length), arm.left().at(length)])
        .collect()
}
