//! The window's events as egui's, each with the modifiers that were down when it happened.

use bevy::{
    input::{
        keyboard::{Key as Logical, KeyboardInput},
        mouse::MouseScrollUnit,
    },
    prelude::MouseButton,
    window::WindowEvent,
};
use bevy_egui::{
    egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, vec2},
    helpers::{bevy_to_egui_key, bevy_to_egui_physical_key},
};

/// On a layout without Latin letters, a key stands for the one in its place.
pub(super) fn key_of(input: &KeyboardInput) -> Option<Key> {
    bevy_to_egui_key(&input.logical_key).or(bevy_to_egui_physical_key(&input.key_code))
}

/// A paste is left empty, for the caller to fill from the clipboard.
pub(super) fn events(
    event: &WindowEvent,
    pos: Pos2,
    modifiers: Modifiers,
    has_focus: bool,
) -> Vec<Event> {
    match event {
        WindowEvent::CursorMoved(_) => vec![Event::PointerMoved(pos)],
        WindowEvent::MouseButtonInput(input) => vec![Event::PointerButton {
            pos,
            button: match input.button {
                MouseButton::Left => PointerButton::Primary,
                MouseButton::Right => PointerButton::Secondary,
                MouseButton::Middle => PointerButton::Middle,
                _ => return Vec::new(),
            },
            pressed: input.state.is_pressed(),
            modifiers,
        }],
        WindowEvent::MouseWheel(wheel) => vec![Event::MouseWheel {
            unit: match wheel.unit {
                MouseScrollUnit::Line => MouseWheelUnit::Line,
                MouseScrollUnit::Pixel => MouseWheelUnit::Point,
            },
            delta: vec2(wheel.x, wheel.y),
            phase: TouchPhase::Move,
            modifiers,
        }],
        WindowEvent::KeyboardInput(input) => {
            // Outside a field, Tab is for dimensions and not for moving the focus.
            let key = key_of(input).filter(|&key| has_focus || key != Key::Tab);
            let stroke = key.map(|key| Event::Key {
                key,
                physical_key: bevy_to_egui_physical_key(&input.key_code),
                pressed: input.state.is_pressed(),
                repeat: false,
                modifiers,
            });
            let edit = edit(input, modifiers).filter(|_| has_focus && input.state.is_pressed());
            edit.into_iter().chain(stroke).collect()
        }
        _ => Vec::new(),
    }
}

/// What a key does to a field's text. Windows reports AltGr as Ctrl and Alt.
fn edit(input: &KeyboardInput, modifiers: Modifiers) -> Option<Event> {
    let is_shortcut = modifiers.command && !modifiers.alt;
    match (is_shortcut, &input.logical_key, key_of(input)) {
        (true, _, Some(Key::C)) => Some(Event::Copy),
        (true, _, Some(Key::X)) => Some(Event::Cut),
        (true, _, Some(Key::V)) => Some(Event::Paste(String::new())),
        (false, Logical::Space, _) => Some(Event::Text(" ".into())),
        (false, Logical::Character(text), _) if !text.contains(char::is_control) => {
            Some(Event::Text(text.to_string()))
        }
        _ => None,
    }
}
