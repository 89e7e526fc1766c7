//! While the editor waits for long work, the user's events stay in the queue, and take effect after
//! it and in their order. Only a click on Cancel acts at once.

use bevy::{prelude::MouseButton, window::WindowEvent};

use super::InputQueue;
use crate::{pixels::to_position, state::Editor};

impl InputQueue {
    /// Looks through the events, and acts on none but that click.
    pub(crate) fn hold(&mut self, editor: &mut Editor) {
        let button = editor.waiting.cancel_button;
        let is_on_button = |pointer| button.is_some_and(|it| it.contains(to_position(pointer)));
        let (mut pointer, mut cancels) = (self.pointer, false);
        for (index, event) in self.waiting.iter().enumerate() {
            match event {
                WindowEvent::CursorMoved(moved) => pointer = moved.position.as_dvec2(),
                WindowEvent::WindowCloseRequested(_) => editor.waiting.closes_after = true,
                // An earlier click was meant for whatever the card has since covered.
                WindowEvent::MouseButtonInput(it) if index >= self.looked_at => {
                    let is_click = it.button == MouseButton::Left && it.state.is_pressed();
                    cancels |= is_click && is_on_button(pointer);
                }
                _ => {}
            }
        }
        editor.waiting.is_over_button = is_on_button(pointer);
        if cancels {
            editor.cancel_waiting();
            // What was typed ahead counted on the work. An undo would now take back something else.
            self.waiting.retain(|it| !is_press(it));
        }
        self.looked_at = self.waiting.len();
    }
}

fn is_press(event: &WindowEvent) -> bool {
    match event {
        WindowEvent::MouseButtonInput(it) => it.state.is_pressed(),
        WindowEvent::KeyboardInput(it) => it.state.is_pressed(),
        _ => false,
    }
}
