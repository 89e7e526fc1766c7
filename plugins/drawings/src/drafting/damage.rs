//! Which parts of a picture must be painted again.

use std::{hash::BuildHasher, sync::Arc};

use corbel_scene::Figure;
use glam::DVec2;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Group, Rect, lettering};

/// With more parts than this, it is quicker to paint everything.
const MOST_PARTS: usize = 4096;

/// Where a picture differs from what it was.
#[derive(Debug)]
pub enum Damage {
    /// Anywhere.
    Whole,
    /// Within a pen's width of these.
    Parts(Vec<Rect>),
}

impl Damage {
    /// Whether anything in this part of the picture may differ.
    pub fn meets(&self, part: Rect) -> bool {
        match self {
            Self::Whole => true,
            Self::Parts(parts) => parts.iter().any(|it| it.meets(part)),
        }
    }

    pub(super) fn add(&mut self, part: Rect) {
        match self {
            Self::Parts(parts) if parts.len() < MOST_PARTS => parts.push(part),
            _ => *self = Self::Whole,
        }
    }

    /// Adds where an element's groups differ, in a picture at 1:`scale`. A slab may lie under the
    /// whole plan, and yet differ only where a moved wall has uncovered its edge.
    pub(super) fn add_difference(&mut self, old: &[Group], new: &[Group], scale: f64) {
        let mut counts = FxHashMap::<u64, (i32, Rect)>::default();
        for (groups, others, sign) in [(old, new, -1), (new, old, 1)] {
            let is_kept = |it: &Group| {
                others
                    .iter()
                    .any(|other| Arc::ptr_eq(&it.figures, &other.figures))
            };
            let figures = (groups.iter().filter(|it| !is_kept(it))).flat_map(|it| &*it.figures);
            for (key, bounds) in figures.flat_map(|it| pieces(it, scale)) {
                counts.entry(key).or_insert((0, bounds)).0 += sign;
            }
        }
        let changed = counts.into_values().filter(|&(count, _)| count != 0);
        changed.for_each(|(_, bounds)| self.add(bounds));
    }
}

/// The pieces of a figure that can change alone. Each has a hash of how it looks, and its box.
fn pieces(figure: &Figure, scale: f64) -> Vec<(u64, Rect)> {
    let piece = |look: u64, points: &[DVec2]| {
        let mix =
            |hash, at: &DVec2| FxBuildHasher.hash_one((hash, at.to_array().map(f64::to_bits)));
        Some((
            points.iter().fold(look, mix),
            Rect::around(points.iter().copied())?,
        ))
    };
    match figure {
        Figure::Line(points, pen) => {
            // Dashes run on from one side to the next.
            let length = if pen.dashes_mm().is_empty() {
                2
            } else {
                points.len().max(2)
            };
            let sides = points.windows(length);
            sides.filter_map(|it| piece(*pen as u64, it)).collect()
        }
        Figure::Fill(loops, grey) => {
            let look = FxBuildHasher.hash_one(grey);
            loops.iter().filter_map(|it| piece(look, it)).collect()
        }
        Figure::Text(text) => {
            let look = FxBuildHasher.hash_one(&text.text);
            Vec::from_iter(piece(look, &lettering::corners(text, scale)))
        }
    }
}
