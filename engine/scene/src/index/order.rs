//! An order of places in which most neighbours follow each other.

use glam::DVec3;

/// Where a point lies along a Z-order curve over the plan, in whole metres.
pub(crate) fn z_order(point: DVec3) -> u64 {
    let [x, y] = [point.x, point.y].map(|it| spread(it.floor() as i32));
    x << 1 | y
}

/// Puts a zero before each bit, keeping the order of negative numbers.
fn spread(number: i32) -> u64 {
    let bits = u64::from(number.cast_unsigned() ^ (1 << 31));
    [16, 8, 4, 2, 1].into_iter().fold(bits, |bits, shift| {
        (bits | bits << shift) & (u64::MAX / ((1 << shift) + 1))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_spread_to_even_places() {
        assert_eq!(spread(i32::MIN + 0b1011), 0b100_0101);
        assert_eq!(spread(i32::MAX), 0x5555_5555_5555_5555);
        assert!(spread(-1) < spread(0));
    }
}
