//! Another file takes the place of one that is open.

use std::{
    fs,
    path::PathBuf,
    thread,
    time::{Duration, Instant},
};

use corbel::{
    model::Code,
    prelude::*,
    sync::{Connection, Status},
};
use serde_json::json;

use super::{desk_with_walls, wall};
use crate::{automation::Agent, program::Desk, together::Served};

/// So many walls that the file opens from its listing.
const MANY: u32 = 400;

#[derive(Clone, Copy)]
enum Way {
    /// As `cp` does it.
    InPlace,
    /// As git and synced folders do it.
    ByRenaming,
}

const WAYS: [Way; 2] = [Way::InPlace, Way::ByRenaming];

impl Desk {
    fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn replace(&self, name: &str, with: &str, way: Way) {
        let bytes = fs::read(self.at(with)).unwrap();
        match way {
            Way::InPlace => fs::write(self.at(name), bytes).unwrap(),
            Way::ByRenaming => {
                fs::write(self.at("arriving"), bytes).unwrap();
                fs::rename(self.at("arriving"), self.at(name)).unwrap();
            }
        }
    }

    fn engine(&self) -> Engine {
        Engine::new(CorbelPlugins, Document::open(&self.at("a.corbel")).unwrap())
    }

    /// The numbers of the walls that were added to those that it began with.
    fn added(&self, file: &str) -> Vec<u32> {
        let document = Document::open(&self.at(file)).unwrap();
        document.verify_history().unwrap();
        added(&mut Engine::new(CorbelPlugins, document))
    }
}

fn added(engine: &mut Engine) -> Vec<u32> {
    let project = engine.project_mut();
    let exists = |number: &u32| project.view().find(&format!("w{number}")).is_ok();
    (501..510).filter(exists).collect()
}

fn run(engine: &mut Engine, script: &str) -> Result<()> {
    let script = Script::parse(script).unwrap();
    engine.project_mut().run(&script).map(drop)
}

fn notice(engine: &mut Engine) -> Option<String> {
    engine.project_mut().view().document().take_notice()
}

#[track_caller]
fn wait_until(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(240), "it hangs");
        thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn an_older_or_a_diverged_copy_gets_the_steps_that_it_lacks() {
    let cases = [(2, &[][..]), (2, &[503]), (2, &[503, 504]), (MANY, &[503])];
    for (way, (walls, theirs)) in WAYS.into_iter().flat_map(|it| cases.map(|case| (it, case))) {
        let desk = desk_with_walls(walls);
        for &number in theirs {
            desk.run("apply sound.corbel -", &wall(number));
        }
        let mut engine = desk.engine();
        run(&mut engine, &wall(501)).unwrap();
        assert_eq!(notice(&mut engine), None);
        desk.replace("a.corbel", "sound.corbel", way);
        run(&mut engine, &wall(502)).unwrap();

        assert!(
            notice(&mut engine)
                .unwrap()
                .contains("The 1 step that it lacked")
        );
        let all = [&[501, 502], theirs].concat();
        assert_eq!(
            (added(&mut engine), desk.added("a.corbel")),
            (all.clone(), all)
        );
        assert_eq!(engine.project().broken_invariants(), Ok(Vec::new()));
        run(&mut engine, &"{\"op\":\"undo\"}\n".repeat(2)).unwrap();
        assert_eq!(desk.added("a.corbel"), theirs);
        desk.run("merge sound.corbel a.corbel -o sound.corbel", "");
        assert_eq!(desk.files(), ["a.corbel", "sound.corbel"]);
    }
}

#[test]
fn undo_and_redo_go_on_as_they_stood_when_the_file_was_replaced() {
    let (undo, redo) = ("{\"op\":\"undo\"}\n", "{\"op\":\"redo\"}\n");
    let desk = desk_with_walls(2);
    let mut engine = desk.engine();
    run(&mut engine, &(wall(501) + &wall(502))).unwrap();
    desk.run("apply a.corbel -", &[undo, &wall(503), &wall(504)].concat());
    run(&mut engine, undo).unwrap();
    desk.replace("a.corbel", "sound.corbel", Way::InPlace);
    for (script, walls) in [
        (redo, &[501, 503, 504][..]),
        (&undo.repeat(2), &[501]),
        (undo, &[]),
    ] {
        run(&mut engine, script).unwrap();
        assert_eq!(desk.added("a.corbel"), walls);
    }
}

#[test]
fn copies_that_differ_only_before_their_last_step_are_told_apart() {
    let desk = desk_with_walls(2);
    fs::copy(desk.at("a.corbel"), desk.at("third.corbel")).unwrap();
    desk.run("apply third.corbel -", &wall(503));
    for (file, number) in [("a.corbel", 501), ("sound.corbel", 502)] {
        desk.run(&format!("apply {file} -"), &wall(number));
        desk.run(&format!("merge {file} third.corbel -o {file}"), "");
    }
    let mut engine = desk.engine();
    desk.run("check sound.corbel", "");
    desk.replace("a.corbel", "sound.corbel", Way::InPlace);
    engine.project_mut().catch_up().unwrap();
    assert_eq!(added(&mut engine), [501, 502, 503]);
}

#[test]
fn a_newer_copy_is_taken_as_it_is() {
    for way in WAYS {
        let desk = desk_with_walls(2);
        let mut engine = desk.engine();
        run(&mut engine, &wall(501)).unwrap();
        desk.replace("sound.corbel", "a.corbel", Way::InPlace);
        desk.run("apply sound.corbel -", &wall(502));
        desk.replace("a.corbel", "sound.corbel", way);
        engine.project_mut().catch_up().unwrap();
        assert_eq!(added(&mut engine), [501, 502]);
        assert!(
            fs::read(desk.at("a.corbel")).unwrap() == fs::read(desk.at("sound.corbel")).unwrap()
        );
        run(&mut engine, &wall(503)).unwrap();
        assert_eq!(desk.added("a.corbel"), [501, 502, 503]);
    }
}

#[test]
fn anything_else_is_left_alone_and_the_steps_are_saved_beside_it_until_a_copy_returns() {
    let cases = [
        (Some("other.corbel"), "a different project"),
        (Some("notes.txt"), "is not a Corbel project"),
        (Some("empty.txt"), "is an empty file"),
        (Some("half.corbel"), "damaged"),
        (None, "deleted"),
    ];
    for (way, (intruder, cause)) in WAYS.into_iter().flat_map(|it| cases.map(|case| (it, case))) {
        let desk = desk_with_walls(2);
        desk.run("new other.corbel", "");
        let whole = fs::read(desk.at("a.corbel")).unwrap();
        fs::write(desk.at("half.corbel"), &whole[..whole.len() / 2]).unwrap();
        fs::write(desk.at("notes.txt"), "Minutes of the meeting").unwrap();
        fs::write(desk.at("empty.txt"), "").unwrap();
        let mut engine = desk.engine();
        run(&mut engine, &wall(501)).unwrap();
        match intruder {
            Some(intruder) => desk.replace("a.corbel", intruder, way),
            None => fs::remove_file(desk.at("a.corbel")).unwrap(),
        }
        let [error, again] = [(); 2].map(|()| run(&mut engine, &wall(502)).unwrap_err());
        assert_eq!((error.code(), &again), (Code::FILE_REPLACED, &error));
        assert!(error.message().contains(cause), "{error}");
        let read = |name| fs::read(desk.at(name)).ok();
        assert!(read("a.corbel") == intruder.and_then(read));

        let mut rescued = desk.files();
        rescued.retain(|name| name.starts_with("a.rescued-"));
        assert!(rescued.len() == 1 && error.message().contains(&rescued[0]));
        (engine
            .project()
            .document()
            .save_copy(&desk.at("saved.corbel")))
        .unwrap();
        for file in [&rescued[0], "saved.corbel"] {
            assert_eq!(desk.added(file), [501]);
        }
        desk.replace("a.corbel", "sound.corbel", way);
        run(&mut engine, &wall(503)).unwrap();
        assert_eq!(desk.added("a.corbel"), [501, 503]);
    }
}

#[test]
fn a_replacement_in_the_middle_of_a_change_refuses_only_that_change() {
    for way in WAYS {
        let desk = desk_with_walls(2);
        let mut engine = desk.engine();
        run(&mut engine, &wall(501)).unwrap();
        let script = Script::parse(&(wall(502) + &wall(503))).unwrap();
        let commands = script
            .commands()
            .iter()
            .enumerate()
            .map(|(index, command)| {
                if index == 1 {
                    desk.replace("a.corbel", "sound.corbel", way);
                }
                command
            });
        let refusal = engine.project_mut().execute_all(commands).unwrap_err();
        assert_eq!(refusal.cause.code(), Code::FILE_REPLACED);
        assert_eq!(
            (added(&mut engine), desk.added("a.corbel")),
            (vec![501], vec![501])
        );
    }
}

#[test]
fn an_agent_is_told_and_leaves_its_steps_in_the_file_even_if_it_makes_no_more_calls() {
    let desk = desk_with_walls(MANY);
    let mut agent = Agent::start(&desk.at("a.corbel"), &[]);
    assert!(agent.run(&wall(501)).get("notice").is_none());
    desk.replace("a.corbel", "sound.corbel", Way::InPlace);
    let status = agent.call("status", json!({}));
    assert!(status["notice"].as_str().unwrap().contains("was replaced"));
    agent.run(&wall(502));
    desk.replace("a.corbel", "sound.corbel", Way::ByRenaming);
    agent.finish();
    assert_eq!(desk.added("a.corbel"), [501, 502]);
}

#[test]
fn a_live_connection_and_a_room_each_outlast_a_backup() {
    for way in WAYS {
        let desk = desk_with_walls(2);
        let served = Served::start(desk.0.path());
        let sync = format!("sync b.corbel {}", served.room);
        let live = Connection::open(desk.at("a.corbel"), served.room.parse().unwrap(), || {});
        wait_until(|| live.status() == Status::Live);
        desk.run(&sync, "");
        desk.run("apply b.corbel -", &wall(501));
        desk.run(&sync, "");
        wait_until(|| desk.added("a.corbel") == [501]);

        // This has as many steps as the file and the room.
        desk.run("apply sound.corbel -", &wall(502));
        desk.replace("a.corbel", "sound.corbel", way);
        wait_until(|| live.take_notice().is_some());
        wait_until(|| desk.added("rooms/house.corbel") == [501, 502]);

        desk.run("apply sound.corbel -", &wall(503));
        desk.replace("rooms/house.corbel", "sound.corbel", way);
        wait_until(|| desk.added("a.corbel") == [501, 502, 503]);
        assert_eq!(desk.added("rooms/house.corbel"), [501, 502, 503]);
    }
}

#[test]
fn a_step_that_builds_on_a_missing_one_is_found_and_recovered() {
    for later in [wall(502), r#"{"op":"delete","elements":["w501"]}"#.into()] {
        let desk = desk_with_walls(2);
        let mut engine = desk.engine();
        run(&mut engine, &(wall(501) + &later)).unwrap();
        let last = engine.project().document().last_step();
        drop(engine);
        let lose = format!(
            "DELETE FROM steps WHERE step = {last} - 1; UPDATE steps SET step = step - 1 WHERE step = {last}"
        );
        desk.sql("a.corbel", &lose);

        let served = Served::start(desk.0.path());
        let cause = format!(
            "error[bad_file]: step {} of a.corbel builds on steps that are missing",
            last - 1
        );
        for words in [
            "check a.corbel",
            "merge a.corbel sound.corbel -o both.corbel",
            "merge sound.corbel a.corbel -o both.corbel",
            &format!("sync a.corbel {}", served.room),
        ] {
            desk.refuse(words, "", &cause);
        }
        assert!(super::recover(&desk).contains("builds on steps that are missing"));
        let kept = Vec::from_iter(later.contains("w502").then_some(502));
        assert_eq!(desk.added("saved.corbel"), kept);
        desk.run(&format!("sync saved.corbel {}", served.room), "");
        desk.run("merge saved.corbel sound.corbel -o both.corbel", "");
    }
}
