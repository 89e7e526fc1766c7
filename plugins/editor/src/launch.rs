//! Starts the window, or says why there can be none.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{Arc, OnceLock},
    time::Duration,
};

use bevy::{
    app::Plugins,
    log::{Level, LogPlugin},
    prelude::*,
    render::pipelined_rendering::PipelinedRenderingPlugin,
    window::RequestRedraw,
    winit::{UpdateMode, WinitSettings},
};
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};
use corbel_model::{Code, Document, Error, Result};
use corbel_scene::Project;

use crate::{OpenProject, status, view};

const NO_WINDOW: Code = Code::new("no_window");

/// Shows `document` in a window until that is closed. `plugins` supply the engine and its kinds.
pub fn run<M>(plugins: impl Plugins<M>, document: Document) -> Result<()> {
    let name = document
        .path()
        .and_then(|path| path.file_name())
        .unwrap_or_default();
    let window = Window {
        title: format!("{} - Corbel", name.display()),
        name: Some("corbel".into()),
        resolution: (1400, 880).into(),
        ..default()
    };
    let mut app = App::new();
    without_panic(|| open_window(&mut app, window))?;
    let idle = UpdateMode::reactive_low_power(Duration::from_secs(1));
    app.add_plugins(plugins)
        .add_plugins((
            EguiPlugin::default(),
            corbel_render::RenderPlugin,
            view::plugin,
        ))
        .insert_resource(WinitSettings {
            focused_mode: idle,
            unfocused_mode: idle,
        })
        .add_systems(EguiPrimaryContextPass, status::show)
        .add_systems(Last, draw_until_settled);
    let project = Project::spawn(app.world_mut(), document);
    match app.insert_resource(OpenProject(project)).run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Error::new(
            NO_WINDOW,
            "the window failed; all edits are saved",
        )),
    }
}

fn open_window(app: &mut App, window: Window) {
    let render = bevy::render::RenderPlugin {
        synchronous_pipeline_compilation: true,
        ..default()
    };
    let log = LogPlugin {
        level: Level::ERROR,
        filter: "wgpu=off".into(),
        ..default()
    };
    let window = WindowPlugin {
        primary_window: Some(window),
        ..default()
    };
    // Pipelining would show each change a frame late.
    app.add_plugins(
        DefaultPlugins
            .set(window)
            .set(render)
            .set(log)
            .disable::<PipelinedRenderingPlugin>(),
    );
}

/// Bevy panics if there is no display or graphics driver, which is no fault of the program.
fn without_panic(start: impl FnOnce()) -> Result<()> {
    let (usual_hook, cause) = (panic::take_hook(), Arc::new(OnceLock::new()));
    let noted = cause.clone();
    panic::set_hook(Box::new(move |info| {
        _ = noted.set(info.payload_as_str().unwrap_or_default().to_owned())
    }));
    let started = panic::catch_unwind(AssertUnwindSafe(start));
    panic::set_hook(usual_hook);
    started.map_err(|_| {
        let remedy = match cause.get().map(String::as_str).unwrap_or_default() {
            cause if cause.contains("GPU") => "there is no graphics driver; install one for Vulkan, such as mesa-vulkan-drivers",
            cause if cause.contains("xkbcommon") => "a keyboard library is missing; install libxkbcommon-x11-0",
            _ => "there is no X11 display; set DISPLAY, or use the commands of `corbel --help`, which need none",
        };
        Error::new(NO_WINDOW, format!("cannot open a window: {remedy}"))
    })
}

/// The window sleeps between events, and a new mesh or material takes a few frames to show.
fn draw_until_settled(
    mut meshes: MessageReader<AssetEvent<Mesh>>,
    mut shaders: MessageReader<AssetEvent<Shader>>,
    mut frames_left: Local<u32>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    const FRAMES: u32 = 3;
    if meshes.read().count() + shaders.read().count() > 0 {
        *frames_left = FRAMES;
    }
    if let Some(left) = frames_left.checked_sub(1) {
        *frames_left = left;
        redraw.write(RequestRedraw);
    }
}
