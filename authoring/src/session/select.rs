//! What the pointer does when no tool is in use: selecting, and dragging grips and elements.

use corbel_model::Id;
use corbel_scene::{ProjectMut, ProjectRef};
use glam::DVec2;

use super::{
    event::Event,
    gesture::{Gesture, PressedOn},
    state::{Mode, Session},
};
use crate::hit;

/// The pointer must go this many pixels for a click to become a drag.
const DRAG_START: f64 = 5.0;

impl Session {
    pub(super) fn select(
        &mut self,
        project: &mut ProjectMut<'_>,
        gesture: Gesture,
        event: Event,
    ) -> Mode {
        let is_typed = event == Event::Enter && !self.typed.is_empty();
        Mode::Select(match (gesture, event) {
            (Gesture::Idle, Event::Press) => Gesture::Pressed {
                at: self.pointer,
                on: self.pressed_on(project.view()),
            },
            (Gesture::Idle, Event::Escape) => {
                self.selection.retain(|_| !self.typed.is_empty());
                Gesture::Idle
            }
            (Gesture::Idle, Event::Enter) => {
                match (is_typed, self.last_action) {
                    (true, _) => self.set_dimension(project, 0, &self.typed.clone()),
                    (false, Some(action)) => self.start(project, action),
                    (false, None) => {}
                }
                return std::mem::take(&mut self.mode);
            }
            (_, Event::Escape) => Gesture::Idle,
            (Gesture::Pressed { at, on }, Event::Move(to)) if to.distance(at) > DRAG_START => {
                self.begin_drag(project.view(), at, on)
            }
            (Gesture::Pressed { on, .. }, Event::Release) => {
                match on {
                    PressedOn::Grip(_) => {}
                    PressedOn::Element(pick) => self.take(Vec::from_iter(pick.element)),
                    PressedOn::Nothing => self.take(Vec::new()),
                }
                Gesture::Idle
            }
            (Gesture::Boxing { from }, Event::Release) => {
                self.select_box(project.view(), [from, self.pointer]);
                Gesture::Idle
            }
            (gesture, _) if gesture.is_drag() && (event == Event::Release || is_typed) => {
                if let Some(command) = self.preview_gesture(project, &gesture) {
                    self.attempt(project, command);
                }
                Gesture::Idle
            }
            (gesture, _) => gesture,
        })
    }

    fn pressed_on(&mut self, project: ProjectRef<'_>) -> PressedOn {
        self.look_under_pointer(project);
        match (self.grips_at(self.pointer).first(), self.hovering.shown()) {
            (Some(&(.., grip)), _) => PressedOn::Grip(grip),
            (None, Some(pick)) => PressedOn::Element(pick),
            (None, None) => PressedOn::Nothing,
        }
    }

    fn begin_drag(&self, project: ProjectRef<'_>, at: DVec2, on: PressedOn) -> Gesture {
        match on {
            PressedOn::Grip(grip) => {
                let mut grips: Vec<_> = self
                    .grips_with(grip)
                    .into_iter()
                    .map(|(id, index, _)| (id, index))
                    .collect();
                // Those that follow others go last, by when they may have been carried along.
                let leaders: Vec<Id> = grips.iter().map(|it| it.0).collect();
                grips.sort_by_key(|it| {
                    leaders
                        .iter()
                        .any(|&id| project.holders(id).any(|(holder, _)| holder == it.0))
                });
                Gesture::Reshaping { grip, grips }
            }
            // Only what is selected already can be dragged, so that a box can start on a floor.
            PressedOn::Element(pick)
                if !self.is_adding()
                    && pick.element.is_some_and(|id| self.selection.contains(&id)) =>
            {
                Gesture::Moving { from: pick.point }
            }
            _ => Gesture::Boxing { from: at },
        }
    }

    fn select_box(&mut self, project: ProjectRef<'_>, corners: [DVec2; 2]) {
        let is_own = self.own_elements(project);
        let mut taken = hit::in_box(project, self.camera, corners);
        taken.retain(|&id| self.scope.shows(project, id) && is_own(id));
        self.take(taken);
    }

    /// Selects what a click or a box has taken. With Shift or Ctrl that is added, or removed if all
    /// of it was selected already.
    fn take(&mut self, taken: Vec<Id>) {
        if !self.is_adding() {
            self.selection.clear();
        }
        match taken.iter().all(|id| self.selection.contains(id)) {
            true => taken.iter().for_each(|id| _ = self.selection.remove(id)),
            false => self.selection.extend(taken),
        }
    }
}
