//! The start page, and the projects that it makes.

use std::{fs, path::Path};

use bevy_egui::egui::Key;
use corbel_drawings::DrawingsPlugin;
use corbel_elements::ElementsPlugin;
use corbel_model::Document;
use corbel_scene::Engine;
use egui_kittest::kittest::Queryable;

use super::{Desk, harness};
use crate::{
    state::{Editor, FileTask, Files, SAMPLES},
    tasks,
};

/// The editor as it starts with no file.
fn starting(folder: &Path, recent: &[&str]) -> Desk {
    let mut files = Files::default();
    (files.shows_start_page, files.has_no_project) = (true, true);
    files.preferences.projects_folder = folder.join("projects");
    files.preferences.recent = recent.iter().map(|it| folder.join(it)).collect();
    let mut desk = Desk(harness(
        Editor::new(files),
        open(Document::in_memory().unwrap()),
    ));
    desk.0.run_steps(3);
    desk
}

fn open(document: Document) -> Engine {
    Engine::new((ElementsPlugin, DrawingsPlugin), document)
}

/// Waits for the task that is under way, and takes the project that it has for the window.
fn next_project(desk: &mut Desk) -> Option<Document> {
    while desk.editor().files.running.is_some() {
        desk.0.step();
    }
    desk.editor().files.to_open.take()
}

#[test]
fn a_sample_opens_as_a_new_copy_each_time_and_says_where() {
    let folder = tempfile::tempdir().unwrap();
    let mut desk = starting(folder.path(), &[]);
    for name in ["House.corbel", "House 2.corbel"] {
        let copy = next_project(desk.click("House")).unwrap();
        let path = folder.path().join("projects").join(name);
        assert_eq!(copy.path(), Some(&*path));
        let notice = desk.editor().files.arrival_notice.take().unwrap();
        assert!(notice.contains(path.to_str().unwrap()));
        assert!(open(copy).project().find("chimney").is_ok());
    }
}

#[test]
fn every_sample_has_a_picture_and_the_types_that_the_tools_need() {
    let folder = tempfile::tempdir().unwrap();
    let mut desk = Desk::selecting(&[]);
    for sample in SAMPLES {
        let (editor, engine, ..) = desk.0.state_mut();
        let picture = tasks::thumbnails::draw(engine.project(), sample)
            .wait()
            .unwrap();
        let inked = picture.pixels.iter().filter(|it| it.a() > 0).count();
        assert!(
            inked > 100 && inked < picture.pixels.len(),
            "{}",
            sample.name
        );
        let path = folder.path().join(sample.name);
        tasks::files::run(
            editor,
            &mut engine.project_mut(),
            FileTask::Sample(sample),
            &path,
        );
        assert_eq!(editor.session.refusal, None);
        let mut copy = open(editor.files.to_open.take().unwrap());
        assert!(copy.project().of_kind("door_type").count() > 0);
    }
}

#[test]
fn a_missing_project_says_so_and_enter_opens_the_latest_that_is_there() {
    let folder = tempfile::tempdir().unwrap();
    let barn = folder.path().join("barn.corbel");
    drop(crate::open_or_create(Some(&barn)).unwrap());
    let mut desk = starting(folder.path(), &["gone.corbel", "barn.corbel"]);
    desk.0.get_by_label("Moved or deleted");
    assert!(next_project(desk.click("Open gone")).is_none());
    assert!(desk.editor().session.refusal.is_some() && !folder.path().join("gone.corbel").exists());
    desk.click("Take gone off this list");
    assert_eq!(desk.editor().files.preferences.recent, [&*barn]);
    desk.0.key_press(Key::Enter);
    desk.0.run_steps(3);
    assert_eq!(next_project(&mut desk).unwrap().path(), Some(&*barn));
}

#[test]
fn escape_leaves_the_page_only_for_a_project_that_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut desk = starting(folder.path(), &[]);
    for has_no_project in [true, false] {
        desk.editor().files.has_no_project = has_no_project;
        desk.0.key_press(Key::Escape);
        desk.0.run_steps(3);
        assert_eq!(desk.editor().files.shows_start_page, has_no_project);
    }
}

#[test]
fn an_ifc_file_becomes_a_project_with_its_own_levels_and_a_bad_one_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let (good, bad) = (folder.path().join("hut.ifc"), folder.path().join("bad.ifc"));
    corbel_exchange::export(Desk::selecting(&[]).0.state_mut().1.project(), &good).unwrap();
    fs::write(&bad, "no building").unwrap();
    let mut desk = starting(folder.path(), &[]);
    let mut import = |path: &Path| {
        desk.editor()
            .files
            .begin(FileTask::ImportAsNew, path.into());
        desk.0.step();
        next_project(&mut desk)
    };
    assert!(import(&bad).is_none() && !folder.path().join("projects").exists());
    let hut = import(&good).unwrap();
    assert_eq!(
        hut.path(),
        Some(&*folder.path().join("projects/hut.corbel"))
    );
    let mut hut = open(hut);
    let counts = ["level", "wall"].map(|kind| hut.project().of_kind(kind).count());
    assert_eq!(counts, [1, 2]);
}
