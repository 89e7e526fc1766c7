//! What meets at one end of a wall, and who gives way to whom.

use std::cmp::Ordering;

use corbel_kernel::plan::Track;
use corbel_model::Result;
use corbel_scene::{Context, Link};
use glam::DVec2;

use super::{
    Run, Wall, WallEnd,
    arm::{Arm, GRAZING},
    cap::{self, Cap, through, unmitred},
    crowd,
    run::joined,
    seniority::{Arms, keep_layers_whole, leaders_over, ranked, seniority},
};

/// The valid walls, other than the one being asked, that come near a point within a wall's height.
/// Of a [heap](crowd) there are none.
pub(super) fn walls_at(
    run: &Run,
    point: DVec2,
    cx: Context<'_>,
) -> impl Iterator<Item = (Link<Wall>, Run)> {
    let walls = crowd::walls_within(run.reach([point; 2]), cx).into_iter();
    walls.filter_map(move |(link, wall)| Some((link, wall.run(cx).ok()?)))
}

/// One end of a wall, with the ends joined to it and the walls that it stands against in a T.
pub(super) struct Node {
    /// In the model's coordinates. Every wall of the node picks the same, and so computes the same.
    pub origin: DVec2,
    pub own: Arm,
    /// How far beyond the node the wall ends, if it takes no part in a join.
    extension: Option<f64>,
    others: Vec<Arm>,
    /// Each [leading](Arm::passing) the way that this wall leans.
    hosts: Vec<Arm>,
}

/// The shape of an end over some part of the wall's height, around the node's origin.
#[derive(Debug, PartialEq)]
pub(super) struct EndShape {
    pub cap: Cap,
    /// Only what lies to the left of each line is kept.
    pub trims: Vec<Track>,
    /// Outlines to cut away, where no straight trim will do.
    pub obstacles: Vec<Vec<DVec2>>,
}

impl Node {
    /// Those at a wall's start and end.
    pub(super) fn of(run: &Run, cx: Context<'_>) -> Result<[Self; 2]> {
        let nodes = WallEnd::BOTH.map(|end| Self::at(run, end, cx));
        nodes.iter().try_for_each(Self::check_crowding)?;
        Ok(nodes)
    }

    fn at(run: &Run, end: WallEnd, cx: Context<'_>) -> Self {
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
        let mut own = Arm::new(run, end, origin);
        let is_on_line = |wall: &Run| points.clone().any(|point| wall.passes_through(point));
        if ends.len() > 1 || walls.iter().any(is_on_line) {
            walls.retain(is_on_line);
        } else {
            walls.retain(|wall| run.stops_in(end, wall));
            // Trimming it at the faces of two that cross could leave a gap between those.
            let heading = |wall: &Run| wall.direction_at(wall.along(origin));
            let way = walls.last().map_or(DVec2::ZERO, heading);
            walls.retain(|wall| heading(wall).perp_dot(way).abs() < GRAZING);
        }
        let others = ends[1..]
            .iter()
            .map(|(run, end)| Arm::new(run, *end, origin));
        let mut others = Vec::from_iter(others);
        keep_layers_whole(&mut own, &mut others);
        Self {
            origin,
            others,
            hosts: (walls.iter().map(|host| Arm::passing(host, origin, &own))).collect(),
            extension: run.extension(end),
            own,
        }
    }

    /// Where a point that is given from the origin lies in the wall's frame.
    pub(super) fn in_wall(&self, point: DVec2) -> DVec2 {
        let run = &self.own.run;
        run.turned(self.origin - run.start + point)
    }

    /// A distance beyond its end that the wall is sure to stay within.
    pub(super) fn reach(&self) -> f64 {
        let arms = self.others.iter().chain(&self.hosts).chain([&self.own]);
        let limit = arms.map(|it| self.own.limit_with(it)).fold(0.0, f64::max);
        2.0 * limit + self.extension.unwrap_or(0.0).max(0.0)
    }

    /// The other wall of a corner between two straight ones, if that stops at this one's face.
    pub(super) fn butting(&self) -> Option<&Arm> {
        let ([other], []) = (&self.others[..], &self.hosts[..]) else {
            return None;
        };
        let butts = seniority(other, &self.own).is_lt() && cap::can_butt(&self.own, other);
        (butts && !self.has_curve(&[other])).then_some(other)
    }

    fn check_crowding(&self) -> Result<()> {
        let mitres = || {
            let mut arms: Vec<&Arm> = self.others.iter().chain([&self.own]).collect();
            sort_by_angle(&mut arms);
            cap::mitre(&arms, 0).is_some()
        };
        let is_crowded = self.hosts.len() >= crowd::MOST_UNMITRED
            || self.others.len() >= crowd::MOST_UNMITRED && !mitres();
        if is_crowded {
            Err(crowd::unmitred())
        } else {
            Ok(())
        }
    }

    /// The elevations at which the walls that meet here begin and end.
    pub(super) fn elevations(&self) -> impl Iterator<Item = f64> {
        self.others
            .iter()
            .chain(&self.hosts)
            .flat_map(|arm| [arm.run.bottom, arm.run.top])
    }

    /// The end's shape at an elevation. Where it meets nothing, it keeps the shape of its join.
    pub(super) fn end_shape(&self, elevation: f64) -> EndShape {
        if let Some(extension) = self.extension {
            return EndShape::new(cap::square_at(&self.own, -extension));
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
            hosts.retain(|host| !host.runs_along(&self.own));
            return self.against_hosts(&hosts);
        }
        let others = self.others.iter().filter(|it| alone || is_there(it));
        let mut arms: Arms<'_> = others.chain([&self.own]).collect();
        sort_by_angle(&mut arms);
        let seniors = leaders_over(&arms, &self.own);
        self.against_seniors(&seniors, |arm| self.cap_of(arm, &arms))
    }

    /// Whether a mitre here can cut into this wall's own faces.
    pub(super) fn joins_unlike_walls(&self) -> bool {
        let own = &self.own.run;
        let is_unlike =
            |it: &Arm| it.run.thickness != own.thickness || [it.run.offset, own.offset] != [0.0; 2];
        self.hosts.is_empty() && self.others.iter().any(is_unlike)
    }

    /// The footprints at an elevation of this wall and those that end with it, if any does.
    pub(super) fn outlines(&self, elevation: f64) -> Vec<Vec<DVec2>> {
        let is_there = |arm: &&Arm| (arm.run.bottom..arm.run.top).contains(&elevation);
        let others = self.others.iter().filter(is_there);
        let mut arms: Arms<'_> = others.chain([&self.own]).collect();
        sort_by_angle(&mut arms);
        let outline = |it: &&Arm| it.outline(&self.cap_of(it, &arms), it.length);
        Vec::from_iter(arms.iter().filter(|_| arms.len() > 1).map(outline))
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
                let juniors = all.filter(|it| seniority(it, arm).is_lt());
                let cap = through(arm, juniors.clone(), f64::min);
                juniors.fold(cap, |cap, junior| junior.rounding(cap))
            }
        }
    }
}

impl EndShape {
    pub(super) fn new(cap: Cap) -> Self {
        Self {
            cap,
            trims: Vec::new(),
            obstacles: Vec::new(),
        }
    }
}

fn sort_by_angle(arms: &mut [&Arm]) {
    arms.sort_by(|a, b| {
        a.direction()
            .to_angle()
            .total_cmp(&b.direction().to_angle())
    });
}
