//! The lines of sketches and the like.

use corbel_model::{Id, Result};
use glam::{DAffine3, DVec2};

use crate::{Context, Description, ProjectRef};

/// Lines in the XY plane of an element's own frame, which editors show and which are not built.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// Runs of points.
    pub strokes: Vec<Vec<DVec2>>,
    /// Where tools snap to.
    pub points: Vec<DVec2>,
    /// Shown while the element is selected: a place, a short text, and whether it marks a fault.
    pub glyphs: Vec<(DVec2, String, bool)>,
    /// A few words on its state.
    pub status: String,
}

impl Description {
    /// Gives it lines to show in the editor.
    pub fn drawing(mut self, drawing: Drawing) -> Self {
        self.shape.extras_mut().is_linework = true;
        self.shape.attach(drawing);
        self
    }
}

impl<'w> ProjectRef<'w> {
    /// An element's drawing, and the frame in whose XY plane that lies.
    pub fn drawing(self, element: Id) -> Option<(DAffine3, &'w Drawing)> {
        let described = self.described(element)?;
        Some((described.world_from_local, described.shape.attachment()?))
    }
}

impl Context<'_> {
    /// The frame of an element that this one [sweeps](corbel_model::Relationship::SWEEPS), unless
    /// that is unsound.
    pub fn frame(self, element: Id) -> Result<DAffine3> {
        let project = self.project();
        let drawn = project.drawing(element).map(|(frame, _)| frame);
        drawn.ok_or_else(|| project.unsound_source(element))
    }
}
