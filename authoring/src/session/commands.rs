//! The command that a tool's picks make.

use corbel_kernel::{Topology, plan};
use corbel_model::{Error, Result};
use corbel_scene::{Command, Input, Pick, Placement, ProjectRef};
use glam::DVec2;

use super::{Action, Session};

const STEPS_PER_DEGREE: f64 = 1e6;

impl Session {
    pub(super) fn command(
        &self,
        project: ProjectRef<'_>,
        action: Action,
        picks: &[Pick],
    ) -> Result<Command> {
        let point = |index: usize| {
            picks
                .get(index)
                .map_or(DVec2::ZERO, |pick| pick.point.truncate())
        };
        Ok(match action {
            Action::Place(kind, tool) => {
                let mut placement = self.placement(project, kind, picks)?;
                let is_sized = (tool.steps.last())
                    .is_some_and(|it| matches!(it.input, Input::Faces | Input::Edges));
                if is_sized && !self.typed.is_empty() {
                    placement.size = Some(self.units.parse(&self.typed)?);
                }
                (tool.command)(&placement)?
            }
            Action::Edit(element, tool) => {
                let mut placement =
                    self.placement(project, &project.record(element)?.kind, picks)?;
                placement.subject = Some(element);
                (tool.command)(&placement)?
            }
            Action::Repair {
                element,
                param,
                index,
                is_edge,
            } => {
                let topology = if is_edge {
                    Topology::Edge
                } else {
                    Topology::Face
                };
                let (to, _) = project.reference_at(picks[0], topology)?;
                Command::repair_reference(element, param, index, to.to_string())
            }
            Action::Move => Command::move_by(self.selected()?, plan::rounded(point(1) - point(0))),
            Action::Rotate => {
                let degrees = (point(1) - point(0))
                    .angle_to(point(2) - point(0))
                    .to_degrees();
                // Snapped points are rounded, which would make 15 degrees 14.99999999.
                Command::rotate(
                    self.selected()?,
                    point(0),
                    (degrees * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE,
                )
            }
            Action::Paste => self
                .clipboard()?
                .paste(Some(point(0)), self.scope.active(project)),
            Action::Cut => {
                let cut =
                    |cutter| Command::cut(cutter, picks.iter().filter_map(|pick| pick.element));
                Command::batch(self.selected()?.iter().map(cut))
            }
        })
    }

    pub(super) fn placement<'w>(
        &self,
        project: ProjectRef<'w>,
        kind: &str,
        picks: &'w [Pick],
    ) -> Result<Placement<'w>> {
        let lacking = |what: &str| {
            Error::invalid(format!(
                "the project has no {} yet; add one first",
                what.replace('_', " ")
            ))
        };
        let level = self.scope.active(project).ok_or_else(|| lacking("level"))?;
        let element_type = self.type_for(project, kind);
        match project.schemas().type_of(project.schemas().require(kind)?) {
            Some(schema) if element_type.is_none() => Err(lacking(schema.kind())),
            _ => {
                let mut placement = Placement::new(project, picks, level, element_type);
                placement.kind = project.schemas().get(kind).map(|it| it.kind());
                Ok(placement)
            }
        }
    }
}
