//! Tools that work on the selection.

use std::collections::BTreeSet;

use corbel_kernel::plan;
use corbel_model::{Id, Result};
use corbel_scene::{Command, Input, Pick, ProjectRef, Step};
use glam::DVec2;

const STEPS_PER_DEGREE: f64 = 1e6;

/// The command for a selection, a point to turn about, and an angle in degrees.
pub(super) type ByDegrees = fn(&BTreeSet<Id>, DVec2, f64) -> Command;

/// A tool that works on the selection: some steps, and the command that their picks make. The
/// session adds snapping, the preview, typed lengths and Esc.
///
/// Start it with [`Action::Modify`](crate::Action::Modify). A step that asks for an element takes
/// none of the selected ones.
///
/// ```
/// use corbel_authoring::{Action, SelectionTool};
/// use corbel_scene::{Command, Step};
///
/// const HALF_TURN: SelectionTool =
///     SelectionTool::new("Half turn", &[Step::point("Click the centre")], |input| {
///         Ok(Command::rotate(input.selection, input.point(0), 180.0))
///     });
/// assert_eq!(Action::Modify(&HALF_TURN).name(), "Half turn");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct SelectionTool {
    pub(super) name: &'static str,
    pub(super) steps: &'static [Step],
    pub(super) command: fn(&SelectionInput<'_>) -> Result<Command>,
    /// With this, a typed number is an angle about the first point, and not a length.
    pub(super) by_degrees: Option<ByDegrees>,
    /// Whether it starts over after each command.
    pub(super) repeats: bool,
}

impl SelectionTool {
    /// A tool that ends once it has sent its command. For a preview, the last pick that `command`
    /// gets is where the pointer is.
    pub const fn new(
        name: &'static str,
        steps: &'static [Step],
        command: fn(&SelectionInput<'_>) -> Result<Command>,
    ) -> Self {
        Self {
            name,
            steps,
            command,
            by_degrees: None,
            repeats: false,
        }
    }
}

/// What the user has given a [`SelectionTool`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct SelectionInput<'a> {
    /// The project, without any preview.
    pub project: ProjectRef<'a>,
    /// The selected elements. There is at least one.
    pub selection: &'a BTreeSet<Id>,
    /// At least one for each step.
    pub picks: &'a [Pick],
}

impl SelectionInput<'_> {
    /// Where a pick is in plan. Past the last pick, that is where the last is.
    pub fn point(&self, pick: usize) -> DVec2 {
        let pick = self.picks.get(pick).or(self.picks.last());
        pick.map_or(DVec2::ZERO, |pick| pick.point.truncate())
    }
}

pub(super) const MOVE: SelectionTool = SelectionTool::new(
    "Move",
    &[
        Step::point("Click the point to move from"),
        Step::point("Click the point to move to, or type a distance"),
    ],
    |input| {
        let by = plan::rounded(input.point(1) - input.point(0));
        Ok(Command::move_by(input.selection, by))
    },
);

pub(super) const ROTATE: SelectionTool = SelectionTool {
    name: "Rotate",
    steps: &[
        Step::point("Click the point to turn about"),
        Step::point("Click a direction to turn from, or type degrees"),
        Step::point("Click the direction to turn to, or type degrees"),
    ],
    command: |input| {
        let [pivot, from, to] = [0, 1, 2].map(|pick| input.point(pick));
        let degrees = (from - pivot).angle_to(to - pivot).to_degrees();
        // Snapped points are rounded, which would make 15 degrees 14.99999999.
        let degrees = (degrees * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE;
        Ok(Command::rotate(input.selection, pivot, degrees))
    },
    by_degrees: Some(|selection, pivot, degrees| Command::rotate(selection, pivot, degrees)),
    repeats: false,
};

pub(super) const CUT: SelectionTool = SelectionTool {
    name: "Carve",
    steps: &[Step::new(
        "Click each element to carve the selection's shape out of",
        Input::Element(None),
    )],
    command: |input| {
        let targets = || input.picks.iter().filter_map(|pick| pick.element);
        let cuts = input
            .selection
            .iter()
            .map(|cutter| Command::cut(cutter, targets()));
        Ok(Command::batch(cuts))
    },
    by_degrees: None,
    repeats: true,
};
