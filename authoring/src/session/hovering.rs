//! What is known to be under the pointer.

use corbel_model::Id;
use corbel_scene::{Bookmark, Pick};
use glam::DVec2;

use crate::{camera::Camera, scope::Scope};

/// All that decides what is under the pointer. While it stays the same, nothing is looked for.
#[derive(PartialEq)]
pub(super) struct Viewpoint {
    pub pointer: DVec2,
    pub camera: Camera,
    pub bookmark: Bookmark,
    pub scope: Scope,
    pub drawn: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Hovering {
    pub viewpoint: Option<Viewpoint>,
    /// The likeliest first. Until Tab is pressed there are at most two, to tell if it is of use.
    pub picks: Vec<Pick>,
    /// The element that Tab has gone on to, and the pixel at which it was pressed.
    pub chosen: Option<(Id, DVec2)>,
    /// Whether dimensions to other elements are on show, so that Tab is theirs.
    pub tab_measures: bool,
}

impl Hovering {
    /// The place in `picks` of the one that a click would take.
    pub(super) fn index(&self) -> usize {
        let chosen = self.chosen.map(|(id, _)| id);
        (self.picks.iter().position(|it| it.element == chosen)).unwrap_or(0)
    }

    pub(super) fn shown(&self) -> Option<Pick> {
        self.picks.get(self.index()).copied()
    }

    pub(super) fn has_several(&self) -> bool {
        self.picks.len() > 1
    }
}
