use std::time::Duration;

use corbel::authoring::{Event, SnapKind};

use crate::{hand::Hand, site::*};

/// The wall tool, over a wall along x and one along y.
fn drawing() -> Hand {
    let walls = [
        wall("a", [0.0, 0.0], [4.5, 0.0]),
        wall("b", [6.03, 1.0], [6.03, 4.0]),
    ];
    let mut hand = Hand::over(Site::with(walls));
    hand.tool("Wall");
    hand
}

#[track_caller]
fn assert_snaps(hand: &mut Hand, [x, y]: [f64; 2], kind: SnapKind, wanted: [f64; 2]) {
    let snapped = hand.hover(x, y).snapped();
    assert_eq!(snapped.kind, Some(kind));
    assert!(
        snapped
            .pick
            .point
            .truncate()
            .abs_diff_eq(wanted.into(), 1e-8),
        "{snapped:?}"
    );
}

#[test]
fn each_snap_gives_its_point() {
    assert_snaps(&mut drawing(), [4.4, 0.1], SnapKind::Endpoint, [4.5, 0.0]);
    assert_snaps(&mut drawing(), [2.1, 0.1], SnapKind::Midpoint, [2.25, 0.0]);
    assert_snaps(&mut drawing(), [1.02, -0.1], SnapKind::Body, [1.0, 0.0]);
    assert_snaps(
        &mut drawing(),
        [6.1, 0.1],
        SnapKind::Intersection,
        [6.03, 0.0],
    );
    assert_snaps(
        &mut drawing(),
        [-1.02, 0.1],
        SnapKind::Extension,
        [-1.0, 0.0],
    );
    assert_snaps(&mut drawing(), [2.02, -3.04], SnapKind::Grid, [2.0, -3.0]);
    assert_snaps(
        drawing().click(2.0, 3.3),
        [5.9, 3.2],
        SnapKind::Perpendicular,
        [6.03, 3.3],
    );
}

#[test]
fn switching_a_snap_off_lets_the_next_through() {
    let short = Site::with([wall("a", [0.0, 0.0], [0.3, 0.0])]);
    let mut hand = Hand::over(short);
    hand.tool("Wall").click(0.2, -3.0);
    let kinds: Vec<_> = std::iter::from_fn(|| {
        let kind = hand.hover(0.21, 0.02).snapped().kind?;
        hand.session.snaps.off.insert(kind);
        Some(kind)
    })
    .collect();
    use SnapKind::*;
    assert_eq!(
        kinds,
        [Endpoint, Midpoint, Perpendicular, Body, Extension, Grid]
    );
}

#[test]
fn shift_holds_the_angle_against_an_endpoint() {
    let mut hand = drawing();
    hand.click(1.0, -2.0).send(Event::Shift(true));
    let snapped = hand.hover(4.5, 0.0).snapped();
    assert_eq!(snapped.kind, Some(SnapKind::Angle));
    assert_near(
        (snapped.pick.point.truncate() - glam::dvec2(1.0, -2.0))
            .to_angle()
            .to_degrees(),
        30.0,
    );
}

#[test]
fn the_reach_is_in_pixels() {
    let mut hand = drawing();
    assert_ne!(
        hand.hover(4.9, 0.4).snapped().kind,
        Some(SnapKind::Endpoint)
    );
    hand.session.camera.distance *= 3.0;
    assert_snaps(&mut hand, [4.9, 0.4], SnapKind::Endpoint, [4.5, 0.0]);
}

#[test]
fn a_touched_walls_guide_stays_for_three_seconds() {
    for (seconds, kind) in [(2.9, SnapKind::Extension), (3.1, SnapKind::Grid)] {
        let mut hand = drawing();
        hand.hover(0.0, 0.0)
            .hover(-5.0, -5.0)
            .send(Event::Clock(Duration::from_secs_f64(seconds)));
        let snapped = hand.hover(-8.0, 0.12).snapped();
        assert_eq!(
            (snapped.kind, snapped.guides.len()),
            (Some(kind), usize::from(seconds < 3.0))
        );
    }
}

#[test]
fn adjacent_levels_snap_projected_and_others_when_asked() {
    let mut hand = drawing();
    hand.site.run(
        corbel::prelude::Command::create("level")
            .with_mark("attic")
            .with("elevation", 6),
    );
    let [ground, upper, attic] = ["ground", "upper", "attic"].map(|mark| hand.site.id(mark));
    for (level, asked, snaps) in [
        (upper, None, true),
        (attic, None, false),
        (attic, Some(true), true),
        (upper, Some(false), false),
    ] {
        hand.session.scope.snap_levels = asked.map(|on| (ground, on)).into_iter().collect();
        hand.session
            .set_level(&mut hand.site.0.project_mut(), level);
        let snapped = hand.hover(4.4, 0.1).snapped();
        assert_eq!(snapped.kind == Some(SnapKind::Endpoint), snaps);
        assert_eq!(snapped.pick.point.z, if level == upper { 3.0 } else { 6.0 });
    }
}

#[test]
fn neither_a_hidden_wall_nor_the_preview_snaps() {
    let mut hand = drawing();
    hand.session.scope.hidden.insert(hand.site.id("a"));
    assert_snaps(&mut hand, [2.21, 0.04], SnapKind::Grid, [2.2, 0.0]);
    hand.click(-5.0, -5.0).hover(-3.0, -4.0);
    assert_snaps(&mut hand, [-3.1, -4.0], SnapKind::Grid, [-3.1, -4.0]);
}
