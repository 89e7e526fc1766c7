use corbel::{
    authoring::Event,
    prelude::*,
    scene::{Body, Figure, Sight, facet::FlipAxis},
};
use glam::{DAffine3, dvec2, dvec3};
use serde_json::json;

use super::door;
use crate::{hand::Hand, site::*};

/// The wall tool, with a type whose first layer is its thinnest.
fn layered() -> Hand {
    let mut hand = Hand::over(Site::new());
    let layers = json!([{"thickness": 0.05}, {"thickness": 0.25}]);
    let cavity = Command::create("wall_type").with_mark("cavity");
    hand.site
        .run(cavity.with("height", 3).with("layers", layers));
    hand.session
        .types
        .insert("wall_type", hand.site.id("cavity"));
    hand
}

/// How many walls have their first layer further from a point than their second.
fn facing_away(hand: &mut Hand, from: DVec2) -> usize {
    let walls = hand.stored("wall");
    let project = hand.site.0.project();
    let faces_away = |body: &&Body| {
        let centre = |index: usize| {
            body.pieces[index]
                .solid
                .bounds_in(body.world_from_local)
                .unwrap()
                .center()
        };
        centre(0).truncate().distance(from) > centre(1).truncate().distance(from)
    };
    (walls.iter().filter_map(|it| project.get::<Body>(it.id)))
        .filter(faces_away)
        .count()
}

const CENTRE: DVec2 = dvec2(3.0, 2.0);
const CORNERS: [[f64; 2]; 5] = [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0], [0.0, 0.0]];

#[test]
fn a_closed_chain_has_its_outside_outward_either_way_round_in_one_step() {
    for is_clockwise in [false, true] {
        let (mut hand, mut corners) = (layered(), CORNERS);
        if is_clockwise {
            corners.reverse();
        }
        hand.tool("Wall");
        corners[..4].iter().for_each(|&[x, y]| _ = hand.click(x, y));
        let open = hand.stored("wall");
        assert_eq!(facing_away(hand.click(0.0, 0.0), CENTRE), 4);
        hand.session.undo(&mut hand.site.0.project_mut());
        assert_eq!(hand.stored("wall"), open);
    }
}

#[test]
fn the_key_flips_a_chain_or_a_rectangle_as_for_a_courtyard() {
    let mut hand = layered();
    hand.tool("Wall")
        .click(0.0, 0.0)
        .click(0.0, 4.0)
        .flip(FlipAxis::Side);
    hand.click(6.0, 4.0).click(6.0, 0.0).click(0.0, 0.0);
    assert_eq!(
        (hand.stored("wall").len(), facing_away(&mut hand, CENTRE)),
        (4, 0)
    );

    for (is_flipped, outward) in [(false, 4), (true, 0)] {
        let mut hand = layered();
        hand.tool("Wall rectangle").click(6.0, 0.0).hover(0.0, 4.0);
        assert_eq!(hand.session.overlay().outsides.len(), 4);
        if is_flipped {
            hand.flip(FlipAxis::Side);
        }
        assert_eq!(facing_away(hand.press(), CENTRE), outward);
    }
}

#[test]
fn flipping_a_wall_moves_its_outside_and_nothing_else() {
    let mut site = Site::room();
    let lock = Command::create("lock")
        .with("a", "south")
        .with("b", "north");
    site.run(Command::batch([
        Command::set("south").with("offset", 0.05),
        door("way", "south", 0.3),
        window("view", "south", 0.7),
        wall("fin", [3.0, 0.15], [3.0, 2.0]),
        lock.with("distance", 4),
    ]));
    let mut hand = Hand::over(site);
    let outside = |hand: &Hand| hand.session.overlay().outsides[0].ends[0].y;
    let (before, dimensions) = (hand.site.report(), hand.select(&["south"]).dimensions());
    assert_near(outside(&hand), 0.15);
    assert!(!hand.session.can_flip(FlipAxis::Hand));
    assert_eq!(hand.flip(FlipAxis::Side).dimensions(), dimensions);
    assert_near(outside(&hand), -0.05);
    let mut after = hand.site.report();
    let flipped = (after.elements.iter_mut()).filter_map(|it| it.params.remove("flipped"));
    assert_eq!(Vec::from_iter(flipped), [json!(true)]);
    assert_eq!(after, before);
}

/// Where the tip of the only door's open leaf is in its plan symbol.
fn leaf_tip(hand: &mut Hand) -> DVec2 {
    let project = hand.site.0.project();
    let door = project.of_kind("door").next().unwrap();
    let plan = Sight::new(DAffine3::from_translation(dvec3(0.0, 0.0, -1.0)), 50.0);
    let mut figures = project.symbol(door, &plan).figures;
    let Some(Figure::Line(arc, _)) = figures.pop() else {
        panic!("a door's symbol ends with its swing");
    };
    (arc[0] * 1000.0).round() / 1000.0
}

#[test]
fn a_door_opens_toward_the_pointer_and_hangs_toward_the_nearer_corner() {
    let mut site = Site::room();
    site.run(wall("fin", [2.5, 0.0], [2.5, 2.0]));
    let mut hand = Hand::over(site);
    hand.tool("Door");
    // Its frame is 55 mm wide, which leaves a leaf of 890 mm.
    assert_eq!(leaf_tip(hand.hover(1.0, 0.3)), dvec2(0.555, 0.99));
    assert_eq!(leaf_tip(hand.hover(1.0, -0.05)), dvec2(0.555, -0.99));
    assert_eq!(leaf_tip(hand.hover(1.7, -0.3)), dvec2(2.145, -0.99));
    assert_eq!(leaf_tip(hand.hover(5.0, 0.3)), dvec2(5.445, 0.99));
    assert_eq!(leaf_tip(hand.flip(FlipAxis::Hand)), dvec2(4.555, 0.99));
    assert_eq!(
        leaf_tip(hand.press().send(Event::Escape)),
        dvec2(4.555, 0.99)
    );
}

#[test]
fn a_doors_two_flips_each_leave_the_other_alone() {
    let mut site = Site::room();
    site.run(door("way", "south", 0.5));
    let mut hand = Hand::over(site);
    assert_eq!(leaf_tip(hand.select(&["way", "floor"])), dvec2(2.555, 0.99));
    assert_eq!(leaf_tip(hand.flip(FlipAxis::Side)), dvec2(2.555, -0.99));
    assert_eq!(leaf_tip(hand.flip(FlipAxis::Hand)), dvec2(3.445, -0.99));
    assert!(!hand.select(&["floor"]).session.can_flip(FlipAxis::Side));
}
