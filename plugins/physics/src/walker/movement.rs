//! Moves each walker through a frame.

use bevy::prelude::*;
use bevy_rapier3d::prelude::{QueryFilter, ReadRapierContext};

use super::{
    Steering, Walker, WalkerSystems,
    capsule::{self, WalkerCapsule},
};

/// A longer frame is walked in parts, so that stairs are the same at any frame rate.
const LONGEST_TICK: f32 = 1.0 / 60.0;

/// Time beyond this in one frame is dropped, so that a slow frame cannot cause a slower one.
const LONGEST_FRAME: f32 = 0.25;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Update, walk.in_set(WalkerSystems));
}

impl Walker {
    fn is_possible(&self) -> bool {
        let lengths = [self.height, self.eye_height, self.radius, self.step_height];
        let is_length = |it: &f32| it.is_finite() && *it >= 0.0;
        lengths.iter().all(is_length) && self.radius > 0.0 && self.gravity.is_finite()
    }

    /// Where the soles are after a short time.
    fn tick(
        &mut self,
        capsule: &WalkerCapsule<'_>,
        from: Vec3,
        velocity: Vec3,
        seconds: f32,
    ) -> Vec3 {
        if self.is_grounded() && velocity.y > 0.0 {
            self.flight = Some(velocity.y);
        }
        let stride = velocity.with_y(0.0) * seconds;
        let soles = match self.is_grounded() {
            true => capsule.slide_level(from, stride),
            false => capsule.slide(from, stride),
        };
        let speed = self.flight.unwrap_or(0.0) - self.gravity * seconds;
        let reach = self.flight.map_or(self.step_height, |_| 0.0) - speed * seconds;
        match capsule.ground(soles) {
            Some(ground) if speed <= 0.0 && soles.y - ground <= reach + capsule::SKIN => {
                self.flight = None;
                // Without headroom on the step, it stays off it.
                capsule.settle(soles, ground).unwrap_or(from)
            }
            None if speed <= 0.0 => {
                self.flight = Some(0.0);
                soles
            }
            _ => {
                let flown = capsule.slide(soles, Vec3::Y * speed * seconds);
                // What stops or deflects it takes speed away.
                let kept = ((flown.y - soles.y) / seconds).clamp(-speed.abs(), speed.abs());
                self.flight = Some(kept);
                flown
            }
        }
    }
}

fn walk(
    time: Res<Time>,
    rapier: ReadRapierContext,
    mut walkers: Query<(Entity, &mut Walker, &Steering, &mut Transform)>,
) {
    let Ok(rapier) = rapier.single() else {
        return;
    };
    let seconds = time.delta_secs().min(LONGEST_FRAME);
    let ticks = (seconds / LONGEST_TICK).ceil();
    for (entity, mut walker, steering, mut transform) in &mut walkers {
        if !(walker.is_possible() && steering.is_finite() && transform.is_finite()) {
            warn_once!("walker {entity} stands still: its size, place or steering is impossible");
            continue;
        }
        let others = QueryFilter::new().exclude_sensors();
        let others = others.exclude_collider(entity).exclude_rigid_body(entity);
        let eye = Vec3::Y * walker.eye_height;
        let start = transform.translation - eye;
        let capsule = WalkerCapsule::new(&walker, start, &rapier, others);
        let tick = |soles, _| walker.tick(&capsule, soles, steering.0, seconds / ticks);
        let end = (0..ticks as u32).fold(start, tick);
        if end != start {
            transform.translation = end + eye;
        }
    }
}
