//! Dragging the model in its sections, elevations and plans.

use corbel::authoring::Event;
use glam::{DVec2, dvec2};
use serde_json::json;

use super::{by_hand::Drafter, drawn_room, view};
use crate::site::{assert_near, wall, window};
use corbel::prelude::*;

/// The 6 x 4 room, with a `pane` of a metre square whose centre is at x = 3 and z = 1.4 in its south
/// wall. `front` sees it from the south, and `across` cuts through it and looks west.
fn looking_at(drawing: &str) -> Drafter {
    let mut site = drawn_room();
    site.run(Command::batch([
        window("pane", "south", 0.5),
        view("front").with("from", "south"),
        view("across")
            .with("start", [3.0, -2.0])
            .with("end", [3.0, 6.0]),
    ]));
    let mut it = Drafter::at(site, drawing);
    it.session.snaps.grid_step = 0.1;
    it
}

impl Drafter {
    /// Where the open view shows a point of the model.
    fn place_of(&mut self, point: [f64; 3]) -> DVec2 {
        let (project, view) = (self.site.0.project(), self.drafting.shown().unwrap());
        let sight = corbel::drawings::View::sight(project, view).unwrap();
        sight.project(point.into())
    }

    /// Selects what is at a point of the model, and drags it so far in the picture. The button stays down.
    fn pull(&mut self, point: [f64; 3], by: [f64; 2]) -> &mut Self {
        let at = self.place_of(point);
        self.click(at.x, at.y).pull_from(at, by)
    }

    fn pull_from(&mut self, at: DVec2, by: [f64; 2]) -> &mut Self {
        self.point(at.x, at.y).send([Event::Press]);
        self.point(at.x + by[0], at.y + by[1])
    }

    fn number(&mut self, mark: &str, param: &str) -> f64 {
        self.site.param(mark, param).as_f64().unwrap()
    }

    /// Lets go, and returns why nothing has changed.
    fn refusal(&mut self) -> String {
        let before = self.site.report();
        let project = &mut self.site.0.project_mut();
        (self.drafting).handle(project, &mut self.session, Event::Release);
        assert_eq!(self.site.report().elements, before.elements);
        self.session.refusal.take().unwrap().message().into()
    }
}

const GLASS: [f64; 3] = [3.2, 0.0, 1.4];

#[test]
fn a_window_goes_along_its_wall_and_up_in_one_step() {
    let mut it = looking_at("front");
    it.pull(GLASS, [1.02, 0.49]);
    assert_eq!(it.session.selection, [it.site.id("pane")].into());
    let words = [1.0, 0.5].map(|length| it.session.units.length(length));
    let wanted = format!("{} right, {} up", words[0], words[1]);
    assert_eq!(it.drafting.marks().distance, Some(wanted));
    assert!(!it.drafting.marks().ghost.is_empty());
    assert_eq!(it.site.param("pane", "position"), json!(0.5));

    it.send([Event::Release]);
    assert_near(it.number("pane", "position") * 6.0, 4.0);
    assert_eq!(it.site.param("pane", "sill_height"), json!(1.4));
    it.site.run(Command::undo());
    assert_eq!(it.site.param("pane", "position"), json!(0.5));
    assert_eq!(it.site.param("pane", "sill_height"), json!(null));
}

#[test]
fn a_typed_distance_goes_the_way_of_the_drag_and_escape_changes_nothing() {
    let mut it = looking_at("front");
    it.pull(GLASS, [1.0, 0.0])
        .send([Event::Escape, Event::Release]);
    assert_eq!(it.site.param("pane", "position"), json!(0.5));

    assert!(!it.drafting.takes_text('2'));
    assert!(it.pull(GLASS, [0.0, -0.5]).drafting.takes_text('2'));
    it.send("235mm".chars().map(Event::Text));
    it.send([Event::Enter, Event::Release]);
    assert_eq!(it.site.param("pane", "sill_height"), json!(0.665));

    it.pull(GLASS, [0.0, -0.5])
        .send("2 cats".chars().map(Event::Text));
    assert!(it.refusal().contains("cats"));
}

#[test]
fn a_window_that_would_leave_its_wall_is_refused_while_it_is_dragged() {
    let mut it = looking_at("front");
    assert!(
        it.pull(GLASS, [0.0, 2.0])
            .drafting
            .marks()
            .problem
            .is_some()
    );
    assert!(it.refusal().contains("above"));
}

#[test]
fn a_direction_that_an_element_cannot_go_in_is_held_or_refused_with_the_reason() {
    let mut it = looking_at("across");
    let glass = [3.0, 0.0, 1.4];
    assert!(it.pull(glass, [1.0, 0.0]).refusal().contains("end on"));
    it.pull(glass, [0.5, 0.3]).send([Event::Release]);
    assert_eq!(it.site.param("pane", "position"), json!(0.5));
    assert_eq!(it.site.param("pane", "sill_height"), json!(1.2));

    it.site
        .run(Command::set("north").with("top_level", "upper"));
    let north = [3.0, 4.0, 1.5];
    assert!(it.pull(north, [0.0, 0.5]).refusal().contains("up or down"));
}

#[test]
fn a_wall_goes_sideways_in_the_plane_of_a_section_and_those_joined_to_it_stretch() {
    let mut it = looking_at("across");
    let by = it.place_of([3.0, 5.0, 0.0]) - it.place_of([3.0, 4.0, 0.0]);
    it.pull([3.0, 4.0, 1.5], by.into()).send([Event::Release]);
    assert_eq!(it.site.param("north", "start"), json!([6.0, 5.0]));
    assert_eq!(it.site.param("east", "end"), json!([6.0, 5.0]));
}

#[test]
fn the_top_of_a_wall_is_dragged_by_its_handle_and_snaps_to_a_level() {
    let mut it = looking_at("front");
    it.site.run(Command::set("upper").with("elevation", 3.67));
    let (face, top) = (it.place_of([1.0, 0.0, 1.0]), it.place_of([3.0, 0.0, 3.0]));
    let south = it.click(face.x, face.y).site.id("south");
    assert!(it.drafting.grips(it.site.0.project(), south).contains(&top));
    it.pull_from(top, [0.1, 0.69]).send([Event::Release]);
    assert_near(it.number("south", "height"), 3.67);
}

#[test]
fn a_level_is_dragged_by_its_mark_and_only_up_or_down() {
    let mut it = looking_at("front");
    let upper = it.site.id("upper");
    let Figure::Line(line, _) = it.drafting.highlight(upper)[0].clone() else {
        panic!("a level's mark starts with its line");
    };
    let at = line[0].lerp(line[1], 0.9);
    it.click(at.x, at.y).pull_from(at, [1.0, 0.0]);
    assert!(it.refusal().contains("only up or down"));
    it.pull_from(at, [0.3, -0.41]).send([Event::Release]);
    assert_eq!(it.site.param("upper", "elevation"), json!(2.6));
}

#[test]
fn floors_and_beams_are_raised_as_their_kinds_allow() {
    let mut it = looking_at("across");
    let joist = json!({"shape": "rectangle", "width": 0.3, "depth": 0.4});
    let beam = Command::create("beam")
        .with_mark("beam")
        .with("type", "joist");
    it.site.run(Command::batch([
        Command::create("beam_type")
            .with_mark("joist")
            .with("profile", joist),
        (beam.with("level", "ground").with("start", [1.0, 2.0, 2.0])).with("end", [5.0, 2.0, 2.2]),
    ]));
    it.pull([3.0, 2.0, 1.95], [0.0, -0.5])
        .send([Event::Release]);
    assert_near(it.site.param("beam", "start")[2].as_f64().unwrap(), 1.5);
    assert_near(it.site.param("beam", "end")[2].as_f64().unwrap(), 1.7);

    it.pull([3.0, 2.0, -0.12], [0.0, -0.6])
        .send([Event::Release]);
    assert_eq!(it.site.param("floor", "offset"), json!(-0.6));
}

#[test]
fn a_plan_moves_elements_and_takes_an_end_to_a_corner() {
    let mut it = looking_at("plan");
    it.site.run(wall("fin", [2.03, 1.0], [2.03, 3.0]));
    it.pull([2.03, 2.0, 0.0], [-0.52, 0.02])
        .send([Event::Release]);
    assert_eq!(it.site.param("fin", "start"), json!([1.53, 1.0]));
    it.pull_from(dvec2(1.53, 1.0), [-1.51, -0.98])
        .send([Event::Release]);
    assert_eq!(it.site.param("fin", "start"), json!([0.0, 0.0]));

    it.pull([3.3, 0.0, 0.0], [1.0, 0.7]).send([Event::Release]);
    assert_near(it.number("pane", "position") * 6.0, 4.0);
}
