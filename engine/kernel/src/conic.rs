//! The round edges of a solid, which bulge beyond its mesh.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use crate::bytes::Bytes;

/// A plane that grazes a cylinder cuts a very long ellipse, so this only keeps sums finite.
const LARGEST: f64 = 1e30;

/// The points `centre + major cos t + minor sin t`, for `t` from `start` to `end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conic {
    pub(crate) centre: DVec3,
    pub(crate) major: DVec3,
    pub(crate) minor: DVec3,
    pub(crate) start: f64,
    pub(crate) end: f64,
}

impl Conic {
    /// The points where the arc, once placed, turns back along some axis.
    pub(crate) fn extremes(&self, frame: DAffine3) -> impl Iterator<Item = DVec3> {
        let centre = frame.transform_point3(self.centre);
        let major = frame.transform_vector3(self.major);
        let minor = frame.transform_vector3(self.minor);
        (0..3)
            .map(move |axis| minor[axis].atan2(major[axis]))
            .flat_map(|angle| [angle, angle + PI])
            .filter(|angle| (angle - self.start).rem_euclid(TAU) <= self.end - self.start)
            .map(move |angle| centre + major * angle.cos() + minor * angle.sin())
    }
}

impl Bytes for Conic {
    fn write(&self, out: &mut Vec<u8>) {
        [self.centre, self.major, self.minor].write(out);
        [self.start, self.end].write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        let numbers = <[f64; 11]>::read(input)?;
        numbers.iter().all(|it| it.abs() <= LARGEST).then(|| Self {
            centre: DVec3::from_slice(&numbers[0..3]),
            major: DVec3::from_slice(&numbers[3..6]),
            minor: DVec3::from_slice(&numbers[6..9]),
            start: numbers[9],
            end: numbers[10],
        })
    }
}
