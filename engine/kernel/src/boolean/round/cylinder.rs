//! A cylinder, and the rulings that divide it into sectors.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};

use super::wrapped;
use crate::Aabb;
use crate::polyhedron::Plane;
use crate::tolerance::{DEFLECTION, DEFLECTION_ANGLE, LENGTH, PARALLEL, WELD};

/// Below these radii neighbouring strips lie within tolerance of one plane, and above them a whole
/// turn has too many rulings.
const RADII: std::ops::RangeInclusive<f64> = 1e-3..=1e4;

/// A cut that is deeper than [`LENGTH`] and shallower than this is neither surely there nor surely not.
const SHALLOWEST_CUT: f64 = 10.0 * LENGTH;

pub(super) struct Cylinder {
    /// A point of the axis.
    pub(super) origin: DVec3,
    /// The third is the axis, and angles are measured from the first.
    axes: DMat3,
    pub(super) radius: f64,
    /// The angles that must have a ruling.
    marks: Vec<f64>,
    /// The angles that have one, rising from 0 to a whole turn.
    rulings: Vec<f64>,
}

/// The part of a cylinder between two neighbouring rulings.
#[derive(Clone, Copy)]
pub(super) struct Sector {
    /// The angle at which it starts.
    pub(super) start: f64,
    /// Half the angle that it spans.
    pub(super) half_angle: f64,
    /// The unit direction from the axis to its middle.
    pub(super) outward: DVec3,
    /// The unit direction of its chord, counter-clockwise.
    pub(super) onward: DVec3,
}

impl Cylinder {
    pub(super) fn new(origin: DVec3, axes: DMat3, radius: f64) -> Option<Self> {
        RADII.contains(&radius).then_some(Self {
            origin,
            axes,
            radius,
            marks: Vec::new(),
            rulings: Vec::new(),
        })
    }

    pub(super) fn axis(&self) -> DVec3 {
        self.axes.z_axis
    }

    /// The unit direction from the axis at an angle.
    pub(super) fn direction(&self, angle: f64) -> DVec3 {
        self.axes * DVec2::from_angle(angle).extend(0.0)
    }

    /// A vector as seen along the axis.
    fn across(&self, vector: DVec3) -> DVec2 {
        (self.axes.transpose() * vector).truncate()
    }

    pub(super) fn angle_of(&self, point: DVec3) -> f64 {
        self.across(point - self.origin).to_angle()
    }

    /// How far outside it a point is.
    pub(super) fn distance(&self, point: DVec3) -> f64 {
        self.across(point - self.origin).length() - self.radius
    }

    /// Whether a cylinder of this radius, around the line between two points, is part of this one.
    pub(super) fn is_same(&self, axis: [DVec3; 2], radius: f64) -> bool {
        let [from, to] = axis.map(|it| self.across(it - self.origin));
        let drift = from.distance(to) / axis[0].distance(axis[1]);
        (radius - self.radius).abs() <= LENGTH
            && from.length().max(to.length()) <= LENGTH
            && drift * radius <= LENGTH
    }

    /// The widest angle between neighbouring rulings. It allows half of each tolerance, as
    /// OpenCascade does, so that both mesh a plain column alike.
    pub(super) fn widest_angle(&self) -> f64 {
        (4.0 * DEFLECTION / self.radius)
            .sqrt()
            .min(DEFLECTION_ANGLE / 2.0)
    }

    pub(super) fn mark(&mut self, angle: f64) {
        self.marks.push(wrapped(angle));
    }

    /// Marks both ends of the line in which two planes meet inside it, if any of that is in `region`.
    ///
    /// A line that only dips into a bulge thereby lies within the strips, as it does within the cylinder.
    pub(super) fn mark_edge(&mut self, planes: [Plane; 2], region: Aabb) -> Option<()> {
        let way = planes[0].normal.cross(planes[1].normal);
        let flat_way = self.across(way);
        // Planes that meet along the axis each have other edges, at their ends or the cylinder's.
        if way.length() <= PARALLEL || flat_way.length() <= PARALLEL * way.length() {
            return Some(());
        }
        let [a, b] = planes.map(|it| -it.distance(self.origin));
        let point = (a * planes[1].normal.cross(way) + b * way.cross(planes[0].normal))
            / way.length_squared();
        let way = way / flat_way.length();
        let nearest = point - way * self.across(point).dot(flat_way.normalize());
        let distance = self.across(nearest).length();
        let half_length = ((self.radius + LENGTH).powi(2) - distance * distance).sqrt();
        if distance > self.radius + LENGTH
            || !region.meets_segment(self.origin + nearest, way * half_length)
        {
            return Some(());
        }
        let square = flat_way.perp().normalize();
        self.mark_chord(square.to_angle(), self.across(nearest).dot(square))
    }

    /// Marks where another cylinder crosses this one, if it runs the same way.
    pub(super) fn mark_crossings(&mut self, other: &Self) -> Option<()> {
        let offset = self.across(other.origin - self.origin);
        let apart = offset.length();
        let along = (apart * apart + self.radius.powi(2) - other.radius.powi(2)) / (2.0 * apart);
        let is_parallel = self.across(other.axis()).length() <= PARALLEL;
        match is_parallel && along.abs() <= self.radius + LENGTH {
            true => self.mark_chord(offset.to_angle(), along),
            false => Some(()),
        }
    }

    /// Marks where a plane meets it, if that runs along the axis.
    pub(super) fn mark_plane(&mut self, plane: Plane) -> Option<()> {
        match plane.normal.dot(self.axis()).abs() <= PARALLEL {
            true => self.mark_level(plane.normal, -plane.distance(self.origin)),
            false => Some(()),
        }
    }

    /// Marks where it is so far from the axis in the direction `up`, which is square to that.
    pub(super) fn mark_level(&mut self, up: DVec3, level: f64) -> Option<()> {
        match level.abs() <= self.radius + LENGTH {
            true => self.mark_chord(self.across(up).to_angle(), level),
            false => Some(()),
        }
    }

    /// How far from the axis each mark is, in the direction `up`.
    pub(super) fn marked_levels(&self, up: DVec3) -> impl Iterator<Item = f64> {
        (self.marks.iter()).map(move |&it| self.direction(it).dot(up) * self.radius)
    }

    /// Marks the ends of the chord that is square to the direction at `angle`, this far along it.
    fn mark_chord(&mut self, angle: f64, distance: f64) -> Option<()> {
        let middle = if distance < 0.0 {
            angle + TAU / 2.0
        } else {
            angle
        };
        let depth = self.radius - distance.abs();
        if depth <= LENGTH {
            self.mark(middle);
            return Some(());
        }
        let half_angle = (distance.abs() / self.radius).acos();
        self.mark(middle - half_angle);
        self.mark(middle + half_angle);
        // A strip must not lie along the chord.
        if half_angle < self.widest_angle() {
            self.mark(middle);
        }
        (depth >= SHALLOWEST_CUT).then_some(())
    }

    /// Makes one of the marks that coincide, and returns how many are left.
    pub(super) fn merge_marks(&mut self) -> usize {
        let least = WELD / self.radius;
        self.marks.sort_by(f64::total_cmp);
        self.marks
            .dedup_by(|later, earlier| *later - *earlier <= least);
        if matches!(self.marks[..], [first, .., last] if first + TAU - last <= least) {
            self.marks.pop();
        }
        self.marks.len()
    }

    /// Puts rulings at the marks and evenly between them, and returns how many there are.
    pub(super) fn rule(&mut self) -> usize {
        self.merge_marks();
        let widest = self.widest_angle();
        let ends =
            (self.marks.iter().skip(1).copied()).chain(self.marks.first().map(|it| it + TAU));
        let rulings = self.marks.iter().zip(ends).flat_map(|(&start, end)| {
            let count = ((end - start) / widest).ceil();
            (0..count as u32).map(move |it| wrapped(start + (end - start) * f64::from(it) / count))
        });
        self.rulings = rulings.collect();
        self.rulings.sort_by(f64::total_cmp);
        self.rulings.len()
    }

    pub(super) fn ruling_count(&self) -> usize {
        self.rulings.len()
    }

    pub(super) fn nearest_ruling(&self, angle: f64) -> usize {
        let count = self.rulings.len();
        let next = self.rulings.partition_point(|&it| it < wrapped(angle)) % count;
        let previous = (next + count - 1) % count;
        match wrapped(self.rulings[next] - angle) <= wrapped(angle - self.rulings[previous]) {
            true => next,
            false => previous,
        }
    }

    /// The point of a ruling that is level with the origin.
    pub(super) fn foot_of(&self, ruling: usize) -> DVec3 {
        self.origin + self.direction(self.rulings[ruling]) * self.radius
    }

    /// The sector that starts at a ruling.
    pub(super) fn sector(&self, ruling: usize) -> Sector {
        let start = self.rulings[ruling];
        let half_angle = wrapped(self.rulings[(ruling + 1) % self.rulings.len()] - start) / 2.0;
        let outward = self.direction(start + half_angle);
        Sector {
            start,
            half_angle,
            outward,
            onward: self.axis().cross(outward),
        }
    }
}
