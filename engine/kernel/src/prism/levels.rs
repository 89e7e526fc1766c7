//! The distinct heights at which prisms start and stop.

use std::ops::Range;

use super::Prism;
use crate::tolerance::LENGTH;

/// Heights, numbered upward. Layer `n` lies between levels `n` and `n + 1`.
pub(super) struct Levels {
    heights: Vec<f64>,
    /// The level of each prism's bottom, then of its top.
    ends: Vec<u32>,
}

impl Levels {
    /// Heights within tolerance make one level, which is where the earliest prism puts it.
    pub(super) fn new(prisms: &[Prism]) -> Self {
        let mut sorted: Vec<(usize, f64)> = prisms
            .iter()
            .flat_map(|prism| [prism.bottom, prism.top])
            .enumerate()
            .collect();
        sorted.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));

        let mut heights = Vec::with_capacity(sorted.len());
        let mut ends = vec![0; sorted.len()];
        for (cluster, level) in sorted.chunk_by(|a, b| b.1 - a.1 <= LENGTH).zip(0..) {
            heights.extend(
                cluster
                    .iter()
                    .min_by_key(|(end, _)| end)
                    .map(|(_, height)| height),
            );
            for &(end, _) in cluster {
                ends[end] = level;
            }
        }
        Self { heights, ends }
    }

    pub(super) fn height(&self, level: u32) -> f64 {
        self.heights[level as usize]
    }

    /// The layers that a prism fills: from the level of its bottom to that of its top.
    pub(super) fn layers(&self, prism: usize) -> Range<u32> {
        self.ends[2 * prism]..self.ends[2 * prism + 1]
    }
}
