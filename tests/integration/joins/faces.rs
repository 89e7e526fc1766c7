//! Walls that are drawn to another's face, or end inside it.

use corbel::{authoring::Event, prelude::*};
use serde_json::json;

use crate::{hand::Hand, site::*, survey::create};

impl Site {
    #[track_caller]
    fn assert_end(&mut self, mark: &str, end: &str, wanted: [f64; 2]) {
        let got: [f64; 2] = serde_json::from_value(self.param(mark, end)).unwrap();
        assert!(DVec2::from(got).abs_diff_eq(wanted.into(), 1e-8), "{got:?}");
    }

    #[track_caller]
    fn assert_area(&mut self, room: &str, wanted: f64) {
        assert_eq!(self.diagnostics(room), []);
        assert_near(self.element(room).quantities["area"], wanted);
    }
}

fn room(mark: &str, at: [f64; 2]) -> Command {
    create("room", mark, json!({"level": "ground", "at": at}))
}

/// The 6 x 4 room, parted by a wall whose ends are so far short of the lines that it meets.
fn parted(short: f64) -> Site {
    let mut site = Site::room();
    site.run(wall("p", [2.0, short], [2.0, 4.0 - short]));
    site.run(Command::batch([
        room("a", [1.0, 1.0]),
        room("b", [4.0, 1.0]),
    ]));
    site
}

#[test]
fn a_stem_keeps_its_depth_in_a_host_that_is_moved_turned_or_bent() {
    for short in [0.1, 0.04, -0.07, -0.1] {
        let mut site = parted(short);
        assert_eq!(site.param("p", "end_host"), json!(site.id("north")));
        site.run(Command::move_by(["north"], dvec2(0.0, 0.5)));
        site.assert_end("p", "end", [2.0, 4.5 - short]);
        site.assert_area("a", 1.8 * 4.3);
        site.assert_area("b", 3.8 * 4.3);

        let angle = 20.0_f64.to_radians();
        site.run(Command::rotate(["north"], dvec2(0.0, 4.5), 20.0));
        site.assert_end(
            "p",
            "end",
            [2.0, 4.5 + 2.0 * angle.tan() - short / angle.cos()],
        );
        // A circle of radius 5 around (3, 4).
        site.run(Command::set("south").with("through", [3, -1]));
        let below = ((5.0 - short).powi(2) - 1.0_f64).sqrt();
        site.assert_end("p", "start", [2.0, 4.0 - below]);
        assert_eq!(site.report().diagnostics, []);
    }
}

#[test]
fn a_stem_stays_at_the_face_of_a_host_that_changes_its_thickness() {
    let mut site = parted(0.1);
    site.run(window("n", "p", 0.5));
    let before = site.element("n").bounds.unwrap();
    for (command, face) in [
        (Command::set("north").with("type", "thin"), 3.95),
        (Command::set("thin").with("thickness", 0.02), 3.99),
        (Command::set("thin").with("thickness", 0.6), 3.7),
        (Command::set("north").with("offset", -0.5), 4.2),
    ] {
        site.run(command);
        site.assert_end("p", "end", [2.0, face]);
        site.assert_area("a", 1.8 * (face - 0.1));
        site.assert_bounds("n", before);
    }
}

#[test]
fn a_slanted_or_taller_stem_is_trimmed_at_the_face_and_leaves_its_host_whole() {
    for (degrees, depth) in [(90.0_f64, 0.05), (45.0, 0.1), (30.0, -0.01), (120.0, 0.02)] {
        let (start, way) = (dvec2(0.0, depth), DVec2::from_angle(degrees.to_radians()));
        let stem = wall("stem", start.into(), (start + way * 4.0).into());
        let mut site = Site::with([
            stem.with("height", 4),
            wall("host", [-5.0, 0.0], [5.0, 0.0]),
        ]);
        assert_near(site.volume(&["host"]), 6.0);
        assert_near(site.volume(&["stem"]), (4.0 - (0.1 - depth) / way.y) * 0.8);
    }
}

#[test]
fn stems_that_were_stored_with_no_host_follow_too() {
    let mut drawn = parted(0.1);
    drawn.run(
        Command::set("p")
            .with("start", [2, 0])
            .with("start_extension", -0.1),
    );
    let project = drawn.0.project();
    let entries = project.ids().into_iter().map(|id| {
        let mut record = project.record(id).unwrap();
        record.params.retain(|name, _| !name.ends_with("_host"));
        corbel::model::Entry::new(id, record)
    });
    let insert = Command::insert(entries.collect());
    for (command, area) in [
        (Command::move_by(["north"], dvec2(0.0, 1.0)), 1.8 * 4.8),
        (Command::set("plain").with("thickness", 0.1), 1.9 * 3.9),
    ] {
        let mut site = Site(Engine::new(CorbelPlugins, Document::in_memory().unwrap()));
        site.run(insert.clone());
        site.run(command);
        site.assert_area("a", area);
    }
}

#[test]
fn corners_that_are_drawn_to_a_face_hold_whichever_wall_moves() {
    let pinwheel = [
        wall("south", [-0.1, 0.0], [5.9, 0.0]),
        wall("east", [6.0, -0.1], [6.0, 3.9]),
        wall("north", [6.1, 4.0], [0.1, 4.0]),
        wall("west", [0.0, 4.1], [0.0, 0.1]),
    ];
    let between = [
        wall("south", [0.0, 0.0], [6.0, 0.0]),
        wall("east", [6.0, 0.1], [6.0, 3.9]),
        wall("north", [6.0, 4.0], [0.0, 4.0]),
        wall("west", [0.0, 3.9], [0.0, 0.1]),
    ];
    for walls in [pinwheel, between] {
        let mut site = Site::with(walls.into_iter().chain([room("a", [3.0, 2.0])]));
        for (mark, by, area) in [
            ("east", dvec2(1.0, 0.0), 6.8 * 3.8),
            ("north", dvec2(0.0, 1.0), 6.8 * 4.8),
            ("west", dvec2(0.5, 0.0), 6.3 * 4.8),
            ("south", dvec2(0.0, -2.0), 6.3 * 6.8),
        ] {
            site.run(Command::move_by([mark], by));
            site.assert_area("a", area);
        }
        for (mark, degrees) in [
            ("east", 15.0),
            ("north", -10.0),
            ("west", -20.0),
            ("south", 5.0),
        ] {
            site.run(Command::rotate([mark], dvec2(3.0, 2.0), degrees));
            assert_eq!(site.report().diagnostics, [], "{mark}");
        }
    }
}

#[test]
fn an_end_that_is_extended_past_a_lining_keeps_reaching_the_wall_behind() {
    let mut site = Site::with([
        wall("party", [0.0, -5.0], [0.0, 5.0]).with("type", "thick"),
        wall("lining", [0.25, 0.0], [0.25, 3.0]).with("type", "thin"),
        wall("stem", [0.25, 0.0], [4.0, 0.0]).with("start_extension", 0.05),
    ]);
    site.run(Command::move_by(["lining"], dvec2(0.5, 0.0)));
    site.assert_end("stem", "start", [0.75, 0.0]);
    site.assert_bounds("stem", [[0.2, -0.1, 0.0], [4.0, 0.1, 3.0]]);
}

#[test]
fn a_stem_on_stacked_hosts_keeps_touching_both() {
    let host = |mark| wall(mark, [-3.0, 0.0], [3.0, 0.0]);
    let mut site = Site::with([
        host("plinth").with("height", 1),
        host("above").with("height", 2).with("base_offset", 1),
        wall("stem", [0.0, 0.1], [0.0, 4.0]),
    ]);
    for (mark, by, end) in [("above", 1.0, 0.1), ("plinth", 1.0, 1.1)] {
        site.run(Command::move_by([mark], dvec2(0.0, by)));
        site.assert_end("stem", "start", [0.0, end]);
    }
}

#[test]
fn a_stem_follows_a_host_that_is_dragged_by_hand() {
    let mut hand = Hand::over(parted(0.1));
    hand.select(&["north"]).pull([4.5, 4.0], [4.5, 5.0]);
    hand.site.assert_area("a", 1.8 * 4.8);
    hand.send(Event::Release).select(&["north", "east"]);
    hand.pull([6.0, 5.0], [6.0, 7.0]).send(Event::Release);
    assert_eq!(hand.site.param("north", "start"), json!([6.0, 7.0]));
    assert_eq!(hand.site.report().diagnostics, []);
}
