//! What is left of a wide recipe, such as a slab, for someone who looks only within a small box.
//!
//! ```text
//!   ┌─────────────────────────────┐
//!   │  ▫        ┌╌╌╌╌╌┐           │                 ┌─────┐
//!   │           ╎  ▫  ╎       ▫    ╲      ──►       │  ▫  │
//!   │           └╌╌╌╌╌┘             ╲               └─────┘
//!   └────────────────────────────────┘
//! ```
//!
//! That part keeps its key while the slab changes elsewhere, and is the same all over the slab.

use glam::{DAffine3, DVec2, DVec3};

use super::{Extrusion, Node, Operation, Recipe};
use crate::{Aabb, plan, tolerance};

/// The part reaches this far beyond the box, so that its own sides touch nothing in there.
const MARGIN: f64 = 10.0 * tolerance::JOIN;

impl Recipe {
    /// A small recipe that is the same as this one within a box, with the same names for its faces
    /// there. Both it and the box are in the parent's frame.
    ///
    /// There is one if this is an upright extrusion, perhaps with holes, whose outline goes all
    /// round the box in plan.
    #[doc(hidden)]
    pub fn part_covering(&self, parent_from_local: DAffine3, within: Aabb) -> Option<Self> {
        let (frame, grown) = (parent_from_local, within.grown(MARGIN));
        match self.node() {
            Node::Extrusion(it) => it.covers(frame, grown).then(|| {
                let [bottom, top] = [it.bottom, it.top].map(|z| z + frame.translation.z);
                Self::cuboid(grown.min.with_z(bottom), grown.max.with_z(top))
            }),
            Node::Placed(child, placement) => child.part_covering(frame * *placement, within),
            Node::Labelled(child, label) => {
                Some(child.part_covering(frame, within)?.labelled(label.clone()))
            }
            Node::Boolean(Operation::Difference, operands) => {
                let (stock, holes) = operands.split_first()?;
                let block = stock.part_covering(frame, within)?;
                let around = block.bounds_in(DAffine3::IDENTITY)?;
                let is_near =
                    |it: &&Self| (it.bounds_in(frame)).is_none_or(|it| it.intersects(&around));
                let near = holes.iter().filter(is_near);
                Some(block.minus(near.map(|it| it.clone().placed(frame))))
            }
            _ => None,
        }
    }
}

impl Extrusion {
    /// Whether it stands upright, and all of a box is inside its outline in plan.
    fn covers(&self, frame: DAffine3, within: Aabb) -> bool {
        let is_upright = frame.matrix3.z_axis == DVec3::Z;
        let Some(corners) = self.profile.corners().filter(|_| is_upright) else {
            return false;
        };
        let (centre, half) = (within.center(), within.size().truncate() / 2.0);
        let from_centre = |it: DVec2| (frame.transform_point3(it.extend(0.0)) - centre).truncate();
        let misses_box = |side: [DVec2; 2]| {
            let [a, b] = side.map(from_centre);
            let is_beside = a.min(b).cmpgt(half).any() || a.max(b).cmplt(-half).any();
            is_beside || a.perp_dot(b).abs() > (b - a).perp().abs().dot(half)
        };
        let local_centre = frame.matrix3.transpose() * (centre - frame.translation);
        plan::contains(corners, local_centre.truncate()) && plan::sides(corners).all(misses_box)
    }
}
