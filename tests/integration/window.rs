//! The real editor, in a real window on a display of its own.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use corbel::{
    authoring::Camera,
    elements::Wall,
    prelude::{CorbelPlugins, DVec3, Document, Engine},
};
use glam::{dvec2, dvec3};

use crate::program::{Desk, PROGRAM};

/// Only a hang takes this long, even when drawing in software on a busy machine.
const PATIENCE: Duration = Duration::from_secs(240);

/// A process that is killed when the test is done with it.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

#[track_caller]
fn wait_for(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "never saw {what}");
        thread::sleep(Duration::from_millis(200));
    }
}

#[test]
fn what_is_drawn_in_the_window_survives_a_kill() {
    let mut server = Command::new("Xvfb");
    server.args([
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "1400x880x24",
    ]);
    let mut server = Running(
        server
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap(),
    );
    let number = BufReader::new(server.0.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let (display, desk) = (format!(":{number}"), Desk::new());
    let xdotool = |words: &str| {
        let mut command = Command::new("xdotool");
        command
            .args(words.split(' '))
            .env("DISPLAY", &display)
            .output()
            .unwrap()
            .status
            .success()
    };
    let at = |point: DVec3| {
        Camera::default()
            .pixel(point)
            .map(|it| format!("mousemove {:.0} {:.0}", it.x, it.y))
            .unwrap()
    };

    desk.run("new house.corbel", "");
    let path = desk.0.path().join("house.corbel");
    let stored = || {
        let mut engine = Engine::new(CorbelPlugins, Document::open(&path).unwrap());
        let project = engine.project();
        let walls = project
            .of_kind("wall")
            .map(|id| project.get::<Wall>(id).unwrap());
        let perimeter: f64 = walls.map(|wall| wall.start.distance(wall.end)).sum();
        (
            (perimeter * 1e3).round() / 1e3,
            project.of_kind("window").count(),
        )
    };
    let mut editor = Command::new(PROGRAM);
    editor
        .arg(&path)
        .env("DISPLAY", &display)
        .envs(["XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"].map(|name| (name, desk.0.path())))
        .env("WINIT_X11_SCALE_FACTOR", "1");
    let editor = Running(editor.spawn().unwrap());
    wait_for("the window", || {
        xdotool("search --onlyvisible --name house.corbel windowmove 0 0 windowfocus")
    });

    let corners = [
        dvec2(0.0, 0.0),
        dvec2(3.0, 0.0),
        dvec2(6.0, 2.0),
        dvec2(3.0, 4.0),
    ]
    .map(|it| at(it.extend(0.0)));
    let [origin, east, north, west] = &corners;
    xdotool(&format!(
        "{origin} key w click 1 {east} key 6 Return {north} key 4 Return {west} key 6 Return {origin} click 1"
    ));
    wait_for("the room", || stored() == (20.0, 0));

    xdotool(&format!(
        "key Escape n {} click 1 key Escape",
        at(dvec3(2.0, -0.15, 1.5))
    ));
    wait_for("the window in the wall", || stored() == (20.0, 1));

    let [corner, further] = [6.0, 9.0].map(|x| at(dvec3(x, 0.0, 0.0)));
    xdotool(&format!(
        "key ctrl+a {corner} mousedown 1 {further} mouseup 1"
    ));
    wait_for("the dragged corner", || {
        stored() == (6.0 + 4.0 + 9.0 + 5.0, 1)
    });

    xdotool("key ctrl+z");
    wait_for("the undo", || stored() == (20.0, 1));
    drop(editor);
    assert!(desk.run("check house.corbel", "").contains("4 wall,"));
    assert_eq!(stored(), (20.0, 1));
}
