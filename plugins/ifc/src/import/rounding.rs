//! Rounds the numbers that an import stores.

/// A size or elevation to the micrometre, so that those meant to be equal are.
pub(super) fn to_micrometre(length: f64) -> f64 {
    (length * 1e6).round() / 1e6 + 0.0
}

/// A number without the noise of arithmetic.
pub(super) fn without_noise(number: f64) -> f64 {
    (number * 1e9).round() / 1e9 + 0.0
}

pub(super) fn unless_zero(number: f64) -> Option<f64> {
    Some(without_noise(number)).filter(|&it| it != 0.0)
}
