//! The tools that a session can start.

use std::mem;

use corbel_kernel::Topology;
use corbel_model::Id;
use corbel_scene::{Input, Step, Tool};

use super::selection_tool::{self, ByDegrees, SelectionTool};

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
    /// Does something else to the selection.
    Modify(&'static SelectionTool),
    /// Measures along a [path](super::Overlay::path) of points, and changes nothing.
    Measure,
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

/// The ways in which a session runs a tool. Moving, rotating and cutting are selection tools like
/// any other.
#[derive(Clone, Copy)]
pub(super) enum ToolKind {
    Place(&'static str, &'static Tool),
    Edit(Id, &'static Tool),
    Repair {
        element: Id,
        param: &'static str,
        index: usize,
        topology: Topology,
    },
    Paste,
    Selection(&'static SelectionTool),
    Measure,
}

impl Action {
    /// What people call it.
    pub fn name(self) -> &'static str {
        match self.kind() {
            ToolKind::Place(_, tool) | ToolKind::Edit(_, tool) => tool.name,
            ToolKind::Repair { .. } => "Repair",
            ToolKind::Paste => "Paste",
            ToolKind::Measure => "Measure",
            ToolKind::Selection(tool) => tool.name,
        }
    }

    pub(super) fn kind(self) -> ToolKind {
        match self {
            Self::Place(kind, tool) => ToolKind::Place(kind, tool),
            Self::Edit(element, tool) => ToolKind::Edit(element, tool),
            Self::Repair {
                element,
                param,
                index,
                is_edge,
            } => ToolKind::Repair {
                element,
                param,
                index,
                topology: if is_edge {
                    Topology::Edge
                } else {
                    Topology::Face
                },
            },
            Self::Paste => ToolKind::Paste,
            Self::Measure => ToolKind::Measure,
            Self::Move => ToolKind::Selection(&selection_tool::MOVE),
            Self::Rotate => ToolKind::Selection(&selection_tool::ROTATE),
            Self::Cut => ToolKind::Selection(&selection_tool::CUT),
            Self::Modify(tool) => ToolKind::Selection(tool),
        }
    }

    /// The element in whose sketch its points lie.
    pub(super) fn subject(self) -> Option<Id> {
        match self {
            Self::Edit(element, _) => Some(element),
            _ => None,
        }
    }

    pub(super) fn selection_tool(self) -> Option<&'static SelectionTool> {
        match self.kind() {
            ToolKind::Selection(tool) => Some(tool),
            _ => None,
        }
    }

    /// What it makes of a typed angle, if it takes one in place of a length.
    pub(super) fn by_degrees(self) -> Option<ByDegrees> {
        self.selection_tool()?.by_degrees
    }

    pub(super) fn steps(self) -> &'static [Step] {
        const PASTE: &[Step] = &[Step::point(
            "Click where the copy goes, or press Enter to put it in line with the original",
        )];
        const MEASURE: &[Step] = &[Step::new(
            "Click each point to measure between",
            Input::Path,
        )];
        const EDGE: &[Step] = &[Step::new("Click the edge to use instead", Input::Edge)];
        const FACE: &[Step] = &[Step::new("Click the face to use instead", Input::Face)];
        match self.kind() {
            ToolKind::Place(_, tool) | ToolKind::Edit(_, tool) => tool.steps,
            ToolKind::Repair {
                topology: Topology::Edge,
                ..
            } => EDGE,
            ToolKind::Repair { .. } => FACE,
            ToolKind::Paste => PASTE,
            ToolKind::Measure => MEASURE,
            ToolKind::Selection(tool) => tool.steps,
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
