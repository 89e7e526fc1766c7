//! Pointing and drawing in views without perspective.

use corbel::{authoring::Event, prelude::*};
use glam::{dvec2, dvec3};

use crate::{hand::Hand, site::*};

#[test]
fn a_parallel_view_picks_the_nearest_face_however_far_it_is_zoomed_in() {
    let mut hand = Hand::looking_from(Site::room(), DVec3::Y);
    // The eye is then between the south wall and the north one.
    hand.session.camera.distance = 1.0;
    hand.assert_sees("north", dvec3(2.0, 4.1, 1.0));
    hand.session.camera.look_from(dvec3(1.0, -1.0, 1.0));
    hand.assert_sees("east", dvec3(6.1, 3.0, 2.0));
    hand.session.camera.look_from(DVec3::Z);
    hand.assert_sees("floor", dvec3(3.0, 2.0, 0.0));
}

#[test]
fn a_wall_drawn_in_a_level_view_starts_on_the_wall_under_the_pointer_and_keeps_that_depth() {
    let mut hand = Hand::looking_from(Site::with([wall("w", [0.0, 9.0], [6.0, 9.0])]), -DVec3::Y);
    hand.tool("Wall").point_at(dvec3(5.95, 0.0, 2.0)).press();
    hand.point_at(dvec3(10.0, 0.0, 1.0)).press();
    let drawn = hand.stored("wall").pop().unwrap();
    let wall = hand.site.0.project().get::<Wall>(drawn.id).unwrap().bow();
    assert_eq!([wall.start, wall.end], [dvec2(6.0, 9.0), dvec2(10.0, 9.0)]);
}

#[test]
fn what_is_dragged_in_a_level_view_moves_across_it_and_no_deeper() {
    let mut hand = Hand::looking_from(Site::with([wall("w", [0.0, 9.0], [6.0, 9.0])]), -DVec3::Y);
    hand.select(&["w"])
        .point_at(dvec3(1.5, 0.0, 2.0))
        .send(Event::Press);
    hand.point_at(dvec3(2.5, 0.0, 2.2))
        .point_at(dvec3(3.5, 0.0, 2.4))
        .send(Event::Release);
    let id = hand.site.id("w");
    let wall = hand.site.0.project().get::<Wall>(id).unwrap().bow();
    assert_eq!([wall.start, wall.end], [dvec2(2.0, 9.0), dvec2(8.0, 9.0)]);
}

#[test]
fn a_window_goes_into_the_facade_that_a_level_view_shows() {
    let mut hand = Hand::looking_from(Site::room(), DVec3::Y);
    hand.tool("Window").point_at(dvec3(2.0, 0.0, 1.5)).press();
    let [min, max] = hand.stored("window")[0].bounds.unwrap();
    assert_near(min[0].midpoint(max[0]), 2.0);
    assert!(min[1] >= 3.8 && max[1] <= 4.2);
}
