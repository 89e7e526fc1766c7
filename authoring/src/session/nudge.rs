//! Moves the selection with the arrow keys. All the steps of one held key are one undo step.

use std::mem;

use corbel_scene::ProjectMut;
use glam::{DVec2, IVec2};

use super::state::Session;

impl Session {
    /// Moves the selection by so many grid steps, to the right and up the screen. An element that
    /// lives in another, such as a door, slides along it.
    pub fn nudge(&mut self, project: &mut ProjectMut<'_>, steps: IVec2) {
        let before = self.nudging.steps;
        self.nudging.steps = before.saturating_add(steps);
        self.cancel(project);
        // The steps so far are kept, so a door stops at the end of its wall.
        if let Some(problem) = self.overlay.problem.take() {
            self.nudging.steps = before;
            self.cancel(project);
            self.refusal = Some(problem);
        }
        self.hold_nudges(project, self.nudging.is_held);
    }

    /// Says whether an arrow key is down. While it is, nudges add up in a preview. When it no longer
    /// is, they are stored as one step.
    #[doc(hidden)]
    pub fn hold_nudges(&mut self, project: &mut ProjectMut<'_>, is_held: bool) {
        self.nudging.is_held = is_held;
        if !is_held && self.nudging.is_pending() {
            let steps = mem::take(&mut self.nudging.steps);
            self.clear_preview(project);
            let command = self.nudge_command(project.view(), steps);
            self.attempt(project, command);
            self.refresh(project);
        }
    }

    /// How far the held key has taken the selection, to the right and up the screen.
    #[doc(hidden)]
    pub fn nudged(&self) -> Option<DVec2> {
        (self.nudging.is_pending()).then(|| self.nudging.steps.as_dvec2() * self.nudge_step())
    }
}
