//! How far a click or drag has got, when no tool is in use.

use corbel_model::Id;
use corbel_scene::{Grip, Pick, ProjectRef};
use glam::{DVec2, DVec3, IVec2};

pub(super) enum Gesture {
    Idle,
    /// The button is down, and it may yet be a click.
    Pressed {
        at: DVec2,
        on: PressedOn,
    },
    Boxing {
        from: DVec2,
    },
    /// `grips` are all at the place of `grip`, each as an element and an index.
    Reshaping {
        grip: Grip,
        grips: Vec<(Id, usize)>,
    },
    Moving {
        from: DVec3,
    },
}

pub(super) enum PressedOn {
    Grip(Grip),
    Element(Pick),
    Nothing,
}

/// The arrow keys' steps, which add up for as long as a key is held.
#[derive(Default)]
pub(super) struct Nudging {
    pub is_held: bool,
    /// Those that are not stored yet, to the right and up the screen.
    pub steps: IVec2,
}

impl Nudging {
    pub(super) fn is_pending(&self) -> bool {
        self.steps != IVec2::ZERO
    }
}

/// Whether the selection can be changed by hand.
#[derive(Clone, Copy, Default)]
pub(super) enum Editability {
    #[default]
    Editable,
    /// It has a generator or one of its members.
    Generated,
    /// The project is shown as it once was.
    Past,
}

impl Editability {
    pub(super) fn of(project: ProjectRef<'_>, mut selected: impl Iterator<Item = Id>) -> Self {
        let is_generated = |id| project.generator_of(id).is_some() || project.members(id).len() > 0;
        match project.revisited() {
            Some(_) => Self::Past,
            None if selected.any(is_generated) => Self::Generated,
            None => Self::Editable,
        }
    }
}

impl Gesture {
    pub(super) fn is_drag(&self) -> bool {
        matches!(self, Self::Reshaping { .. } | Self::Moving { .. })
    }

    pub(super) fn hint(
        &self,
        nothing_selected: bool,
        is_plan: bool,
        editability: Editability,
    ) -> &'static str {
        match self {
            Self::Boxing { .. } => {
                "Rightwards takes what is inside the box; leftwards, all that it touches."
            }
            Self::Reshaping { .. } | Self::Moving { .. } => {
                "Let go to finish, or type a length. Esc cancels."
            }
            _ if nothing_selected && is_plan => {
                "Click or drag a box to select. Right-drag pans, the wheel zooms."
            }
            _ if nothing_selected => {
                "Click or drag a box to select. Right-drag orbits, middle-drag pans, the wheel zooms."
            }
            _ => match editability {
                Editability::Editable => {
                    "Drag it or a handle, or click a dimension to type a length. Arrows nudge."
                }
                Editability::Generated => {
                    "A generator places this: change its values, or release it to edit it by hand."
                }
                Editability::Past => {
                    "This is an earlier state, which cannot be edited. Shift-click adds."
                }
            },
        }
    }
}
