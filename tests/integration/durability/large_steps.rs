//! Steps that are larger than a server's messages.

use std::thread;

use corbel::{
    prelude::*,
    sync::{Server, Settings},
};

use crate::{program::Desk, site::START};

const LARGEST_MESSAGE: usize = 16 << 10;
const UNDO: &str = r#"{"op":"undo"}"#;

/// A desk with `a.corbel`, and the address of a room.
fn desk_and_room() -> (Desk, String) {
    let (desk, mut settings) = (Desk::new(), Settings::default());
    settings.largest_message = LARGEST_MESSAGE;
    let server = Server::bind(&desk.0.path().join("rooms"), "127.0.0.1:0", settings).unwrap();
    let room = format!("ws://{}/house", server.address());
    thread::spawn(|| server.run(|_| {}));
    desk.run("apply a.corbel -", START);
    (desk, room)
}

fn apply(desk: &Desk, command: &Command) {
    desk.run("apply a.corbel -", &serde_json::to_string(command).unwrap());
}

#[track_caller]
fn assert_syncs(desk: &Desk, room: &str) {
    for file in ["a", "b"] {
        desk.run(&format!("sync {file}.corbel {room}"), "");
    }
    assert_eq!(desk.elements("b.corbel"), desk.elements("a.corbel"));
    desk.run("check b.corbel", "");
    let again = desk.attempt(&format!("sync a.corbel {room}"), "").stderr;
    assert!(again.starts_with(b"Received 0 steps and sent 0 steps"));
}

#[test]
fn a_step_of_many_values_arrives_in_parts_and_so_do_its_undo_and_redo() {
    let (desk, room) = desk_and_room();
    let before = desk.elements("a.corbel").len();
    let level = Command::create("level").with("elevation", 0);
    let level = level.with("name", "x".repeat(LARGEST_MESSAGE / 4));
    apply(&desk, &Command::batch(vec![level; 15]));
    assert_syncs(&desk, &room);
    assert_eq!(desk.elements("b.corbel").len(), before + 15);
    assert!(desk.run("history b.corbel", "").contains("(part 5 of 5)"));
    for (script, count) in [(UNDO, before), (r#"{"op":"redo"}"#, before + 15)] {
        desk.run("apply a.corbel -", script);
        assert_syncs(&desk, &room);
        assert_eq!(desk.elements("b.corbel").len(), count);
    }
}

#[test]
fn a_value_that_is_too_large_holds_the_sync_up_only_until_it_is_undone_or_changed() {
    let (desk, room) = desk_and_room();
    let long = "x".repeat(2 * LARGEST_MESSAGE);
    let rename = |name: &str| Command::set("ground").with("name", name);
    let create = Command::create("level").with("elevation", 9);
    for (large, remedy) in [
        (create.with("name", &*long), Command::undo()),
        (rename(&long), rename("Hall")),
        (rename(&long), Command::undo()),
    ] {
        apply(&desk, &large);
        let sync = format!("sync a.corbel {room}");
        desk.refuse(&sync, "", "error[limit_exceeded]");
        apply(&desk, &remedy);
        assert_syncs(&desk, &room);
    }
    let elements = desk.elements("b.corbel");
    assert!(elements.iter().any(|it| it["params"]["name"] == "Hall"));
}
