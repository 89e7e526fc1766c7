use corbel::{
    authoring::{Action, Event, SnapKind},
    kernel::Geometry,
    prelude::*,
};
use glam::{dvec2, dvec3};
use serde_json::json;

use crate::{hand::Hand, site::*, snapping::assert_snaps};

#[test]
fn faces_and_corners_snap_as_they_are_built() {
    let mut site = Site::room();
    site.run(window("view", "south", 0.5));
    site.run(wall("fin", [2.0, 4.0], [2.0, 2.0]));
    let mut hand = Hand::over(site).close_up();
    hand.tool("Wall");
    assert_snaps(&mut hand, [1.02, 0.12], SnapKind::Face, [1.0, 0.1]);
    // A mitre's two corners, a T's, and a jamb.
    assert_snaps(&mut hand, [6.11, -0.12], SnapKind::Corner, [6.1, -0.1]);
    assert_snaps(&mut hand, [5.88, 0.11], SnapKind::Corner, [5.9, 0.1]);
    assert_snaps(&mut hand, [2.12, 3.88], SnapKind::Corner, [2.1, 3.9]);
    assert_snaps(&mut hand, [2.48, 0.12], SnapKind::Corner, [2.5, 0.1]);
    hand.session.snaps.off.insert(SnapKind::Corner);
    assert_snaps(&mut hand, [6.07, -0.12], SnapKind::Face, [6.1, -0.1]);
    hand.session.snaps.off.insert(SnapKind::Face);
    assert_snaps(&mut hand, [1.02, 0.12], SnapKind::Grid, [1.0, 0.1]);
}

#[test]
fn from_afar_the_line_wins_on_a_wall_and_the_face_beside_it() {
    let mut hand = Hand::over(Site::room());
    hand.tool("Wall");
    assert_snaps(&mut hand, [1.02, 0.09], SnapKind::Body, [1.0, 0.0]);
    assert_snaps(&mut hand, [1.02, 0.2], SnapKind::Face, [1.0, 0.1]);
    assert_snaps(&mut hand, [0.12, 0.12], SnapKind::Endpoint, [0.0, 0.0]);
}

#[test]
fn a_wall_drawn_to_a_face_is_a_t_that_follows_its_host() {
    let mut hand = Hand::over(Site::room()).close_up();
    hand.tool("Wall").click(2.0, 0.11).hover(2.01, 3.88);
    assert_eq!(hand.snapped().kind, Some(SnapKind::Perpendicular));
    // Its length and the walls beside it. Its ends are joined, and so are not measured.
    assert_eq!(hand.dimensions(), [3800.0, 2000.0, 4000.0]);
    hand.press().send(Event::Escape);
    let hosts = ["start_host", "end_host"].map(|it| hand.drawn("wall", it).remove(0));
    assert_eq!(hosts, ["south", "north"].map(|it| json!(hand.site.id(it))));
    hand.site.run(Command::move_by(["north"], dvec2(0.0, 1.0)));
    assert_eq!(hand.drawn("wall", "end"), [json!([2.0, 4.9])]);

    // At a slant it is trimmed along the face, and so is a parallelogram.
    hand.tool("Wall")
        .click(3.5, 0.11)
        .click(4.5, 4.88)
        .send(Event::Escape);
    let slanted = hand
        .stored("wall")
        .into_iter()
        .find(|it| it.params["end"] == json!([4.5, 4.9]));
    assert_near(
        slanted.unwrap().volume.unwrap(),
        4.8_f64.hypot(1.0) * 0.2 * 3.0,
    );
    hand.site.assert_sound();
}

#[test]
fn a_curved_face_is_a_true_arc_with_no_corners_along_it() {
    let arc = wall("arc", [-3.0, 0.0], [3.0, 0.0]).with("through", [0.0, 3.0]);
    let mut hand = Hand::over(Site::with([arc])).close_up();
    hand.tool("Wall");
    for degrees in [20.0, 33.0, 47.0, 61.0_f64] {
        let at = DVec2::from_angle(degrees.to_radians()) * 3.12;
        let snapped = hand.hover(at.x, at.y).snapped();
        assert_eq!(snapped.kind, Some(SnapKind::Face));
        assert_near(snapped.pick.point.length(), 3.1);
    }
    hand.press().click(4.0, 5.0).send(Event::Escape);
    assert_eq!(
        hand.drawn("wall", "start_host"),
        [json!(hand.site.id("arc"))]
    );
}

#[test]
fn columns_and_floors_snap_but_not_the_seams_of_layers() {
    let script = r#"
{"op":"create","kind":"column_type","mark":"post","params":{"height":3,"profile":{"shape":"rectangle","width":0.46,"depth":0.46}}}
{"op":"create","kind":"column","mark":"pier","params":{"type":"post","level":"ground","at":[6,2],"rotation":0}}
{"op":"create","kind":"wall_type","mark":"cavity","params":{"height":3,"layers":[{"thickness":0.1},{"thickness":0.5}]}}
{"op":"create","kind":"wall","params":{"type":"cavity","level":"ground","start":[0,-2],"end":[5,-2]}}
{"op":"create","kind":"column","mark":"cutter","params":{"type":"post","level":"ground","at":[2,2],"base_offset":-1}}
{"op":"cut","cutter":"cutter","targets":["floor"]}"#;
    let mut site = Site::with([floor("floor", json!([[0, 0], [4, 0], [4, 4], [0, 4]]))]);
    site.0
        .project_mut()
        .run(&Script::parse(script).unwrap())
        .unwrap();
    let mut hand = Hand::over(site).close_up();
    hand.session.scope.hidden.insert(hand.site.id("cutter"));
    hand.tool("Wall");
    assert_snaps(&mut hand, [6.25, 2.25], SnapKind::Corner, [6.23, 2.23]);
    assert_snaps(&mut hand, [6.25, 2.11], SnapKind::Face, [6.23, 2.1]);
    assert_snaps(&mut hand, [1.75, 1.75], SnapKind::Corner, [1.77, 1.77]);
    assert_snaps(&mut hand, [1.02, -1.69], SnapKind::Face, [1.0, -1.7]);
    assert_eq!(hand.hover(1.02, -1.8).snapped().kind, Some(SnapKind::Grid));
}

#[test]
fn the_tape_takes_clear_widths_in_plan_and_stores_nothing() {
    let mut hand = Hand::over(Site::room());
    let revision = hand.site.0.project().revision();
    hand.start(Action::Measure)
        .click(1.0, 0.08)
        .click(1.05, 3.92)
        .click(5.91, 3.89);
    let wanted = [
        dvec3(1.0, 0.1, 0.0),
        dvec3(1.0, 3.9, 0.0),
        dvec3(5.9, 3.9, 0.0),
    ];
    assert_eq!(
        hand.send(Event::Enter)
            .hover(3.0, 2.0)
            .session
            .overlay()
            .path,
        wanted
    );
    // The next click starts another.
    assert_eq!(hand.press().session.overlay().path[0], dvec3(3.0, 2.0, 0.0));
    assert!(hand.send(Event::Escape).session.overlay().path.is_empty());
    assert_eq!(hand.site.0.project().revision(), revision);
}

#[test]
fn in_3d_the_tape_snaps_to_corners_at_any_height() {
    let mut site = Site::room();
    site.run(window("view", "south", 0.5));
    let mut hand = Hand::over(site).in_3d();
    let corners = [dvec3(6.1, -0.1, 3.0), dvec3(2.5, -0.1, 0.9)];
    hand.start(Action::Measure);
    hand.point_at(dvec3(6.07, -0.1, 2.96))
        .press()
        .point_at(dvec3(2.45, -0.1, 0.86))
        .press();
    let path = &hand.send(Event::Enter).session.overlay().path;
    assert!(
        path.len() == 2
            && path
                .iter()
                .zip(corners)
                .all(|(a, b)| a.abs_diff_eq(b, 1e-9)),
        "{path:?}"
    );
}

#[test]
fn an_imported_shape_snaps_at_corners_that_its_longest_edges_miss() {
    // A saw blade in plan, whose 20 teeth are too many for the lines that it offers itself.
    let teeth = (0..=40).map(|n| dvec2(f64::from(n) * 0.25, 1.0 + f64::from(n % 2) * 0.25));
    let outline = Vec::from_iter([dvec2(5.0, -9.0)].into_iter().chain(teeth.rev()));
    let count = outline.len() as u32;
    let points = [0.0, 1.0].map(|z| Vec::from_iter(outline.iter().map(|it| it.extend(z))));
    let sides = (0..count).flat_map(|a| {
        let b = (a + 1) % count;
        [[a, b, b + count], [a, b + count, a + count]]
    });
    let caps = (1..count - 1).flat_map(|a| [[0, a + 1, a], [count, count + a, count + a + 1]]);
    let geometry = Geometry::from_triangles(&points.concat(), &Vec::from_iter(sides.chain(caps)));
    let parts = json!([{"geometry": geometry.unwrap().to_text()}]);
    let placed = Command::create("imported")
        .with("shape", "saw")
        .with("level", "ground");
    let mut hand = Hand::over(Site::with([
        Command::create("imported_shape")
            .with_mark("saw")
            .with("parts", parts),
        placed.with("at", [0, 0, 0]),
    ]))
    .close_up();
    hand.tool("Wall");
    let mut kinds = Vec::new();
    for tip in (0..20).map(|n| dvec2(0.25 + f64::from(n) * 0.5, 1.25)) {
        let snapped = hand.hover(tip.x + 0.01, tip.y + 0.02).snapped();
        assert!(
            snapped.pick.point.truncate().abs_diff_eq(tip, 1e-6),
            "{snapped:?}"
        );
        kinds.extend(snapped.kind);
    }
    assert!(kinds.contains(&SnapKind::Corner));
}
