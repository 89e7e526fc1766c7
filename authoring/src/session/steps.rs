//! The command that steps of the arrow keys make.

use corbel_kernel::plan;
use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, ProjectRef};
use glam::{DVec2, IVec2};

use super::state::Session;
use crate::hosting::slide_direction;

/// Previewing a larger selection could take longer than a key takes to repeat.
const MOST_PREVIEWED: usize = 100;
/// An arrow slides an opening unless the cosine between it and the wall is less than this.
const LEAST_ALIGNMENT: f64 = 0.2;

impl Session {
    pub(super) fn preview_nudge(&self, project: ProjectRef<'_>) -> Option<Result<Command>> {
        (self.selection.len() <= MOST_PREVIEWED)
            .then(|| self.nudge_command(project, self.nudging.steps))
    }

    /// Moves the selection by so many grid steps, to the right and up the screen.
    pub(super) fn nudge_command(&self, project: ProjectRef<'_>, steps: IVec2) -> Result<Command> {
        let (selection, right) = (self.selected()?, self.rightwards());
        let lengths = steps.as_dvec2() * self.nudge_step();
        let slides = selection
            .iter()
            .map(|&id| Some((id, slide_direction(project, id)?)));
        let Some(slides) = slides.collect::<Option<Vec<_>>>() else {
            let by = plan::rounded(right.rotate(lengths));
            return Ok(Command::move_by(selection, by));
        };
        // Each goes a whole step along its host, however that lies.
        let slide = |(id, along): (Id, DVec2)| {
            let senses = [right, right.perp()].map(|axis| match axis.dot(along) {
                cosine if cosine.abs() < LEAST_ALIGNMENT => 0.0,
                cosine => cosine.signum(),
            });
            let distance = lengths.dot(senses.into());
            (distance != 0.0).then(|| Command::move_by([id], along * distance))
        };
        let moves = Vec::from_iter(slides.into_iter().filter_map(slide));
        match moves.is_empty() {
            true => Err(Error::invalid(
                "it slides only along its host; use the arrows that point that way",
            )),
            false => Ok(Command::batch(moves)),
        }
    }

    pub(super) fn nudge_step(&self) -> f64 {
        let step = Some(self.snaps.grid_step).filter(|&it| it > 0.0);
        step.unwrap_or(self.units.grid_step())
    }

    /// The model's axis that points most nearly to the right of the screen.
    fn rightwards(&self) -> DVec2 {
        let right = self.camera.world_from_camera().matrix3.x_axis;
        match right.x.abs() >= right.y.abs() {
            true => DVec2::X * right.x.signum(),
            false => DVec2::Y * right.y.signum(),
        }
    }
}
