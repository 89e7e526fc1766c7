//! GlobalIds: a UUID as 22 digits of base 64.

use corbel_model::Id;

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const LENGTH: usize = 22;

/// The GlobalId that stands for an id.
pub(crate) fn compress(id: Id) -> String {
    let digit = |place| char::from(DIGITS[(id.as_u128() >> (6 * place)) as usize % DIGITS.len()]);
    (0..LENGTH).rev().map(digit).collect()
}

/// The id that a GlobalId stands for, if it is well formed.
pub(crate) fn expand(global_id: &str) -> Option<Id> {
    let bits = global_id.bytes().try_fold(0_u128, |bits, digit| {
        Some(bits.checked_mul(64)? + DIGITS.iter().position(|&it| it == digit)? as u128)
    });
    bits.filter(|_| global_id.len() == LENGTH)
        .map(Id::from_u128)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greatest_id_has_two_bits_in_its_first_digit() {
        let (id, text) = (Id::from_u128(u128::MAX), "3$$$$$$$$$$$$$$$$$$$$$");
        assert_eq!((compress(id).as_str(), expand(text)), (text, Some(id)));
        assert_eq!(compress(Id::from_u128(64 + 10)), "000000000000000000001A");
    }

    #[test]
    fn a_malformed_global_id_stands_for_nothing() {
        for text in ["", "1A", "4000000000000000000000", "0-00000000000000000000"] {
            assert_eq!(expand(text), None);
        }
    }
}
