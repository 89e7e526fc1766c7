//! A display of a test's own, with the real editor on it.

use std::{
    fs,
    io::{self, BufRead, BufReader},
    path::Path,
    process::{Child, Command, Stdio},
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

use corbel::{authoring::Camera, editor::Headless, elements::default_library, prelude::*};
use egui_kittest::Harness;
use tempfile::TempDir;

use crate::program::PROGRAM;

/// Only a hang takes this long, even when drawing in software on a busy machine.
const PATIENCE: Duration = Duration::from_secs(240);
const WIDTH: usize = 1400;
const HEIGHT: usize = 880;
/// The panels are lighter than this, unless a dialog is open.
const DIMMED: u8 = 225;

/// A process that is killed when the test is done with it.
pub(crate) struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[track_caller]
pub(crate) fn wait_for(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "never saw {what}");
        thread::sleep(Duration::from_millis(200));
    }
}

/// The camera of a new project's plan, from the same editor laid out with no window.
static PLAN: LazyLock<Camera> = LazyLock::new(|| {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    engine.execute(&default_library().unwrap()).unwrap();
    let (mut app, folder) = (App::new(), TempDir::new().unwrap());
    let path = folder.path().join("new.corbel");
    engine.project().document().save_copy(&path).unwrap();
    app.add_plugins(CorbelPlugins);
    let editor = Headless::new(app, Document::open(&path).unwrap()).unwrap();
    let harness = Harness::builder().with_size([WIDTH as f32, HEIGHT as f32]);
    let mut harness = harness.build_ui_state(|ui, it: &mut Headless| it.show(ui), editor);
    Headless::install_theme(&harness.ctx);
    harness.run_steps(4);
    while harness.state_mut().session().camera.cut.is_none() {
        harness.step();
    }
    harness.state_mut().session().camera
});

/// Where a new project shows a point: in its plan if it has no height, and else in 3D.
fn pixel(point: DVec3) -> DVec2 {
    let mut camera = *PLAN;
    camera.cut = camera.cut.filter(|_| point.z == 0.0);
    camera.pixel(point).unwrap()
}

/// The words that move the mouse there.
pub(crate) fn at(point: DVec3) -> String {
    let pixel = pixel(point);
    format!("mousemove {:.0} {:.0}", pixel.x, pixel.y)
}

pub(crate) struct Screen {
    _server: Running,
    display: String,
    /// It holds the screen's pixels and the editor's preferences.
    home: TempDir,
}

impl Screen {
    pub(crate) fn new() -> Self {
        let (mut server, home) = (Command::new("Xvfb"), TempDir::new().unwrap());
        // Without `-noreset`, it refuses the editor for a moment each time that xdotool leaves.
        let words =
            format!("-displayfd 1 -noreset -nolisten tcp -screen 0 {WIDTH}x{HEIGHT}x24 -fbdir");
        server.args(words.split(' ')).arg(home.path());
        let server = server.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Running(server.spawn().unwrap());
        let mut lines = BufReader::new(server.0.stdout.take().unwrap()).lines();
        Self {
            _server: server,
            display: format!(":{}", lines.next().unwrap().unwrap()),
            home,
        }
    }

    /// The command that opens a file in the editor here.
    fn editor(&self, path: &Path) -> Command {
        let mut editor = Command::new(PROGRAM);
        editor
            .arg(path)
            .env("DISPLAY", &self.display)
            .envs(["XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"].map(|name| (name, self.home.path())))
            .env("WINIT_X11_SCALE_FACTOR", "1");
        editor
    }

    /// Opens a file in the editor, and waits for its window.
    pub(crate) fn open(&self, path: &Path) -> Running {
        let editor = Running(self.editor(path).spawn().unwrap());
        let name = path.file_name().unwrap();
        let find = format!("search --onlyvisible --name {}", name.display());
        wait_for("the window", || {
            self.xdotool(&format!("{find} windowmove 0 0 windowfocus"))
        });
        editor
    }

    /// Runs the editor to its end, with these variables set, and returns its code and what it said.
    pub(crate) fn attempt(&self, path: &Path, variables: &[(&str, &str)]) -> (Option<i32>, String) {
        let mut editor = self.editor(path);
        editor
            .envs(variables.iter().copied())
            .stderr(Stdio::piped());
        let mut editor = Running(editor.spawn().unwrap());
        wait_for("the editor end", || editor.0.try_wait().unwrap().is_some());
        let message = io::read_to_string(editor.0.stderr.take().unwrap()).unwrap();
        (editor.0.wait().unwrap().code(), message)
    }

    /// Has the editor join a server's room.
    pub(crate) fn connect(&self, room: &str) {
        let corner = || self.pixels()[0];
        wait_for("the panels", || corner()[0] > DIMMED);
        self.xdotool("key ctrl+k");
        wait_for("the dialog", || corner()[0] < DIMMED);
        self.xdotool(&format!("type {room}"));
        self.xdotool("key Return");
        wait_for("the dialog close", || corner()[0] > DIMMED);
    }

    /// Whether the plan has black ink at a point, or within a wall's thickness of it.
    pub(crate) fn has_ink(&self, point: DVec3) -> bool {
        let is_black = |pixel: &[u8; 3]| pixel.iter().all(|&it| it < 100);
        self.around(point, 6).iter().any(is_black)
    }

    pub(crate) fn xdotool(&self, words: &str) -> bool {
        let mut command = Command::new("xdotool");
        command.args(words.split(' ')).env("DISPLAY", &self.display);
        command.output().unwrap().status.success()
    }

    /// Each pixel's red, green and blue, row by row.
    pub(crate) fn pixels(&self) -> Vec<[u8; 3]> {
        let dump = fs::read(self.home.path().join("Xvfb_screen0")).unwrap();
        let (pixels, _) = dump[dump.len() - WIDTH * HEIGHT * 4..].as_chunks();
        pixels.iter().map(|&[b, g, r, _]| [r, g, b]).collect()
    }

    /// The pixels around a point of the model, as a new project shows it.
    pub(crate) fn around(&self, point: DVec3, reach: usize) -> Vec<[u8; 3]> {
        let (pixels, middle) = (self.pixels(), pixel(point));
        let [xs, ys] = middle
            .to_array()
            .map(|it| it as usize - reach..=it as usize + reach);
        ys.flat_map(|y| pixels[y * WIDTH..][xs.clone()].to_vec())
            .collect()
    }
}
