use std::time::Duration;

use corbel::{
    authoring::{Event, Session, SnapKind},
    elements::StressGrid,
    prelude::*,
    scene::ProjectRef,
};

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
pub(crate) fn assert_snaps(hand: &mut Hand, [x, y]: [f64; 2], kind: SnapKind, wanted: [f64; 2]) {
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
        [
            Endpoint,
            Midpoint,
            Corner,
            Perpendicular,
            Body,
            Face,
            Extension,
            Grid
        ]
    );
}

#[test]
fn shift_holds_the_angle_against_an_endpoint() {
    let mut hand = drawing();
    hand.click(1.0, -2.0).send(Event::Shift(true));
    let snapped = hand.hover(4.5, 0.0).snapped();
    assert_eq!(snapped.kind, Some(SnapKind::Angle));
    assert_near(
        (snapped.pick.point.truncate() - dvec2(1.0, -2.0))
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
        Command::create("level")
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

#[test]
fn a_window_snaps_on_the_level_that_its_wall_goes_to() {
    let twin = Command::create("level")
        .with_mark("twin")
        .with("elevation", 0);
    let mut hand = Hand::over(Site::with([
        twin,
        wall("a", [0.0, 0.0], [5.0, 0.0]),
        window("w", "a", 0.25),
    ]));
    let [ground, twin] = ["ground", "twin"].map(|mark| hand.site.id(mark));
    hand.session.scope.snap_levels = [(ground, false), (twin, false)].into();
    for home in [twin, ground] {
        hand.site
            .run(Command::set("a").with("level", home.to_string()));
        for level in [ground, twin] {
            hand.session.scope.level = Some(level);
            let snapped = hand.tool("Wall").hover(1.3, 0.04).snapped();
            assert_eq!(snapped.kind == Some(SnapKind::Endpoint), level == home);
        }
    }
}

#[test]
fn the_centre_of_a_flat_arc_snaps_though_the_arc_is_far_away() {
    let arc = wall("a", [-7.0, 24.0], [7.0, 24.0]).with("through", [0.0, 25.0]);
    let mut hand = Hand::over(Site::with([arc]));
    hand.tool("Wall");
    // Between the two, it offers no guide along its radius.
    assert_snaps(&mut hand, [2.12, 7.2], SnapKind::Grid, [2.1, 7.2]);
    assert_snaps(&mut hand, [0.12, 0.1], SnapKind::Endpoint, [0.0, 0.0]);
}

#[test]
fn a_deleted_wall_does_not_snap_while_its_rebuild_waits() {
    let Hand {
        mut site,
        mut session,
    } = drawing();
    let mut project = site.0.project_mut();
    let end = session.camera.pixel(dvec3(4.5, 0.0, 0.0)).unwrap();
    let mut snapped_to = |project: ProjectRef<'_>| session.snap_at(project, end)?.pick.element;
    assert_eq!(snapped_to(project.view()), project.view().find("a").ok());
    project.execute(&Command::delete(["a"])).unwrap();
    assert_eq!(snapped_to(project.view()), None);
}

#[test]
fn a_query_finds_the_snaps_of_one_storey_however_many_there_are() {
    let mut grid = StressGrid::new(2, 2);
    grid.levels = 40;
    let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    (site.0.project_mut().execute_all(grid.commands().unwrap())).unwrap();
    let (project, middle) = (site.0.project(), dvec2(5.0, 5.0));
    assert_eq!(project.storeys().len(), 40);
    for storey in project.storeys() {
        let found = project.snaps_near([Some(storey.id)], [middle - 0.5, middle + 0.5]);
        let levels = Vec::from_iter(found.map(|(_, it)| project.level_of(it.element)));
        assert_eq!(levels, [Some(storey.id); 4]);
    }
    site.assert_sound();
}

#[test]
fn from_afar_the_nearest_end_snaps_among_thousands() {
    let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
    let grid = StressGrid::new(30, 30).commands().unwrap();
    site.0.project_mut().execute_all(grid).unwrap();
    let mut session = Session::default();
    (session.camera.cut, session.camera.distance) = (Some(0.0), 5000.0);
    for node in [[0.0, 0.0], [75.0, 40.0], [145.0, 150.0]] {
        let node = DVec2::from(node).extend(0.0);
        let pixel = session.camera.pixel(node + dvec3(0.4, -0.3, 0.0)).unwrap();
        let snapped = session.snap_at(site.0.project(), pixel).unwrap();
        assert_eq!(snapped.kind, Some(SnapKind::Endpoint));
        assert_eq!(snapped.pick.point, node);
    }
}

#[test]
fn the_storeys_follow_a_command_before_anything_is_rebuilt() {
    let mut site = Site::new();
    let mut project = site.0.project_mut();
    let elevations =
        |project: ProjectRef<'_>| Vec::from_iter(project.storeys().iter().map(|it| it.elevation));
    assert_eq!(elevations(project.view()), [0.0, 3.0]);
    project
        .execute(&Command::set("upper").with("elevation", -4))
        .unwrap();
    assert_eq!(elevations(project.view()), [-4.0, 0.0]);
}
