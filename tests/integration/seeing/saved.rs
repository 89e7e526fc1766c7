//! Saved views are elements like any other.

use corbel::{
    authoring::{Cutaway, SectionBox, Session},
    drawings::SavedView,
    exchange,
    model::Code,
    prelude::*,
};
use glam::dvec3;
use serde_json::json;
use tempfile::TempDir;

use crate::site::*;

fn entrance() -> Command {
    let view = Command::create("saved_view").with_mark("entrance");
    view.with("eye", [0.0, -8.0, 6.0])
        .with("target", [0.0, 0.0, 0.0])
}

fn restored(site: &mut Site, mark: &str) -> Session {
    let (id, mut session) = (site.id(mark), Session::default());
    site.0
        .project()
        .get::<SavedView>(id)
        .unwrap()
        .restore(&mut session);
    session.refresh(&mut site.0.project_mut());
    session
}

#[test]
fn a_view_comes_back_as_it_was_saved_even_from_straight_above_or_below() {
    let mut site = Site::room();
    for (index, pitch) in [0.4, 0.0, 90_f64.to_radians(), -90_f64.to_radians()]
        .into_iter()
        .enumerate()
    {
        let (mut session, mark) = (Session::default(), format!("view{index}"));
        let camera = &mut session.camera;
        (camera.focus, camera.yaw, camera.pitch) = (dvec3(5e5, 6e6, 3.0), 2.0, pitch);
        camera.is_parallel = index % 2 == 1;
        session.cutaway = Some(Cutaway::Outside(SectionBox::new(DVec3::X, DVec3::ONE)));
        session.scope.hidden_kinds.insert("roof".into());
        let command = Command::create("saved_view").with_mark(mark.as_str());
        site.run(SavedView::of(&session.camera, &session).store(command));

        let again = restored(&mut site, &mark);
        for point in [dvec3(1.0, 2.0, 3.0), dvec3(-4.0, 1.0, -2.0)] {
            let [then, now] =
                [&session, &again].map(|it| it.camera.pixel(session.camera.focus + point).unwrap());
            assert!(then.abs_diff_eq(now, 1e-3), "{pitch}: {then} became {now}");
        }
        assert_eq!(again.cutaway, session.cutaway);
        assert_eq!(again.scope.hidden_kinds, session.scope.hidden_kinds);
    }
}

#[test]
fn a_view_that_cuts_above_a_level_goes_to_it_and_outlasts_it() {
    let mut site = Site::with([entrance().with("cut_above", "upper")]);
    let session = restored(&mut site, "entrance");
    assert_eq!(session.scope.level, Some(site.id("upper")));
    assert_near(session.camera.section_box.unwrap().sides()[5].point.z, 4.2);
    assert_near(session.camera.distance, 10.0);
    site.run(Command::delete(["upper"]));
    assert_eq!(restored(&mut site, "entrance").cutaway, None);
}

#[test]
fn a_view_that_makes_no_sense_is_refused() {
    let mut site = Site::new();
    let boxed = |size| entrance().with("section_box", json!({"center": [0, 0, 0], "size": size}));
    for (command, cause) in [
        (entrance().with("eye", [0.0; 3]), "must be apart"),
        (entrance().with("up", [0.0; 2]), "must be a direction"),
        (boxed([1, 1, 1]).with("cut_above", "ground"), "not both"),
        (boxed([1, -1, 1]), "size"),
    ] {
        let refusal = site.refuse(command, Code::INVALID_PARAMETER);
        assert!(refusal.message().contains(cause), "{refusal}");
    }
}

#[test]
fn a_hidden_kind_that_does_not_exist_is_pointed_out() {
    let mut site = Site::with([entrance().with("hidden_kinds", ["roof", "Roofs"])]);
    assert_eq!(site.diagnostics("entrance"), [Code::INVALID_PARAMETER]);
}

#[test]
fn a_view_survives_the_projects_own_text_and_adds_nothing_to_other_formats() {
    let (mut site, folder) = (Site::room(), TempDir::new().unwrap());
    let entities = |site: &mut Site| site.exported_text("ifc").lines().count();
    let before = entities(&mut site);
    let section_box = json!({"center": [0, 0, 0], "size": ["2m", 3, 4], "angle": 30});
    site.run(
        entrance()
            .with("section_box", section_box)
            .with("hidden_kinds", ["floor"]),
    );
    assert_eq!(entities(&mut site), before);

    let path = folder.path().join("project.ron");
    exchange::export(site.0.project(), &path).unwrap();
    let mut copy = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    exchange::import(&mut copy.0.project_mut(), &path).unwrap();
    let [then, now] = [&mut site, &mut copy].map(|it| it.element("entrance").params);
    assert_eq!(then, now);
}
