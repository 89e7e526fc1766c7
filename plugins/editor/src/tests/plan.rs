//! The plan's pane, alone and beside 3D.

use bevy::math::{DVec3, dvec2, dvec3};
use corbel_authoring::Event;
use corbel_drawings::DrawingsPlugin;
use corbel_elements::{ElementsPlugin, StressGrid, default_library};
use corbel_model::Document;
use corbel_scene::{Command, Engine, Script};
use egui_kittest::kittest::Queryable;

use super::{Desk, harness};
use crate::{
    pixels::area_of,
    state::{Editor, Files},
};

impl Desk {
    fn with_library(more: impl IntoIterator<Item = Command>) -> Self {
        let plugins = (ElementsPlugin, DrawingsPlugin);
        let mut engine = Engine::new(plugins, Document::in_memory().unwrap());
        let commands = [default_library().unwrap()].into_iter().chain(more);
        engine.project_mut().execute_all(commands).unwrap();
        engine.project();
        Self(harness(Editor::new(Files::default()), engine))
    }

    /// Runs frames until the plan is on the screen. Returns how many elements it has projected and
    /// how many tiles it has painted since it began.
    fn finish_plan(&mut self) -> [usize; 2] {
        let editor = self.editor();
        editor.panes.use_plan(&mut editor.session);
        while self.0.try_run().is_err() {}
        let projected = self.editor().plan.canvas().unwrap().projected();
        [projected, self.0.state().2.plan.tiles.painted]
    }

    fn click_in_plan(&mut self, point: DVec3) {
        let (editor, engine, ..) = self.0.state_mut();
        let camera = editor.panes.plan(&editor.session).unwrap();
        let pixel = camera.pixel(point).unwrap();
        editor.panes.use_pane_at(&mut editor.session, pixel);
        for event in [Event::Move(pixel), Event::Press, Event::Release] {
            editor.handle(&mut engine.project_mut(), event);
        }
        self.0.run_steps(2);
    }
}

#[test]
fn only_a_project_with_nothing_built_opens_in_plan() {
    let is_plan = |mut desk: Desk| desk.editor().session.camera.cut.is_some();
    assert!(is_plan(Desk::with_library([])));
    assert!(!is_plan(Desk::selecting(&[])));
}

#[test]
fn the_plan_names_its_level_and_shows_north() {
    let mut desk = Desk::selecting(&[]);
    let attic = Command::create("level").with_mark("Attic");
    let north = Command::create("project").with("true_north", 30.0);
    let commands = [attic.with("elevation", 3.0), north];
    let mut project = desk.0.state_mut().1.project_mut();
    project.execute_all(commands).unwrap();
    desk.finish_plan();
    desk.0.get_by_label("North is 30° left of up");
    desk.click("Plan of Ground").click("Attic 3 m");
    desk.0.get_by_label("Plan of Attic");
    assert_eq!(desk.editor().session.camera.cut, Some(4.2));
}

#[test]
fn side_by_side_each_pane_has_its_half_and_the_pointer_chooses_one() {
    let mut desk = Desk::selecting(&[]);
    let editor = desk.editor();
    editor.panes.switch_side_by_side(&editor.session);
    desk.0.run_steps(3);
    let Editor {
        panes,
        session,
        viewport,
        ..
    } = desk.editor();
    let [plan, model] = [panes.plan(session), panes.model(session)].map(|it| area_of(&it.unwrap()));
    assert!(plan.right() == model.left() && plan.union(model) == viewport.area);
    assert!(session.camera.cut.is_none());

    desk.click_in_plan(dvec3(2.5, 4.0, 0.0));
    let north = desk.id("north");
    let session = &desk.editor().session;
    assert!(session.camera.cut.is_some() && session.selection == [north].into());
}

#[test]
fn panning_a_large_plan_redraws_nothing_and_an_edit_little() {
    let mut desk = Desk::with_library(StressGrid::new(36, 36).commands().unwrap());
    desk.finish_plan();
    let camera = &mut desk.editor().session.camera;
    camera.zoom(8.0, camera.corner + camera.size / 2.0);
    let [projected, _] = desk.finish_plan();
    assert!(projected > 5000, "{projected}");

    let pan = |desk: &mut Desk, by: f64| {
        desk.editor().session.camera.pan(dvec2(by, 0.0));
        desk.finish_plan()
    };
    let far = pan(&mut desk, 300.0);
    assert_eq!(far[0], projected);
    assert_eq!([-300.0, 150.0].map(|by| pan(&mut desk, by)), [far; 2]);

    let (editor, engine, ..) = desk.0.state_mut();
    let (project, focus) = (engine.project(), editor.session.camera.focus);
    let distance = |&id: &_| {
        project
            .bounds(id)
            .unwrap()
            .center()
            .distance(focus.with_z(0.0)) as u64
    };
    let window = project.of_kind("window").min_by_key(distance).unwrap();
    engine
        .execute(&Command::set(window).with("position", 0.4))
        .unwrap();
    engine.project();
    let [more_projected, more_painted] = desk.finish_plan();
    assert!((1..10).contains(&(more_projected - projected)));
    assert!((1..=4).contains(&(more_painted - far[1])));
}

#[test]
fn what_is_selected_on_another_storey_has_no_handles_in_the_plan() {
    let mut desk = Desk::selecting(&["south"]);
    let attic = Command::create("level")
        .with_mark("Attic")
        .with("elevation", 3.0);
    desk.0.state_mut().1.execute(&attic).unwrap();
    desk.finish_plan();
    let marks = |desk: &mut Desk| {
        let overlay = desk.editor().session.overlay();
        [
            overlay.grips.len(),
            overlay.dimensions.len(),
            overlay.flips.len(),
        ]
    };
    assert!(marks(&mut desk).iter().all(|&count| count > 0));
    desk.click("Plan of Ground").click("Attic 3 m");
    assert_eq!(marks(&mut desk), [0; 3]);
}

#[test]
fn a_wall_that_a_dimension_measures_is_not_cut_to_the_clipboard() {
    const ANNOTATIONS: &str = r#"
{"op":"create","kind":"view","mark":"plan","params":{"level":"Ground"}}
{"op":"create","kind":"dimension","mark":"depth","params":{"view":"plan","at":[-1,2],"references":[{"of":"south","face":"side.left"},{"of":"north","face":"side.right"}]}}
"#;
    let mut desk = Desk::selecting(&["north"]);
    let (editor, engine, ..) = desk.0.state_mut();
    let mut project = engine.project_mut();
    project.run(&Script::parse(ANNOTATIONS).unwrap()).unwrap();
    project.rebuild();
    let refusal = editor.session.cut(&mut project).unwrap_err();
    assert!(refusal.message().contains("depth"), "{refusal}");
    assert!(
        engine.project().find("north").is_ok() && engine.project().report().diagnostics.is_empty()
    );
}
