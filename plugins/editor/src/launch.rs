//! Starts the window, or says why there can be none.

use std::{
    env,
    panic::{self, AssertUnwindSafe},
    sync::{Arc, OnceLock},
    time::Duration,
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
    frame, meter,
    state::{Files, Preferences},
    view,
};

/// A project that loads within this time is there in the window's first frame.
const FIRST_PATIENCE: Duration = Duration::from_millis(100);

/// Those that are loaded as the window opens, each with Debian's package of it.
const LIBRARIES: [(&str, &str); 7] = [
    ("libX11", "libx11-6"),
    ("libX11-xcb", "libx11-xcb1"),
    ("libXcursor", "libxcursor1"),
    ("libXi", "libxi6"),
    ("libxcb", "libxcb1"),
    ("libxkbcommon", "libxkbcommon0"),
    ("libxkbcommon-x11", "libxkbcommon-x11-0"),
];

/// Shows `document` in a window until that is closed. `plugins` supply the engine and its kinds.
///
/// Call it once, on the main thread. Without a display, a graphics driver or one of X11's libraries,
/// the error is [`Code::NO_WINDOW`], and says what to do. A plugin whose
/// [action](crate::EditorAction) has an id or keys that are taken is an error too.
pub fn run<M>(plugins: impl Plugins<M>, document: Document) -> Result<()> {
    launch(plugins, Some(document))
}

/// Like [`run`], but the window opens on the start page, where the user chooses a project.
pub fn run_from_start_page<M>(plugins: impl Plugins<M>) -> Result<()> {
    launch(plugins, None)
}

fn launch<M>(plugins: impl Plugins<M>, document: Option<Document>) -> Result<()> {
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
    app.add_plugins(plugins)
        .add_plugins((
            EguiPlugin::default(),
            corbel_render::RenderPlugin,
            frame::plugin,
            meter::plugin,
            view::plugin,
        ))
        .insert_resource(WinitSettings::desktop_app());
    app.world_mut()
        .resource_mut::<EguiGlobalSettings>()
        .auto_create_primary_context = false;
    match document {
        Some(document) => frame::start(app.world_mut(), files, document, FIRST_PATIENCE)?,
        None => frame::start_without_project(app.world_mut(), files)?,
    }
    match app.run() {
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
        // The request takes its turn among the user's other input.
        close_when_requested: false,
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
        let remedy = remedy(cause.get().map_or("", String::as_str));
        Error::new(Code::NO_WINDOW, format!("cannot open a window: {remedy}"))
    })
}

/// What is wrong and what to do, from the text of a panic.
fn remedy(cause: &str) -> String {
    const OTHERWISE: &str = "or use the commands of `corbel --help`, which need no window";
    let variable = |name| env::var(name).ok().filter(|it| !it.is_empty());
    let is_missing = |(library, _): &(&str, _)| cause.contains(&format!("{library}.so"));
    if let Some((library, package)) = LIBRARIES.into_iter().find(is_missing) {
        return format!(
            "the library {library} is missing; install it (on Debian and Ubuntu, {package})"
        );
    }
    match (variable("DISPLAY"), variable("WAYLAND_DISPLAY")) {
        (None, Some(_)) if cause.contains("DISPLAY") => {
            "this desktop has Wayland alone, and the editor needs X11; \
             install or turn on XWayland, and log in again"
                .into()
        }
        _ if cause.contains("DISPLAY") => {
            format!("DISPLAY is not set; run this on a desktop, {OTHERWISE}")
        }
        (Some(display), _) if cause.contains("XOpenDisplay") => format!(
            "no X server at DISPLAY={display} lets this program in; \
             set DISPLAY to that of your desktop, {OTHERWISE}"
        ),
        _ if cause.contains("GPU") => {
            "there is no graphics driver; install one for Vulkan (on Debian and Ubuntu, \
             libvulkan1 and mesa-vulkan-drivers, which also works without a graphics card)"
                .into()
        }
        _ => format!("{cause}; check the display and the graphics driver, {OTHERWISE}"),
    }
}
