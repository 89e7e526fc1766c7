//! Where a recipe's solid can be, found without building it.

use glam::{DAffine3, DVec2, DVec3};

use super::{Extrusion, FreeForm, Node, Operation, Outline, Profile, Recipe};
use crate::Aabb;
use crate::tolerance::{LENGTH, PARALLEL};

/// Trying every side of a larger profile as a separating plane would take quadratic time.
const MAX_SIDES_TRIED: usize = 32;

/// Two profiles with this many sides together are worth overlaying: with fewer they are mostly
/// convex, and with more it takes as long as the cut that it might save.
const OVERLAID_SIDES: std::ops::Range<usize> = 16..2400;

impl Recipe {
    /// A box around the solid once placed, or `None` when there is surely no solid.
    ///
    /// It is tight for extrusions and their unions, and takes no account of cuts.
    pub fn bounds_in(&self, world_from_local: DAffine3) -> Option<Aabb> {
        match self.node() {
            Node::Extrusion(extrusion) => extrusion.bounds_in(world_from_local),
            Node::Placed(child, placement) => child.bounds_in(world_from_local * *placement),
            Node::Labelled(child, _) => child.bounds_in(world_from_local),
            Node::Boolean(operation, operands) => {
                operation.bounds(operands.iter().map(|it| it.bounds_in(world_from_local)))
            }
            Node::FreeForm(free_form) => match free_form {
                FreeForm::Given(_, hull) | FreeForm::Slabs(_, hull) => {
                    hull.bounds_in(world_from_local)
                }
                FreeForm::Revolution(revolution) => revolution.hull.bounds_in(world_from_local),
                FreeForm::Treated(child, _) => child.bounds_in(world_from_local),
                FreeForm::Mirrored(child, reflection) => {
                    child.bounds_in(world_from_local * *reflection)
                }
            },
            Node::Invalid(_) => None,
        }
    }

    /// False only when the solids surely share no volume.
    ///
    /// Convex, upright prisms that merely touch, such as mitred walls, do not overlap.
    pub fn may_overlap(&self, other: &Self, self_from_other: DAffine3) -> bool {
        self.may_meet(DAffine3::IDENTITY, &|ours, self_from_ours| {
            other.may_meet(self_from_other, &|theirs, self_from_theirs| {
                !ours.is_apart(self_from_ours, theirs, self_from_theirs)
                    && !theirs.is_apart(self_from_theirs, ours, self_from_ours)
                    && !ours.is_apart_in_plan(self_from_ours, theirs, self_from_theirs)
            })
        })
    }

    /// Whether the solid may meet something, given whether each placed extrusion may.
    fn may_meet(&self, frame: DAffine3, test: &impl Fn(&Extrusion, DAffine3) -> bool) -> bool {
        match self.node() {
            Node::Extrusion(extrusion) => test(extrusion, frame),
            Node::Placed(child, placement) => child.may_meet(frame * *placement, test),
            Node::Labelled(child, _) => child.may_meet(frame, test),
            Node::Boolean(operation, operands) => {
                let meets = |operand: &Self| operand.may_meet(frame, test);
                match operation {
                    Operation::Union => operands.iter().any(meets),
                    Operation::Difference => operands.first().is_some_and(meets),
                    Operation::Intersection => operands.iter().all(meets),
                }
            }
            Node::FreeForm(free_form) => match free_form {
                FreeForm::Given(geometry, hull) => geometry.is_solid() && test(hull, frame),
                FreeForm::Slabs(_, hull) => test(hull, frame),
                FreeForm::Revolution(revolution) => revolution.hull.may_meet(frame, test),
                // A blend fills a hollow edge, which lies outside each of its body's extrusions.
                FreeForm::Treated(child, _) => (child.bounds_in(DAffine3::IDENTITY))
                    .is_some_and(|bounds| test(&Extrusion::around(bounds), frame)),
                FreeForm::Mirrored(child, reflection) => child.may_meet(frame * *reflection, test),
            },
            Node::Invalid(_) => false,
        }
    }
}

impl Operation {
    /// Whether the operand with this number takes away.
    pub(crate) fn cuts(self, operand: usize) -> bool {
        self == Self::Difference && operand > 0
    }

    /// A box around the result, given one around each operand that may have a solid.
    pub(crate) fn bounds(self, mut boxes: impl Iterator<Item = Option<Aabb>>) -> Option<Aabb> {
        match self {
            Self::Union => boxes.flatten().reduce(Aabb::union),
            Self::Difference => boxes.next()?,
            Self::Intersection => boxes.reduce(|a, b| a?.intersection(b?))?,
        }
    }
}

impl Extrusion {
    pub(super) fn around(bounds: Aabb) -> Self {
        let (min, max) = (bounds.min.truncate(), bounds.max.truncate());
        Self {
            profile: Profile::polygon([min, min.with_x(max.x), max, max.with_x(min.x)]),
            bottom: bounds.min.z,
            top: bounds.max.z,
        }
    }

    /// The least and greatest dot product of `axis` with a point of the placed solid.
    fn span(&self, frame: DAffine3, axis: DVec3) -> [f64; 2] {
        let local = frame.matrix3.transpose() * axis;
        let offset = frame.translation.dot(axis);
        let [min, max] = match local.truncate() {
            DVec2::ZERO if self.profile.edge_count() > 0 => [0.0; 2],
            across => self.profile.span(across),
        };
        let (start, end) = (self.bottom * local.z, self.top * local.z);
        [offset + min + start.min(end), offset + max + start.max(end)]
    }

    fn bounds_in(&self, frame: DAffine3) -> Option<Aabb> {
        let spans = DVec3::AXES.map(|axis| self.span(frame, axis));
        let [min, max] = [0, 1].map(|end| DVec3::from(spans.map(|span| span[end])));
        (min.is_finite() && max.is_finite()).then_some(Aabb { min, max })
    }

    /// Whether both are upright, with intricate profiles that share no area.
    fn is_apart_in_plan(&self, frame: DAffine3, other: &Self, other_frame: DAffine3) -> bool {
        let footprint = |it: &Self, frame: DAffine3| {
            let place = |corner: &DVec2| frame.transform_point3(corner.extend(0.0)).truncate();
            let is_upright = frame.matrix3.z_axis.abs_diff_eq(DVec3::Z, PARALLEL);
            let corners = it.profile.corners().filter(|_| is_upright)?;
            Some(Vec::from_iter(corners.iter().map(place)))
        };
        OVERLAID_SIDES.contains(&(self.profile.edge_count() + other.profile.edge_count()))
            && (footprint(self, frame).zip(footprint(other, other_frame)))
                .is_some_and(|both| !crate::plan::overlap(both.into()))
    }

    /// Whether a plane parallel to one of this solid's faces lies between the two.
    fn is_apart(&self, frame: DAffine3, other: &Self, other_frame: DAffine3) -> bool {
        let separates = |local: DVec3| {
            let axis = frame.transform_vector3(local);
            let ([min, max], [other_min, other_max]) =
                (self.span(frame, axis), other.span(other_frame, axis));
            max <= other_min + LENGTH || other_max <= min + LENGTH
        };
        let side_separates = |along: DVec2| {
            along
                .try_normalize()
                .is_some_and(|along| separates(along.perp().extend(0.0)))
        };
        separates(DVec3::Z)
            || match &self.profile.0 {
                Outline::Polygon { corners, .. } if corners.len() <= MAX_SIDES_TRIED => {
                    crate::plan::sides(corners).any(|[from, to]| side_separates(to - from))
                }
                _ => separates(DVec3::X) || separates(DVec3::Y),
            }
    }
}
