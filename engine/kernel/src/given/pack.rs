//! Whole numbers in as few bytes as they need, and points and triangles as such numbers.

use glam::{DVec3, I64Vec3};

use crate::tolerance::RANGE;

/// Given points are rounded to a micrometre.
const STEPS_PER_METRE: f64 = 1e6;

pub(super) fn to_steps(point: DVec3) -> I64Vec3 {
    (point * STEPS_PER_METRE).round().as_i64vec3()
}

pub(super) fn to_metres(steps: I64Vec3) -> DVec3 {
    steps.as_dvec3() / STEPS_PER_METRE
}

/// Seven bits to a byte, with the sign in the lowest.
fn put(number: i64, out: &mut Vec<u8>) {
    let mut bits = ((number << 1) ^ (number >> 63)).cast_unsigned();
    while bits >= 0x80 {
        out.push(bits as u8 | 0x80);
        bits >>= 7;
    }
    out.push(bits as u8);
}

fn take(input: &mut &[u8]) -> Option<i64> {
    let mut bits = 0;
    for shift in (0..64).step_by(7) {
        let byte = *input.split_off_first()?;
        bits |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some((bits >> 1).cast_signed() ^ -(bits & 1).cast_signed());
        }
    }
    None
}

/// The count, then each point as its difference from the one before.
pub(super) fn put_points(points: &[DVec3], out: &mut Vec<u8>) {
    put(points.len() as i64, out);
    let mut last = I64Vec3::ZERO;
    for point in points.iter().copied().map(to_steps) {
        for difference in (point - last).to_array() {
            put(difference, out);
        }
        last = point;
    }
}

pub(super) fn take_points(input: &mut &[u8]) -> Option<Vec<DVec3>> {
    let mut last = I64Vec3::ZERO;
    let point = |input: &mut &[u8], last: &mut I64Vec3| {
        *last = last.checked_add(I64Vec3::new(take(input)?, take(input)?, take(input)?))?;
        Some(to_metres(*last)).filter(|it| it.abs().max_element() <= RANGE)
    };
    (0..take(input)?).map(|_| point(input, &mut last)).collect()
}

/// The count, then each index as its difference from the one before.
pub(super) fn put_triangles(triangles: &[[u32; 3]], out: &mut Vec<u8>) {
    put(triangles.len() as i64, out);
    let mut last = 0;
    for index in triangles.as_flattened().iter().copied().map(i64::from) {
        put(index - last, out);
        last = index;
    }
}

pub(super) fn take_triangles(input: &mut &[u8], points: usize) -> Option<Vec<[u32; 3]>> {
    let (count, mut last) = (take(input)?, 0_i64);
    let mut index = || {
        last = last.checked_add(take(input)?)?;
        u32::try_from(last)
            .ok()
            .filter(|&it| (it as usize) < points)
    };
    (0..count)
        .map(|_| Some([index()?, index()?, index()?]))
        .collect()
}
