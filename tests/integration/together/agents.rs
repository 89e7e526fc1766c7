//! An agent in a room, and beside an editor.

use corbel::prelude::*;
use serde_json::json;

use super::Served;
use crate::{automation::Agent, program::Desk, site::*};

fn build(agent: &mut Agent, command: Command) {
    agent.call("apply", json!({"commands": [command]}));
}

#[test]
fn an_agent_fetches_a_room_and_leaves_its_last_edit_there() {
    let desk = Desk::new();
    let served = Served::start(desk.0.path());
    let sync = format!("sync architect.corbel {}", served.room);
    desk.run("apply architect.corbel -", START);
    desk.run(&sync, "");
    let mut agent = Agent::start(
        &desk.0.path().join("agent.corbel"),
        &["--room", &served.room],
    );
    build(&mut agent, wall("w", [0.0, 0.0], [5.0, 0.0]));
    agent.finish();
    desk.run(&sync, "");
    let elements = desk.elements("architect.corbel");
    assert_eq!(
        elements.iter().find(|it| it["mark"] == "w").unwrap()["volume"],
        3.0
    );
}

#[cfg(all(feature = "editor", target_os = "linux"))]
#[test]
fn an_open_editor_shows_what_agents_build_in_its_file_and_in_its_room() {
    use crate::screen::{Screen, wait_for};

    let desk = Desk::new();
    let (served, path) = (
        Served::start(desk.0.path()),
        desk.0.path().join("architect.corbel"),
    );
    desk.run("apply architect.corbel -", START);
    let screen = Screen::new();
    let _editor = screen.open(&path);
    screen.connect(&served.room);
    let places = [dvec3(2.0, 0.0, 0.0), dvec3(6.0, 3.0, 0.0)];
    assert!(!screen.has_ink(places[0]));

    let mut beside = Agent::start(&path, &[]);
    build(&mut beside, wall("south", [0.0, 0.0], [6.0, 0.0]));
    wait_for("the first wall", || screen.has_ink(places[0]));
    assert!(!screen.has_ink(places[1]));

    let mut afar = Agent::start(
        &desk.0.path().join("afar.corbel"),
        &["--room", &served.room],
    );
    wait_for("the editor and its wall in the room", || {
        let status = afar.call("status", json!({}));
        status["counts"]["wall"] == 1 && status["room"]["people"][0].is_object()
    });
    build(&mut afar, wall("east", [6.0, 0.0], [6.0, 4.0]));
    wait_for("the second wall", || screen.has_ink(places[1]));
    assert_eq!(beside.call("measure", json!({"kind": "wall"}))["count"], 2);
}
