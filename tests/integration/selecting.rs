//! What a click selects, and how the arrow keys move it, with no window.

use corbel::{authoring::Event, prelude::*};
use glam::{IVec2, dvec2, dvec3, ivec2};
use serde_json::json;

use crate::{
    hand::Hand,
    site::{Site, assert_near, floor, wall, window},
};

/// The 6 x 4 room, with a `pane` in the middle of its south wall, and the room `hall`.
fn furnished() -> Hand {
    let mut site = Site::room();
    site.run(window("pane", "south", 0.5));
    let hall = Command::create("room").with_mark("hall");
    site.run(hall.with("level", "ground").with("at", [3.0, 2.0]));
    Hand::over(site)
}

fn mark(hand: &mut Hand, id: Id) -> String {
    let identity = hand.site.0.project().get::<Identity>(id).unwrap();
    identity.mark.as_ref().unwrap().to_string()
}

fn hovered(hand: &mut Hand) -> Option<String> {
    let id = hand.session.overlay().hovered?;
    Some(mark(hand, id))
}

fn selected(hand: &mut Hand) -> Vec<String> {
    let ids = hand.session.selection.clone();
    let mut marks = Vec::from_iter(ids.into_iter().map(|id| mark(hand, id)));
    marks.sort();
    marks
}

/// All that Tab goes through, until it is back at the first.
fn cycle(hand: &mut Hand) -> Vec<String> {
    let mut all = Vec::new();
    while let Some(next) = hovered(hand).filter(|it| !all.contains(it)) {
        all.push(next);
        hand.send(Event::Tab);
    }
    all
}

fn nudge(hand: &mut Hand, steps: IVec2) -> &mut Hand {
    hand.session.nudge(&mut hand.site.0.project_mut(), steps);
    hand
}

fn hold(hand: &mut Hand, is_held: bool) {
    (hand.session).hold_nudges(&mut hand.site.0.project_mut(), is_held);
}

#[test]
fn what_a_click_would_select_is_hovered_unless_a_tool_or_a_handle_takes_the_click() {
    let mut hand = furnished();
    assert_eq!(hovered(hand.hover(1.0, 4.0)).unwrap(), "north");
    assert_eq!(hovered(hand.hover(9.0, 4.0)), None);
    assert_eq!(hovered(hand.select(&["north"]).hover(0.0, 4.0)), None);
    assert_eq!(hovered(hand.tool("Wall").hover(1.0, 4.0)), None);
    assert_eq!(hovered(hand.send(Event::Escape)).unwrap(), "north");

    hand.session.scope.hidden.insert(hand.site.id("north"));
    assert_ne!(hovered(hand.select(&[])).as_deref(), Some("north"));
}

#[test]
fn tab_goes_through_all_that_is_under_the_pointer_and_the_click_takes_the_one_shown() {
    let mut hand = furnished();
    assert_eq!(cycle(hand.hover(2.8, 0.01)), ["pane", "south", "floor"]);
    assert_eq!(cycle(hand.hover(1.0, 1.0)), ["floor", "hall"]);
    assert!(hand.session.hint().contains("Tab picks"));

    // The choice outlasts a shaking hand, but not a move to somewhere else.
    hand.send(Event::Tab).click(1.02, 1.0);
    assert_eq!(selected(&mut hand), ["hall"]);
    assert_eq!(hovered(hand.hover(1.0, 3.0)).unwrap(), "floor");
}

#[test]
fn tab_reaches_what_the_drawing_has_and_in_3d_what_is_behind() {
    let mut hand = furnished();
    let pixel = hand.session.camera.pixel(dvec3(1.0, 1.0, 0.0)).unwrap();
    hand.session.drawn_at = (pixel, vec![hand.site.id("pane")]);
    assert_eq!(
        cycle(hand.send(Event::Move(pixel))),
        ["pane", "south", "floor", "hall"]
    );

    let mut hand = Hand::over(Site::room()).in_3d();
    (hand.session.camera.yaw, hand.session.camera.pitch) = (0.0, 0.0);
    hand.session.camera.focus = dvec3(3.0, 0.0, 1.5);
    assert_eq!(
        cycle(hand.point_at(dvec3(3.0, 0.0, 1.5))),
        ["south", "north"]
    );
}

#[test]
fn a_doorway_gives_its_door_before_the_edge_of_the_floor_that_runs_through_it() {
    let mut hand = Hand::over(Site::room());
    let door = Command::create("door")
        .with_mark("way")
        .with("type", "single");
    hand.site
        .run(door.with("host", "south").with("position", 0.5));
    for y in [-0.07, 0.07] {
        let pixel = hand.session.camera.pixel(dvec3(3.1, y, 0.0)).unwrap();
        hand.session.drawn_at = (pixel, vec![hand.site.id("floor")]);
        assert_eq!(
            cycle(hand.send(Event::Move(pixel))),
            ["way", "south", "floor"]
        );
    }
}

#[test]
fn tab_still_measures_while_dimensions_reach_other_walls_and_shift_tab_cycles_then() {
    let mut hand = furnished();
    hand.select(&["west"]).hover(1.0, 1.0);
    let hint = hand.session.hint();
    assert!(hint.contains("Tab measures to faces") && hint.contains("Shift+Tab picks"));
    assert!(hand.dimensions().contains(&6000.0));
    assert!(hand.send(Event::Tab).dimensions().contains(&5800.0));
    assert_eq!(hovered(&mut hand).unwrap(), "floor");

    hand.send(Event::Shift(true)).send(Event::Tab);
    assert!(hand.dimensions().contains(&5800.0));
    assert_eq!(hovered(&mut hand).unwrap(), "hall");
}

#[test]
fn a_plan_gives_nothing_of_the_storey_under_its_floor() {
    let half = json!([[-1, -1], [3, -1], [3, 1], [-1, 1]]);
    let mut hand = Hand::over(Site::with([
        wall("below", [0.0, 0.0], [6.0, 0.0]),
        floor("deck", half).with("level", "upper"),
    ]));
    let upper = hand.site.id("upper");
    (hand.session).set_level(&mut hand.site.0.project_mut(), upper);
    assert_eq!(cycle(hand.hover(1.0, 0.0)), ["deck"]);
    // Beyond the floor's edge, the drawing shows the top of the wall.
    assert_eq!(cycle(hand.hover(5.0, 0.0)), ["below"]);
}

#[test]
fn clicks_and_boxes_add_and_remove_with_ctrl_as_with_shift() {
    for key in [Event::Control(true), Event::Shift(true)] {
        let mut hand = furnished();
        hand.click(1.0, 4.0).send(key).click(6.0, 1.0);
        assert_eq!(selected(&mut hand), ["east", "north"]);
        assert_eq!(selected(hand.click(1.0, 4.0)), ["east"]);
        assert_eq!(selected(hand.click(9.0, 9.0)), ["east"]);
        for wanted in [&["east", "west"][..], &["east"]] {
            hand.pull([-1.0, -1.0], [1.0, 5.0]).send(Event::Release);
            assert_eq!(selected(&mut hand), wanted);
        }
    }
}

#[test]
fn a_nudge_goes_by_the_grid_step_in_the_directions_of_the_screen() {
    let mut hand = Hand::over(Site::with([wall("one", [0.0, 0.0], [4.0, 0.0])]));
    hand.session.snaps.grid_step = 0.25;
    nudge(hand.select(&["one"]), ivec2(1, -10));
    assert_eq!(hand.site.param("one", "start"), json!([0.25, -2.5]));

    // Looking roughly west, north is to the right.
    let mut hand = hand.in_3d();
    hand.session.camera.yaw = 1.4;
    nudge(&mut hand, ivec2(2, 1));
    assert_eq!(hand.site.param("one", "start"), json!([0.0, -2.0]));
}

#[test]
fn a_nudged_opening_slides_a_whole_step_along_its_wall_or_says_why_not() {
    let mut hand = Hand::over(Site::with([
        wall("askew", [4.0, 3.0], [0.0, 0.0]),
        window("pane", "askew", 0.5),
        wall("level", [0.0, 9.0], [4.0, 9.0]),
        window("other", "level", 0.5),
    ]));
    hand.session.snaps.grid_step = 0.1;
    nudge(hand.select(&["pane"]), IVec2::X);
    let position = hand.site.param("pane", "position").as_f64().unwrap();
    assert_near(position * 5.0, 2.4);

    let revision = hand.site.0.project().revision();
    let refusal = nudge(hand.select(&["other"]), IVec2::Y)
        .session
        .refusal
        .take();
    assert!(refusal.unwrap().message().contains("only along its host"));
    assert_eq!(hand.site.0.project().revision(), revision);
}

#[test]
fn a_held_arrow_is_one_undo_step_and_stops_where_the_wall_ends() {
    let mut hand = Hand::over(Site::with([
        wall("one", [0.0, 0.0], [4.0, 0.0]),
        window("pane", "one", 0.5),
    ]));
    hand.session.snaps.grid_step = 0.2;
    let revision = hand.site.0.project().revision();
    hold(hand.select(&["pane"]), true);
    (0..30).for_each(|_| _ = nudge(&mut hand, IVec2::X));
    assert_eq!(hand.site.0.project().revision(), revision);
    assert!((hand.session.nudged().unwrap()).abs_diff_eq(dvec2(1.4, 0.0), 1e-9));

    hold(&mut hand, false);
    let position = hand.site.param("pane", "position").as_f64().unwrap();
    assert_near(position * 4.0, 3.4);
    hand.site.run(Command::undo());
    assert_eq!(hand.site.param("pane", "position"), json!(0.5));
}

#[test]
fn a_held_arrow_does_no_work_on_a_large_selection_until_it_is_let_go() {
    let line = |n: u32| wall(&format!("w{n}"), [0.0, n.into()], [4.0, n.into()]);
    let mut hand = Hand::over(Site::with([Command::batch((0..150).map(line))]));
    hand.session.snaps.grid_step = 0.1;
    hand.session.selection = hand.site.0.project().of_kind("wall").collect();
    let bookmark = hand.site.0.project().bookmark();
    hold(&mut hand, true);
    (0..20).for_each(|_| _ = nudge(&mut hand, IVec2::X));
    assert_eq!(hand.site.0.project().bookmark(), bookmark);
    hold(&mut hand, false);
    assert_eq!(hand.site.param("w149", "start"), json!([2.0, 149.0]));
}
