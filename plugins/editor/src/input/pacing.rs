//! Which of the waiting events may share a frame.
//!
//! egui takes a frame's events all at once. It looks for the widget under the pointer once, at the
//! pointer's last place and in the previous frame's layout, and moves its focus only between frames.
//! So the events that pile up during a slow frame are dealt out over several:
//!
//! ```text
//! they came as   move  press  release  move  move  press  move  release
//! frames get     move | press  release | move  move | press | move | release
//! ```

use std::time::Instant;

use bevy::window::WindowEvent;
use bevy_egui::egui::Context;

/// What a click or key opens has found its place, and has the focus, after this many frames.
const SETTLING_FRAMES: u8 = 3;
/// In seconds, when frames take no time.
const DOUBLE_CLICK_DELAY: f64 = 0.3;

#[derive(Default)]
pub(super) struct Pacing {
    /// For how many more frames keys, and clicks elsewhere, wait for the panels to settle.
    settling: u8,
    unsettled_at: Option<Instant>,
    /// Whether the pointer has left the place of the last click.
    has_left_click: bool,
    frame: FrameSoFar,
}

/// What this frame has had so far.
#[derive(Default)]
struct FrameSoFar {
    /// Whether its last event was a button going down, or up.
    button: Option<bool>,
    /// Whether a click must see the outcome of its events first.
    delays_click: bool,
}

impl Pacing {
    pub(super) fn start_frame(&mut self, ctx: &Context) {
        (self.settling, self.frame) = (self.settling.saturating_sub(1), FrameSoFar::default());
        // egui times clicks by the frames that it gets them in. So the time that the frames just
        // after a click take does not count against a second click.
        let since = self.unsettled_at.filter(|_| self.is_settling());
        let lag = since.map_or(0.0, |it| it.elapsed().as_secs_f64());
        ctx.options_mut(|it| {
            it.input_options.max_click_duration = f64::INFINITY;
            it.input_options.max_double_click_delay = DOUBLE_CLICK_DELAY + lag;
        });
    }

    /// Whether an event may follow those that this frame has had.
    pub(super) fn admits(&self, event: &WindowEvent) -> bool {
        match (event, self.frame.button) {
            (WindowEvent::MouseButtonInput(it), Some(true)) => !it.state.is_pressed(),
            (_, Some(_)) => false,
            (WindowEvent::MouseButtonInput(it), None) => {
                let is_early = it.state.is_pressed() && self.is_settling() && self.has_left_click;
                !(is_early || self.frame.delays_click)
            }
            (WindowEvent::KeyboardInput(_), None) => !self.is_settling(),
            _ => true,
        }
    }

    /// Notes an event that this frame has got. The view acts on events one by one, so a move that is
    /// the view's alone holds nothing up.
    pub(super) fn note(&mut self, event: &WindowEvent, is_for_view: bool) {
        match event {
            WindowEvent::MouseButtonInput(it) => {
                (self.frame.button, self.has_left_click) = (Some(it.state.is_pressed()), false);
            }
            WindowEvent::CursorMoved(_) => {
                self.has_left_click = true;
                self.frame.delays_click |= !is_for_view;
            }
            WindowEvent::MouseWheel(_) if !is_for_view => {
                self.has_left_click = true;
                self.unsettle();
            }
            WindowEvent::KeyboardInput(it) => self.frame.delays_click |= it.state.is_pressed(),
            _ => {}
        }
    }

    /// Notes that the layout or the focus may be about to change.
    pub(super) fn unsettle(&mut self) {
        (self.settling, self.unsettled_at) = (SETTLING_FRAMES, Some(Instant::now()));
    }

    pub(super) fn is_settling(&self) -> bool {
        self.settling > 0
    }
}
