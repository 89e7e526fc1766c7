//! Content keys, and the rounding that lets nearly equal recipes share one.

use glam::{DAffine3, DMat3, DVec2};
use xxhash_rust::xxh3::xxh3_128;

use crate::tolerance::{LENGTH_STEPS, ROTATION_STEPS};

/// Hashes content to the same 128 bits in every run and on every platform.
pub(super) struct Key(Vec<u8>);

impl Key {
    /// `kind` keeps different kinds of content apart.
    pub(super) fn new(kind: &str) -> Self {
        let mut key = Self(Vec::with_capacity(256));
        key.text(kind);
        key
    }

    pub(super) fn text(&mut self, text: &str) -> &mut Self {
        self.integer(text.len());
        self.bytes(text.as_bytes())
    }

    pub(super) fn integer(&mut self, integer: usize) -> &mut Self {
        self.bytes(&(integer as u64).to_le_bytes())
    }

    pub(super) fn numbers(&mut self, numbers: &[f64]) -> &mut Self {
        numbers
            .iter()
            .fold(self, |key, number| key.bytes(&number.to_le_bytes()))
    }

    pub(super) fn child(&mut self, key: u128) -> &mut Self {
        self.bytes(&key.to_le_bytes())
    }

    pub(super) fn finish(&self) -> u128 {
        xxh3_128(&self.0)
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }
}

pub(super) fn round_length(length: f64) -> f64 {
    round(length, LENGTH_STEPS)
}

pub(super) fn round_point(point: DVec2) -> DVec2 {
    point.map(round_length)
}

pub(super) fn round_placement(placement: DAffine3) -> DAffine3 {
    let rotation = placement
        .matrix3
        .to_cols_array()
        .map(|entry| round(entry, ROTATION_STEPS));
    DAffine3 {
        matrix3: DMat3::from_cols_array(&rotation),
        translation: placement.translation.map(round_length),
    }
}

/// Dividing last returns a decimal such as 0.1 unchanged, and adding zero turns -0 into 0.
fn round(number: f64, steps: f64) -> f64 {
    (number * steps).round() / steps + 0.0
}
