//! Steers a walker with the keyboard and mouse.

use bevy::{
    input::mouse::AccumulatedMouseMotion,
    prelude::*,
    window::{CursorGrabMode, CursorOptions, RequestRedraw},
};

use crate::{Steering, Walker, WalkerSystems};

/// In radians a second.
const TURNING_SPEED: f32 = 2.0;
/// Short of straight up, where there is no forward.
const STEEPEST_PITCH: f32 = 1.5;
/// The longest that a key counts as held in the frame that reports its press.
const TAP_SECONDS: f32 = 1.0 / 30.0;

/// Lets the player control each [`FirstPerson`]. It needs the [`PhysicsPlugin`](crate::PhysicsPlugin).
///
/// While there is one, a window that draws only on demand draws continuously.
#[derive(Default)]
pub struct FirstPersonPlugin;

impl Plugin for FirstPersonPlugin {
    fn build(&self, app: &mut App) {
        app.add_message::<RequestRedraw>().add_systems(
            Update,
            (look, steer, keep_drawing)
                .chain()
                .before(WalkerSystems)
                .run_if(any_with_component::<FirstPerson>),
        );
    }
}

/// A [`Walker`] that the player controls.
///
/// W, A, S and D or the up and down arrows walk, Shift runs, and Space jumps. The left and right
/// arrows turn. The mouse looks around while one of its buttons is held or the cursor is grabbed.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Walker)]
#[non_exhaustive]
pub struct FirstPerson {
    /// Its speed when walking.
    pub walking_speed: f32,
    /// Its speed while Shift is held.
    pub running_speed: f32,
    /// Its upward speed as a jump begins; 0 for no jumping.
    pub jumping_speed: f32,
    /// The radians that it turns for each unit that the mouse moves.
    pub sensitivity: f32,
}

impl Default for FirstPerson {
    fn default() -> Self {
        Self {
            walking_speed: 2.0,
            running_speed: 4.5,
            jumping_speed: 3.0,
            sensitivity: 0.0025,
        }
    }
}

/// The share of the frame for which any of these keys was down. A window that slept until the press
/// reports a long frame, of which the key saw only the end.
fn held(keys: &ButtonInput<KeyCode>, time: &Time, any: &[KeyCode]) -> f32 {
    let share = |&key| match keys.just_pressed(key) {
        true => (TAP_SECONDS / time.delta_secs()).min(1.0),
        false => keys.pressed(key).into(),
    };
    any.iter().map(share).fold(0.0, f32::max)
}

fn look(
    time: Res<Time>,
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
    motion: Res<AccumulatedMouseMotion>,
    cursors: Query<&CursorOptions>,
    mut players: Query<(&FirstPerson, &mut Transform)>,
) {
    let is_grabbed = cursors
        .iter()
        .any(|it| it.grab_mode != CursorGrabMode::None);
    let is_dragging = buttons.get_pressed().any(|&it| !buttons.just_pressed(it));
    let mouse = motion.delta * f32::from(is_grabbed || is_dragging);
    let held = |key| held(&keys, &time, &[key]);
    let turn = (held(KeyCode::ArrowLeft) - held(KeyCode::ArrowRight)) * time.delta_secs();
    if mouse == Vec2::ZERO && turn == 0.0 {
        return;
    }
    for (player, mut transform) in &mut players {
        let (yaw, pitch, _) = transform.rotation.to_euler(EulerRot::YXZ);
        let yaw = yaw + turn * TURNING_SPEED - mouse.x * player.sensitivity;
        let pitch = (pitch - mouse.y * player.sensitivity).clamp(-STEEPEST_PITCH, STEEPEST_PITCH);
        transform.rotation = Quat::from_euler(EulerRot::YXZ, yaw, pitch, 0.0);
    }
}

fn steer(
    time: Res<Time>,
    keys: Res<ButtonInput<KeyCode>>,
    mut players: Query<(&FirstPerson, &Transform, &mut Steering)>,
) {
    use KeyCode::{ArrowDown, ArrowUp, KeyA, KeyD, KeyS, KeyW, ShiftLeft, ShiftRight, Space};
    let held = |any: &[KeyCode]| held(&keys, &time, any);
    let ahead = held(&[KeyW, ArrowUp]) - held(&[KeyS, ArrowDown]);
    let aside = held(&[KeyD]) - held(&[KeyA]);
    for (player, transform, mut steering) in &mut players {
        let speed = match keys.any_pressed([ShiftLeft, ShiftRight]) {
            true => player.running_speed,
            false => player.walking_speed,
        };
        let right = transform.right().with_y(0.0).normalize_or_zero();
        let heading = (Vec3::Y.cross(right) * ahead + right * aside).clamp_length_max(1.0);
        let jump = f32::from(keys.just_pressed(Space)) * player.jumping_speed;
        steering.set_if_neq(Steering((heading * speed).with_y(jump)));
    }
}

fn keep_drawing(mut redraw: MessageWriter<RequestRedraw>) {
    redraw.write(RequestRedraw);
}
