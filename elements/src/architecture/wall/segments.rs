//! The flat segments that stand for a curved wall's faces.
//!
//! A face bends where the wall heads at a whole number of steps from the model's x axis. So the
//! bends are the same from either end, and the wall's box is that of its true arcs.

use std::f64::consts::{FRAC_PI_2, TAU};

use corbel_kernel::{plan::Track, tolerance};
use glam::DVec2;

use super::{
    arm::Arm,
    cap::{self, Cap},
};

/// A very long arc has no more segments than this, and strays further from its circle instead.
const MOST_SEGMENTS: f64 = 512.0;

/// A bend within this part of a segment from a corner is left out, to leave no sliver.
const SLIVER: f64 = 0.02;

impl Arm {
    /// How far along its centre its faces bend, between two distances. A straight arm's never do.
    fn stations(&self, [from, to]: [f64; 2]) -> Vec<f64> {
        if !self.is_curved() {
            return Vec::new();
        }
        let (bend, radius) = (self.centre.curvature, self.centre.curvature.abs().recip());
        let finest = (8.0 * tolerance::DEFLECTION / (radius + self.run.thickness / 2.0))
            .sqrt()
            .min(tolerance::FACET_ANGLE)
            .max(self.run.sweep.abs() / MOST_SEGMENTS);
        let step = FRAC_PI_2 / (FRAC_PI_2 / finest).ceil();
        let first = (-self.direction().to_angle() * bend.signum()).rem_euclid(step) * radius;
        let (pitch, ends) = (step * radius, [0.0, self.length]);
        let slack = SLIVER * pitch.min(self.length);
        // However far a join with a far thicker wall may reach, a turn each way covers it.
        let once_round = [from, to].map(|it| it.clamp(-TAU * radius, self.length + TAU * radius));
        let [low, high] = once_round.map(|it| ((it - first) / pitch).ceil() as i64);
        let regular = (low..high).map(|index| first + index as f64 * pitch);
        let mut stations: Vec<f64> = regular
            .filter(|it| ends.iter().all(|end| (it - end).abs() > slack))
            .chain(ends)
            .filter(|it| (from + slack..to - slack).contains(it))
            .collect();
        stations.sort_by(f64::total_cmp);
        stations
    }

    /// The bends, between two distances, of a face that is so far to the left of its centre.
    pub(super) fn bends(
        &self,
        left: f64,
        between: [f64; 2],
    ) -> impl DoubleEndedIterator<Item = DVec2> {
        (self.stations(between).into_iter()).map(move |along| self.point(along, left))
    }

    /// Its footprint between two distances along it, segment by segment, each counter-clockwise.
    pub(super) fn quads(&self, [from, to]: [f64; 2]) -> Vec<[DVec2; 4]> {
        let stations = [vec![from], self.stations([from, to]), vec![to]].concat();
        let ends = Vec::from_iter(stations.iter().map(|&it| cap::square_at(self, it)));
        Vec::from_iter(
            ends.windows(2)
                .map(|it| [it[0][0], it[0][1], it[1][1], it[1][0]]),
        )
    }

    /// Its left and right faces, from a cap to a square end so far along, or as far as the cap reaches.
    fn faces_from(&self, cap: &Cap, length: f64) -> [Vec<DVec2>; 2] {
        let length = cap.iter().map(|&it| self.along(it)).fold(length, f64::max);
        // Ending at a bend keeps the last segment as the wall has it.
        let length = (self.stations([length, self.length]).first()).map_or(length, |it| *it);
        let half = self.run.thickness / 2.0;
        [(cap[0], half), (cap[cap.len() - 1], -half)].map(|(first, left)| {
            let bends = self.bends(left, [self.along(first), length]);
            let last = self.point(length, left);
            [first].into_iter().chain(bends).chain([last]).collect()
        })
    }

    /// Its footprint between those faces, counter-clockwise.
    pub(super) fn outline(&self, cap: &Cap, length: f64) -> Vec<DVec2> {
        let [left, right] = self.faces_from(cap, length);
        let faces = right[1..].iter().chain(left[1..].iter().rev());
        cap.iter().chain(faces).copied().collect()
    }

    /// The end of `stem` against the left or right one of those faces, if both its own land there.
    pub(super) fn landing(
        &self,
        (cap, length): (&Cap, f64),
        is_left: bool,
        stem: &Self,
    ) -> Option<Cap> {
        let [mut left, right] = self.faces_from(cap, length);
        left.reverse();
        let face = if is_left { left } else { right };
        let reach = -stem.limit_with(self)..stem.length / 2.0;
        let [a, b] = stem.faces().map(|side| exit(side, &face, &reach));
        let ((first, from), (last, to)) = a.zip(b)?;
        let between = face.get(last + 1..first + 1)?.iter().rev().copied();
        Some([from].into_iter().chain(between).chain([to]).collect())
    }

    /// Another wall's straight end, bent to carry on this one's face if it runs from and to that.
    pub(super) fn rounding(&self, mut cap: Cap) -> Cap {
        let &[from, to] = &cap[..] else {
            return cap;
        };
        let left = (self.run.thickness / 2.0).copysign(self.centre.side(from));
        let is_on = |point| (self.centre.side(point) - left).abs() <= tolerance::LENGTH;
        if self.is_curved() && is_on(from) && is_on(to) {
            let [a, b] = [from, to].map(|it| self.along(it));
            let bends = self.bends(left, [a.min(b), a.max(b)]);
            match a < b {
                true => cap.insert_many(1, bends),
                false => cap.insert_many(1, bends.rev()),
            }
        }
        cap
    }
}

/// The segment through which a track leaves a wall that lies to the left of `face`, nearest to the
/// track's start, and where.
fn exit(track: Track, face: &[DVec2], reach: &std::ops::Range<f64>) -> Option<(usize, DVec2)> {
    let exits = face.windows(2).enumerate().filter_map(|(index, ends)| {
        let segment = Track::through(ends[0], ends[1])?;
        let span = -tolerance::LENGTH..=segment.along(ends[1]) + tolerance::LENGTH;
        let distance = track.crossings(segment).find(|&it| {
            let leaves = segment.direction.perp_dot(track.direction_at(it)) < 0.0;
            leaves && reach.contains(&it) && span.contains(&segment.along(track.at(it)))
        });
        Some((index, distance?))
    });
    let (index, distance) = exits.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    Some((index, track.at(distance)))
}
