//! The real editor, in a real window on a display of its own.

use std::{env, fs};

use corbel::{
    elements::Wall,
    prelude::{CorbelPlugins, Document, Engine},
};
use glam::{dvec2, dvec3};

use crate::{
    program::Desk,
    screen::{Screen, at, wait_for},
};

#[test]
fn what_is_drawn_in_the_window_survives_a_kill() {
    let (screen, desk) = (Screen::new(), Desk::new());
    let xdotool = |words: &str| screen.xdotool(words);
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
    let editor = screen.open(&path);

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
        at(dvec3(2.0, 0.0, 0.0))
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
    xdotool("key Escape");
    let (east_wall, former) = (dvec3(6.0, 2.0, 0.0), dvec3(7.5, 2.0, 0.0));
    wait_for("the plan", || {
        screen.has_ink(east_wall) && !screen.has_ink(former)
    });

    // In 3D the south wall is brick, and a click there selects it.
    let facade = dvec3(4.5, -0.2, 2.2);
    let is_brick = || {
        screen
            .around(facade, 3)
            .iter()
            .all(|&[red, _, blue]| red > blue)
    };
    xdotool("key p");
    wait_for("the brick", is_brick);
    xdotool(&format!("{} click 1 key Delete", at(facade)));
    wait_for("the deletion", || stored() == (14.0, 0));
    xdotool("key ctrl+z");
    wait_for("its undo", || stored() == (20.0, 1));
    drop(editor);
    assert!(desk.run("check house.corbel", "").contains("4 wall,"));
    assert_eq!(stored(), (20.0, 1));
}

#[test]
fn whatever_a_window_lacks_is_named_with_its_remedy() {
    let (screen, desk) = (Screen::new(), Desk::new());
    let (folder, path) = (desk.0.path(), desk.0.path().join("house.corbel"));
    let refuse = |variables: &[(&str, &str)], remedy: &str| {
        let (code, message) = screen.attempt(&path, variables);
        let is_plain = message.starts_with("error[no_window]") && message.lines().count() == 1;
        assert!(
            code == Some(1) && is_plain && message.contains(remedy),
            "{message}"
        );
    };
    refuse(
        &[("DISPLAY", ""), ("WAYLAND_DISPLAY", "")],
        "DISPLAY is not set",
    );
    refuse(
        &[("DISPLAY", ""), ("WAYLAND_DISPLAY", "wayland-0")],
        "XWayland",
    );
    refuse(
        &[("DISPLAY", "nonsense")],
        "no X server at DISPLAY=nonsense",
    );
    let none = folder.join("none.json").display().to_string();
    refuse(
        &[("VK_DRIVER_FILES", &none), ("VK_ICD_FILENAMES", &none)],
        "mesa-vulkan-drivers",
    );
    for (library, package) in [
        ("libXcursor", "libxcursor1"),
        ("libXi", "libxi6"),
        ("libxkbcommon-x11", "libxkbcommon-x11-0"),
    ] {
        // An empty file that is found first keeps the library from loading.
        let libraries = folder.join(library);
        fs::create_dir(&libraries).unwrap();
        for version in ["", ".0", ".1", ".6"] {
            fs::write(libraries.join(format!("{library}.so{version}")), "").unwrap();
        }
        let others = env::var("LD_LIBRARY_PATH").unwrap_or_default();
        refuse(
            &[(
                "LD_LIBRARY_PATH",
                &format!("{}:{others}", libraries.display()),
            )],
            package,
        );
    }
}
