//! The command that a tool's picks make.

use corbel_kernel::plan;
use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, Input, Pick, Placement, ProjectMut, ProjectRef, facet::FlipAxis};

use super::{action::ToolKind, progress::Progress, selection_tool::SelectionInput, state::Session};
use crate::dimensions;

impl Session {
    pub(super) fn command(
        &self,
        project: ProjectRef<'_>,
        progress: &Progress,
        picks: &[Pick],
    ) -> Result<Command> {
        Ok(match progress.action.kind() {
            ToolKind::Place(kind, tool) => {
                let mut placement = self.placement(project, kind, picks)?;
                let is_sized = (tool.steps.last())
                    .is_some_and(|it| matches!(it.input, Input::Faces | Input::Edges));
                if is_sized && !self.typed.is_empty() {
                    placement.size = Some(self.units.parse(&self.typed)?);
                }
                placement.is_flipped = progress.is_flipped == Some(true);
                placement.is_mirrored = progress.is_mirrored;
                if !picks
                    .last()
                    .is_some_and(|it| progress.closes_chain(it.point))
                {
                    return (tool.command)(&placement);
                }
                let (is_on_right, flips) = facing_outward(project, progress, picks[0]);
                placement.is_flipped = is_on_right;
                Command::batch(flips.into_iter().chain([(tool.command)(&placement)?]))
            }
            ToolKind::Edit(element, tool) => {
                let mut placement =
                    self.placement(project, &project.record(element)?.kind, picks)?;
                placement.subject = Some(element);
                (tool.command)(&placement)?
            }
            ToolKind::Repair {
                element,
                param,
                index,
                topology,
            } => {
                let (to, _) = project.reference_at(picks[0], topology)?;
                Command::repair_reference(element, param, index, to.to_string())
            }
            ToolKind::Paste => {
                self.with_carvings(project, self.paste(project, picks.first().copied())?)
            }
            ToolKind::Selection(tool) => (tool.command)(&SelectionInput {
                project,
                selection: self.selected()?,
                picks,
            })?,
            ToolKind::Measure => return Err(Error::invalid("a measurement changes nothing")),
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

    /// Runs `command`, and in the same step gives the first dimension of `element` the typed length.
    pub(super) fn with_typed_dimension(
        &self,
        project: &mut ProjectMut<'_>,
        command: Command,
        element: Id,
    ) -> Result<Command> {
        let length = self.units.parse(&self.typed)?;
        project.preview(&command)?;
        project.rebuild();
        let first = dimensions::of(project.view(), &self.scope, element, self.measure_to)
            .into_iter()
            .next();
        let first = first.ok_or_else(|| Error::invalid("there is no dimension to type into"))?;
        Ok(Command::batch([
            command,
            dimensions::drive(project.view(), element, first, length)?,
        ]))
    }
}

/// For a chain that is closed by a link from `last`: whether its outside is on the right of the way
/// that it was drawn, and the flips that put every earlier link's there. A side that the user has
/// chosen prevails, as around a courtyard.
fn facing_outward(
    project: ProjectRef<'_>,
    progress: &Progress,
    last: Pick,
) -> (bool, Vec<Command>) {
    let corners = progress.chain.iter().map(|link| link.0).chain([last.point]);
    let corners = Vec::from_iter(corners.map(|it| it.truncate()));
    let is_on_right = (progress.is_flipped).unwrap_or(plan::signed_area(&corners) > 0.0);
    let links = progress.chain.iter().zip(corners.windows(2));
    let astray = links.flat_map(|((_, made), ends)| {
        made.iter().copied().filter(move |&id| {
            let face = project.outside(id).map(|it| it.bow());
            face.is_some_and(|it| ((it.end - it.start).dot(ends[1] - ends[0]) < 0.0) != is_on_right)
        })
    });
    let flips = astray
        .flat_map(|id| project.flips(id))
        .filter(|it| it.axis == FlipAxis::Side);
    (is_on_right, flips.map(|it| it.command).collect())
}
