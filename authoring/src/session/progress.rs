//! How far a tool has got.

use corbel_kernel::Topology;
use corbel_scene::{Input, Pick, Step};
use glam::DVec3;

use super::action::Action;

/// How far a tool has got.
#[derive(Clone)]
pub(super) struct Progress {
    pub action: Action,
    pub picks: Vec<Pick>,
    /// Where a chain began, and so where it closes.
    pub chain_start: Option<DVec3>,
}

impl Progress {
    pub(super) fn new(action: Action) -> Self {
        Self {
            action,
            picks: Vec::new(),
            chain_start: None,
        }
    }

    pub(super) fn step(&self) -> Step {
        let steps = self.action.steps();
        steps
            .get(self.picks.len())
            .or(steps.last())
            .copied()
            .unwrap_or(Step::point("Click"))
    }

    /// The fewest picks that make a command.
    pub(super) fn needed(&self) -> usize {
        let steps = self.action.steps();
        steps.len()
            + steps.last().map_or(0, |step| match step.input {
                Input::Path => 1,
                Input::Outline => 2,
                _ => 0,
            })
    }

    pub(super) fn is_open_ended(&self) -> bool {
        matches!(
            self.step().input,
            Input::Path | Input::Outline | Input::Faces | Input::Edges
        )
    }

    /// What the step picks of a solid, if anything.
    pub(super) fn topology(&self) -> Option<Topology> {
        match self.step().input {
            Input::Face | Input::Faces => Some(Topology::Face),
            Input::Edge | Input::Edges => Some(Topology::Edge),
            _ => None,
        }
    }

    /// The point that directions and typed lengths start from.
    pub(super) fn anchor(&self) -> Option<DVec3> {
        let pick = if self.action.by_degrees().is_some() {
            self.picks.first()
        } else {
            self.picks.last()
        };
        pick.map(|pick| pick.point)
    }

    pub(super) fn hint(&self) -> String {
        let can_finish =
            self.chain_start.is_some() || self.is_open_ended() && self.picks.len() >= self.needed();
        let finish = if can_finish { " Enter finishes." } else { "" };
        format!(
            "{}: {}.{finish} Esc ends the tool.",
            self.action.name(),
            self.step().hint
        )
    }
}
