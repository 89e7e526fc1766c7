//! What the pointer does when no tool is in use: selecting, and dragging grips and elements.

use corbel_kernel::{plan, tolerance};
use corbel_model::{Id, Result};
use corbel_scene::{Command, Grip, Pick, ProjectMut, ProjectRef};
use glam::{DVec2, DVec3};

use super::{Event, Mode, Session};
use crate::hit;

/// How many pixels from a grip the pointer can take it.
const GRIP_REACH: f64 = 10.0;
/// The pointer must go this many pixels for a click to become a drag.
const DRAG_START: f64 = 5.0;

pub(super) enum Gesture {
    Idle,
    /// The button is down, and it may yet be a click.
    Pressed {
        at: DVec2,
        on: Target,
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

pub(super) enum Target {
    Grip(Grip),
    Element(Pick),
    Nothing,
}

/// Whether the selection can be changed by hand.
#[derive(Clone, Copy, Default)]
pub(super) enum Freedom {
    #[default]
    Free,
    /// It has a generator or one of its members.
    Generated,
    /// The project is shown as it once was.
    Past,
}

impl Freedom {
    pub(super) fn of(project: ProjectRef<'_>, mut selected: impl Iterator<Item = Id>) -> Self {
        let is_generated = |id| project.generator_of(id).is_some() || project.members(id).len() > 0;
        match project.revisited() {
            Some(_) => Self::Past,
            None if selected.any(is_generated) => Self::Generated,
            None => Self::Free,
        }
    }
}

impl Gesture {
    pub(super) fn is_drag(&self) -> bool {
        matches!(self, Self::Reshaping { .. } | Self::Moving { .. })
    }

    pub(super) fn hint(&self, nothing_selected: bool, freedom: Freedom) -> &'static str {
        match self {
            Self::Boxing { .. } => {
                "Rightwards takes what is inside the box; leftwards, all that it touches."
            }
            Self::Reshaping { .. } | Self::Moving { .. } => {
                "Let go to finish, or type a length. Esc cancels."
            }
            _ if nothing_selected => {
                "Click or drag a box to select. Right-drag orbits, middle-drag pans, the wheel zooms."
            }
            _ => match freedom {
                Freedom::Free => {
                    "Drag it or a handle, or click a dimension to type a length. Shift-click adds."
                }
                Freedom::Generated => {
                    "A generator places this: change its values, or release it to edit it by hand."
                }
                Freedom::Past => {
                    "This is an earlier state, which cannot be edited. Shift-click adds."
                }
            },
        }
    }
}

impl Session {
    /// The grips at a pixel, all at one place, each with its element and index.
    pub fn grips_at(&self, pixel: DVec2) -> Vec<(Id, usize, Grip)> {
        let distance = |grip: &Grip| {
            self.camera
                .pixel(grip.at)
                .map_or(f64::INFINITY, |it| it.distance(pixel))
        };
        let within = self
            .overlay
            .grips
            .iter()
            .filter(|(.., grip)| distance(grip) <= GRIP_REACH);
        let nearest = within.min_by(|a, b| distance(&a.2).total_cmp(&distance(&b.2)));
        nearest
            .map(|(.., grip)| self.grips_with(*grip))
            .unwrap_or_default()
    }

    fn grips_with(&self, grip: Grip) -> Vec<(Id, usize, Grip)> {
        let is_with = |it: &Grip| {
            let apart = if self.camera.cut.is_some() {
                (it.at - grip.at).with_z(0.0)
            } else {
                it.at - grip.at
            };
            it.along == grip.along && apart.length() <= tolerance::JOIN
        };
        self.overlay
            .grips
            .iter()
            .filter(|(.., it)| is_with(it))
            .copied()
            .collect()
    }

    pub(super) fn select(
        &mut self,
        project: &mut ProjectMut<'_>,
        gesture: Gesture,
        event: Event,
    ) -> Mode {
        let is_typed = event == Event::Enter && !self.typed.is_empty();
        Mode::Select(match (gesture, event) {
            (Gesture::Idle, Event::Press) => Gesture::Pressed {
                at: self.pointer,
                on: self.target(project.view()),
            },
            (Gesture::Idle, Event::Escape) => {
                self.selection.retain(|_| !self.typed.is_empty());
                Gesture::Idle
            }
            (Gesture::Idle, Event::Enter) => {
                match (is_typed, self.last_action) {
                    (true, _) => self.set_dimension(project, 0, &self.typed.clone()),
                    (false, Some(action)) => self.start(project, action),
                    (false, None) => {}
                }
                return std::mem::take(&mut self.mode);
            }
            (_, Event::Escape) => Gesture::Idle,
            (Gesture::Pressed { at, on }, Event::Move(to)) if to.distance(at) > DRAG_START => {
                self.begin_drag(project.view(), at, on)
            }
            (
                Gesture::Pressed {
                    on: Target::Grip(_),
                    ..
                },
                Event::Release,
            ) => Gesture::Idle,
            (Gesture::Pressed { at, .. }, Event::Release) => {
                let clicked = self.pick(project.view(), at).and_then(|pick| pick.element);
                self.selection.retain(|_| self.shift);
                if let Some(id) = clicked.filter(|id| !self.selection.remove(id)) {
                    self.selection.insert(id);
                }
                Gesture::Idle
            }
            (Gesture::Boxing { from }, Event::Release) => {
                self.select_box(project.view(), [from, self.pointer]);
                Gesture::Idle
            }
            (gesture, _) if gesture.is_drag() && (event == Event::Release || is_typed) => {
                if let Some(command) = self.preview_gesture(project, &gesture) {
                    self.attempt(project, command);
                }
                Gesture::Idle
            }
            (gesture, _) => gesture,
        })
    }

    fn target(&self, project: ProjectRef<'_>) -> Target {
        match (
            self.grips_at(self.pointer).first(),
            self.pick(project, self.pointer),
        ) {
            (Some(&(.., grip)), _) => Target::Grip(grip),
            (None, Some(pick)) => Target::Element(pick),
            (None, None) => Target::Nothing,
        }
    }

    fn begin_drag(&self, project: ProjectRef<'_>, at: DVec2, on: Target) -> Gesture {
        match on {
            Target::Grip(grip) => {
                let mut grips: Vec<_> = self
                    .grips_with(grip)
                    .into_iter()
                    .map(|(id, index, _)| (id, index))
                    .collect();
                // Those that follow others go last, by when they may have been carried along.
                let leaders: Vec<Id> = grips.iter().map(|it| it.0).collect();
                grips.sort_by_key(|it| {
                    leaders
                        .iter()
                        .any(|&id| project.holders(id).any(|(holder, _)| holder == it.0))
                });
                Gesture::Reshaping { grip, grips }
            }
            // Only what is selected already can be dragged, so that a box can start on a floor.
            Target::Element(pick)
                if !self.shift && pick.element.is_some_and(|id| self.selection.contains(&id)) =>
            {
                Gesture::Moving { from: pick.point }
            }
            _ => Gesture::Boxing { from: at },
        }
    }

    fn select_box(&mut self, project: ProjectRef<'_>, corners: [DVec2; 2]) {
        let active = self.scope.active(project).map(|level| level.id);
        let in_plan = |id| {
            self.camera.cut.is_none() || project.level_of(id).is_none_or(|it| Some(it) == active)
        };
        let mut taken = hit::in_box(project, self.camera, corners);
        taken.retain(|&id| self.scope.shows(project, id) && in_plan(id));
        self.selection.retain(|_| self.shift);
        self.selection.extend(taken);
    }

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
            Gesture::Moving { from } => Some(
                self.dragged_by(*from)?
                    .map(|by| Command::move_by(&self.selection, by)),
            ),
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
    fn dragged_by(&self, from: DVec3) -> Option<Result<DVec2>> {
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
                .typed_point(DVec3::ZERO, by.extend(0.0))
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
                false => self.typed_point_in(project, Some(drawn), [from, pick.point]),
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
        Some(if self.typed.is_empty() {
            Ok(pick)
        } else {
            self.typed_point(anchor.with_z(from.z), pick.point)
        })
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
