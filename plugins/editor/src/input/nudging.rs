//! Follows a held arrow key, so that its repeats make one undo step and never pile up.

use bevy::window::WindowEvent;
use bevy_egui::egui::Key;
use corbel_authoring::Session;
use corbel_scene::ProjectMut;

use super::relay::key_of;

/// Tells the session whether an arrow is held. Any other key or button ends the hold, so whatever
/// that does comes after the nudge.
pub(super) fn follow(event: &WindowEvent, session: &mut Session, project: &mut ProjectMut<'_>) {
    if matches!(
        event,
        WindowEvent::KeyboardInput(_)
            | WindowEvent::MouseButtonInput(_)
            | WindowEvent::KeyboardFocusLost(_)
            | WindowEvent::WindowCloseRequested(_)
    ) {
        session.hold_nudges(project, is_arrow_down(event));
    }
}

/// Whether an arrow's repeat has been overtaken by the next during a slow frame. Acting on each
/// would make the next frame slower still.
pub(super) fn is_overtaken(event: &WindowEvent, next: Option<&WindowEvent>) -> bool {
    let repeats = |it: &WindowEvent| {
        is_arrow_down(it) && matches!(it, WindowEvent::KeyboardInput(key) if key.repeat)
    };
    repeats(event) && next.is_some_and(repeats)
}

fn is_arrow_down(event: &WindowEvent) -> bool {
    let arrows = [
        Key::ArrowLeft,
        Key::ArrowRight,
        Key::ArrowUp,
        Key::ArrowDown,
    ];
    matches!(event, WindowEvent::KeyboardInput(key)
        if key.state.is_pressed() && key_of(key).is_some_and(|it| arrows.contains(&it)))
}
