//! A game without a window, whose assets are in a folder of its own.

use std::{fs, path::PathBuf, thread, time::Duration};

use bevy::{
    log::LogPlugin,
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    time::TimeUpdateStrategy,
    winit::WinitPlugin,
};
use corbel::{
    GamePlugins,
    asset::Building,
    model::Result,
    scene::{Command, Outcome, Project, Reply, Request},
};
use tempfile::TempDir;

use crate::site::Site;

pub(crate) struct Game {
    pub app: App,
    folder: TempDir,
}

impl Game {
    pub(crate) fn new(extend: impl FnOnce(&mut App)) -> Self {
        let folder = TempDir::new().unwrap();
        let assets = AssetPlugin {
            file_path: folder.path().to_str().unwrap().into(),
            ..default()
        };
        let no_gpu = WgpuSettings {
            backends: None,
            ..default()
        };
        let render = RenderPlugin {
            render_creation: no_gpu.into(),
            ..default()
        };
        let bevy = DefaultPlugins.set(assets).set(render);
        let mut app = App::new();
        app.add_plugins(bevy.disable::<WinitPlugin>().disable::<LogPlugin>())
            .add_plugins(GamePlugins);
        extend(&mut app);
        app.finish();
        app.cleanup();
        let mut game = Self { app, folder };
        game.set_frame_rate(60.0);
        game
    }

    pub(crate) fn set_frame_rate(&mut self, frames_a_second: f32) {
        let frame = Duration::from_secs_f32(frames_a_second.recip());
        self.app
            .insert_resource(TimeUpdateStrategy::ManualDuration(frame));
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Makes the site an asset, and returns the file's bytes.
    pub(crate) fn publish(&self, name: &str, mut site: Site) -> Vec<u8> {
        let path = self.path(name);
        site.0.project().document().save_copy(&path).unwrap();
        fs::read(path).unwrap()
    }

    pub(crate) fn building(&self, name: &str) -> Building {
        let server = self.app.world().resource::<AssetServer>();
        Building(server.load(name.to_owned()))
    }

    /// Spawns a building, which has yet to load.
    pub(crate) fn spawn(&mut self, name: &str, rest: impl Bundle) -> Entity {
        let building = self.building(name);
        self.app.world_mut().spawn((building, rest)).id()
    }

    /// Runs frames until every building has loaded or failed.
    pub(crate) fn load(&mut self) {
        let mut projects = self.app.world_mut().query::<&Project>();
        self.run_until(|world| !projects.iter(world).any(Project::is_pending));
    }

    /// Assets load on other threads. The limit only turns a hang into a failure.
    #[track_caller]
    pub(crate) fn run_until(&mut self, mut is_done: impl FnMut(&mut World) -> bool) {
        for _ in 0..30_000 {
            self.app.update();
            if is_done(self.app.world_mut()) {
                return;
            }
            thread::sleep(Duration::from_millis(2));
        }
        panic!("it never happened");
    }

    pub(crate) fn send(&mut self, building: Entity, command: Command) {
        (self.app.world_mut()).write_message(Request::new(building, command));
    }

    /// Runs a command that must succeed, in one frame.
    #[track_caller]
    pub(crate) fn run(&mut self, building: Entity, command: Command) {
        self.send(building, command);
        self.app.update();
        self.replies().pop().unwrap().unwrap();
    }

    pub(crate) fn replies(&mut self) -> Vec<Result<Outcome>> {
        let mut replies = self.app.world_mut().resource_mut::<Messages<Reply>>();
        replies.drain().map(|reply| reply.result).collect()
    }

    pub(crate) fn marked(&self, building: Entity, mark: &str) -> Option<Entity> {
        self.app.world().get::<Project>(building)?.marked(mark)
    }

    pub(crate) fn count<C: Component>(&mut self) -> usize {
        let world = self.app.world_mut();
        world.query::<&C>().iter(world).count()
    }
}
