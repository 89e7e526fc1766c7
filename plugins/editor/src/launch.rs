//! Starts the window, or says why there can be none.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{Arc, OnceLock},
};

use bevy::{
    app::Plugins,
    log::{Level, LogPlugin},
    prelude::*,
    render::pipelined_rendering::PipelinedRenderingPlugin,
    winit::WinitSettings,
};
use bevy_egui::{EguiGlobalSettings, EguiPlugin};
use corbel_model::{Code, Document, Error, Result};

use crate::{
    editor::Editor,
    files::{Files, Preferences},
    frame, view,
};

/// Shows `document` in a window until that is closed. `plugins` supply the engine and its kinds.
pub fn run<M>(plugins: impl Plugins<M>, document: Document) -> Result<()> {
    let window = Window {
        title: "Corbel".into(),
        name: Some("corbel".into()),
        resolution: (1400, 880).into(),
        ..default()
    };
    let mut app = App::new();
    without_panic(|| open_window(&mut app, window))?;
    let mut files = Files::default();
    files.preferences = Preferences::load();
    let mut editor = Editor::new(files);
    app.add_plugins(plugins)
        .add_plugins((
            EguiPlugin::default(),
            corbel_render::RenderPlugin,
            frame::plugin,
            view::plugin,
        ))
        .insert_resource(WinitSettings::desktop_app());
    app.world_mut()
        .resource_mut::<EguiGlobalSettings>()
        .auto_create_primary_context = false;
    frame::open(app.world_mut(), &mut editor, document);
    match app.insert_resource(editor).run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Error::new(
            Code::NO_WINDOW,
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
        filter: "wgpu=off,rfd=off".into(),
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
        Error::new(Code::NO_WINDOW, format!("cannot open a window: {remedy}"))
    })
}
