//! A save or an export that is killed leaves nothing behind.

use std::{
    fs::File,
    time::{Duration, SystemTime},
};

use crate::{program::Desk, site::START};

/// A limit on the size of files kills the program in the middle of writing one.
#[cfg(target_os = "linux")]
#[test]
fn a_kill_in_the_middle_of_a_save_or_an_export_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;

    let desk = Desk::new();
    desk.run("apply a.corbel -", &super::levels(10, &"x".repeat(20_000)));
    for words in ["export a.corbel a.ron", "branch a.corbel 9 -o b.corbel"] {
        let limited = format!("ulimit -c 0; ulimit -f 100; exec \"$0\" {words}");
        let mut child = desk.start("sh", &["-c", &limited, crate::program::PROGRAM], b"");
        assert!(child.wait().unwrap().signal().is_some(), "{words}");
        assert_eq!(desk.files(), ["a.corbel"]);
    }
}

#[test]
fn the_next_write_in_a_folder_removes_only_the_scratch_files_that_are_abandoned() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", START);
    let leave = |name: &str, minutes_ago: u64| {
        let file = File::create(desk.0.path().join(name)).unwrap();
        let then = SystemTime::now() - Duration::from_secs(60 * minutes_ago);
        file.set_modified(then).unwrap();
        file
    };
    drop((leave(".corbel-Killed", 5), leave(".corbel-my-notes", 5)));
    drop(leave(".corbel-Recent", 0));
    let in_use = leave(".corbel-Locked", 5);
    in_use.lock().unwrap();
    desk.run("export a.corbel a.ron", "");
    let others = [".corbel-Locked", ".corbel-Recent", ".corbel-my-notes"];
    assert_eq!(desk.files(), [&others[..], &["a.corbel", "a.ron"]].concat());
}
