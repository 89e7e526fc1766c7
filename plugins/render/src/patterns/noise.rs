//! Randomness that is the same in every run, and repeats with the texture. All of it lies between
//! -1 and 1.

use bevy::math::{FloatExt, Vec2};

/// A value for a cell, such as one brick.
pub(super) fn random(column: u32, row: u32) -> f32 {
    let mut bits = (column.wrapping_mul(0x9E37_79B1) ^ row.wrapping_mul(0x85EB_CA77)) ^ 0x5BD1_E995;
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x2C1B_3C6D);
    bits = (bits ^ (bits >> 12)).wrapping_mul(0x297A_2D39);
    ((bits ^ (bits >> 15)) >> 8) as f32 / (1 << 23) as f32 - 1.0
}

/// Soft blotches, so many across and up one repeat.
pub(super) fn blotches(at: Vec2, across: u32, up: u32) -> f32 {
    let (x, y) = (at.x * across as f32, at.y * up as f32);
    let corner = |right: u32, above: u32| {
        // The counts also tell one size of blotch from another.
        random(
            (x as u32 + right) % across + across,
            (y as u32 + above) % up + up,
        )
    };
    let ease = |it: f32| it * it * (3.0 - 2.0 * it);
    let (right, above) = (ease(x.fract()), ease(y.fract()));
    let lower = corner(0, 0).lerp(corner(1, 0), right);
    lower.lerp(corner(0, 1).lerp(corner(1, 1), right), above)
}

/// Blotches of three sizes, of which the largest come so many to a repeat.
pub(super) fn clouds(at: Vec2, count: u32) -> f32 {
    let layer = |times: u32| blotches(at, count * times, count * times);
    0.5 * layer(1) + 0.3 * layer(3) + 0.2 * layer(7)
}
