use corbel::model::Code;
use glam::dvec2;

use super::*;
use crate::{hand::Hand, site::assert_near};

fn locked_room() -> Site {
    let mut site = Site::room();
    site.run(create(
        "lock",
        "width",
        json!({"a": "west", "b": "east", "distance": 5}),
    ));
    site
}

fn sides(site: &mut Site) -> [f64; 2] {
    ["west", "east"].map(|it| site.param(it, "start")[0].as_f64().unwrap())
}

#[test]
fn either_wall_takes_the_other_along_even_past_where_that_was() {
    let mut site = locked_room();
    assert_eq!(sides(&mut site), [0.0, 5.0]);
    site.run(Command::move_by(["east"], dvec2(1.0, 0.0)));
    assert_eq!(sides(&mut site), [1.0, 6.0]);
    site.run(Command::move_by(["west"], dvec2(9.0, 0.0)));
    assert_eq!(sides(&mut site), [10.0, 15.0]);
    assert_near(site.element("floor").quantities["area"], 20.0);
    site.run(Command::undo());
    assert_eq!(sides(&mut site), [1.0, 6.0]);
}

#[test]
fn what_a_lock_cannot_follow_is_refused() {
    let mut site = locked_room();
    site.refuse(
        Command::rotate(["west"], DVec2::ZERO, 10.0),
        Code::OVER_CONSTRAINED,
    );
    site.refuse(
        create(
            "lock",
            "other",
            json!({"a": "west", "b": "east", "distance": 7}),
        ),
        Code::OVER_CONSTRAINED,
    );
    site.refuse(
        create(
            "lock",
            "other",
            json!({"a": "west", "b": "north", "distance": 2}),
        ),
        Code::OVER_CONSTRAINED,
    );
    site.run(Command::rotate(["west", "east"], DVec2::ZERO, 10.0));
}

#[test]
fn a_dimension_is_locked_retyped_and_unlocked_by_hand() {
    let mut hand = Hand::over(Site::room());
    hand.select(&["east"]);
    let index = hand
        .session
        .overlay()
        .dimensions
        .iter()
        .position(|it| it.1.other.is_some())
        .unwrap();
    hand.session
        .toggle_lock(&mut hand.site.0.project_mut(), index);
    assert_eq!(
        hand.session.is_locked(hand.site.0.project(), index),
        Some(true)
    );
    hand.session
        .set_dimension(&mut hand.site.0.project_mut(), index, "7");
    hand.site.run(Command::move_by(["west"], dvec2(1.0, 0.0)));
    assert_eq!(sides(&mut hand.site), [1.0, 8.0]);
    hand.select(&["east"]);
    hand.session
        .toggle_lock(&mut hand.site.0.project_mut(), index);
    assert_eq!(hand.site.0.project().of_kind("lock").count(), 0);
}
