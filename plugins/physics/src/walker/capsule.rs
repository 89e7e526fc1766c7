//! A walker's shape, and what that bumps into.
//!
//! The trunk is a capsule that floats a step's height above the soles, so steps pass under it. The
//! legs are a thinner ball, dropped from within the trunk to find the ground. Nothing ever rubs on
//! the floor, and the ball rolls over each nosing, which smooths the view on stairs.

use bevy::prelude::*;
use bevy_rapier3d::{
    parry::shape::{Ball, Capsule, Shape},
    prelude::{QueryFilter, RapierContext, RapierQueryPipeline, ShapeCastHit, ShapeCastOptions},
};

use super::Walker;

/// The gap that the trunk keeps, so that rounding never starts a move inside something.
pub(super) const SKIN: f32 = 0.01;
/// Ground that lies deeper than this is taken for none.
const DEEPEST_FALL: f32 = 1000.0;
/// Changes of height below this are rounding. Following them would shake the view.
const TREMOR: f32 = 0.001;
/// Enough to follow a wall into a corner.
const DEFLECTIONS: usize = 4;
/// A deflection turns slightly away from the surface, or it would meet that again at once.
const REBOUND: f32 = 1.01;

pub(super) struct WalkerCapsule<'a> {
    rapier: &'a RapierContext<'a>,
    filter: QueryFilter<'a>,
    /// Colliders that have appeared around the walker, and would otherwise hold it for ever.
    engulfing: Vec<Entity>,
    /// About the soles.
    trunk: Capsule,
    legs: Ball,
    /// From the soles to the centre of the trunk's lower end.
    hips: Vec3,
}

impl<'a> WalkerCapsule<'a> {
    pub(super) fn new(
        walker: &Walker,
        soles: Vec3,
        rapier: &'a RapierContext<'a>,
        filter: QueryFilter<'a>,
    ) -> Self {
        let hips = Vec3::Y * (walker.step_height + walker.radius);
        let head = hips.max(Vec3::Y * (walker.height - walker.radius));
        let legs = Ball::new(walker.radius / 2.0);
        let core = Capsule::new(hips, head, legs.radius);
        let engulfing = rapier.with_query_pipeline(filter, |world| {
            (world.intersect_shape(soles, Quat::IDENTITY, &core)).collect()
        });
        Self {
            rapier,
            filter,
            engulfing,
            trunk: Capsule::new(hips, head, walker.radius),
            legs,
            hips,
        }
    }

    /// The height at which the soles would rest, above or below where they are.
    ///
    /// A shape cast is out by centimetres on a large triangle, so it only tells where to look. Rays
    /// and nearest points are exact.
    pub(super) fn ground(&self, soles: Vec3) -> Option<f32> {
        let (from, radius) = (soles + self.hips, self.legs.radius);
        let landing = self.cast(&self.legs, from, Vec3::NEG_Y, DEEPEST_FALL, 0.0);
        let footholds = self.query(|world| {
            let below = world.cast_ray(from, Vec3::NEG_Y, DEEPEST_FALL, false);
            let beside = landing.and_then(|hit| {
                world.project_point(from - Vec3::Y * hit.time_of_impact, 2.0 * radius, false)
            });
            [
                below.map(|(_, depth)| from - Vec3::Y * depth),
                beside.map(|(_, nearest)| nearest.point),
            ]
        });
        let rest_on = |point: Vec3| {
            let rise_squared = radius * radius - point.xz().distance_squared(from.xz());
            (rise_squared >= 0.0).then(|| point.y + rise_squared.sqrt() - radius)
        };
        (footholds.into_iter().flatten().filter_map(rest_on)).reduce(f32::max)
    }

    /// Brings the soles to the ground, unless the head would then be in something.
    pub(super) fn settle(&self, soles: Vec3, ground: f32) -> Option<Vec3> {
        if (ground - soles.y).abs() < TREMOR {
            return Some(soles);
        }
        let settled = self.slide(soles, Vec3::Y * (ground - soles.y));
        (settled.y > ground - SKIN).then_some(settled)
    }

    /// Moves as far as it can, along whatever is in the way.
    pub(super) fn slide(&self, soles: Vec3, motion: Vec3) -> Vec3 {
        self.deflect(soles, motion, |normal| normal)
    }

    /// Like [`slide`](Self::slide), but as if everything were upright, so that it climbs nothing.
    pub(super) fn slide_level(&self, soles: Vec3, motion: Vec3) -> Vec3 {
        self.deflect(soles, motion, |it| it.with_y(0.0).normalize_or_zero())
    }

    fn deflect(&self, mut soles: Vec3, mut motion: Vec3, facing: fn(Vec3) -> Vec3) -> Vec3 {
        let intent = motion;
        for _ in 0..DEFLECTIONS {
            let Ok((direction, length)) = Dir3::new_and_length(motion) else {
                break;
            };
            let Some(hit) = self.cast(&self.trunk, soles, *direction, length, SKIN) else {
                return soles + motion;
            };
            soles += direction * hit.time_of_impact;
            motion = direction * (length - hit.time_of_impact);
            let normal = hit.details.map_or(-*direction, |it| facing(it.normal1));
            motion -= normal * motion.dot(normal).min(0.0) * REBOUND;
            // Going back on itself would make it shake in a corner.
            if motion.dot(intent) <= 0.0 {
                break;
            }
        }
        soles
    }

    fn cast(
        &self,
        shape: &dyn Shape,
        from: Vec3,
        direction: Vec3,
        length: f32,
        gap: f32,
    ) -> Option<ShapeCastHit> {
        let options = ShapeCastOptions {
            max_time_of_impact: length,
            target_distance: gap,
            stop_at_penetration: false,
            compute_impact_geometry_on_penetration: true,
        };
        self.query(|world| world.cast_shape(from, Quat::IDENTITY, direction, shape, options))
            .map(|(_, hit)| hit)
    }

    fn query<T>(&self, ask: impl FnOnce(RapierQueryPipeline<'_>) -> T) -> T {
        let is_outside = |collider| !self.engulfing.contains(&collider);
        (self.rapier).with_query_pipeline(self.filter.predicate(&is_outside), ask)
    }
}
