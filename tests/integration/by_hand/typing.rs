use corbel::authoring::{Event, Units};
use glam::dvec3;
use serde_json::json;

use crate::{hand::Hand, site::*};

#[test]
fn a_typed_angle_places_a_point_wherever_the_pointer_is() {
    let mut hand = Hand::over(Site::new());
    hand.tool("Wall")
        .click(0.0, 0.0)
        .hover(-2.0, -2.0)
        .type_text("4<30");
    let stride = hand.session.overlay().stride.unwrap();
    assert!(stride.abs_diff_eq(dvec3(12_f64.sqrt(), 2.0, 0.0), 1e-8));
    assert_eq!(
        hand.send(Event::Enter).drawn("wall", "end"),
        [json!([3.464101615, 2.0])]
    );
}

#[test]
fn an_angle_alone_holds_the_direction_for_one_point() {
    let mut hand = Hand::over(Site::new());
    hand.tool("Wall")
        .click(0.0, 0.0)
        .enter("<90")
        .click(2.5, 3.02);
    hand.enter("<0").hover(-1.0, -1.0).enter("2");
    // It holds while it is typed, too.
    hand.type_text("<-90").click(4.0, 1.0).click(6.0, 2.0);
    hand.enter("<45").send(Event::Backspace).click(9.0, 4.0);
    let ends = json!([[0.0, 3.0], [2.0, 3.0], [2.0, 1.0], [6.0, 2.0], [9.0, 4.0]]);
    let drawn = hand.drawn("wall", "end");
    assert!(
        ends.as_array().unwrap().iter().all(|it| drawn.contains(it)),
        "{drawn:?}"
    );
}

#[test]
fn a_drag_takes_an_angle_and_a_bad_one_changes_nothing() {
    let mut hand = Hand::over(Site::with([wall("a", [0.0, 0.0], [4.0, 0.0])]));
    hand.select(&["a"])
        .pull([4.0, 0.0], [5.0, 1.0])
        .enter("3<up");
    assert!(
        hand.session
            .refusal
            .as_ref()
            .unwrap()
            .message()
            .contains("degrees")
    );
    hand.pull([4.0, 0.0], [5.0, 1.0]).enter("3<90");
    assert_eq!(hand.site.param("a", "end"), json!([0.0, 3.0]));
}

#[test]
fn in_millimetres_a_bare_number_is_one() {
    let mut hand = Hand::over(Site::new());
    hand.session.units = Units::Millimetres;
    hand.tool("Wall")
        .click(0.0, 0.0)
        .hover(1.0, 0.0)
        .enter("3500");
    assert_eq!(hand.drawn("wall", "end"), [json!([3.5, 0.0])]);
}
