use std::mem;

use corbel_model::Id;
use corbel_scene::{Input, Step, Tool};

/// What a tool does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Action {
    /// Places elements of a kind with one of its tools.
    Place(&'static str, &'static Tool),
    /// Changes an element with one of its editing tools.
    Edit(Id, &'static Tool),
    /// Replaces one of an element's references to a face or edge.
    Repair {
        /// The element that holds it.
        element: Id,
        /// The parameter that it is in.
        param: &'static str,
        /// Its place there.
        index: usize,
        /// Whether it is to an edge.
        is_edge: bool,
    },
    /// Moves the selection.
    Move,
    /// Turns the selection.
    Rotate,
    /// Places what was copied, on the active level.
    Paste,
    /// Has the selection cut other elements.
    Cut,
}

impl PartialEq for Action {
    fn eq(&self, other: &Self) -> bool {
        let identity = |&it: &Self| {
            let kind = if let Self::Place(kind, _) = it {
                kind
            } else {
                ""
            };
            (mem::discriminant(&it), kind, it.name(), it.subject())
        };
        identity(self) == identity(other)
    }
}

impl Action {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Place(_, tool) | Self::Edit(_, tool) => tool.name,
            Self::Repair { .. } => "Repair",
            Self::Move => "Move",
            Self::Rotate => "Rotate",
            Self::Paste => "Paste",
            Self::Cut => "Cut",
        }
    }

    /// The element in whose drawing its points lie.
    pub(super) fn subject(self) -> Option<Id> {
        match self {
            Self::Edit(element, _) => Some(element),
            _ => None,
        }
    }

    pub(super) fn steps(self) -> &'static [Step] {
        const MOVE: &[Step] = &[
            Step::point("Click the point to move from"),
            Step::point("Click the point to move to, or type a distance"),
        ];
        const ROTATE: &[Step] = &[
            Step::point("Click the point to turn about"),
            Step::point("Click a direction to turn from, or type degrees"),
            Step::point("Click the direction to turn to, or type degrees"),
        ];
        const PASTE: &[Step] = &[Step::point(
            "Click where the copy goes, or press Enter to put it in line with the original",
        )];
        const EDGE: &[Step] = &[Step::new("Click the edge to use instead", Input::Edge)];
        const FACE: &[Step] = &[Step::new("Click the face to use instead", Input::Face)];
        const CUT: &[Step] = &[Step::new(
            "Click each element that the selection is to cut",
            Input::Element(None),
        )];
        match self {
            Self::Place(_, tool) | Self::Edit(_, tool) => tool.steps,
            Self::Repair { is_edge: true, .. } => EDGE,
            Self::Repair { .. } => FACE,
            Self::Move => MOVE,
            Self::Rotate => ROTATE,
            Self::Paste => PASTE,
            Self::Cut => CUT,
        }
    }
}

#[cfg(test)]
mod tests {
    use corbel_scene::Command;

    use super::*;

    #[test]
    fn tools_that_share_only_a_name_are_different_actions() {
        const ROTATE: &Tool = &Tool::new("Rotate", &[], |_| Ok(Command::undo()));
        assert_eq!(Action::Place("fan", ROTATE), Action::Place("fan", ROTATE));
        assert_ne!(Action::Place("fan", ROTATE), Action::Place("vane", ROTATE));
        assert_ne!(Action::Place("fan", ROTATE), Action::Rotate);
    }
}
