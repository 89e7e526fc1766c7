//! The file's listing and cache, `corbel bench`, and stopping the program.

use std::{fs, thread, time::Duration};

use serde_json::Value;

use crate::{
    program::{Desk, PROGRAM},
    site::START,
};

const CONE: &str = r#"
{"op":"create","kind":"sketch","mark":"half","params":{"level":"ground","upright":true,"points":{"a":[0,0],"b":[1,0],"c":[0,2]},"curves":{"ab":{"line":["a","b"]},"bc":{"line":["b","c"]},"ca":{"line":["c","a"]}}}}
{"op":"create","kind":"revolve","mark":"c","params":{"sketch":"half","degrees":360,"axis":"ca"}}
"#;

#[track_caller]
fn assert_solids(desk: &Desk, flags: &str, [built, cached]: [u32; 2]) {
    let counts = desk.run(&format!("check a.corbel{flags}"), "");
    let wanted = format!("{built} by OpenCascade, {cached} from the cache");
    assert!(counts.contains(&wanted), "{counts}");
}

#[test]
fn a_warm_open_does_not_build_again_what_needed_opencascade() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", &[START, CONE].concat());
    assert_solids(&desk, " --no-cache", [1, 0]);
    let cold = desk.run("report a.corbel --json", "");
    assert_solids(&desk, "", [0, 1]);
    assert_solids(&desk, " --no-cache", [1, 0]);
    assert_eq!(desk.run("report a.corbel --json", ""), cold);

    desk.sql("a.corbel", "UPDATE cache SET data = substr(data, 1, 50)");
    assert_solids(&desk, "", [1, 0]);
    assert_solids(&desk, "", [0, 1]);
    assert_eq!(desk.files(), ["a.corbel"]);
}

#[test]
fn solids_that_nothing_uses_do_not_pile_up_in_the_file() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", &[START, CONE].concat());
    assert_solids(&desk, "", [1, 0]);
    desk.sql(
        "a.corbel",
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 500)
         INSERT INTO cache SELECT randomblob(16), 0, x'00' FROM n",
    );
    let halve = r#"{"op":"set","element":"c","params":{"degrees":180}}"#;
    desk.run("apply a.corbel -", halve);
    assert_solids(&desk, "", [1, 0]);
    let document = corbel::model::Document::open(&desk.0.path().join("a.corbel"));
    assert_eq!(document.unwrap().cached_keys().len(), 1);
}

#[test]
fn the_listing_gives_the_same_report_as_the_log() {
    let desk = Desk::new();
    desk.run("stress a.corbel --rows 9 --cols 9 --jitter 0.5", "");
    let elements = desk.elements("a.corbel");
    let walls = elements.iter().filter(|it| it["kind"] == "wall");
    for (wall, op) in walls.zip([r#""move","by":[0.1,0]"#, r#""delete""#]) {
        let command = format!(r#"{{"op":{op},"elements":[{}]}}"#, wall["id"]);
        desk.run("apply a.corbel -", &command);
    }
    let listed = desk.elements("a.corbel");
    desk.sql("a.corbel", "DROP TABLE listing");
    assert_ne!(listed, elements);
    assert_eq!(desk.elements("a.corbel"), listed);
}

#[test]
fn bench_reports_every_figure_and_changes_nothing() {
    let desk = Desk::new();
    desk.run("stress a.corbel --rows 1 --cols 1", "");
    let bytes = || fs::read(desk.0.path().join("a.corbel")).unwrap();
    let before = bytes();
    let figures: Value = serde_json::from_str(&desk.run("bench a.corbel --json", "")).unwrap();
    for name in [
        "open",
        "cold_build",
        "edit",
        "undo",
        "first_snap",
        "snap",
        "type_change",
    ] {
        assert!(figures[format!("{name}_ms")].is_f64(), "{name}");
    }
    // Four walls, two windows, a floor, a level and three types.
    assert_eq!(figures["elements"], 11);
    assert_eq!((bytes(), desk.files()), (before, vec!["a.corbel".into()]));

    desk.run("new empty.corbel", "");
    assert!(!desk.run("bench empty.corbel", "").contains("undo"));
}

#[test]
fn bench_edits_each_kind_of_element_on_a_middle_storey_and_the_top_one() {
    let desk = Desk::new();
    desk.run("stress a.corbel --rows 2 --cols 2 --levels 3", "");
    let figures: Value = serde_json::from_str(&desk.run("bench a.corbel --json", "")).unwrap();
    let rows = figures["edits"].as_array().unwrap();
    for (storey, rows) in ["middle", "top"].into_iter().zip(rows.chunks(5)) {
        let elements = Vec::from_iter(rows.iter().map(|it| &it["element"]));
        assert_eq!(
            elements,
            ["floor", "inner wall", "outer wall", "slab", "window"]
        );
        assert!((rows.iter()).all(|it| it["storey"] == storey && it["times_grid"].is_f64()));
        // A window is described alone, and it and its wall are rebuilt.
        assert_eq!([&rows[4]["described"], &rows[4]["rebuilt"]], [1, 2]);
    }
    assert_eq!(rows.len(), 10);
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_leaves_the_project_as_it_was_and_nothing_beside_it() {
    let desk = Desk::new();
    desk.run("apply a.corbel -", START);
    let before = desk.elements("a.corbel");
    // Tests that were started in the background inherit an ignored SIGINT.
    let program = ["--default-signal=INT", PROGRAM];
    let huge = ["stress", "a.corbel", "--rows", "9000", "--cols", "20"];
    let mut child = desk.start("env", &[&program[..], &huge].concat(), b"");
    while !desk.0.path().join("a.corbel-journal").exists() && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(1));
    }
    let kill = ["-c", "kill -INT $0", &child.id().to_string()];
    desk.start("sh", &kill, b"").wait().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.stderr.starts_with(b"error[interrupted]"),
        "{output:?}"
    );
    assert_eq!(desk.files(), ["a.corbel"]);
    assert_eq!(desk.elements("a.corbel"), before);
}
