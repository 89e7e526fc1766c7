//! Mouse and keys move the camera.

use bevy::{
    input::mouse::{AccumulatedMouseScroll, MouseScrollUnit},
    math::DVec2,
    prelude::*,
};
use corbel_kernel::Aabb;
use corbel_scene::Body;

use super::View;

pub(super) fn follow_pointer(
    mut view: ResMut<View>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    keys: Res<ButtonInput<KeyCode>>,
    scroll: Res<AccumulatedMouseScroll>,
    mut last_place: Local<Option<DVec2>>,
) {
    let place = window.cursor_position().map(|pointer| {
        ((pointer - window.size() / 2.0) * Vec2::new(2.0, -2.0) / window.height().max(1.0))
            .as_dvec2()
    });
    let (Some(before), Some(place)) = (std::mem::replace(&mut *last_place, place), place) else {
        return;
    };
    let shift = keys.any_pressed([KeyCode::ShiftLeft, KeyCode::ShiftRight]);
    let held = |button| buttons.pressed(button) && !buttons.just_pressed(button);
    let middle = held(MouseButton::Middle);
    if before != place && (middle || held(MouseButton::Left) || held(MouseButton::Right)) {
        match middle == shift {
            true => view.turn(place - before),
            false => view.pan(place - before),
        }
    }
    let notches = match scroll.unit {
        MouseScrollUnit::Line => scroll.delta.y,
        MouseScrollUnit::Pixel => scroll.delta.y / 50.0,
    };
    if notches != 0.0 {
        view.zoom(1.15_f64.powf(notches.into()), place);
    }
}

pub(super) fn fit(
    mut view: ResMut<View>,
    window: Single<&Window>,
    keys: Res<ButtonInput<KeyCode>>,
    bodies: Query<&Body>,
) {
    if (view.is_added() || keys.just_pressed(KeyCode::KeyF))
        && let Some(bounds) = bodies.iter().filter_map(Body::bounds).reduce(Aabb::union)
    {
        view.fit(bounds, (window.width() / window.height().max(1.0)).into());
    }
}
