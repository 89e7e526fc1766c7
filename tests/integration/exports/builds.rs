//! An IFC export builds no solid that the project has, and no other solid twice.

use corbel::prelude::*;
use serde_json::json;
use tempfile::TempDir;

use crate::{layered_walls::cavity, rooms::room, site::*, survey::create};

/// How many solids an export builds in Rust, and how many it asks of the modeller.
fn built_by_export(site: &mut Site) -> [u64; 2] {
    let before = site.0.project().kernel_stats();
    site.exported_text("ifc");
    let after = site.0.project().kernel_stats();
    [
        after.prism_builds - before.prism_builds,
        after.occt_builds - before.occt_builds,
    ]
}

/// A row of rooms, 4 m square, of layered walls with windows. The floor above cuts the walls and a
/// column in each room, and has a hole over each.
fn terrace(rooms: u32) -> Site {
    let length = f64::from(4 * rooms);
    let round = json!({"profile": {"shape": "circle", "diameter": 0.3}, "height": 3});
    let (mut commands, mut holes, mut cut) = (
        vec![cavity(), create("column_type", "round", round)],
        Vec::new(),
        Vec::new(),
    );
    for n in 0..=rooms {
        let (x, mark) = (f64::from(4 * n), |name: &str| format!("{name}{n}"));
        let mut walls = vec![(mark("party"), [x, 0.0], [x, 4.0])];
        if n < rooms {
            walls.push((mark("south"), [x, 0.0], [x + 4.0, 0.0]));
            walls.push((mark("north"), [x, 4.0], [x + 4.0, 4.0]));
            let column = json!({"type": "round", "level": "ground", "at": [x + 3.0, 3.0]});
            commands.push(create("column", &mark("column"), column));
            commands.push(room(&mark("room"), [x + 1.0, 1.0]));
            holes.push([[x + 1.0, 1.0], [x + 2.0, 1.0], [x + 2.0, 2.0]]);
            cut.push(mark("column"));
        }
        for (mark, start, end) in walls {
            commands.push(wall(&mark, start, end).with("type", "cavity"));
            commands.push(window(&format!("in-{mark}"), &mark, 0.5));
            cut.push(mark);
        }
    }
    let outline = json!([[-1, -1], [length + 1.0, -1], [length + 1.0, 5], [-1, 5]]);
    let deck = floor("deck", outline).with("level", "upper");
    commands.push(deck.with("holes", json!(holes)).with("cuts", json!(cut)));
    Site::with([Command::batch(commands)])
}

#[test]
fn extrusions_and_solids_that_the_project_has_need_no_building() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    site.run(wall("a", [1.0, 2.0], [5.0, 2.0]));
    site.run(wall("b", [3.0, 1.0], [3.0, 3.0]));
    assert_eq!(built_by_export(&mut site), [0, 0]);
}

#[test]
fn a_solid_in_the_file_s_cache_is_not_asked_of_the_modeller_again() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.corbel");
    Document::in_memory().unwrap().save_copy(&path).unwrap();
    let mut site = Site::start(Engine::new(CorbelPlugins, Document::open(&path).unwrap()));
    site.run(wall("w", [0.0, 0.0], [5.0, 0.0]));
    let edges = json!([{"of": "w", "edge": ["cap.end", "side.left"]}]);
    let fillet = json!({"body": "w", "edges": edges, "radius": 0.05});
    site.run(create("fillet", "rounded", fillet));
    drop(site);

    let mut site = Site(Engine::new(CorbelPlugins, Document::open(&path).unwrap()));
    assert_eq!(built_by_export(&mut site), [0, 0]);
    let stats = site.0.project().kernel_stats();
    assert_eq!((stats.restored, stats.occt_builds), (1, 0));
}

#[test]
fn each_other_solid_is_built_once() {
    let mut site = terrace(2);
    // Seven walls without their windows, and two rooms.
    let [in_rust, by_modeller] = built_by_export(&mut site);
    assert!((1..=7 + 2).contains(&in_rust), "{in_rust}");
    assert_eq!(by_modeller, 0);
    assert_eq!(built_by_export(&mut site), [0, 0]);
}

#[test]
fn a_file_grows_no_faster_than_the_floor_that_cuts_its_walls() {
    let [small, large] = [3, 12].map(|rooms| {
        let ifc = terrace(rooms).exported_text("ifc");
        ifc.matches("=IFCINDEXEDPOLYCURVE(").count()
    });
    assert!(large <= 4 * small, "{small} and {large} outlines");
}
