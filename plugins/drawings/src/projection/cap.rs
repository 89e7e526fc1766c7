//! The face that a view's cut leaves on a solid.

use std::slice;

use glam::DVec2;
use smallvec::SmallVec;

use super::rects::Rects;
use crate::{
    Rect,
    region::{self, Span},
};

/// A long wall's has a loop for each pier, of which a short line can meet only one or two.
pub(super) struct Cap {
    /// With the solid on their left.
    pub loops: Vec<Vec<DVec2>>,
    boxes: Rects,
}

impl Cap {
    pub(super) fn new(loops: Vec<Vec<DVec2>>) -> Self {
        let around = |corners: &Vec<DVec2>| {
            let all = Rect::around(corners.iter().copied());
            all.unwrap_or(Rect::between(DVec2::ZERO, DVec2::ZERO))
        };
        Self {
            boxes: Rects::new(loops.iter().map(around)),
            loops,
        }
    }

    /// Visits the spans in which a line is inside it. Beyond the line's ends some may be missing.
    pub(super) fn each_span(&self, line: [DVec2; 2], visit: impl FnMut(Span)) {
        let mut near = SmallVec::<[&Vec<DVec2>; 4]>::new();
        (self.boxes).each_meeting(Rect::between(line[0], line[1]), |it| {
            near.push(&self.loops[it])
        });
        match near[..] {
            [] => {}
            [only] => region::inside(slice::from_ref(only), line).for_each(visit),
            _ if near.len() == self.loops.len() => {
                region::inside(&self.loops, line).for_each(visit)
            }
            _ => region::inside(&Vec::from_iter(near.into_iter().cloned()), line).for_each(visit),
        }
    }
}
