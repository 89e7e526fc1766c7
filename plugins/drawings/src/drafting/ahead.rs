//! Lets another thread do the first drawing of a large view or sheet, and the painting of it.

use corbel_model::Id;
use corbel_scene::ProjectRef;

use super::{Drafting, canvas::Canvas};
use crate::{Picture, Rect, subject::Subject};

/// A view or sheet that has been drawn, for [`Drafting::take_over`].
#[doc(hidden)]
pub struct FirstDrawing(Canvas);

impl FirstDrawing {
    /// How many elements could show in a view, or in the views on a sheet.
    pub fn size(project: ProjectRef<'_>, drawing: Id) -> usize {
        let views = project.holders(drawing).map(|it| it.0).chain([drawing]);
        let views = views.filter(|&id| project.get::<crate::View>(id).is_some());
        let subjects = views.filter_map(|id| Subject::stored(project, id).ok());
        subjects.map(|it| it.framing.size(project)).sum()
    }

    /// Draws it.
    pub fn new(project: ProjectRef<'_>, drawing: Id) -> Self {
        let mut canvas = Canvas::new(drawing);
        canvas.update(project);
        Self(canvas)
    }
}

/// What a lens shows of a drawing, yet to be painted.
#[doc(hidden)]
pub struct Unpainted(Picture, Rect);

impl Unpainted {
    /// How many groups of figures it has.
    pub fn size(&self) -> usize {
        self.0.groups.len()
    }

    /// See [`Drafting::raster`].
    pub fn raster(&self, size: [u32; 2]) -> Vec<u8> {
        self.0.raster(self.1, size)
    }
}

impl Drafting {
    /// Shows this, if it is of the drawing that is open. The next refresh brings it up to date.
    #[doc(hidden)]
    pub fn take_over(&mut self, FirstDrawing(canvas): FirstDrawing) {
        if self.shown() == Some(canvas.id) {
            self.canvas = Some(canvas);
            self.edition += 1;
        }
    }

    /// What [`raster`](Self::raster) would paint.
    #[doc(hidden)]
    pub fn unpainted(&self) -> Option<Unpainted> {
        let window = self.lens.window();
        Some(Unpainted(self.canvas.as_ref()?.picture(window), window))
    }
}
