//! `corbel recover`, and files that are replaced while they are open.

mod replaced;

use std::fs;

use serde_json::Value;

use crate::{program::Desk, site::START};

fn wall(number: u32) -> String {
    let ends = format!(r#""start":[0,{number}],"end":[5,{number}]"#);
    let params = format!(r#"{{"type":"plain","level":"ground",{ends}}}"#);
    format!(r#"{{"op":"create","kind":"wall","mark":"w{number}","params":{params}}}"#) + "\n"
}

/// `a.corbel` with so many walls, each made by a step, and `sound.corbel`, a copy of it.
fn desk_with_walls(count: u32) -> Desk {
    let desk = Desk::new();
    let walls = String::from_iter((0..count).map(wall));
    desk.run("apply a.corbel -", &[START, &walls].concat());
    let [file, copy] = ["a.corbel", "sound.corbel"].map(|it| desk.0.path().join(it));
    fs::copy(file, copy).unwrap();
    desk
}

fn spoil_step(desk: &Desk, which: &str) {
    let database = rusqlite::Connection::open(desk.0.path().join("a.corbel")).unwrap();
    let spoil = format!("UPDATE steps SET data = x'ff' WHERE step = ({which})");
    assert_eq!(database.execute(&spoil, []), Ok(1));
}

const THIRD_LAST: &str = "SELECT max(step) - 2 FROM steps";

/// Returns what the program says.
fn recover(desk: &Desk) -> String {
    let read = || fs::read(desk.0.path().join("a.corbel")).unwrap();
    let before = read();
    let output = desk.attempt("recover a.corbel -o saved.corbel", "");
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{message}");
    assert!(read() == before);
    desk.run("check saved.corbel", "");
    message
}

fn without(mut elements: Vec<Value>, mark: &str) -> Vec<Value> {
    elements.retain(|it| it["mark"] != mark);
    elements
}

#[test]
fn a_damaged_step_loses_only_what_it_did_and_a_sound_copy_brings_that_back() {
    let desk = desk_with_walls(5);
    spoil_step(&desk, THIRD_LAST);
    desk.refuse("report a.corbel", "", "error[bad_file]");
    assert!(recover(&desk).contains("Later changes may be lost"));
    let sound = desk.elements("sound.corbel");
    assert_eq!(desk.elements("saved.corbel"), without(sound.clone(), "w2"));
    desk.run("merge saved.corbel sound.corbel -o both.corbel", "");
    assert_eq!(desk.elements("both.corbel"), sound);
}

#[test]
fn a_whole_listing_makes_up_for_a_damaged_log() {
    let desk = desk_with_walls(400);
    spoil_step(&desk, THIRD_LAST);
    assert!(!recover(&desk).contains("lost"));
    assert_eq!(desk.elements("saved.corbel"), desk.elements("sound.corbel"));
}

#[test]
fn a_whole_listing_makes_up_for_a_log_that_is_gone() {
    let desk = desk_with_walls(400);
    desk.sql("a.corbel", "DROP TABLE steps");
    assert!(recover(&desk).contains("will not merge"));
    assert_eq!(desk.elements("saved.corbel"), desk.elements("sound.corbel"));
}

#[test]
fn a_damaged_summary_loses_nothing_else() {
    let desk = desk_with_walls(3);
    desk.sql(
        "a.corbel",
        "UPDATE steps SET summary = CAST(x'ff' AS TEXT) WHERE step = 4",
    );
    desk.refuse("check a.corbel", "", "error[bad_file]");
    assert!(!recover(&desk).contains("lost"));
    assert_eq!(desk.elements("saved.corbel"), desk.elements("sound.corbel"));
}

#[test]
fn without_its_first_step_it_is_a_new_project_with_the_same_elements() {
    let desk = desk_with_walls(3);
    spoil_step(&desk, "1");
    assert!(recover(&desk).contains("will not merge"));
    assert_eq!(desk.elements("saved.corbel"), desk.elements("sound.corbel"));
}

#[test]
fn a_file_that_is_cut_short_gives_its_earlier_steps() {
    let desk = desk_with_walls(100);
    let path = desk.0.path().join("a.corbel");
    let whole = fs::read(&path).unwrap();
    fs::write(&path, &whole[..whole.len() * 2 / 3]).unwrap();
    desk.refuse("report a.corbel", "", "error[bad_file]");
    recover(&desk);
    let (saved, sound) = (desk.elements("saved.corbel"), desk.elements("sound.corbel"));
    assert!(saved.len() > sound.len() / 3 && saved.len() < sound.len());
    assert!(saved.iter().all(|it| sound.contains(it)));
}

#[test]
fn a_foreign_file_is_refused_and_nothing_is_written() {
    let desk = Desk::new();
    fs::write(desk.0.path().join("a.corbel"), "minutes of the meeting").unwrap();
    desk.refuse("recover a.corbel -o saved.corbel", "", "error[bad_file]");
    assert_eq!(desk.files(), ["a.corbel"]);
}
