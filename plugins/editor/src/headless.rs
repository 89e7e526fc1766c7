//! The editor with no window, for tests outside this crate.

use std::{path::PathBuf, time::Duration};

use bevy::{prelude::App, window::WindowEvent};
use bevy_egui::egui::{Context, Ui};
use corbel_authoring::Session;
use corbel_drawings::drafting::Drafting;
use corbel_model::{Document, Result};
use corbel_scene::ProjectRef;

use crate::{
    frame,
    input::InputQueue,
    state::{Editor, FileTask, Files, OpenProject},
    theme,
};

/// The editor's panels and keys, on an app that has the engine, the kinds and any plugins.
pub struct Headless(App);

impl Headless {
    /// It refuses the actions that [`run`](crate::run) would.
    pub fn new(mut app: App, document: Document) -> Result<Self> {
        frame::start(app.world_mut(), Files::default(), document, Duration::MAX)?;
        Ok(Self(app))
    }

    /// Gives the panels the window's fonts and sizes, so that they are laid out as in it.
    pub fn install_theme(ctx: &Context) {
        theme::install(ctx);
    }

    /// Has the view and the actions get a window's event. The panels take egui's own input.
    pub fn send(&mut self, event: WindowEvent) {
        let mut input = self.0.world_mut().resource_mut::<InputQueue>();
        input.waiting.push_back(event);
    }

    /// Does what File > Open does with this answer to its dialog.
    pub fn open(&mut self, path: PathBuf) {
        self.editor().files.begin(FileTask::Open, path);
    }

    /// The same, for File > Import.
    pub fn import(&mut self, path: PathBuf) {
        self.editor().files.begin(FileTask::Import, path);
    }

    /// The same, for File > Export.
    pub fn export(&mut self, path: PathBuf) {
        self.editor().files.begin(FileTask::Export, path);
    }

    /// Runs one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        let world = self.0.world_mut();
        frame::take_input(world, ui.ctx());
        frame::show(world, ui);
        frame::finish(world, ui.ctx());
        self.0.update();
    }

    /// The open project, unless one is being loaded.
    pub fn project(&self) -> Option<ProjectRef<'_>> {
        ProjectRef::new(self.0.world(), self.0.world().resource::<OpenProject>().0)
    }

    /// The tools, the selection and the camera.
    pub fn session(&mut self) -> &mut Session {
        &mut self.editor().session
    }

    /// The drawing that is open, and the tools on it.
    pub fn drafting(&mut self) -> &mut Drafting {
        &mut self.editor().drawings.drafting
    }

    /// Whether long work is under way, or events are yet to be acted on.
    pub fn is_busy(&self) -> bool {
        let world = self.0.world();
        world.resource::<Editor>().is_waiting()
            || !world.resource::<InputQueue>().waiting.is_empty()
    }

    /// Whether the window would have closed by now.
    pub fn has_closed(&self) -> bool {
        self.0.should_exit().is_some()
    }

    fn editor(&mut self) -> &mut Editor {
        self.0.world_mut().resource_mut::<Editor>().into_inner()
    }
}
