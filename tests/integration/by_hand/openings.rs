use std::f64::consts::PI;

use corbel::{model::Code, prelude::*};

use super::door;
use crate::{hand::Hand, site::*};

impl Hand {
    fn set_dimension(&mut self, index: usize, text: &str) -> &mut Self {
        self.session
            .set_dimension(&mut self.site.0.project_mut(), index, text);
        self
    }
}

#[test]
fn an_openings_dimensions_go_to_the_nearest_face_or_jamb_and_move_it() {
    let mut site = Site::room();
    site.run(Command::batch([
        wall("fin", [1.0, 0.0], [1.0, 2.0]),
        door("way", "south", 2.0 / 6.0),
        window("view", "south", 5.0 / 6.0),
    ]));
    let mut hand = Hand::over(site);
    assert_eq!(hand.select(&["view"]).dimensions(), [400.0, 1000.0, 2000.0]);
    assert_eq!(hand.select(&["way"]).dimensions(), [400.0, 1000.0, 2000.0]);
    assert_eq!(hand.enter("0").dimensions(), [0.0, 1000.0, 2400.0]);
    assert_eq!(hand.enter("0.15").dimensions(), [150.0, 1000.0, 2250.0]);
    hand.set_dimension(2, "0.5");
    assert_near(hand.site.element("way").bounds.unwrap()[1][0], 4.0);

    hand.enter("9");
    assert_eq!(
        hand.session.refusal.as_ref().map(|it| it.code()),
        Some(Code::DOES_NOT_FIT)
    );
    assert_near(hand.site.element("way").bounds.unwrap()[1][0], 4.0);
}

#[test]
fn in_a_curved_wall_they_run_along_the_arc() {
    let arc = wall("arc", [-3.0, 0.0], [3.0, 0.0]).with("through", [0.0, 3.0]);
    let mut hand = Hand::over(Site::with([arc, door("way", "arc", 0.4)]));
    hand.select(&["way"]).enter("1.25");
    let half_width = 3.0 * (0.5_f64 / 3.0).asin();
    assert_near(
        hand.site.param("way", "position").as_f64().unwrap() * 3.0 * PI,
        1.25 + half_width,
    );
    assert_near(hand.session.overlay().dimensions[0].1.length(), 1.25);
    assert_near(hand.session.overlay().dimensions[1].1.length(), 1.0);
}

#[test]
fn a_wall_is_not_measured_to_furniture() {
    let mut site = Site::room();
    site.run(corbel::elements::default_library().unwrap());
    let mut hand = Hand::over(site);
    hand.session.scope.level = Some(hand.site.id("ground"));
    let bare = hand.select(&["south"]).dimensions();
    hand.tool("Furniture")
        .click(2.0, 2.0)
        .send(corbel::authoring::Event::Escape);
    assert_eq!(hand.stored("furniture").len(), 1);
    assert_eq!(hand.select(&["south"]).dimensions(), bare);
    assert_eq!(bare, [6000.0, 4000.0]);
}
