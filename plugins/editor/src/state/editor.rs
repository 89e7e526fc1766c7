//! All the parts together.

use std::collections::BTreeSet;

use bevy::prelude::{Entity, Resource};
use corbel_authoring::{Event, Session};
use corbel_model::Id;
use corbel_scene::{Command, ProjectMut};

use super::{
    deletion::Deletion, drawings::Drawings, files::Files, history::History, schedules::Schedules,
    team::Team, viewport::Viewport,
};

/// The project that the window shows.
#[derive(Resource, Clone, Copy)]
pub(crate) struct OpenProject(pub Entity);

#[derive(Resource)]
pub(crate) struct Editor {
    pub session: Session,
    pub viewport: Viewport,
    pub files: Files,
    pub team: Team,
    pub history: History,
    pub drawings: Drawings,
    pub schedules: Schedules,
    pub windows: OpenWindows,
    pub deletion: Option<Deletion>,
    /// Something to tell the user that is no refusal.
    pub notice: Option<String>,
}

/// Which of the floating windows are open.
#[derive(Default)]
pub(crate) struct OpenWindows {
    pub explain: bool,
    pub performance: bool,
    pub shortcuts: bool,
}

impl Editor {
    pub(crate) fn new(files: Files) -> Self {
        let mut session = Session::default();
        session.units = files.preferences.units();
        session.snaps.grid_step = session.units.grid_step();
        Self {
            session,
            viewport: Viewport::default(),
            files,
            team: Team::default(),
            history: History::default(),
            drawings: Drawings::default(),
            schedules: Schedules::default(),
            windows: OpenWindows::default(),
            deletion: None,
            notice: None,
        }
    }

    /// Takes away the notice or refusal that is on show.
    pub(crate) fn clear_message(&mut self) {
        (self.notice, self.session.refusal) = (None, None);
    }

    /// Sends an event to the workspace that is open.
    pub(crate) fn handle(&mut self, project: &mut ProjectMut<'_>, event: Event) {
        match self.drawings.is_open {
            true => self
                .drawings
                .drafting
                .handle(project, &mut self.session, event),
            false => self.session.handle(project, event),
        }
    }

    pub(crate) fn switch_workspace(&mut self, project: &mut ProjectMut<'_>) {
        self.session.cancel(project);
        self.drawings.drafting.cancel();
        self.drawings.is_open ^= true;
    }

    /// Deletes elements, after asking if a level or type among them takes others with it.
    pub(crate) fn delete(&mut self, project: &mut ProjectMut<'_>, elements: BTreeSet<Id>) {
        self.session.cancel(project);
        self.deletion = Deletion::of(project.view(), elements.clone());
        if self.deletion.is_none() {
            self.session.execute(project, &Command::delete(elements));
        }
    }
}
