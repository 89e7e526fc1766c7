//! The one multi-step tool, which placing, moving, rotating, pasting and cutting all are.

use corbel_kernel::{Topology, tolerance};
use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, Identity, Input, Pick, ProjectMut, ProjectRef, Step};
use glam::DVec3;

use super::{Action, Event, Mode, Session};
use crate::{hit, snap::Line};

/// A click this many pixels from an earlier point is on it.
const SAME_CLICK: f64 = 8.0;

/// How far a tool has got.
pub(super) struct Progress {
    pub action: Action,
    picks: Vec<Pick>,
    /// Where a chain began, and so where it closes.
    chain_start: Option<DVec3>,
}

impl Progress {
    fn new(action: Action) -> Self {
        Self {
            action,
            picks: Vec::new(),
            chain_start: None,
        }
    }

    pub(super) fn step(&self) -> Step {
        let steps = self.action.steps();
        steps
            .get(self.picks.len())
            .or(steps.last())
            .copied()
            .unwrap_or(Step::point("Click"))
    }

    /// The fewest picks that make a command.
    fn needed(&self) -> usize {
        let steps = self.action.steps();
        steps.len()
            + steps.last().map_or(0, |step| match step.input {
                Input::Path => 1,
                Input::Outline => 2,
                _ => 0,
            })
    }

    fn is_open_ended(&self) -> bool {
        matches!(
            self.step().input,
            Input::Path | Input::Outline | Input::Faces | Input::Edges
        )
    }

    /// What the step picks of a solid, if anything.
    fn topology(&self) -> Option<Topology> {
        match self.step().input {
            Input::Face | Input::Faces => Some(Topology::Face),
            Input::Edge | Input::Edges => Some(Topology::Edge),
            _ => None,
        }
    }

    /// The point that directions and typed lengths start from.
    pub(super) fn anchor(&self) -> Option<DVec3> {
        let pick = if self.action == Action::Rotate {
            self.picks.first()
        } else {
            self.picks.last()
        };
        pick.map(|pick| pick.point)
    }

    pub(super) fn hint(&self) -> String {
        let can_finish =
            self.chain_start.is_some() || self.is_open_ended() && self.picks.len() >= self.needed();
        let finish = if can_finish { " Enter finishes." } else { "" };
        format!(
            "{}: {}.{finish} Esc ends the tool.",
            self.action.name(),
            self.step().hint
        )
    }
}

impl Session {
    /// Starts a tool, unless it lacks what it needs, which is then the [refusal](Self::refusal).
    pub fn start(&mut self, project: &mut ProjectMut<'_>, action: Action) {
        self.cancel(project);
        let ready = match action {
            Action::Place(kind, _) => self.placement(project.view(), kind, &[]).map(drop),
            Action::Edit(element, _) | Action::Repair { element, .. } => project
                .view()
                .record(element)
                .map(|_| self.selection = [element].into()),
            Action::Paste => self.clipboard().map(drop),
            _ => self.selected().map(drop),
        };
        self.refusal = ready.err();
        if self.refusal.is_none() {
            if matches!(action, Action::Place(..) | Action::Paste) {
                self.selection.clear();
            }
            (self.mode, self.last_action) = (Mode::Tool(Progress::new(action)), Some(action));
            self.preview(project);
        }
    }

    /// Ends any tool or gesture, and keeps the selection.
    pub fn cancel(&mut self, project: &mut ProjectMut<'_>) {
        self.mode = Mode::default();
        self.typed.clear();
        self.clear_preview(project);
        self.preview(project);
    }

    /// The type that new elements of a kind get: the chosen one, or else the first by name.
    pub fn type_for(&self, project: ProjectRef<'_>, kind: &str) -> Option<Id> {
        let kind = project
            .schemas()
            .type_of(project.schemas().get(kind)?)?
            .kind();
        let name = |id| project.get::<Identity>(id).map(|it| (&it.name, &it.mark));
        let chosen = self
            .types
            .get(kind)
            .copied()
            .filter(|&id| project.contains(id));
        chosen.or_else(|| project.of_kind(kind).min_by_key(|&id| name(id)))
    }

    /// Has a tool go back to its first step.
    pub(super) fn restart_tool(&mut self) {
        if let Mode::Tool(progress) = &mut self.mode {
            *progress = Progress::new(progress.action);
        }
    }

    pub(super) fn use_tool(
        &mut self,
        project: &mut ProjectMut<'_>,
        mut progress: Progress,
        event: Event,
    ) -> Mode {
        let pointed = |session: &mut Self, project: &ProjectMut<'_>| {
            session.point_for(project.view(), &progress)
        };
        match event {
            Event::Escape => Mode::default(),
            Event::Press => match pointed(self, project) {
                Some(pick) => self.add_pick(project, progress, pick),
                None => Mode::Tool(progress),
            },
            Event::Enter if !self.typed.is_empty() && progress.topology().is_none() => {
                let pointed = pointed(self, project);
                self.enter_typed(project, progress, pointed)
            }
            Event::Enter if progress.action == Action::Paste => {
                let command = self
                    .clipboard()
                    .map(|clip| clip.paste(None, self.scope.active(project.view())));
                self.finish(project, progress, command)
            }
            Event::Enter => self.finish_picks(project, progress),
            Event::Backspace if progress.chain_start.is_none() => {
                progress.picks.pop();
                Mode::Tool(progress)
            }
            _ => Mode::Tool(progress),
        }
    }

    pub(super) fn preview_tool(
        &mut self,
        project: ProjectRef<'_>,
        progress: &Progress,
    ) -> Option<Result<Command>> {
        let pointed = self.point_for(project, progress);
        if let Some(topology) = progress.topology() {
            // Showing the result would hide what is being picked from.
            let picks = if progress.is_open_ended() {
                &progress.picks[..]
            } else {
                &[]
            };
            self.highlight(project, &[picks, pointed.as_slice()].concat(), topology);
            return None;
        }
        let pointed = pointed?;
        let typed = progress
            .anchor()
            .filter(|_| progress.action != Action::Rotate);
        let pick = typed
            .and_then(|anchor| {
                self.typed_point_in(project, progress.action.subject(), [anchor, pointed.point])
                    .ok()
            })
            .unwrap_or(pointed);
        let mut picks = progress.picks.clone();
        let closes = progress.is_open_ended() && self.is_on(picks.first(), pick);
        let is_new = !closes && !self.is_on(picks.last(), pick);
        picks.extend(is_new.then_some(pick));
        let steps = progress
            .action
            .steps()
            .iter()
            .map(Some)
            .chain(std::iter::repeat(None));
        let given = progress.picks.iter().chain([&pick]).zip(steps);
        let points =
            given.filter(|(_, step)| step.is_none_or(|it| !matches!(it.input, Input::Element(_))));
        self.overlay.path = points.map(|(pick, _)| pick.point).collect();
        (picks.len() >= progress.needed()).then(|| self.command(project, progress.action, &picks))
    }

    fn add_pick(
        &mut self,
        project: &mut ProjectMut<'_>,
        mut progress: Progress,
        pick: Pick,
    ) -> Mode {
        let closes =
            progress.step().input == Input::Outline && self.is_on(progress.picks.first(), pick);
        if let Some(topology) = progress.topology().filter(|_| progress.is_open_ended()) {
            // A second click takes it out again.
            let meaning = |pick| {
                project
                    .view()
                    .reference_at(pick, topology)
                    .ok()
                    .map(|it| it.0)
            };
            match progress
                .picks
                .iter()
                .position(|&it| meaning(it) == meaning(pick))
            {
                Some(index) => _ = progress.picks.remove(index),
                None => progress.picks.push(pick),
            }
            return Mode::Tool(progress);
        }
        let follows_point = (progress.picks.len().checked_sub(1)).is_some_and(|last| {
            (progress.action.steps().get(last))
                .is_none_or(|it| !matches!(it.input, Input::Element(_)))
        });
        if closes || follows_point && self.is_on(progress.picks.last(), pick) {
            return self.finish_picks(project, progress);
        }
        progress.picks.push(pick);
        if progress.is_open_ended() || progress.picks.len() < progress.needed() {
            return Mode::Tool(progress);
        }
        let command = self.command(project.view(), progress.action, &progress.picks);
        let retry = Progress {
            picks: progress.picks[..progress.picks.len() - 1].to_vec(),
            ..progress
        };
        match self.finish(project, progress, command) {
            _ if self.refusal.is_some() => Mode::Tool(retry),
            next => next,
        }
    }

    /// Whether a pick is on an earlier one. A typed one must be exactly so.
    fn is_on(&self, earlier: Option<&Pick>, pick: Pick) -> bool {
        earlier.is_some_and(|earlier| {
            let reach = if self.typed.is_empty() {
                SAME_CLICK * self.camera.scale_at(pick.point)
            } else {
                0.0
            };
            earlier.point.distance(pick.point) <= reach.max(tolerance::JOIN)
        })
    }

    /// Makes what the picks so far give, if anything, and starts over.
    fn finish_picks(&mut self, project: &mut ProjectMut<'_>, progress: Progress) -> Mode {
        if !progress.is_open_ended() {
            return Mode::Tool(Progress::new(progress.action));
        }
        let command = match progress.picks.len() >= progress.needed() {
            true => self.command(project.view(), progress.action, &progress.picks),
            false => Err(Error::invalid(format!(
                "click at least {} points first",
                progress.needed()
            ))),
        };
        self.finish(project, progress, command)
    }

    fn enter_typed(
        &mut self,
        project: &mut ProjectMut<'_>,
        progress: Progress,
        pointed: Option<Pick>,
    ) -> Mode {
        let command = match (progress.anchor(), pointed) {
            (Some(pivot), _) if progress.action == Action::Rotate => {
                let degrees = self
                    .typed
                    .trim_end_matches('°')
                    .replace(',', ".")
                    .trim()
                    .parse();
                let degrees = degrees.map_err(|_| {
                    Error::invalid(format!("{:?} is not a number of degrees", self.typed))
                });
                degrees.map(|degrees| Command::rotate(&self.selection, pivot.truncate(), degrees))
            }
            (Some(anchor), pointed) => {
                match self.typed_point_in(
                    project.view(),
                    progress.action.subject(),
                    [anchor, pointed.map_or(anchor, |it| it.point)],
                ) {
                    Ok(pick) => return self.add_pick(project, progress, pick),
                    Err(error) => Err(error),
                }
            }
            (None, Some(pick)) => {
                let id = Id::random();
                let command = self.command(project.view(), progress.action, &[pick]);
                command
                    .and_then(|command| self.with_typed_dimension(project, command.with_id(id), id))
            }
            (None, None) => return Mode::Tool(progress),
        };
        self.finish(project, progress, command)
    }

    /// Sends a tool's command, and goes on to whatever comes after it.
    fn finish(
        &mut self,
        project: &mut ProjectMut<'_>,
        progress: Progress,
        command: Result<Command>,
    ) -> Mode {
        let Some(outcome) = self.attempt(project, command) else {
            return Mode::Tool(progress);
        };
        let mut next = Progress::new(progress.action);
        match (progress.action, &progress.picks[..]) {
            (Action::Place(_, tool), _) if tool.menu.is_some() => {
                self.selection = outcome.created.into_iter().collect();
                return Mode::default();
            }
            (Action::Place(_, tool) | Action::Edit(_, tool), &[first, .., last]) if tool.chains => {
                let start = progress.chain_start.unwrap_or(first.point);
                if start.distance(last.point) > tolerance::JOIN {
                    (next.picks, next.chain_start) = (vec![last], Some(start));
                }
            }
            (Action::Place(..) | Action::Edit(..) | Action::Cut, _) => {}
            (action, _) => {
                if action == Action::Paste {
                    self.selection = outcome.created.into_iter().collect();
                }
                return Mode::default();
            }
        }
        Mode::Tool(next)
    }

    /// What the pointer gives for the current step.
    fn point_for(&mut self, project: ProjectRef<'_>, progress: &Progress) -> Option<Pick> {
        let elevation = self.elevation(project);
        if progress.topology().is_some() {
            let first = progress.picks.first().filter(|_| progress.is_open_ended());
            return self.solid_near(project, first.and_then(|it| it.element));
        }
        if let Some(subject) = progress.action.subject() {
            return self.snap_in_drawing(project, subject, progress.anchor(), None);
        }
        let Input::Element(kind) = progress.step().input else {
            return self
                .snap(project, elevation, progress.anchor(), &[])
                .map(|snapped| snapped.pick);
        };
        let suits = |id| {
            let is_cutter = progress.action == Action::Cut && self.selection.contains(&id);
            !is_cutter && self.scope.shows(project, id) && progress.step().accepts(project, id)
        };
        let drawn = self
            .drawing_at(project, self.pointer)
            .filter(|_| kind.is_some());
        if let Some(pick) = drawn.filter(|it| it.element.is_some_and(suits)) {
            self.overlay.target = pick.element;
            return Some(pick);
        }
        let active = self.scope.active(project);
        let on_plane = |id, _: &_| suits(id) && project.level_of(id) == active.map(|it| it.id);
        let mut pick = hit::at(project, &self.camera, self.pointer, suits)
            .or_else(|| hit::line_at(project, &self.camera, self.pointer, active, on_plane))?;
        self.overlay.target = pick.element;
        if let Some((id, [snap])) = pick.element.map(|id| (id, project.snaps(id))) {
            let line = Line::of(id, snap.bow());
            let (along, middle) = (line.along(pick.point.truncate()), line.length() / 2.0);
            let is_central = (along - middle).abs()
                <= SAME_CLICK * self.camera.scale_at(pick.point)
                && !self.snaps.off.contains(&crate::SnapKind::Midpoint);
            let snapped = if is_central {
                middle
            } else {
                self.snaps.round(along)
            };
            pick.point += (line.at(snapped) - line.at(along)).extend(0.0);
        }
        Some(pick)
    }
}
