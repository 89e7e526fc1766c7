//! The view cube, the section box, saved views, chips, and going to an element.

use bevy::math::{DVec3, dvec3};
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Pos2, accesskit::Role, vec2};
use corbel_authoring::{Camera, Cutaway};
use corbel_scene::{Command, Script};
use egui_kittest::kittest::Queryable;

use super::Desk;
use crate::{actions::ids, pixels::to_position};

/// A second storey, whose floor covers the first.
const UPSTAIRS: &str = r#"
{"op":"create","kind":"level","mark":"Upper","params":{"elevation":3}}
{"op":"create","kind":"floor_type","mark":"Slab","params":{"thickness":0.2}}
{"op":"create","kind":"floor","mark":"deck","params":{"type":"Slab","level":"Upper","boundary":[[-20,-20],[20,-20],[20,20],[-20,20]]}}
{"op":"create","kind":"wall","mark":"parapet","params":{"type":"Thin","level":"Upper","start":[0,9],"end":[5,9]}}
"#;

impl Desk {
    fn in_3d(selected: &[&str]) -> Self {
        let mut desk = Self::selecting(selected);
        desk.editor().model_camera();
        desk.0.run_steps(3);
        desk
    }

    fn act(&mut self, action: &str) -> &mut Self {
        let (editor, engine, _, actions) = self.0.state_mut();
        actions.perform(action, editor, &mut engine.project_mut());
        self.0.run_steps(3);
        self
    }

    fn make(&mut self, script: &str) -> &mut Self {
        let (editor, engine, ..) = self.0.state_mut();
        let script = Script::parse(script).unwrap();
        engine.project_mut().run(&script).unwrap();
        editor.session.refresh(&mut engine.project_mut());
        self.0.run_steps(3);
        self
    }

    fn pull(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let [start, end] = [from, to].map(Event::PointerMoved);
        for event in [start, button(from, true), end, button(to, false)] {
            self.0.input_mut().events.push(event);
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn view(&mut self) -> Camera {
        self.editor().session.camera
    }

    #[track_caller]
    fn assert_looks_from(&mut self, direction: DVec3) {
        let back = self.view().world_from_camera().matrix3.z_axis;
        assert!(back.abs_diff_eq(direction.normalize(), 1e-9), "{back}");
    }

    fn is_shown(&mut self, mark: &str) -> bool {
        let id = self.id(mark);
        let (editor, engine, ..) = self.0.state_mut();
        editor.session.scope.shows(engine.project(), id)
    }

    fn zoom_to(&mut self, mark: &str) -> &mut Self {
        self.editor().session.selection = [self.id(mark)].into();
        self.act(ids::FIT)
    }
}

#[test]
fn the_cube_looks_from_the_face_edge_or_corner_that_is_clicked_and_orbits_when_dragged() {
    let mut desk = Desk::in_3d(&[]);
    let centre = desk.0.get_by_label("View cube").rect().center();
    for (offset, direction) in [
        (vec2(0.0, 0.0), dvec3(0.0, -1.0, 0.0)),
        (vec2(-21.0, 0.0), dvec3(-1.0, -1.0, 0.0)),
        (vec2(21.0, -21.0), dvec3(1.0, -1.0, 1.0)),
    ] {
        desk.act("view.south")
            .pull(centre + offset, centre + offset);
        desk.assert_looks_from(direction);
    }
    let before = desk.view();
    desk.pull(centre, centre + vec2(30.0, 0.0));
    assert!(desk.view().yaw < before.yaw && desk.view().pitch == before.pitch);
}

#[test]
fn the_standard_views_are_parallel_and_go_by_true_north() {
    let mut desk = Desk::in_3d(&[]);
    desk.act("view.east").assert_looks_from(DVec3::X);
    assert!(desk.view().is_parallel);
    desk.make(r#"{"op":"create","kind":"project","params":{"true_north":80}}"#);
    desk.act("view.north").assert_looks_from(DVec3::NEG_X);
    assert!(desk.act("view.home").view().has_perspective());
}

#[test]
fn a_handle_moves_its_side_of_the_section_box_and_the_chip_ends_it() {
    let mut desk = Desk::in_3d(&["south"]);
    desk.act("view.south").click("Section box");
    let top = desk
        .0
        .get_by_label("Top of the section box")
        .rect()
        .center();
    let lower = to_position(desk.view().pixel(dvec3(2.5, 0.0, 1.5)).unwrap());
    desk.pull(top, lower);
    let [.., bottom, top] = desk
        .view()
        .section_box
        .unwrap()
        .sides()
        .map(|it| it.point.z);
    assert!(
        (bottom + 1.0).abs() < 1e-9 && (top - 1.5).abs() < 1e-3,
        "{bottom} to {top}"
    );
    assert_eq!(desk.click("End: Section box").view().section_box, None);
}

#[test]
fn a_view_is_saved_named_gone_to_updated_and_deleted_from_the_menu() {
    let mut desk = Desk::in_3d(&[]);
    desk.act("view.top").act(ids::CUT_ABOVE).click("Views");
    desk.0.get_by_label_contains("Save this view").click();
    desk.0.run_steps(3);
    let field = desk
        .0
        .get_by_role_and_label(Role::TextInput, "Name of the view");
    field.type_text("Bird's eye");
    desk.0.key_press(Key::Enter);
    desk.0.run_steps(3);

    desk.act(ids::SHOW_ALL).act("view.home").click("Bird's eye");
    desk.assert_looks_from(DVec3::Z);
    assert_eq!(
        desk.editor().session.cutaway,
        Some(Cutaway::AboveLevel(1.2))
    );

    desk.act("view.west")
        .click("Views")
        .click("Update Bird's eye to this view");
    desk.act("view.home")
        .click("Bird's eye")
        .assert_looks_from(DVec3::NEG_X);

    desk.click("Views").click("Delete Bird's eye");
    assert!(desk.0.query_by_label("Bird's eye").is_none());
    desk.act(ids::UNDO)
        .click("Bird's eye")
        .assert_looks_from(DVec3::NEG_X);
}

#[test]
fn kinds_are_hidden_from_their_list_and_each_chip_ends_only_its_own_hiding() {
    let mut desk = Desk::in_3d(&["south"]);
    desk.act("view.isolate").act(ids::KINDS);
    assert!(
        desk.0
            .query_by_role_and_label(Role::CheckBox, "Wall type")
            .is_none()
    );
    desk.click_a(Role::CheckBox, "Door");
    let shown = |desk: &mut Desk| ["south", "north", "way"].map(|it| desk.is_shown(it));
    assert_eq!(shown(&mut desk), [true, false, false]);
    assert_eq!(
        shown(desk.click("End: Isolated: 1 element")),
        [true, true, false]
    );
    assert_eq!(shown(desk.click("End: Hidden: Door")), [true; 3]);
}

#[test]
fn what_is_newly_drawn_is_shown_or_else_spoken_of() {
    let mut desk = Desk::in_3d(&[]);
    desk.make(UPSTAIRS).act(ids::CUT_ABOVE);
    let mut draw = |level: &str| {
        let (editor, engine, ..) = desk.0.state_mut();
        editor.session.scope.hidden_kinds.insert("wall".into());
        let wall = Command::create("wall")
            .with("type", "Thin")
            .with("level", level);
        let wall = wall.with("start", [9.0, 0.0]).with("end", [9.0, 4.0]);
        editor
            .session
            .execute(&mut engine.project_mut(), &wall)
            .unwrap();
        desk.0.run_steps(3);
        assert!(desk.is_shown("south"));
        desk.editor().notice.take().unwrap()
    };
    assert!(draw("Ground").contains("shown again"));
    assert!(draw("Upper").contains("above the cut"));
}

#[test]
fn zooming_to_an_element_goes_to_its_storey_in_both_panes_and_cuts_only_if_it_must() {
    let mut desk = Desk::in_3d(&[]);
    desk.make(UPSTAIRS)
        .act(ids::SIDE_BY_SIDE)
        .zoom_to("parapet");
    let [ground, upper] = ["Ground", "Upper"].map(|it| desk.id(it));
    assert_eq!(desk.editor().session.scope.level, Some(upper));
    assert_eq!(desk.editor().session.cutaway, None);

    desk.editor()
        .session
        .scope
        .hidden_kinds
        .insert("door".into());
    assert!(desk.zoom_to("way").is_shown("way"));
    assert_eq!(desk.editor().session.scope.level, Some(ground));
    let editor = desk.editor();
    assert_eq!(editor.session.cutaway, Some(Cutaway::AboveLevel(1.2)));
    for camera in [
        editor.panes.plan(&editor.session),
        editor.panes.model(&editor.session),
    ] {
        let camera = camera.unwrap();
        let pixel = camera.pixel(dvec3(2.5, 0.0, 1.0)).unwrap();
        assert!(pixel.distance(camera.corner + camera.size / 2.0) < 5.0);
    }
}

#[test]
fn a_view_that_is_cut_above_the_active_level_goes_up_with_it() {
    let mut desk = Desk::in_3d(&[]);
    let ground = desk.make(UPSTAIRS).act(ids::CUT_ABOVE).view();
    let upper = desk.act("view.level_up").view();
    let [then, now] = [(ground, 0.0), (upper, 3.0)].map(|(it, z)| it.pixel(DVec3::Z * z).unwrap());
    assert!(then.abs_diff_eq(now, 1e-6), "{then} became {now}");
}
