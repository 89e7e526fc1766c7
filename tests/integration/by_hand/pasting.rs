//! Pasting a window without its wall.

use corbel::authoring::{Action, Event};

use crate::{hand::Hand, site::*};

/// A narrow window of the ground floor has been copied, and the upper floor is active.
fn upstairs_with_a_copy() -> Hand {
    let mut hand = Hand::over(Site::with([
        wall("south", [0.0, 0.0], [6.0, 0.0]),
        wall("east", [6.0, 0.0], [6.0, 4.0]).with("level", "upper"),
        window("original", "south", 0.5).with("width", 0.6),
    ]));
    let upper = hand.select(&["original"]).site.id("upper");
    let mut project = hand.site.0.project_mut();
    hand.session.copy(&mut project);
    hand.session.set_level(&mut project, upper);
    hand
}

#[test]
fn it_goes_into_the_wall_that_is_clicked_and_keeps_its_own_sizes() {
    let mut hand = upstairs_with_a_copy();
    hand.start(Action::Paste).click(6.0, 1.0);
    let copy = hand.session.selection.first().unwrap().to_string();
    let east = hand.site.id("east").to_string();
    assert_eq!(hand.site.param(&copy, "host"), east);
    assert_near(hand.site.param(&copy, "position").as_f64().unwrap(), 0.25);
    assert_eq!(hand.site.param(&copy, "width"), 0.6);
}

#[test]
fn it_is_never_put_into_its_own_wall_on_a_level_that_is_out_of_sight() {
    let mut hand = upstairs_with_a_copy();
    hand.start(Action::Paste).click(1.0, 2.0).send(Event::Enter);
    let refusal = hand.session.refusal.take().unwrap();
    assert!(refusal.message().contains("another level"), "{refusal}");
    assert_eq!(hand.stored("window").len(), 1);
}
