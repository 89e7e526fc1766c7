//! A kinematic character on foot.

mod figure;

use bevy::prelude::*;
use bevy_rapier3d::prelude::{QueryFilter, ReadRapierContext};
use figure::Figure;

/// A longer frame is walked in parts, so that stairs are the same at any frame rate.
const LONGEST_TICK: f32 = 1.0 / 60.0;
/// Time beyond this in one frame is dropped, so that a slow frame cannot cause a slower one.
const LONGEST_FRAME: f32 = 0.25;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Update, walk.in_set(WalkerSystems));
}

/// Where walkers move, within [`Update`]. Steer before it, and follow them after it.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WalkerSystems;

/// A person who goes where [`Steering`] says, slides along walls, climbs steps and falls.
///
/// The entity's translation is the eye, so a camera can be a walker. It must have no parent, and
/// its rotation is left alone. With nothing at all beneath it, as before a building has loaded, it
/// keeps its height. Lengths are in the world's units.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Steering)]
pub struct Walker {
    /// From its soles to the top of its head.
    pub height: f32,
    /// From its soles to the entity's translation.
    pub eye_height: f32,
    /// Half its width.
    pub radius: f32,
    /// The highest step that it is sure to walk up, or down without falling.
    pub step_height: f32,
    /// Its downward acceleration.
    pub gravity: f32,
    /// Its upward speed, or `None` while it stands on something.
    flight: Option<f32>,
}

impl Default for Walker {
    fn default() -> Self {
        Self {
            height: 1.75,
            eye_height: 1.65,
            radius: 0.25,
            step_height: 0.25,
            gravity: 9.81,
            flight: Some(0.0),
        }
    }
}

impl Walker {
    /// Whether it stands on something.
    pub fn is_grounded(&self) -> bool {
        self.flight.is_none()
    }

    fn is_possible(&self) -> bool {
        let lengths = [self.height, self.eye_height, self.radius, self.step_height];
        let is_length = |it: &f32| it.is_finite() && *it >= 0.0;
        lengths.iter().all(is_length) && self.radius > 0.0 && self.gravity.is_finite()
    }

    /// Where the soles are after a short time.
    fn tick(&mut self, figure: &Figure<'_>, from: Vec3, velocity: Vec3, seconds: f32) -> Vec3 {
        if self.is_grounded() && velocity.y > 0.0 {
            self.flight = Some(velocity.y);
        }
        let stride = velocity.with_y(0.0) * seconds;
        let soles = match self.is_grounded() {
            true => figure.slide_level(from, stride),
            false => figure.slide(from, stride),
        };
        let speed = self.flight.unwrap_or(0.0) - self.gravity * seconds;
        let reach = self.flight.map_or(self.step_height, |_| 0.0) - speed * seconds;
        match figure.ground(soles) {
            Some(ground) if speed <= 0.0 && soles.y - ground <= reach + figure::SKIN => {
                self.flight = None;
                // Without headroom on the step, it stays off it.
                figure.settle(soles, ground).unwrap_or(from)
            }
            None if speed <= 0.0 => {
                self.flight = Some(0.0);
                soles
            }
            _ => {
                let flown = figure.slide(soles, Vec3::Y * speed * seconds);
                // What stops or deflects it takes speed away.
                let kept = ((flown.y - soles.y) / seconds).clamp(-speed.abs(), speed.abs());
                self.flight = Some(kept);
                flown
            }
        }
    }
}

/// The velocity at which a [`Walker`] tries to go, in the world. An upward part makes it jump.
#[derive(Component, Clone, Copy, Debug, Default, Deref, DerefMut, PartialEq)]
pub struct Steering(pub Vec3);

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
        let figure = Figure::new(&walker, start, &rapier, others);
        let tick = |soles, _| walker.tick(&figure, soles, steering.0, seconds / ticks);
        let end = (0..ticks as u32).fold(start, tick);
        if end != start {
            transform.translation = end + eye;
        }
    }
}
