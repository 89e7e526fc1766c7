//! The window's events, in the order they happened, become session events, actions and camera moves.
//!
//! egui gets them from here too, at the pace that `pacing.rs` sets.

mod holding;
mod nudging;
mod pacing;
mod relay;

use std::collections::VecDeque;

use bevy::{
    input::{keyboard::KeyboardInput, mouse::MouseScrollUnit},
    math::DVec2,
    prelude::{KeyCode, MouseButton, Resource},
    window::WindowEvent,
};
use bevy_egui::egui::{self, Key, Modifiers, Order, Popup};
use corbel_authoring::Event;
use corbel_scene::ProjectMut;
use pacing::Pacing;

use crate::{
    actions::{Actions, Shortcut, Workspace},
    overlay::ViewOverlay,
    pixels::to_position,
    state::Editor,
};

/// A right button that travels fewer pixels than this was clicked.
const CLICK_TRAVEL: f64 = 4.0;

#[derive(Resource, Default)]
pub(crate) struct InputQueue {
    pub waiting: VecDeque<WindowEvent>,
    /// How many of those had come by the last frame, while they are held.
    looked_at: usize,
    pacing: Pacing,
    pointer: DVec2,
    modifiers: Modifiers,
    /// The button that went down in the view, and how far the pointer has gone since.
    held: Option<(MouseButton, f64)>,
    /// Whether the session has yet to hear where the pointer is, or that the view moved under it.
    moved: bool,
    is_over_view: bool,
    /// Where the last click has placed an element, unless the pointer has left or a key has been
    /// pressed since.
    placed_at: Option<DVec2>,
}

/// All that input acts on.
pub(crate) struct InputTarget<'a, 'w> {
    pub ctx: &'a egui::Context,
    pub actions: &'a Actions,
    pub overlay: &'a mut ViewOverlay,
    pub editor: &'a mut Editor,
    pub project: &'a mut ProjectMut<'w>,
}

impl InputTarget<'_, '_> {
    fn send(&mut self, event: Event) {
        self.editor.handle(self.project, event);
    }

    /// Whether a place is in the view, with no window or menu over it.
    fn has_view_at(&self, pointer: DVec2) -> bool {
        let position = to_position(pointer);
        let layer = self.ctx.layer_id_at(position);
        self.editor.viewport.area.shrink(3.0).contains(position)
            && layer.is_none_or(|it| it.order == Order::Background)
    }

    /// While a field or menu is open, keys are its own, and a click elsewhere only closes it.
    fn is_busy(&self) -> bool {
        let has_dialog = self.ctx.memory(|it| it.top_modal_layer().is_some());
        self.ctx.egui_wants_keyboard_input()
            || Popup::is_any_open(self.ctx)
            || has_dialog
            || self.editor.windows.search
            || self.editor.files.shows_start_page
            || self.overlay.takes_input()
            || self.editor.session.naming.is_some()
            || self.editor.team.is_asking()
            || self.editor.session.doubt().is_some()
    }
}

impl InputQueue {
    /// Acts on this frame's share of the waiting events, and returns them for egui.
    pub(crate) fn dispatch(&mut self, target: &mut InputTarget<'_, '_>) -> Vec<egui::Event> {
        self.pacing.start_frame(target.ctx);
        let mut relayed = Vec::new();
        let mut told = target.ctx.input(|it| it.modifiers);
        while !target.editor.is_waiting()
            && let Some(event) = self.waiting.pop_front_if(|it| self.pacing.admits(it))
        {
            let (was_busy, was_held) = (target.is_busy(), self.held.is_some());
            self.take(&event, target);
            // What is dragged in a panel may be dropped over the view.
            let is_dragging = target.ctx.input(|it| it.pointer.any_down());
            let is_for_view = self.held.is_some() || self.is_over_view && !is_dragging;
            self.pacing.note(&event, is_for_view);
            let moves_focus = match &event {
                WindowEvent::KeyboardInput(key) if was_busy && key.state.is_pressed() => {
                    matches!(
                        relay::key_of(key),
                        Some(Key::Enter | Key::Tab | Key::Escape)
                    )
                }
                WindowEvent::MouseButtonInput(button) => {
                    !button.state.is_pressed() && (!was_held || target.editor.drawings.is_open)
                }
                _ => false,
            };
            if moves_focus || was_busy != target.is_busy() {
                self.pacing.unsettle();
            }
            if std::mem::replace(&mut told, self.modifiers) != self.modifiers {
                relayed.push(egui::Event::ModifiersChanged(told));
            }
            let has_focus = target.ctx.egui_wants_keyboard_input();
            relayed.extend(relay::events(
                &event,
                to_position(self.pointer),
                told,
                has_focus,
            ));
        }
        if target.editor.is_waiting() {
            self.hold(target.editor);
            return relayed;
        }
        self.catch_up(target);
        target.editor.viewport.has_pointer = self.is_over_view;
        if !self.waiting.is_empty() || self.pacing.is_settling() {
            target.ctx.request_repaint();
        }
        relayed
    }

    fn take(&mut self, event: &WindowEvent, target: &mut InputTarget<'_, '_>) {
        nudging::follow(event, &mut target.editor.session, target.project);
        match event {
            _ if nudging::is_overtaken(event, self.waiting.front()) => {}
            WindowEvent::WindowCloseRequested(_) => target.editor.files.is_closing = true,
            _ if target.editor.viewport.walking_from.is_some() => {
                let is_end =
                    |key: &KeyboardInput| key.state.is_pressed() && key.key_code == KeyCode::Escape;
                if matches!(event, WindowEvent::KeyboardInput(key) if is_end(key)) {
                    target.editor.viewport.walking_from = None;
                }
                (self.modifiers, self.held, self.is_over_view) = Default::default();
            }
            WindowEvent::CursorMoved(moved) => self.follow(moved.position.as_dvec2(), target),
            WindowEvent::CursorLeft(_) => self.is_over_view = false,
            WindowEvent::KeyboardFocusLost(_) => {
                self.modifiers = Modifiers::NONE;
                target.send(Event::Shift(false));
                target.send(Event::Control(false));
            }
            WindowEvent::MouseButtonInput(it) => {
                self.button(it.button, it.state.is_pressed(), target)
            }
            WindowEvent::MouseWheel(wheel) => {
                let per_notch = match wheel.unit {
                    MouseScrollUnit::Line => 1.0,
                    MouseScrollUnit::Pixel => 50.0,
                };
                self.zoom(1.15_f64.powf(f64::from(wheel.y) / per_notch), target);
            }
            WindowEvent::PinchGesture(pinch) => self.zoom(f64::from(pinch.0).exp(), target),
            WindowEvent::KeyboardInput(key) => self.key(key, target),
            _ => {}
        }
    }

    /// Of several moves in a row, only the last is worth a preview.
    fn catch_up(&mut self, target: &mut InputTarget<'_, '_>) {
        if std::mem::take(&mut self.moved) {
            target.send(Event::Move(self.pointer));
        }
    }

    fn follow(&mut self, pointer: DVec2, target: &mut InputTarget<'_, '_>) {
        let drag = pointer - std::mem::replace(&mut self.pointer, pointer);
        self.is_over_view = target.has_view_at(pointer);
        self.placed_at
            .take_if(|it| it.distance(pointer) >= CLICK_TRAVEL);
        if self.is_over_view && self.held.is_none() {
            (target.editor.panes).use_pane_at(&mut target.editor.session, pointer);
        }
        let camera = &mut target.editor.session.camera;
        match (self.held.map(|(button, _)| button), self.modifiers.shift) {
            (Some(MouseButton::Right | MouseButton::Middle), _)
                if target.editor.drawings.is_open =>
            {
                target.editor.drawings.drafting.lens.pan(drag)
            }
            (Some(MouseButton::Right), false) | (Some(MouseButton::Middle), true) => {
                camera.turn(drag)
            }
            (Some(MouseButton::Right | MouseButton::Middle), _) => camera.pan(drag),
            _ => {}
        }
        if let Some((_, travel)) = &mut self.held {
            *travel += drag.length();
        }
        target.editor.viewport.has_pointer = self.is_over_view;
        self.moved |= self.is_over_view || self.held.is_some();
    }

    fn button(&mut self, button: MouseButton, pressed: bool, target: &mut InputTarget<'_, '_>) {
        // A window or menu may have come or gone since the pointer came here.
        if pressed && self.is_over_view != target.has_view_at(self.pointer) {
            self.follow(self.pointer, target);
        }
        self.catch_up(target);
        if pressed && self.held.is_none() && self.is_over_view && !target.is_busy() {
            target.editor.clear_message();
            if button == MouseButton::Left
                && !target.editor.drawings.is_open
                && (target.overlay.dimensions)
                    .open_at(&target.editor.session, to_position(self.pointer))
            {
                return;
            }
            if button == MouseButton::Left && self.places_twice(target) {
                return;
            }
            self.held = Some((button, 0.0));
            if button == MouseButton::Left {
                target.send(Event::Press);
            }
        } else if let Some((_, travel)) = self.held.take_if(|(held, _)| !pressed && *held == button)
        {
            let has_menu =
                target.editor.session.action().is_none() && !target.editor.drawings.is_open;
            match (button, has_menu) {
                (MouseButton::Left, _) => target.send(Event::Release),
                (MouseButton::Right, false) if travel < CLICK_TRAVEL => target.send(Event::Enter),
                (MouseButton::Right, true) if travel < CLICK_TRAVEL => (target.overlay.menu)
                    .open_at(&mut target.editor.session, target.project, self.pointer),
                _ => {}
            }
        }
    }

    /// Whether a click is the second of a double click, which would put one door on another.
    fn places_twice(&mut self, target: &InputTarget<'_, '_>) -> bool {
        let here = (target.editor.session.places_by_one_click()).then_some(self.pointer);
        let before = std::mem::replace(&mut self.placed_at, here);
        before.and(here).is_some()
    }

    fn zoom(&mut self, factor: f64, target: &mut InputTarget<'_, '_>) {
        if self.is_over_view && target.editor.drawings.is_open {
            (target.editor.drawings.drafting.lens).zoom(factor, self.pointer);
            self.moved = true;
        } else if self.is_over_view {
            self.catch_up(target);
            let (session, project) = (&mut target.editor.session, target.project.view());
            // Zooming towards a surface slows down before it, and never stalls short of it. Towards
            // the horizon, the work plane is too far away to set the pace.
            let camera = session.camera;
            let eye = camera.world_from_camera().translation;
            let plane =
                (session.pointed(project)).filter(|it| it.distance(eye) < 2.0 * camera.distance);
            let picked = session.pick(project, self.pointer).map(|it| it.point);
            if let Some(surface) = picked.or(plane) {
                session.camera.refocus(surface);
            }
            session.camera.zoom(factor, self.pointer);
            self.moved = true;
        }
    }

    fn key(&mut self, input: &KeyboardInput, target: &mut InputTarget<'_, '_>) {
        use bevy::input::keyboard::Key as Logical;
        self.catch_up(target);
        let pressed = input.state.is_pressed();
        self.placed_at = None;
        match input.logical_key {
            Logical::Shift => {
                self.modifiers.shift = pressed;
                target.send(Event::Shift(pressed));
            }
            Logical::Alt => self.modifiers.alt = pressed,
            Logical::Control | Logical::Super | Logical::Meta => {
                if input.logical_key == Logical::Control {
                    self.modifiers.ctrl = pressed;
                }
                self.modifiers.command = pressed;
                target.send(Event::Control(pressed));
            }
            // With Alt, a key is the desktop's.
            _ if pressed && !self.modifiers.alt && !target.is_busy() => {
                let letter = input.text.as_ref().and_then(|text| text.chars().next());
                self.press(letter, relay::key_of(input), target);
            }
            _ => {}
        }
    }

    fn press(&mut self, letter: Option<char>, key: Option<Key>, target: &mut InputTarget<'_, '_>) {
        let Modifiers { command, shift, .. } = self.modifiers;
        let event = match (letter, key) {
            (Some(letter), _) if !command && target.editor.takes_text(letter) => {
                Event::Text(letter)
            }
            (_, Some(Key::Enter | Key::Space)) => Event::Enter,
            (_, Some(Key::Backspace)) => Event::Backspace,
            (_, Some(Key::Tab)) => Event::Tab,
            (_, Some(Key::Escape)) => {
                target.editor.clear_message();
                target.editor.windows.shortcuts = false;
                target.editor.windows.kinds = false;
                Event::Escape
            }
            (_, Some(key)) => {
                return self.perform(
                    Shortcut {
                        key,
                        command,
                        shift,
                    },
                    target,
                );
            }
            (_, None) => return,
        };
        target.send(event);
    }

    fn perform(&mut self, shortcut: Shortcut, target: &mut InputTarget<'_, '_>) {
        let workspace = match target.editor.drawings.is_open {
            true => Workspace::Drawings,
            false => Workspace::Model,
        };
        if let Some(action) = target.actions.with_shortcut(shortcut, Some(workspace)) {
            // A drag would go on under another view or level, and end far from where it was aimed.
            if target.editor.session.action().is_none()
                && !target.editor.session.is_idle()
                && self.held.is_some()
            {
                target.editor.session.cancel(target.project);
            }
            action.perform(target.editor, target.project);
            // A drafting tool shows nothing until it hears where the pointer is.
            self.moved |= target.editor.drawings.drafting.tool().is_some();
        }
    }
}
