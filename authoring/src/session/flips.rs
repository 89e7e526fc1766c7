//! Flips the selection, or what a tool is about to place.

use corbel_model::Error;
use corbel_scene::{Command, ProjectMut, facet::FlipAxis};

use super::state::{Mode, Session};

impl Session {
    /// Whether [`flip`](Self::flip) has something to work on.
    pub fn can_flip(&self, axis: FlipAxis) -> bool {
        let in_chain = matches!(&self.mode, Mode::Tool(tool) if !tool.chain.is_empty());
        in_chain && axis == FlipAxis::Side || self.overlay.flips.iter().any(|it| it.1.axis == axis)
    }

    /// Flips what the tool in use is placing, or else all of the selection that can be, in one step.
    pub fn flip(&mut self, project: &mut ProjectMut<'_>, axis: FlipAxis) {
        if let Mode::Tool(tool) = &mut self.mode {
            match axis {
                FlipAxis::Hand => tool.is_mirrored ^= true,
                _ => tool.is_flipped = Some(tool.is_flipped != Some(true)),
            }
            self.clear_preview(project);
            return self.preview(project);
        }
        self.cancel(project);
        let flips = self
            .selection
            .iter()
            .flat_map(|&id| project.view().flips(id));
        let commands = Vec::from_iter(flips.filter(|it| it.axis == axis).map(|it| it.command));
        let command = match commands.is_empty() {
            true => Err(Error::invalid("select something that can be flipped first")),
            false => Ok(Command::batch(commands)),
        };
        self.attempt(project, command);
        self.refresh(project);
    }
}
