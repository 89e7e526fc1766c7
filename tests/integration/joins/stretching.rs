//! Doors and windows stay where they are while their walls are stretched.

use corbel::{authoring::Event, model::Code, prelude::*};
use serde_json::json;

use crate::{curved_walls::apse, hand::Hand, site::*, survey::create};

impl Site {
    /// Checks the middle of an element's box in plan.
    #[track_caller]
    fn assert_at(&mut self, mark: &str, wanted: [f64; 2]) {
        let [min, max] = self.element(mark).bounds.unwrap().map(DVec3::from);
        let got = min.midpoint(max).truncate();
        assert!(got.abs_diff_eq(wanted.into(), 1e-6), "{mark} is at {got}");
    }
}

/// The room, with a window, a door and a bare opening in the south wall, 1, 3 and 5 m along.
fn pierced() -> Site {
    let mut site = Site::room();
    let door = json!({"type": "single", "host": "south", "position": 0.5});
    let hole = json!({"host": "south", "position": 5.0 / 6.0, "width": 0.5, "height": 1});
    site.run(window("n", "south", 1.0 / 6.0));
    site.run(create("door", "d", door));
    site.run(create("opening", "o", hole));
    site
}

#[track_caller]
fn assert_unmoved(site: &mut Site) {
    site.assert_at("n", [1.0, 0.0]);
    site.assert_at("d", [3.0, 0.0]);
    let id = site.id("o");
    assert_near(site.0.project().snaps(id)[0].ends[0].x, 5.0);
}

#[test]
fn openings_stay_whichever_end_of_their_wall_is_taken_along() {
    let lock = json!({"a": "west", "b": "east", "distance": 7});
    let mut site = pierced();
    for command in [
        Command::move_by(["east"], dvec2(0.6, 0.0)),
        Command::move_by(["west"], dvec2(-1.0, 0.0)),
        Command::move_by(["west"], dvec2(1.3, 0.0)),
        // The corner goes from 6.6 to 7.4 m along the south wall's line.
        Command::rotate(["east"], dvec2(7.0, 0.4), 90.0),
        Command::undo(),
        create("lock", "lock", lock),
        Command::move_by(["west"], dvec2(-0.5, 0.0)),
        Command::set("lock").with("distance", 9),
    ] {
        site.run(command);
        assert_unmoved(&mut site);
    }
    assert_near(site.element("south").quantities["length"], 9.0);
}

#[test]
fn they_stay_for_a_preview_a_handle_and_a_typed_length() {
    let mut site = pierced();
    let wider = Command::move_by(["east"], dvec2(2.0, 0.0));
    site.0.project_mut().preview(&wider).unwrap();
    assert_unmoved(&mut site);
    site.0.project_mut().end_preview();

    let mut hand = Hand::over(site);
    hand.select(&["south", "west"])
        .pull([0.0, 0.0], [-2.0, 0.0]);
    assert_unmoved(&mut hand.site);
    hand.send(Event::Release).select(&["south"]).enter("10");
    assert_eq!(hand.site.param("south", "start"), json!([-2.0, 0.0]));
    assert_eq!(hand.site.param("south", "end"), json!([8.0, 0.0]));
    assert_unmoved(&mut hand.site);
    hand.site.run(Command::undo());
    assert_eq!(hand.site.param("south", "end"), json!([6.0, 0.0]));
    assert_unmoved(&mut hand.site);
}

#[test]
fn they_go_with_a_wall_that_is_moved_whole_or_set() {
    let mut site = pierced();
    site.run(Command::move_by(["south"], dvec2(1.0, -1.0)));
    site.assert_at("d", [4.0, -1.0]);
    site.run(Command::move_by(["east", "west"], dvec2(20.0, 0.0)));
    site.assert_at("d", [24.0, -1.0]);
    site.run(Command::set("south").with("end", [31, -1]));
    site.assert_at("d", [26.0, -1.0]);
}

#[test]
fn one_in_a_wall_that_swings_keeps_its_distance_from_the_end_that_stays() {
    let mut site = pierced();
    site.run(Command::move_by(["east"], dvec2(2.0, -6.0)));
    site.assert_at("d", [3.0 * 0.8, -3.0 * 0.6]);
}

#[test]
fn one_that_is_moved_with_the_next_wall_goes_just_as_far() {
    for by in [4.0, -1.0] {
        let mut site = Site::room();
        site.run(window("n", "south", 5.25 / 6.0));
        site.run(Command::move_by(["east", "n"], dvec2(by, 0.0)));
        site.assert_at("n", [5.25 + by, 0.0]);
    }
}

#[test]
fn one_in_a_stem_stays_while_that_follows_its_host() {
    let mut site = Site::room();
    site.run(wall("stem", [3.0, 0.0], [3.0, 4.0]));
    site.run(window("n", "stem", 0.25));
    for command in [
        Command::move_by(["south"], dvec2(0.0, -1.0)),
        Command::set("north").with("start", [6, 6]),
        Command::set("south").with("through", [3, -2]),
    ] {
        site.run(command);
        site.assert_at("n", [3.0, 1.0]);
    }
    assert_near(site.element("stem").quantities["length"], 7.0);
}

#[test]
fn one_in_an_arc_stays_on_the_same_ray() {
    let chord = wall("chord", [-6.0, 3.0], [6.0, 3.0]);
    let arc = apse().with("start", [4, 3]).with("end", [-4, 3]);
    let mut site = Site::with([chord, arc, window("n", "apse", 0.3)]);
    let before = site.element("n").bounds.unwrap();
    site.run(Command::move_by(["chord"], dvec2(0.0, -3.0)));
    assert_near(site.element("apse").quantities["radius"], 5.0);
    site.assert_bounds("n", before);

    // A half circle that is drawn out by 2 m has its centre 1 m further on.
    let mut site = Site::with([apse(), window("n", "apse", 0.5)]);
    site.drag("apse", 1, [-2.0, 0.0, 0.0]);
    let position = site.param("n", "position").as_f64().unwrap();
    assert_near(position * std::f64::consts::PI, 5.0_f64.atan2(1.0));
}

#[test]
fn one_that_no_longer_fits_says_so_and_never_returns_elsewhere() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.75));
    let shift = |by| Command::move_by(["east"], dvec2(by, 0.0));
    site.run(shift(-1.25));
    assert_eq!(site.diagnostics("n"), [Code::DOES_NOT_FIT]);
    site.run(shift(1.25));
    site.assert_at("n", [4.5, 0.0]);

    let (south, project) = (site.id("south"), site.0.project());
    let shorten = project.drag(south, 1, Pick::new(dvec3(4.0, 0.0, 0.0), None));
    site.refuse(shorten, Code::DOES_NOT_FIT);

    site.run(Command::batch([shift(-3.0), shift(3.0)]));
    assert_eq!(site.diagnostics("n"), [Code::DOES_NOT_FIT]);
}

#[test]
fn a_script_can_set_a_walls_end_as_a_handle_does() {
    let mut site = pierced();
    let set = |start| {
        format!(r#"{{"op":"set","element":"south","params":{{"start":{start}}},"stretch":true}}"#)
    };
    site.run(serde_json::from_str(&set("[-2,0]")).unwrap());
    assert_unmoved(&mut site);
    site.refuse(
        serde_json::from_str(&set("[0.8,0]")).unwrap(),
        Code::DOES_NOT_FIT,
    );
}

#[test]
fn a_wall_that_has_to_swing_says_how_far_that_moves_its_openings() {
    let mut site = Site::room();
    site.run(window("n", "south", 0.5));
    let mut warnings = |by| {
        site.0
            .execute(&Command::move_by(["east"], by))
            .unwrap()
            .warnings
    };
    assert_eq!(warnings(dvec2(2.0, 0.0)), [""; 0]);
    // The window is 3 m along a wall of 8 m, whose end goes 80 mm aside.
    let told = "wall south had to turn or shift to stay joined, which moved window n by 30 mm";
    assert_eq!(warnings(dvec2(0.0, 0.08)), [told]);
}
