//! The moment of the project's history that the view shows.

use std::collections::BTreeMap;

use bevy_egui::egui::Color32;
use corbel_authoring::Session;
use corbel_model::{Id, Moment, OnChange, Result};
use corbel_scene::{Change, Command, Diff, ProjectMut, ProjectRef};

use crate::theme::change_color;

#[derive(Default)]
pub(crate) struct History {
    pub is_open: bool,
    /// What the view shows in place of the present.
    pub chosen: Option<Moment>,
    pub comparison: Comparison,
    pub shown: Option<ShownStep>,
    /// A step for the list to scroll to.
    pub reveal: Option<i64>,
}

/// Which state is shown for a step, and what its colours are measured against.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Comparison {
    #[default]
    After,
    Before,
    Since,
}

pub(crate) struct ShownStep {
    /// What was asked for, and the project's last step then.
    pub asked: (Moment, Comparison, i64),
    /// The last step in it.
    pub step: i64,
    pub diff: Diff,
    colored: BTreeMap<Id, Change>,
}

impl History {
    /// The elements to colour in the view.
    pub(crate) fn colored(&self) -> impl Iterator<Item = (Id, Color32)> {
        let all = self.shown.iter().flat_map(|it| &it.colored);
        all.map(|(&id, &change)| (id, change_color(change)))
    }

    /// Opens the panel at a step.
    pub(crate) fn go_to(&mut self, step: i64) {
        (self.is_open, self.chosen) = (true, Some(step.into()));
        self.reveal = Some(step);
    }

    /// A version may hold only some of the steps before its last, so it is compared with the present.
    fn comparison(&self) -> Comparison {
        match self.chosen {
            Some(Moment::Version(_)) => Comparison::Since,
            _ => self.comparison,
        }
    }

    /// Makes the project show the moment that is chosen in the panel, or else the present. Returns
    /// whether that is news.
    pub(crate) fn follow(&mut self, session: &mut Session, project: &mut ProjectMut<'_>) -> bool {
        self.chosen.take_if(|_| !self.is_open);
        let last = project.view().document().last_step();
        let asked = (self.chosen.clone()).map(|it| (it, self.comparison(), last));
        if asked.as_ref() == self.shown.as_ref().map(|it| &it.asked) {
            return false;
        }
        session.cancel(project);
        let shown = asked
            .map(|asked| ShownStep::new(project, asked))
            .transpose();
        self.shown = shown
            .inspect_err(|error| session.refusal = Some(error.clone()))
            .unwrap_or_default();
        if self.shown.is_none() {
            self.chosen = None;
            if let Err(error) = project.revisit(None) {
                session.refusal = Some(error);
            }
        }
        true
    }

    /// Runs a command on the present, whatever is shown. Returns whether it ran.
    pub(crate) fn execute_in_the_present(
        &mut self,
        session: &mut Session,
        project: &mut ProjectMut<'_>,
        command: &Command,
    ) -> bool {
        let chosen = self.chosen.take();
        self.follow(session, project);
        self.chosen = chosen;
        session.execute(project, command).is_some()
    }
}

impl ShownStep {
    fn new(project: &mut ProjectMut<'_>, asked: (Moment, Comparison, i64)) -> Result<Self> {
        let (moment, comparison, _) = &asked;
        let step = project.view().document().step_at(moment)?;
        let before = Moment::Step((step - 1).max(1));
        let (shown, from, to) = match comparison {
            Comparison::After => (moment, &before, Some(moment)),
            Comparison::Before => (&before, &before, Some(moment)),
            Comparison::Since => (moment, moment, None),
        };
        project.revisit(Some(shown))?;
        let diff = project.diff(from, to)?;
        Ok(Self {
            colored: colored(&diff, project.view()),
            asked,
            step,
            diff,
        })
    }
}

/// A type or level has no solid to colour, so those that it redefines stand in for it.
fn colored(diff: &Diff, project: ProjectRef<'_>) -> BTreeMap<Id, Change> {
    let changed = (diff.elements.iter()).filter(|it| it.change == Change::Changed);
    let redefined = (changed.flat_map(|it| project.holders(it.id)))
        .filter(|(_, how)| how.on_change == OnChange::Redefine && !how.is_hosting())
        .map(|(holder, _)| (holder, Change::Changed));
    (redefined.chain(diff.elements.iter().map(|it| (it.id, it.change)))).collect()
}
