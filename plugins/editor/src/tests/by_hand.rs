use bevy::math::{DVec3, dvec3};
use bevy_egui::egui::Key;
use corbel_authoring::{Action, Event, Units};
use corbel_model::Value;
use egui_kittest::kittest::Queryable;
use serde_json::json;

use super::Desk;
use crate::overlay::readout;

impl Desk {
    fn in_plan_at(mut self, distance: f64) -> Self {
        self.0.run_steps(2);
        let editor = self.editor();
        editor.panes.use_plan(&mut editor.session);
        self.0.run_steps(2);
        let camera = &mut self.editor().session.camera;
        (camera.focus, camera.distance) = (dvec3(2.5, 2.0, 0.0), distance);
        self.0.run_steps(2);
        self
    }

    fn send_all(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        let (editor, engine, ..) = self.0.state_mut();
        for event in events {
            editor.handle(&mut engine.project_mut(), event);
        }
        self.0.run_steps(3);
        self
    }

    fn enter_text(&mut self, text: &str) -> &mut Self {
        self.send_all(text.chars().map(Event::Text).chain([Event::Enter]))
    }

    fn press_on(&mut self, point: DVec3) -> &mut Self {
        let pixel = self.editor().session.camera.pixel(point).unwrap();
        self.send_all([Event::Move(pixel), Event::Press, Event::Release])
    }
}

#[test]
fn the_question_about_a_length_offers_millimetres_and_enter_takes_them() {
    let mut desk = Desk::selecting(&["north"]).in_plan_at(20.0);
    desk.enter_text("3500")
        .0
        .get_by_label("3.5 km, or 3500 mm?");
    assert_eq!(
        desk.click("Cancel").param("north", "end"),
        json!([5.0, 4.0])
    );
    desk.enter_text("3500").click("Use 3500 mm");
    assert_eq!(desk.param("north", "end"), json!([3.5, 4.0]));
    desk.enter_text("4200").0.key_press(Key::Enter);
    desk.0.run_steps(3);
    assert_eq!(desk.param("north", "end"), json!([4.2, 4.0]));
}

#[test]
fn the_arrows_beside_a_door_and_a_wall_flip_them() {
    let mut desk = Desk::selecting(&["way"]).in_plan_at(20.0);
    assert_eq!(
        desk.click("Flip the hinges").param("way", "mirrored"),
        json!(true)
    );
    assert_eq!(desk.param("way", "flipped"), Value::Null);
    assert_eq!(
        desk.click("Flip the swing").param("way", "flipped"),
        json!(true)
    );
    let mut desk = Desk::selecting(&["north"]).in_plan_at(20.0);
    assert_eq!(
        desk.click("Flip the outside").param("north", "flipped"),
        json!(true)
    );
}

#[test]
fn labels_of_dimensions_never_lie_on_one_another() {
    for (mark, distance) in [
        ("way", 20.0),
        ("way", 150.0),
        ("way", 900.0),
        ("south", 900.0),
    ] {
        let desk = Desk::selecting(&[mark]).in_plan_at(distance);
        let labels = &desk.0.state().2.overlay.dimensions.labels;
        assert!(labels.len() > 1 && labels.iter().all(|it| it.is_positive()));
        for (index, label) in labels.iter().enumerate() {
            assert!(
                !labels[..index].iter().any(|it| it.intersects(*label)),
                "{labels:?}"
            );
        }
    }
}

#[test]
fn the_tape_gives_the_last_stretch_its_parts_and_the_total() {
    let mut desk = Desk::selecting(&[]).in_plan_at(20.0);
    let (editor, engine, ..) = desk.0.state_mut();
    editor.session.units = Units::Millimetres;
    (editor.session).start(&mut engine.project_mut(), Action::Measure);
    for [x, y] in [[1.0, 1.0], [1.0, 3.0], [3.0, 1.5]] {
        desk.press_on(dvec3(x, y, 0.0));
    }
    let rows = readout::rows(&desk.editor().session);
    let rows = Vec::from_iter(rows.iter().map(|(name, value)| format!("{name} {value}")));
    assert_eq!(
        rows,
        [
            "Distance 2500 mm",
            "Along x 2000 mm",
            "Along y 1500 mm",
            "Angle 323.13°",
            "Total 4500 mm"
        ]
    );
}
