//! `corbel merge`, `lost`, `serve` and `sync`, run as a user would.

use std::{
    fs,
    sync::atomic::{AtomicU32, Ordering},
    thread,
    time::Duration,
};

use corbel::{
    model::{Record, Schemas},
    prelude::*,
    sync::{Address, Connection, sync},
};

use serde_json::json;

use super::{
    Served,
    flat::{flat, shift},
};
use crate::{
    program::Desk,
    site::{START, Site},
};

fn copies_that_clash() -> Desk {
    let desk = Desk::new();
    desk.run("apply a -", START);
    fs::copy(desk.0.path().join("a"), desk.0.path().join("b")).unwrap();
    for file in ["a", "b"] {
        let name = format!("{file}\n{{\"op\":\"undo\"}}");
        let set = Command::set("plain").with("name", name);
        desk.run(
            &format!("apply {file} -"),
            &serde_json::to_string(&set).unwrap(),
        );
    }
    desk
}

fn name(desk: &Desk, file: &str) -> Value {
    let plain = desk
        .elements(file)
        .into_iter()
        .find(|it| it["mark"] == "plain");
    plain.unwrap()["params"]["name"].clone()
}

#[test]
fn either_order_gives_one_model_and_a_script_that_restores_what_lost() {
    let desk = copies_that_clash();
    let inputs = || ["a", "b"].map(|it| fs::read(desk.0.path().join(it)).unwrap());
    let before = inputs();
    let script = desk.run("merge a b -o ab", "");
    assert_eq!(desk.run("merge b a -o ba", ""), script);
    assert_eq!(
        desk.run("report ab --json", ""),
        desk.run("report ba --json", "")
    );
    assert!(inputs() == before);
    assert_eq!(script.lines().count(), 2);
    assert_eq!(desk.run("lost ab", ""), script);
    assert_eq!(desk.run("merge ab ba -o again", ""), "");

    desk.run("apply ab -", &script);
    let mut names = [name(&desk, "ab"), name(&desk, "ba")];
    names.sort_by_key(Value::to_string);
    assert_eq!(names, [name(&desk, "a"), name(&desk, "b")]);
    assert_eq!(desk.run("lost ab", ""), "");
}

#[test]
fn a_merge_goes_into_a_new_file_or_one_of_its_inputs() {
    let desk = copies_that_clash();
    desk.run("new other", "");
    let refusal = desk.attempt("merge a other -o out", "");
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("import"));
    desk.refuse("merge a other -o a", "", "error[bad_file]");
    desk.refuse("merge a b -o other", "", "error[file_exists]");
    desk.refuse("merge a missing -o out", "", "error[io_failed]");
    assert_eq!(desk.files(), ["a", "b", "other"]);

    desk.run("merge a a -o a", "");
    desk.run("merge a b -o ./b", "");
    desk.run("merge a b -o a", "");
    assert_eq!(desk.elements("a"), desk.elements("b"));
    assert_eq!(desk.run("lost a", "").lines().count(), 2);
}

#[test]
fn sync_makes_a_missing_file_and_lists_what_lost() {
    let desk = copies_that_clash();
    let served = Served::start(desk.0.path());
    let room = served.room.clone();
    let listed =
        ["a", "b", "a", "c"].map(|it| desk.run(&format!("sync {it} {room}"), "").lines().count());
    assert_eq!(listed, [0, 2, 2, 0]);
    for file in ["b", "c", "rooms/house.corbel"] {
        assert_eq!(desk.elements(file), desk.elements("a"));
    }
    drop(served);
    desk.refuse("sync d house", "", "error[invalid_parameter]");
    assert_eq!(desk.files(), ["a", "b", "c", "rooms"]);
}

/// Two copies of the flat, in which two walls of one corner have been moved.
fn copies_with_a_corner_moved(desk: &Desk) -> [Site; 2] {
    let mut base = flat();
    [
        ("a", shift("east", 1.0, 0.0)),
        ("b", shift("north", 0.0, 1.0)),
    ]
    .map(|(name, command)| {
        let mut copy = base.copy_for(name, desk.0.path());
        copy.run(command);
        copy
    })
}

#[test]
fn sync_leaves_the_room_with_both_moves_of_a_corner_for_any_program_to_read() {
    let desk = Desk::new();
    let served = Served::start(desk.0.path());
    let east = copies_with_a_corner_moved(&desk)[0].id("east");
    for file in ["a.corbel", "b.corbel"] {
        assert_eq!(desk.run(&format!("sync {file} {}", served.room), ""), "");
    }
    // A document with no engine combines nothing.
    let room = Document::open(&desk.0.path().join("rooms/house.corbel")).unwrap();
    let wall = room.record(east, &Schemas::default()).unwrap().unwrap();
    assert_eq!(wall.params["end"], json!([9.0, 7.0]));
}

#[test]
fn live_copies_show_both_moves_of_a_corner_and_go_on_from_there() {
    let desk = Desk::new();
    let served = Served::start(desk.0.path());
    let mut copies = copies_with_a_corner_moved(&desk);
    let _connections = ["a.corbel", "b.corbel"]
        .map(|it| Connection::open(desk.0.path().join(it), served.room.parse().unwrap(), || {}));
    let await_corner = |copies: &mut [Site; 2], corner: [f64; 2]| {
        for copy in copies {
            let arrived = (0..3000).any(|_| {
                thread::sleep(Duration::from_millis(20));
                copy.0.project_mut().catch_up().unwrap();
                copy.param("east", "end") == json!(corner)
            });
            assert!(arrived, "the corner never came to {corner:?}");
            assert_eq!(copy.param("north", "start"), json!(corner));
            assert_eq!(copy.lost(), []);
        }
    };
    await_corner(&mut copies, [9.0, 7.0]);
    copies[0].run(shift("east", 1.0, 0.0));
    copies[1].run(shift("north", 0.0, 1.0));
    await_corner(&mut copies, [10.0, 8.0]);
}

#[test]
fn a_killed_server_has_all_that_it_confirmed_or_passed_on() {
    const WRITERS: u32 = 3;
    let desk = Desk::new();
    let path = |name: &str| desk.0.path().join(name);
    let notes = |name: &str| Document::open(&path(name)).unwrap().ids();
    let project = Document::in_memory().unwrap();
    let files = Vec::from_iter((0..=WRITERS).map(|number| number.to_string()));
    files
        .iter()
        .for_each(|file| project.save_copy(&path(file)).unwrap());

    for round in 0..6 {
        let served = Served::start(desk.0.path());
        let (room, confirmations) = (&served.room.parse::<Address>().unwrap(), &AtomicU32::new(0));
        let watcher = Connection::open(path(&files[0]), room.clone(), || {});
        // Each adds notes and syncs until that fails, and gives those that were confirmed.
        let write = |file: &str| {
            let (mut document, mut confirmed) = (Document::open(&path(file)).unwrap(), Vec::new());
            loop {
                let (id, note) = (Id::random(), Record::new("note", 1));
                document.begin().unwrap();
                (document.write("Add", [(id, Some(&note))], &Schemas::default())).unwrap();
                document.commit().unwrap();
                if sync(&path(file), room).is_err() {
                    return confirmed;
                }
                confirmed.push(id);
                confirmations.fetch_add(1, Ordering::Relaxed);
            }
        };
        let mut told = thread::scope(|scope| {
            let writers = Vec::from_iter(files[1..].iter().map(|file| scope.spawn(|| write(file))));
            while confirmations.load(Ordering::Relaxed) < 6 + round && !writers[0].is_finished() {
                thread::sleep(Duration::from_millis(1));
            }
            thread::sleep(Duration::from_millis((round * 3).into()));
            drop(served);
            drop(watcher);
            Vec::from_iter(writers.into_iter().flat_map(|it| it.join().unwrap()))
        });
        assert!(told.len() >= 6);
        told.extend(notes(&files[0]));
        let kept = notes("rooms/house.corbel");
        assert!(told.iter().all(|id| kept.contains(id)), "round {round}");
    }

    let served = Served::start(desk.0.path());
    for file in files.iter().chain(&files) {
        sync(&path(file), &served.room.parse().unwrap()).unwrap();
    }
    assert!(
        files
            .iter()
            .all(|file| notes(file) == notes("rooms/house.corbel"))
    );
}
