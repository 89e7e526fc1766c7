//! How far a tool has got.

use corbel_kernel::{Topology, tolerance};
use corbel_model::Id;
use corbel_scene::{Input, Pick, Step};
use glam::DVec3;

use super::action::Action;

/// How far a tool has got.
#[derive(Clone)]
pub(super) struct Progress {
    pub action: Action,
    pub picks: Vec<Pick>,
    /// The links of a chain so far: where each starts, and the elements that it made.
    pub chain: Vec<(DVec3, Vec<Id>)>,
    /// The angle in degrees to which the next point is held.
    pub angle: Option<f64>,
    /// Whether what is placed faces the other side than usual, once the user has chosen.
    pub is_flipped: Option<bool>,
    /// Whether it has the other hand than usual.
    pub is_mirrored: bool,
    /// Whether the picks are a finished measurement, which stays on show until the next begins.
    pub is_finished: bool,
}

impl Progress {
    pub(super) fn new(action: Action) -> Self {
        Self {
            action,
            picks: Vec::new(),
            chain: Vec::new(),
            angle: None,
            is_flipped: None,
            is_mirrored: false,
            is_finished: false,
        }
    }

    /// Where a chain began, and so where it closes.
    pub(super) fn chain_start(&self) -> Option<DVec3> {
        self.chain.first().map(|link| link.0)
    }

    pub(super) fn closes_chain(&self, point: DVec3) -> bool {
        (self.chain_start()).is_some_and(|start| start.distance(point) <= tolerance::JOIN)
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
        pick.filter(|_| !self.is_finished).map(|pick| pick.point)
    }

    pub(super) fn hint(&self) -> String {
        let has_enough = self.is_open_ended() && self.picks.len() >= self.needed();
        let can_finish = !self.chain.is_empty() || has_enough && !self.is_finished;
        let finish = match self.angle {
            Some(_) => " Backspace frees the angle.",
            None if can_finish => " Enter finishes.",
            None => "",
        };
        format!(
            "{}: {}.{finish} Esc ends the tool.",
            self.action.name(),
            self.step().hint
        )
    }
}
