//! No finished command is lost, whatever happens to the program or its disk.

mod large_steps;
mod scratch_files;

use std::{fs, thread, time::Duration};

use corbel::prelude::*;

use crate::{
    program::{Desk, PROGRAM},
    site::*,
};

fn levels(count: usize, name: &str) -> String {
    let level = Command::create("level")
        .with("elevation", 0)
        .with("name", name);
    (serde_json::to_string(&level).unwrap() + "\n").repeat(count)
}

#[test]
fn a_kill_at_any_moment_leaves_all_of_a_script_or_none() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", START);
    let (path, journal) = (
        desk.0.path().join("a.corbel"),
        desk.0.path().join("a.corbel-journal"),
    );
    // This is more than SQLite keeps in memory, so the file itself is part written.
    let script = levels(80, &"x".repeat(50_000));
    let mut count = desk.elements("a.corbel").len();
    for growth in [0, 1, 1_000_000, 3_900_000] {
        let size = || fs::metadata(&path).unwrap().len();
        let (wanted, mut child) = (
            size() + growth,
            desk.start(PROGRAM, &["apply", "a.corbel", "-"], script.as_bytes()),
        );
        while child.try_wait().unwrap().is_none() && !(journal.exists() && size() >= wanted) {
            thread::sleep(Duration::from_micros(100));
        }
        child.kill().unwrap();
        let finished = child.wait().unwrap().success();
        let now = desk.elements("a.corbel").len();
        assert!(
            now == count + 80 || now == count && !finished,
            "{count} became {now}"
        );
        desk.run("apply a.corbel -", &levels(1, "after"));
        count = now + 1;
    }
    assert_eq!(desk.files(), ["a.corbel"]);
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_grow_refuses_the_command_and_keeps_the_rest() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", START);
    let before = desk.elements("a.corbel");
    for file in ["a.corbel", "new.corbel"] {
        let limited = [
            "-c",
            "trap '' XFSZ; ulimit -f 200; exec \"$0\" apply $1 -",
            PROGRAM,
            file,
        ];
        let output = desk
            .start("sh", &limited, levels(10, &"x".repeat(50_000)).as_bytes())
            .wait_with_output()
            .unwrap();
        assert!(output.stderr.starts_with(b"error[io_failed]"), "{output:?}");
    }
    assert_eq!(
        (desk.elements("a.corbel"), desk.files()),
        (before, vec!["a.corbel".into()])
    );
}

#[test]
fn writers_that_race_to_make_and_change_a_file_all_get_their_turn() {
    let desk = Desk::new();
    let writers: Vec<_> = (0..6)
        .map(|_| {
            desk.start(
                PROGRAM,
                &["apply", "a.corbel", "-"],
                levels(20, "n").as_bytes(),
            )
        })
        .collect();
    for writer in writers {
        let output = writer.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert_eq!(
        (desk.elements("a.corbel").len(), desk.files()),
        (120, vec!["a.corbel".into()])
    );
}

#[test]
fn a_command_is_judged_against_what_another_writer_has_done() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", START);
    let open = || {
        Site(Engine::new(
            CorbelPlugins,
            Document::open(&desk.0.path().join("a.corbel")).unwrap(),
        ))
    };
    let (mut first, mut second) = (open(), open());
    first.run(wall("a", [0.0, 0.0], [5.0, 0.0]));
    second.run(window("view", "a", 0.5));
    assert!(first.0.execute(&window("view", "a", 0.2)).is_err());
    assert_eq!(first.report(), second.report());

    // The one file is all there is to copy, even while it is open.
    fs::copy(
        desk.0.path().join("a.corbel"),
        desk.0.path().join("b.corbel"),
    )
    .unwrap();
    assert_eq!(
        desk.elements("b.corbel").len(),
        first.report().elements.len()
    );
}
