//! A damaged project is refused untouched, or gives what the sound one does.

use std::{path::Path, sync::LazyLock};

use corbel::{
    model::{Code, Record, Schemas},
    prelude::*,
};
use proptest::{prelude::*, sample::Index};

use crate::{
    program::Desk,
    site::{START, seeded},
};

/// A project with a cached solid, and with a listing if it has a long name in it.
fn project(name_length: usize) -> Vec<u8> {
    let more = r#"
{"op":"create","kind":"sketch","mark":"half","params":{"level":"ground","upright":true,"points":{"a":[0,0],"b":[1,0],"c":[0,2]},"curves":{"ab":{"line":["a","b"]},"bc":{"line":["b","c"]},"ca":{"line":["c","a"]}}}}
{"op":"create","kind":"revolve","mark":"c","params":{"sketch":"half","degrees":360,"axis":"ca"}}
{"op":"set","element":"thin","params":{"name":"@"}}
{"op":"set","element":"thick","params":{"name":"@"}}
{"op":"set","element":"c","params":{"name":"before"}}
{"op":"set","element":"c","params":{"name":"after"}}"#;
    let (desk, more) = (Desk::new(), more.replace('@', &"x".repeat(name_length)));
    desk.run("apply a -", &[START, &more].concat());
    desk.run("check a", "");
    desk.get("a")
}

static PROJECTS: LazyLock<[Vec<u8>; 2]> = LazyLock::new(|| [1, 33_000].map(project));

/// Each ends by showing all that it did.
const SESSIONS: [&[&str]; 8] = [
    &["report a --json"],
    &["check a --no-cache"],
    &["history a"],
    &["explain a c"],
    &["apply a undo", "report a --json"],
    &["rollback a 11", "report a --json"],
    &["branch a 11 -o out", "report out --json"],
    &["merge a sound -o out", "report out --json"],
];

/// What a session prints last, or nothing if it is refused.
fn outcome(sound: &[u8], damage: &str, session: &[&str]) -> Option<Vec<u8>> {
    let desk = Desk::new();
    desk.put("sound", sound);
    desk.put("a", sound);
    desk.put("undo", r#"{"op":"undo"}"#);
    desk.sql("a", damage);
    let (before, mut output) = (desk.get("a"), desk.attempt(session[0], ""));
    if !output.status.success() {
        let is_refusal = output.status.code() == Some(1)
            && output.stderr.starts_with(b"error[bad_file]: a is damaged");
        assert!(is_refusal, "{damage}: {session:?}: {output:?}");
        assert!(desk.get("a") == before, "{damage}: {session:?}");
        assert_eq!(desk.files(), ["a", "sound", "undo"]);
        return None;
    }
    if let Some(next) = session.get(1) {
        output = desk.attempt(next, "");
    }
    Some(output.stdout)
}

#[test]
fn no_subcommand_makes_anything_of_a_damaged_table() {
    let endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";
    let view = format!("DROP TABLE steps; CREATE VIEW steps AS {endless} SELECT i AS step FROM n");
    let trigger =
        format!("CREATE TRIGGER t AFTER INSERT ON steps BEGIN {endless} SELECT max(i) FROM n; END");
    let sound = &PROJECTS[1];
    for session in SESSIONS {
        let right = outcome(sound, "", session).unwrap();
        for (damage, is_harmless) in [
            ("DROP TABLE reversals; DROP TABLE cache", false),
            ("DELETE FROM steps WHERE step = 15", false),
            (
                "UPDATE steps SET data = x'00' WHERE step = 3; DELETE FROM cache",
                false,
            ),
            (
                "UPDATE reversals SET data = replace(data, 'before', 'befove')",
                false,
            ),
            (&view, false),
            (&trigger, true),
            ("DROP TABLE listed; UPDATE cache SET data = x'00'", true),
        ] {
            let got = outcome(sound, damage, session);
            let is_right = got.map_or(!is_harmless, |got| got == right);
            assert!(is_right, "{damage}: {session:?}");
        }
    }
}

#[test]
fn nothing_is_cached_in_a_damaged_file() {
    let desk = Desk::new();
    desk.put("a", &PROJECTS[1]);
    desk.sql(
        "a",
        "UPDATE steps SET data = x'00' WHERE step = 3; DELETE FROM cache",
    );
    let before = desk.get("a");
    desk.run("report a", "");
    desk.refuse("check a", "", "error[bad_file]");
    assert!(desk.get("a") == before);
}

fn records(document: &Document) -> Vec<(Id, Option<Result<Record>>)> {
    let record = |id| (id, document.record(id, &Schemas::default()));
    document.ids().into_iter().map(record).collect()
}

/// The elements as the file opens, and after an undo that is not kept.
fn states(path: &Path) -> Result<impl PartialEq + use<>> {
    let mut document = Document::open(path)?;
    let opened = records(&document);
    document.verify_history()?;
    document.begin()?;
    document.undo()?;
    Ok([opened, records(&document)])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_flipped_bit_or_a_cut_never_gives_other_elements(
        which in 0..2_usize,
        page in any::<Index>(),
        // Most of what matters lies at the ends of a page.
        within in prop_oneof![0..40_usize, 3800..4096_usize, 0..4096_usize],
        bit in 0..9_u8,
    ) {
        let (desk, sound) = (Desk::new(), &PROJECTS[which]);
        let (mut bytes, at) = (sound.clone(), page.index(sound.len() / 4096) * 4096 + within);
        match bit {
            8 => bytes.truncate(at),
            _ => bytes[at] ^= 1 << bit,
        }
        desk.put("sound", sound);
        desk.put("a", &bytes);
        let [sound, damaged] = ["sound", "a"].map(|it| desk.0.path().join(it));
        let right = records(&Document::open(&sound)?);
        if let Ok(document) = Document::open(&damaged) {
            prop_assert!(records(&document) == right);
        }
        match states(&damaged) {
            Ok(got) => prop_assert!(got == states(&sound)?),
            Err(error) => {
                let codes = [Code::BAD_FILE, Code::NEWER_VERSION, Code::IO_FAILED];
                prop_assert!(codes.contains(&error.code()), "{error}");
            }
        }
        if let Ok(recovery) = Document::recover(&damaged, &Schemas::default()) {
            recovery.document.verify_history()?;
            prop_assert!(!recovery.is_current || records(&recovery.document) == right);
        }
        prop_assert!(desk.get("a") == bytes);
    }
}
