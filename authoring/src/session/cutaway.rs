//! Cuts the 3D view open, by a section box or above the active level.

use corbel_model::{Error, Id, Result};
use corbel_scene::{Body, ProjectRef};
use glam::DVec2;

use super::state::Session;
use crate::section_box::{Cutaway, SectionBox};

/// How far a new section box stands off the selection, so that its surroundings show.
const AROUND_SELECTION: f64 = 1.0;
const AROUND_EVERYTHING: f64 = 0.2;

impl Session {
    /// Puts a section box around the selection, or else around all that is shown.
    #[doc(hidden)]
    pub fn cut_to_box(&mut self, project: ProjectRef<'_>) -> Result<()> {
        let selected = Vec::from_iter(self.selection.iter().copied());
        let section_box = SectionBox::around(project, &selected, AROUND_SELECTION).or_else(|| {
            let mut solids = project.having::<Body>();
            solids.retain(|&id| self.scope.shows(project, id));
            SectionBox::around(project, &solids, AROUND_EVERYTHING)
        });
        let nothing = || Error::invalid("there is nothing in view to put a section box around");
        self.cutaway = Some(Cutaway::Outside(section_box.ok_or_else(nothing)?));
        self.follow_cutaway(project);
        Ok(())
    }

    /// Takes one of the section box's [sides](SectionBox::sides) as near to a pixel as it can go.
    #[doc(hidden)]
    pub fn drag_section_box(&mut self, side: usize, pixel: DVec2) {
        if let Some(Cutaway::Outside(section_box)) = &mut self.cutaway
            && let Some(plane) = section_box.sides().get(side)
            && let Some(distance) =
                (self.camera.ray(pixel)).closest_along(plane.point, plane.normal)
        {
            section_box.push(side, distance);
            self.camera.section_box = Some(*section_box);
        }
    }

    /// Gives the camera the box that the cutaway comes to on the active level.
    #[doc(hidden)]
    pub fn follow_cutaway(&mut self, project: ProjectRef<'_>) {
        self.camera.section_box = self.cutaway.map(|cutaway| match cutaway {
            Cutaway::Outside(section_box) => section_box,
            Cutaway::AboveLevel(height) => {
                // A box that moved with every edit would have every cut solid drawn again.
                let middle = project.extent().map(|it| (it.center() / 1e4).round() * 1e4);
                SectionBox::below(
                    (middle.unwrap_or_default()).with_z(self.elevation(project) + height),
                )
            }
        });
    }

    /// Whether the camera's section box leaves nothing of an element.
    #[doc(hidden)]
    pub fn is_cut_away(&self, project: ProjectRef<'_>, element: Id) -> bool {
        (project.bounds(element)).is_some_and(|it| self.camera.cuts_away(&it))
    }
}
