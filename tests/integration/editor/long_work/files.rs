//! Opening, importing, exporting and drawing.

use std::{fs, sync::mpsc::Sender, time::Duration};

use corbel::{
    drawings::drafting::Drafting,
    elements::StressGrid,
    exchange::{AddFormat, Exporter, ImportPlan, Importer, export},
    model::Code,
    prelude::*,
};

use super::{Gate, User};
use crate::site::*;

/// An editor with the format `.held`, whose text is a number of materials.
fn with_held_format() -> (User, Sender<()>) {
    let (latch, gate) = Gate::closed();
    let reading = gate.clone();
    let importer = Importer::new("Held", &["held"], "Materials.", move |_, file| {
        reading.pass();
        let count = file.text()?.parse().unwrap();
        let materials =
            (0..count).map(|_: u32| Command::create("material").with("color", [0.5; 3]));
        Ok(ImportPlan::new(Command::batch(materials), "Imported them."))
    });
    let exporter = Exporter::new("Held", &["held"], "Walls.", move |project, file| {
        gate.pass();
        let volumes = project
            .of_kind("wall")
            .filter_map(|id| project.get(id).map(Body::volume));
        write!(file, "{:.3}", volumes.sum::<f64>())
    });
    let site = Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]);
    let user = User::of(site, |app| {
        _ = app.add_importer(importer).add_exporter(exporter)
    });
    (user, latch)
}

fn start_import(count: usize) -> (User, Sender<()>) {
    let (mut user, latch) = with_held_format();
    let path = user.path("stock.held");
    fs::write(&path, count.to_string()).unwrap();
    user.editor().import(path);
    user.wait_to_see("Reading the file");
    assert!(user.sees("Importing stock.held"));
    (user, latch)
}

#[test]
fn an_import_small_or_large_arrives_as_one_step_that_undoes() {
    for count in [3, 4100] {
        let (mut user, latch) = start_import(count);
        drop(latch);
        user.settle();
        assert!(user.sees("Imported them."));
        assert_eq!(user.project().of_kind("material").count(), count);
        user.press("Ctrl+z").settle();
        assert_eq!(["material", "wall"].map(|it| user.stored(it)), [0, 1]);
        assert_eq!(user.project().broken_invariants().unwrap(), [""; 0]);
    }
}

#[test]
fn an_import_that_is_cancelled_never_arrives() {
    let (mut user, latch) = start_import(3);
    user.cancel();
    drop(latch);
    let path = user.path("one.held");
    fs::write(&path, "1").unwrap();
    user.editor().import(path);
    user.settle();
    assert_eq!(user.stored("material"), 1);
}

#[test]
fn an_export_has_the_project_as_it_was_and_a_cancelled_one_writes_nothing() {
    let (mut user, latch) = with_held_format();
    let [dropped, kept] = ["dropped.held", "kept.held"].map(|it| user.path(it));
    user.editor().export(dropped.clone());
    user.wait_to_see("Writing dropped.held");
    user.cancel();
    user.editor().export(kept.clone());
    user.wait_to_see("Writing kept.held");
    user.press("Ctrl+z").harness.run_steps(5);
    drop(latch);
    user.settle();
    assert_eq!(fs::read_to_string(kept).unwrap(), "3.000");
    assert_eq!(user.stored("wall"), 0);
    assert!(!dropped.exists());
}

#[test]
fn an_export_is_the_same_as_one_made_from_the_open_project() {
    let mut user = User::of(Site::room(), |_| ());
    for ending in ["pdf", "glb", "csv"] {
        let [theirs, ours] = ["a", "b"].map(|it| user.path(&format!("{it}.{ending}")));
        user.editor().export(theirs.clone());
        user.settle();
        export(user.project(), &ours).unwrap();
        assert!(
            fs::read(theirs).unwrap() == fs::read(ours).unwrap(),
            "{ending}"
        );
    }
}

#[test]
fn a_file_that_will_not_open_leaves_the_former_project_and_a_good_one_replaces_it() {
    let mut user = User::of(Site::with([wall("w", [0.0, 0.0], [5.0, 0.0])]), |_| ());
    let [bad, good] = ["bad.corbel", "good.corbel"].map(|it| user.path(it));
    fs::write(&bad, "buy bricks").unwrap();
    user.editor().open(bad);
    user.settle();
    let refusal = user.editor().session().refusal.clone().unwrap();
    assert_eq!(refusal.code(), Code::BAD_FILE);
    assert!(user.project().find("w").is_ok());

    Site::room()
        .0
        .project()
        .document()
        .save_copy(&good)
        .unwrap();
    user.editor().open(good);
    user.press("Ctrl+a").settle();
    assert!(user.project().find("w").is_err());
    // The keys waited for the project: four walls and a floor.
    assert_eq!(user.editor().session().selection.len(), 5);
}

#[test]
fn a_large_plan_is_drawn_over_several_frames_and_takes_in_edits_meanwhile() {
    let mut site = Site::new();
    let mut project = site.0.project_mut();
    project
        .execute_all(StressGrid::new(17, 17).commands().unwrap())
        .unwrap();
    let view = project.view();
    let wall = view.of_kind("wall").next().unwrap();
    let level = view.level_of(wall).unwrap().to_string();
    let plan = project
        .execute(&Command::create("view").with("level", level))
        .unwrap()
        .created[0];
    project
        .execute(&Command::move_by([wall], dvec2(1.0, 1.0)))
        .unwrap();
    let mut user = User::of(site, |_| ());
    user.editor().drafting().patience = Some(Duration::ZERO);
    user.press("F4")
        .run_until(|user| user.editor().drafting().shown().is_some());
    assert_eq!(user.editor().drafting().edition(), 0);
    user.press("Ctrl+z").settle();
    user.run_until(|user| user.editor().drafting().edition() > 0);
    user.run_until(|user| !user.editor().drafting().canvas().unwrap().is_behind());

    let mut afresh = Drafting::default();
    afresh.open(plan);
    afresh.refresh(user.project());
    let drafting = user.editor().drafting();
    afresh.lens = drafting.lens;
    assert!(drafting.raster([400, 400]) == afresh.raster([400, 400]));
}
