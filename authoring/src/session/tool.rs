//! The one multi-step tool, which placing, moving, rotating, pasting, cutting and measuring all are.

use corbel_model::{Error, Id, Result};
use corbel_scene::{Command, Input, Pick, ProjectMut};

use super::{
    action::{Action, ToolKind},
    event::Event,
    progress::Progress,
    question::{Held, Question},
    state::{Mode, Session},
};
use crate::typed::{self, Typed};

impl Session {
    /// Starts a tool, unless it lacks what it needs, which is then the [refusal](Self::refusal).
    pub fn start(&mut self, project: &mut ProjectMut<'_>, action: Action) {
        self.cancel(project);
        let ready = match action.kind() {
            ToolKind::Place(kind, _) => self.placement(project.view(), kind, &[]).map(drop),
            ToolKind::Edit(element, _) | ToolKind::Repair { element, .. } => project
                .view()
                .record(element)
                .map(|_| self.selection = [element].into()),
            ToolKind::Paste => self.clipboard().map(drop),
            ToolKind::Selection(_) => self.selected().map(drop),
            ToolKind::Measure => Ok(()),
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

    pub(super) fn use_tool(
        &mut self,
        project: &mut ProjectMut<'_>,
        mut progress: Progress,
        event: Event,
    ) -> Mode {
        if progress.is_finished && matches!(event, Event::Press | Event::Backspace) {
            progress = Progress::new(progress.action);
        }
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
                let command = self.command(project.view(), &progress, &[]);
                self.finish(project, progress, command)
            }
            Event::Enter => self.finish_picks(project, progress),
            Event::Backspace if progress.angle.is_some() => Mode::Tool(Progress {
                angle: None,
                ..progress
            }),
            Event::Backspace if progress.chain.is_empty() => {
                progress.picks.pop();
                Mode::Tool(progress)
            }
            _ => Mode::Tool(progress),
        }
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
        progress.angle = None;
        if progress.is_open_ended() || progress.picks.len() < progress.needed() {
            return Mode::Tool(progress);
        }
        let command = self.command(project.view(), &progress, &progress.picks);
        let retry = Progress {
            picks: progress.picks[..progress.picks.len() - 1].to_vec(),
            ..progress.clone()
        };
        match self.finish(project, progress, command) {
            _ if self.refusal.is_some() || self.waiting.is_some() || self.question.is_some() => {
                Mode::Tool(retry)
            }
            next => next,
        }
    }

    /// Makes what the picks so far give, if anything, and starts over.
    fn finish_picks(&mut self, project: &mut ProjectMut<'_>, progress: Progress) -> Mode {
        if progress.action == Action::Measure && progress.picks.len() > 1 {
            return Mode::Tool(Progress {
                is_finished: true,
                angle: None,
                ..progress
            });
        }
        if !progress.is_open_ended() || progress.action == Action::Measure {
            return Mode::Tool(Progress::new(progress.action));
        }
        let command = match progress.picks.len() >= progress.needed() {
            true => self.command(project.view(), &progress, &progress.picks),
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
            (Some(pivot), _) if let Some(by_degrees) = progress.action.by_degrees() => {
                let degrees = typed::degrees(self.typed.trim_start_matches('<'));
                degrees.map(|degrees| by_degrees(&self.selection, pivot.truncate(), degrees))
            }
            (Some(_), _) if let Ok(Typed::Angle(angle)) = Typed::parse(&self.typed, self.units) => {
                return Mode::Tool(Progress {
                    angle: Some(angle),
                    ..progress
                });
            }
            (Some(anchor), pointed) => {
                let ends = [anchor, pointed.map_or(anchor, |it| it.point)];
                match self.typed_point_for(project.view(), &progress, ends) {
                    Ok(pick) => return self.add_pick(project, progress, pick),
                    Err(error) => Err(error),
                }
            }
            (None, Some(pick)) => {
                let id = Id::random();
                let command = self.command(project.view(), &progress, &[pick]);
                command
                    .and_then(|command| self.with_typed_dimension(project, command.with_id(id), id))
            }
            (None, None) => return Mode::Tool(progress),
        };
        self.finish(project, progress, command)
    }

    /// Sends a tool's command, and goes on to whatever comes after it.
    pub(super) fn finish(
        &mut self,
        project: &mut ProjectMut<'_>,
        progress: Progress,
        command: Result<Command>,
    ) -> Mode {
        if let Some(outcome) = self.attempt(project, command) {
            return self.after_tool(&progress, outcome);
        }
        if let Some(waiting) = &mut self.waiting {
            waiting.tool = Some(progress.clone());
        }
        if let Some(Question {
            held: Held::Command(held),
            ..
        }) = &mut self.question
        {
            held.tool = Some(progress.clone());
        }
        Mode::Tool(progress)
    }
}
