//! What a click would select, and Tab, which goes on to what is behind that.

use corbel_scene::{Drive, Pick, ProjectRef};

use super::{
    gesture::Gesture,
    hovering::{Hovering, Viewpoint},
    state::{Mode, Session},
};

/// A line of sight through a large building meets more than anyone would step through.
const MOST_CYCLED: usize = 12;
/// A hand shakes, so Tab's choice lasts until the pointer has gone this many pixels.
const STEADY: f64 = 6.0;

impl Session {
    /// Once Tab has been pressed: which of the elements under the pointer is
    /// [hovered](super::Overlay::hovered), counting from 1, and how many there are.
    #[doc(hidden)]
    pub fn cycled(&self) -> Option<(usize, usize)> {
        let hovering = &self.hovering;
        (hovering.chosen).map(|_| (hovering.index() + 1, hovering.picks.len()))
    }

    /// Brings the overlay's `hovered` up to date. Its grips and dimensions must be so already.
    pub(super) fn hover(&mut self, project: ProjectRef<'_>) {
        match self.mode {
            Mode::Select(Gesture::Idle | Gesture::Pressed { .. }) if !self.nudging.is_pending() => {
                self.look_under_pointer(project)
            }
            _ => self.hovering = Hovering::default(),
        }
        let shown = (self.hovering.shown()).filter(|_| self.grips_at(self.pointer).is_empty());
        self.overlay.hovered = shown.and_then(|it| it.element);
        self.hovering.tab_measures = self.measures_to_others(project);
    }

    pub(super) fn look_under_pointer(&mut self, project: ProjectRef<'_>) {
        let viewpoint = Some(Viewpoint {
            pointer: self.pointer,
            camera: self.camera,
            bookmark: project.bookmark(),
            scope: self.scope.clone(),
            drawn: self.drawn_at.1.clone(),
        });
        let is_shown = |it: &Pick| it.element.is_some_and(|id| self.scope.shows(project, id));
        if self.hovering.viewpoint == viewpoint && self.hovering.picks.iter().all(is_shown) {
            return;
        }
        let chosen = (self.hovering.chosen).filter(|(_, at)| at.distance(self.pointer) <= STEADY);
        let wanted = chosen.map_or(2, |_| MOST_CYCLED);
        let picks = Vec::from_iter(self.picks(project, self.pointer).take(wanted));
        self.hovering.chosen =
            chosen.filter(|&(id, _)| picks.iter().any(|it| it.element == Some(id)));
        (self.hovering.viewpoint, self.hovering.picks) = (viewpoint, picks);
    }

    /// Whether Shift or Ctrl is down, so that a click adds to the selection.
    pub(super) fn is_adding(&self) -> bool {
        self.shift || self.control
    }

    /// Tab belongs to dimensions that reach other elements. With Shift or Ctrl it cycles even then.
    pub(super) fn tab_cycles(&self) -> bool {
        self.hovering.has_several() && (self.is_adding() || !self.hovering.tab_measures)
    }

    pub(super) fn hover_next(&mut self, project: ProjectRef<'_>) {
        let picks = Vec::from_iter(self.picks(project, self.pointer).take(MOST_CYCLED));
        let next = picks.get(self.hovering.index() + 1).or(picks.first());
        self.hovering.chosen = next.and_then(|it| Some((it.element?, self.pointer)));
        self.hovering.picks = picks;
    }

    /// Whether any dimension on show is more than one of its element's own sizes.
    fn measures_to_others(&self, project: ProjectRef<'_>) -> bool {
        let shown = self.overlay.dimensions.chunk_by(|a, b| a.0 == b.0);
        shown.into_iter().any(|dimensions| {
            let own = project.dimensions(dimensions[0].0);
            (dimensions.iter()).any(|(_, it)| it.drive == Drive::Move || !own.contains(it))
        })
    }
}
