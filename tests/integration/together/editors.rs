//! Two real editors in one room, each on a display of its own.

use std::fs;

use corbel::prelude::*;

use super::Served;
use crate::{
    program::Desk,
    screen::{Screen, at, wait_for},
};

/// The colour of the first other person in a room.
const ORANGE: [u8; 3] = [214, 84, 10];

#[test]
fn two_editors_show_each_others_walls_and_pointers() {
    let desk = Desk::new();
    let served = Served::start(desk.0.path());
    let paths = ["architect.corbel", "engineer.corbel"].map(|name| desk.0.path().join(name));
    desk.run("new architect.corbel", "");
    fs::copy(&paths[0], &paths[1]).unwrap();
    let [architect, engineer] = [Screen::new(), Screen::new()];
    let _editors = [architect.open(&paths[0]), engineer.open(&paths[1])];
    for screen in [&architect, &engineer] {
        screen.connect(&served.room);
    }

    let ground = |x, y| dvec3(x, y, 0.0);
    architect.xdotool(&at(ground(-2.0, 0.0)));
    wait_for("the architect's pointer", || {
        engineer.around(ground(-2.0, 0.0), 10).contains(&ORANGE)
    });

    let [south, east] = [ground(2.0, 0.0), ground(6.0, 3.5)];
    assert!(!engineer.has_ink(south));
    let draw = |screen: &Screen, from, towards, length| {
        let (from, towards) = (at(from), at(towards));
        screen.xdotool(&format!(
            "{from} key w click 1 {towards} key {length} Return Escape Escape"
        ));
    };
    draw(&architect, ground(0.0, 0.0), ground(3.0, 0.0), 6);
    wait_for("the architect's wall on the engineer's screen", || {
        engineer.has_ink(south)
    });
    assert!(!architect.has_ink(east));
    draw(&engineer, ground(6.0, 0.0), ground(6.0, 2.0), 4);
    wait_for("the engineer's wall on the architect's screen", || {
        architect.has_ink(east)
    });
    assert_eq!(
        desk.elements("architect.corbel"),
        desk.elements("engineer.corbel")
    );
    assert!(desk.run("check engineer.corbel", "").contains("2 wall,"));

    architect.xdotool("key ctrl+z");
    wait_for("the architect's undo on the engineer's screen", || {
        !engineer.has_ink(south)
    });
    assert!(desk.run("check engineer.corbel", "").contains("1 wall,"));
    assert!(architect.has_ink(east));
}
