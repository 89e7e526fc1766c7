//! A kinematic character on foot.

mod capsule;
mod movement;

use bevy::prelude::*;
pub(crate) use movement::plugin;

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
}

/// The velocity at which a [`Walker`] tries to go, in the world. An upward part makes it jump.
#[derive(Component, Clone, Copy, Debug, Default, Deref, DerefMut, PartialEq)]
pub struct Steering(pub Vec3);
