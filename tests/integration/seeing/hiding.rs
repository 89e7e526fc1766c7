//! What is cut away, isolated or hidden by its kind cannot be pointed at.

use corbel::{
    authoring::{Cutaway, Event, SectionBox},
    prelude::*,
};
use glam::dvec3;

use crate::{hand::Hand, site::*};

#[test]
fn a_click_passes_through_what_is_cut_away_and_stops_on_the_face_of_a_cut() {
    let mut hand = Hand::looking_from(Site::room(), -DVec3::Y);
    hand.assert_sees("south", dvec3(3.0, -0.1, 1.0));
    // It keeps y from 2 to 6, and z up to 2.
    let section_box = SectionBox::new(dvec3(3.0, 4.0, 0.0), dvec3(10.0, 4.0, 4.0));
    hand.session.cutaway = Some(Cutaway::Outside(section_box));
    hand.assert_sees("north", dvec3(3.0, 3.9, 1.0));
    hand.assert_sees("east", dvec3(6.0, 2.0, 1.0));
    assert_eq!(hand.seen_at(dvec3(3.0, 3.9, 2.5)), None);

    // A box around what is left of the walls takes them, and not the one that is gone.
    hand.point_at(dvec3(-1.0, 0.0, 2.3)).send(Event::Press);
    hand.point_at(dvec3(3.0, 0.0, 1.0))
        .point_at(dvec3(7.0, 0.0, -0.1))
        .send(Event::Release);
    let walls = ["east", "north", "west"].map(|it| hand.site.id(it));
    assert_eq!(hand.session.selection, walls.into());
}

#[test]
fn the_cut_above_a_level_follows_the_active_level() {
    let mut site = Site::room();
    site.run(wall("above", [0.0, 2.0], [6.0, 2.0]).with("level", "upper"));
    let mut hand = Hand::looking_from(site, DVec3::Z);
    hand.session.cutaway = Some(Cutaway::AboveLevel(1.2));
    hand.assert_sees("floor", dvec3(3.0, 2.0, 0.0));
    hand.assert_sees("south", dvec3(3.0, 0.0, 1.2));
    hand.session.scope.level = Some(hand.site.id("upper"));
    hand.assert_sees("above", dvec3(3.0, 2.0, 4.2));
    hand.session.show_all();
    hand.assert_sees("above", dvec3(3.0, 2.0, 6.0));
}

#[test]
fn a_section_box_lies_along_a_skew_wall_and_a_dragged_side_leaves_the_others_in_place() {
    let mut hand = Hand::looking_from(Site::with([wall("w", [0.0, 0.0], [4.0, 3.0])]), DVec3::Z);
    hand.select(&["w"]);
    hand.session.cut_to_box(hand.site.0.project()).unwrap();
    let made = hand.session.camera.section_box.unwrap();
    assert!(
        made.size.abs_diff_eq(dvec3(7.0, 2.2, 5.0), 1e-9),
        "{made:?}"
    );

    let middle = hand.session.camera.pixel(dvec3(2.0, 1.5, 0.0)).unwrap();
    hand.session.drag_section_box(1, middle);
    let dragged = hand.session.camera.section_box.unwrap();
    assert_near(dragged.size.x, 3.5);
    assert!(
        dragged.sides()[0]
            .point
            .abs_diff_eq(made.sides()[0].point, 1e-9)
    );

    let beyond = hand.session.camera.pixel(dvec3(-8.0, -6.0, 0.0)).unwrap();
    hand.session.drag_section_box(1, beyond);
    assert!(hand.session.camera.section_box.unwrap().size.x > 0.0);
}

#[test]
fn isolation_keeps_what_is_hosted_and_what_is_drawn_later() {
    let mut site = Site::room();
    site.run(window("pane", "north", 0.5));
    let mut hand = Hand::looking_from(site, -DVec3::Y);
    let north = hand.site.id("north");
    hand.session
        .scope
        .isolate(hand.site.0.project(), &[north].into());
    hand.site.run(wall("new", [10.0, 0.0], [12.0, 0.0]));
    let shown = |hand: &mut Hand| {
        let ids = ["north", "pane", "new", "south", "floor"].map(|it| hand.site.id(it));
        ids.map(|id| hand.session.scope.shows(hand.site.0.project(), id))
    };
    assert_eq!(shown(&mut hand), [true, true, true, false, false]);
    hand.assert_sees("north", dvec3(1.0, 3.9, 1.0));

    hand.session.scope.hidden_kinds.insert("wall".into());
    assert_eq!(shown(&mut hand), [false, true, false, false, false]);
    hand.session.show_all();
    assert_eq!(shown(&mut hand), [true; 5]);
}
