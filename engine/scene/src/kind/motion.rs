use std::collections::BTreeSet;

use corbel_kernel::plan;
use corbel_model::Id;
use glam::DVec2;

/// A move or rotation in plan, and the elements that make it.
#[derive(Clone, Debug)]
pub struct Motion {
    elements: BTreeSet<Id>,
    pivot: DVec2,
    angle_deg: f64,
    shift: DVec2,
}

impl Motion {
    pub(crate) fn shift(elements: BTreeSet<Id>, shift: DVec2) -> Self {
        Self {
            elements,
            pivot: DVec2::ZERO,
            angle_deg: 0.0,
            shift,
        }
    }

    pub(crate) fn rotation(elements: BTreeSet<Id>, pivot: DVec2, angle_deg: f64) -> Self {
        Self {
            elements,
            pivot,
            angle_deg,
            shift: DVec2::ZERO,
        }
    }

    pub(crate) fn elements(&self) -> &BTreeSet<Id> {
        &self.elements
    }

    /// Whether the command names this element.
    pub fn moves(&self, element: Id) -> bool {
        self.elements.contains(&element)
    }

    /// How far things turn, counter-clockwise from above.
    pub fn angle_deg(&self) -> f64 {
        self.angle_deg
    }

    /// Where a point goes, to the nanometre, so that round numbers stay round.
    pub fn apply(&self, point: DVec2) -> DVec2 {
        let turned = DVec2::from_angle(self.angle_deg.to_radians()).rotate(point - self.pivot);
        plan::rounded(self.pivot + turned + self.shift)
    }
}
