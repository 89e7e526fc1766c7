//! The command that a drag makes.

use corbel_kernel::plan;
use corbel_model::{Id, Result};
use corbel_scene::{Command, Pick, ProjectMut, ProjectRef};
use glam::{DVec2, DVec3};

use super::{gesture::Gesture, pick::GRIP_REACH, state::Session};

impl Session {
    /// The command that a drag would send if it ended now.
    pub(super) fn preview_gesture(
        &mut self,
        project: &mut ProjectMut<'_>,
        gesture: &Gesture,
    ) -> Option<Result<Command>> {
        match gesture {
            Gesture::Idle | Gesture::Pressed { .. } => None,
            Gesture::Boxing { from } => {
                self.overlay.marquee = Some([*from, self.pointer]);
                None
            }
            Gesture::Moving { from } => {
                let by = self.dragged_by(project.view(), *from)?;
                self.overlay.stride = by.as_ref().ok().map(|it| it.extend(0.0));
                Some(by.map(|by| Command::move_by(&self.selection, by)))
            }
            Gesture::Reshaping { grip, grips } => match grip.along {
                Some(direction) => {
                    let command = reshape(
                        project,
                        grips,
                        self.slid(project.view(), grip.at, direction)?,
                    );
                    Some(match (self.typed.is_empty(), grips.first()) {
                        (false, Some(&(id, _))) => self.with_typed_dimension(project, command, id),
                        _ => Ok(command),
                    })
                }
                None => {
                    let to = self.grip_target(project.view(), grip.at, grips)?;
                    Some(to.map(|to| reshape(project, grips, to)))
                }
            },
        }
    }

    /// A dragged element was taken at no particular point, so it goes by round distances, and
    /// straight along an axis if the pointer nearly does.
    fn dragged_by(&self, project: ProjectRef<'_>, from: DVec3) -> Option<Result<DVec2>> {
        let by = match self
            .camera
            .ray(self.pointer)
            .at_elevation(from.z.min(self.camera.cut.unwrap_or(from.z)))
        {
            Some(to) => (to - from).truncate(),
            None => return None,
        };
        let least = if self.shift {
            by.abs().max_element()
        } else {
            GRIP_REACH * self.camera.scale_at(from)
        };
        let by = by.map(|part| {
            if part.abs() < least.min(by.abs().max_element()) {
                0.0
            } else {
                self.snaps.round(part)
            }
        });
        Some(match self.typed.is_empty() {
            true => Ok(plan::rounded(by)),
            false => self
                .typed_point(project, None, [DVec3::ZERO, by.extend(0.0)])
                .map(|pick| pick.point.truncate()),
        })
    }

    /// Where a sliding grip goes: to a level if it is near one, or else by a round distance.
    fn slid(&self, project: ProjectRef<'_>, from: DVec3, direction: DVec3) -> Option<Pick> {
        let distance = self
            .camera
            .ray(self.pointer)
            .closest_along(from, direction)?;
        let levels = project
            .storeys()
            .into_iter()
            .map(|level| (level.elevation - from.z) / direction.z);
        let reach = GRIP_REACH * self.camera.scale_at(from);
        let level = levels
            .into_iter()
            .find(|to_level| (to_level - distance).abs() <= reach);
        Some(Pick::new(
            from + direction * level.unwrap_or(self.snaps.round(distance)),
            None,
        ))
    }

    fn grip_target(
        &mut self,
        project: ProjectRef<'_>,
        from: DVec3,
        grips: &[(Id, usize)],
    ) -> Option<Result<Pick>> {
        let elements: Vec<Id> = grips.iter().map(|it| it.0).collect();
        if let Some(&drawn) = elements.iter().find(|&&id| project.drawing(id).is_some()) {
            let pick = self.snap_in_drawing(project, drawn, None, Some(from))?;
            return Some(match self.typed.is_empty() {
                true => Ok(pick),
                false => self.typed_point(project, Some(drawn), [from, pick.point]),
            });
        }
        let lines = elements
            .iter()
            .flat_map(|&id| project.snaps(id))
            .filter(|it| it.ends[0] != it.ends[1]);
        let other_end = |ends: [DVec3; 2]| {
            ends.iter()
                .position(|&end| end == from)
                .map(|at| ends[1 - at])
        };
        let anchor = lines
            .filter_map(|snap| other_end(snap.ends))
            .next()
            .unwrap_or(from);
        let plane = from.z.min(self.camera.cut.unwrap_or(from.z));
        let mut pick = self.snap(project, plane, Some(anchor), &elements)?.pick;
        pick.point.z = from.z;
        let anchor = anchor.with_z(from.z);
        let target = match self.typed.is_empty() {
            true => Ok(pick),
            false => self.typed_point(project, None, [anchor, pick.point]),
        };
        self.show_stride(
            project,
            None,
            [anchor, target.as_ref().unwrap_or(&pick).point],
        );
        Some(target)
    }
}

/// Drags each grip that the ones before it have not taken along already.
fn reshape(project: &mut ProjectMut<'_>, grips: &[(Id, usize)], to: Pick) -> Command {
    let mut commands: Vec<Command> = Vec::new();
    for &(id, index) in grips {
        let command = project.view().drag(id, index, to);
        let has_followed = !commands.is_empty()
            && project.preview(&Command::batch(commands.clone())).is_ok()
            && project
                .view()
                .grips(id)
                .get(index)
                .is_some_and(|it| it.at.truncate() == to.point.truncate());
        project.end_preview();
        commands.extend((!has_followed).then_some(command));
    }
    Command::batch(commands)
}
