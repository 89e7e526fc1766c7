//! The editor with no window, for tests outside this crate.

use bevy::{
    prelude::{App, Entity},
    window::WindowEvent,
};
use bevy_egui::egui::Ui;
use corbel_model::{Document, Result};
use corbel_scene::{Project, ProjectRef};

use crate::{
    actions::Actions,
    input::{InputQueue, InputTarget},
    layout::Panels,
    state::{Editor, Files},
};

/// The editor's panels and keys, on an app that has the engine, the kinds and any plugins.
pub struct Headless {
    app: App,
    project: Entity,
    actions: Actions,
    editor: Editor,
    panels: Panels,
    input: InputQueue,
}

impl Headless {
    /// It refuses the actions that [`run`](crate::run) would.
    pub fn new(mut app: App, document: Document) -> Result<Self> {
        let project = Project::spawn(app.world_mut(), document);
        Ok(Self {
            actions: Actions::load(app.world_mut(), project)?,
            app,
            project,
            editor: Editor::new(Files::default()),
            panels: Panels::default(),
            input: InputQueue::default(),
        })
    }

    /// Has the view and the actions get a window's event. The panels take egui's own input.
    pub fn send(&mut self, event: WindowEvent) {
        self.input.waiting.push_back(event);
    }

    /// Runs one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let Self {
            app,
            actions,
            editor,
            panels,
            input,
            ..
        } = self;
        Project::scope(app.world_mut(), self.project, |project| {
            let (ctx, overlay) = (ui.ctx(), &mut panels.overlay);
            input.dispatch(&mut InputTarget {
                ctx,
                actions,
                overlay,
                editor,
                project,
            });
            panels.show(ui, actions, editor, project);
        });
    }

    /// The open project.
    pub fn project(&self) -> Option<ProjectRef<'_>> {
        ProjectRef::new(self.app.world(), self.project)
    }
}
