//! Files that earlier versions wrote. The samples are never written again.
//!
//! `1-every-kind.json` is what the version that wrote `1-every-kind.corbel` and `1-every-kind.ron`
//! reported of both. `1-office.corbel` and `1-site.corbel` are two copies that it edited apart.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

use corbel::{
    model::{Subject, Value},
    prelude::*,
};
use serde_json::json;
use tempfile::TempDir;

use crate::{
    site::*,
    together::{Served, flat::shift},
};

fn sample(name: &str) -> PathBuf {
    (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats")).join(name)
}

/// Opens a copy of a sample, since a project's file is written to.
fn open(name: &str, author: &str, folder: &TempDir) -> Site {
    let path = folder.path().join(name);
    fs::write(&path, fs::read(sample(name)).unwrap()).unwrap();
    let mut document = Document::open(&path).unwrap();
    document.set_author(author);
    Site(Engine::new(CorbelPlugins, document))
}

fn import(name: &str) -> Site {
    let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    corbel::exchange::import(&mut site.0.project_mut(), &sample(name)).unwrap();
    site
}

fn assert_whole(site: &mut Site) {
    assert_near(site.volume(&["wall"]), 5.0 * 0.2 * 3.0);
    assert_near(site.volume(&["floor"]), 5.0 * 1.9 * 0.25);
    assert_eq!(
        site.param("plain", "materials"),
        json!({"body": site.id("brick")})
    );
}

/// Lists each place where `now` lacks something of `then`. It may have more fields, and its
/// measures may differ in their last digits.
fn find_losses(place: &str, then: &Value, now: &Value, found: &mut Vec<String>) {
    let is_near = |(then, now): (f64, f64)| (then - now).abs() <= 1e-6 * then.abs().max(1.0);
    match (then, now) {
        (Value::Object(fields), Value::Object(_)) => {
            for (name, field) in fields {
                find_losses(&format!("{place}.{name}"), field, &now[name], found);
            }
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            (then.iter().zip(now)).for_each(|(then, now)| find_losses(place, then, now, found));
        }
        _ if then == now || then.as_f64().zip(now.as_f64()).is_some_and(is_near) => {}
        _ => found.push(format!("{place} is {now}, and was {then}")),
    }
}

/// The report as it was stored, but for one wrong result: the hall's air rises through the stair's
/// well, which is 1 m by 4.46 m in a slab of 0.3 m.
fn stored_report() -> Value {
    let stored = fs::read(sample("1-every-kind.json")).unwrap();
    let mut report: Value = serde_json::from_slice(&stored).unwrap();
    let mut elements = report["elements"].as_array_mut().unwrap().iter_mut();
    let hall = &mut elements.find(|it| it["mark"] == "hall").unwrap()["quantities"];
    for (name, more) in [("height", 0.3), ("volume", 1.0 * 4.46 * 0.3)] {
        hall[name] = (hall[name].as_f64().unwrap() + more).into();
    }
    report
}

#[track_caller]
fn assert_every_kind_is_whole(site: &mut Site) {
    let then = stored_report();
    let now = serde_json::to_value(site.report()).unwrap();
    assert_eq!(now["diagnostics"], then["diagnostics"]);
    let [then, now] = [&then, &now].map(|report| report["elements"].as_array().unwrap());
    let kinds = BTreeSet::from_iter(then.iter().map(|it| it["kind"].as_str()));
    assert_eq!((kinds.len(), now.len()), (47, then.len()));

    let mut losses = Vec::new();
    for (then, now) in then.iter().zip(now) {
        assert_eq!(now["params"], then["params"]);
        let name = format!("{} {}", then["kind"], then["mark"]);
        find_losses(&name, then, now, &mut losses);
    }
    assert_eq!(losses, [""; 0]);
    site.assert_sound();
}

#[test]
fn a_project_in_format_1_opens_whole_and_its_last_step_undoes() {
    let folder = TempDir::new().unwrap();
    let mut site = open("1.corbel", "corbel", &folder);
    assert_whole(&mut site);
    site.run(Command::undo());
    assert_near(site.volume(&["wall"]), 0.2 * (15.0 - 2.0));
}

#[test]
fn text_in_format_1_imports_whole() {
    assert_whole(&mut import("1.ron"));
}

#[test]
fn every_kind_in_format_1_opens_whole_from_the_listing_and_from_the_history() {
    let folder = TempDir::new().unwrap();
    let mut site = open("1-every-kind.corbel", "corbel", &folder);
    assert_every_kind_is_whole(&mut site);

    site.0.execute(&Command::undo()).unwrap();
    assert_near(site.volume(&["fin4"]), 3.0 * 0.3 * (4.0 * 0.25));
    site.0.execute(&Command::rollback("Planning")).unwrap();
    assert!(site.has("apse") && !site.has("bow"));
    site.0.execute(&Command::undo()).unwrap();
    site.0
        .execute(&Command::set("rise").with("value", "300mm"))
        .unwrap();
    assert_every_kind_is_whole(&mut site);
}

#[test]
fn every_kind_in_format_1_imports_whole_from_text() {
    assert_every_kind_is_whole(&mut import("1-every-kind.ron"));
}

#[test]
fn copies_that_were_edited_apart_in_format_1_merge_and_list_what_a_deletion_swallowed() {
    let folder = TempDir::new().unwrap();
    let mut office = open("1-office.corbel", "office", &folder);
    let mut site = open("1-site.corbel", "site", &folder);
    office.take_from(&mut site);
    site.take_from(&mut office);
    assert_eq!(office.report(), site.report());
    assert_near(site.volume(&["fence"]), 8.0 * 0.2 * 2.0);

    let lost = site.lost();
    assert_eq!(office.lost(), lost);
    let listed = Vec::from_iter(lost.iter().map(|it| (&it.subject, &it.lost, &*it.author)));
    assert_eq!(
        listed,
        [(&Subject::Deleted, &json!({"height": 1.5}), "site")]
    );
    site.run(Command::restore(&lost[0]));
    assert_near(site.volume(&["screen"]), 5.0 * 0.2 * 1.5);
    assert_eq!(site.lost(), []);
}

#[test]
fn new_moves_in_copies_of_format_1_add_up_through_a_server() {
    let folder = TempDir::new().unwrap();
    let mut office = open("1-office.corbel", "office", &folder);
    let mut site = open("1-site.corbel", "site", &folder);
    office.run(shift("east", 1.0, 0.0));
    site.run(shift("north", 0.0, 1.0));
    let server = Served::start(folder.path());
    for name in ["1-office.corbel", "1-site.corbel", "1-office.corbel"] {
        let address = server.room.parse().unwrap();
        corbel::sync::sync(&folder.path().join(name), &address).unwrap();
    }
    for copy in [&mut office, &mut site] {
        copy.0.project_mut().catch_up().unwrap();
        assert_eq!(copy.param("east", "end"), json!([7.0, 5.0]));
        assert_eq!(copy.param("north", "start"), json!([7.0, 5.0]));
        assert_near(copy.volume(&["fence"]), 8.0 * 0.2 * 2.0);
    }
}
