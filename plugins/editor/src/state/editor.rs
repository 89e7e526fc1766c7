//! All the parts together.

use std::{collections::BTreeSet, mem, time::Duration};

use bevy::{
    math::DVec2,
    prelude::{Entity, Resource},
};
use bevy_egui::egui::Color32;
use corbel_authoring::{Event, Session};
use corbel_drawings::drafting::WorkingPlan;
use corbel_model::Id;
use corbel_scene::{Command, ProjectMut, ProjectRef};

use super::{
    drawings::Drawings, files::Files, history::History, panes::Panes, picture::Picture,
    schedules::Schedules, team::Team, viewport::Viewport, waiting::Waiting,
};

use crate::theme::ACCENT;

/// How long a frame spends on a drawing. The rest is left for the next.
const PATIENCE: Duration = Duration::from_millis(20);

/// The project that the window shows.
#[derive(Resource, Clone, Copy)]
pub(crate) struct OpenProject(pub Entity);

#[derive(Resource)]
pub(crate) struct Editor {
    pub session: Session,
    pub viewport: Viewport,
    pub panes: Panes,
    pub picture: Picture,
    pub plan: WorkingPlan,
    pub files: Files,
    pub team: Team,
    pub history: History,
    pub drawings: Drawings,
    pub schedules: Schedules,
    pub windows: OpenWindows,
    pub waiting: Waiting,
    /// A type that the list of types is asked to open.
    pub type_to_show: Option<Id>,
    /// Something to tell the user that is no refusal.
    pub notice: Option<String>,
}

/// Which of the floating windows are open.
#[derive(Default)]
pub(crate) struct OpenWindows {
    pub explain: bool,
    pub kinds: bool,
    pub performance: bool,
    pub search: bool,
    pub shortcuts: bool,
    pub title_block: bool,
}

impl Editor {
    pub(crate) fn new(files: Files) -> Self {
        let mut session = Session::default();
        session.units = files.preferences.units();
        session.snaps.grid_step = session.units.grid_step();
        session.may_postpone = true;
        session.asks_for_names = true;
        session.may_ask = true;
        let (mut plan, mut drawings) = (WorkingPlan::default(), Drawings::default());
        (plan.patience, drawings.drafting.patience) = (Some(PATIENCE), Some(PATIENCE));
        Self {
            session,
            viewport: Viewport::default(),
            panes: Panes::default(),
            picture: Picture::default(),
            plan,
            files,
            team: Team::default(),
            history: History::default(),
            drawings,
            schedules: Schedules::default(),
            windows: OpenWindows::default(),
            waiting: Waiting::default(),
            type_to_show: None,
            notice: None,
        }
    }

    /// Takes away the notice or refusal that is on show.
    pub(crate) fn clear_message(&mut self) {
        (self.notice, self.session.refusal) = (None, None);
    }

    /// Whether long work is under way, which the user's input waits for.
    pub(crate) fn is_waiting(&self) -> bool {
        self.files.is_working() || self.session.postponed().is_some()
    }

    /// Calls that work off. A task that has begun to write is still waited for, and says how it ended.
    pub(crate) fn cancel_waiting(&mut self) {
        if let Some(running) = &mut self.files.running
            && !running.progress.cancel()
        {
            running.is_cancelled = true;
            return;
        }
        self.files.running = None;
        self.session.abandon();
        self.notice = Some("Cancelled. Nothing has changed.".into());
    }

    /// Whether the window is to close now. If the work that it waited for has failed, it stays open
    /// to say so.
    pub(crate) fn may_close(&mut self) -> bool {
        if self.is_waiting() {
            self.waiting.closes_after |= self.files.is_closing;
            return false;
        }
        mem::take(&mut self.files.is_closing)
            && !(mem::take(&mut self.waiting.closes_after) && self.session.refusal.is_some())
    }

    /// Whether the workspace that is open would put a character into a length.
    pub(crate) fn takes_text(&self, letter: char) -> bool {
        match self.drawings.is_open {
            true => self.drawings.drafting.takes_text(letter),
            false => self.session.takes_text(letter),
        }
    }

    /// Sends an event to the workspace that is open.
    pub(crate) fn handle(&mut self, project: &mut ProjectMut<'_>, event: Event) {
        if self.drawings.is_open {
            return (self.drawings.drafting).handle(project, &mut self.session, event);
        }
        if let Event::Move(pixel) = event {
            self.read_plan_at(project.view(), pixel);
        }
        self.session.handle(project, event);
    }

    /// Tells the session what the plan's drawing has at a pixel.
    pub(crate) fn read_plan_at(&mut self, project: ProjectRef<'_>, pixel: DVec2) {
        let camera = &self.session.camera;
        let drawn = camera
            .cut
            .map(|_| self.plan.elements_at(project, camera, pixel));
        self.session.drawn_at = (pixel, drawn.unwrap_or_default());
    }

    /// The element that a click would select, or that the tool would act on.
    pub(crate) fn pointed(&self) -> Option<Id> {
        let overlay = self.session.overlay();
        (overlay.target.filter(|_| overlay.previewed.is_empty()))
            .or(overlay.hovered.filter(|_| self.viewport.has_pointer))
    }

    /// The elements that are shown in colour, in 3D and in the plan. A later entry wins.
    pub(crate) fn tinted(&self) -> impl Iterator<Item = (Id, Color32)> {
        let changed = self.history.colored();
        let theirs = self
            .team
            .others()
            .flat_map(|(person, color)| (person.selection.iter()).map(move |&id| (id, color)));
        let own = (self.session.selection.iter()).chain(&self.session.overlay().previewed);
        (changed.chain(theirs)).chain(own.map(|&id| (id, ACCENT)))
    }

    pub(crate) fn switch_workspace(&mut self, project: &mut ProjectMut<'_>) {
        self.session.cancel(project);
        self.drawings.drafting.cancel();
        self.drawings.is_open ^= true;
    }

    /// Deletes elements, after asking if that takes a great deal.
    pub(crate) fn delete(&mut self, project: &mut ProjectMut<'_>, elements: BTreeSet<Id>) {
        self.session.cancel(project);
        self.session.execute(project, &Command::delete(elements));
    }
}
