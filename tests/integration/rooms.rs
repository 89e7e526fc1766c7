mod costs;
mod heights;
mod overlaid;

use std::f64::consts::PI;

use corbel::{
    elements::{StressGrid, Wall},
    model::Code,
    prelude::*,
};
use proptest::prelude::*;
use serde_json::json;

use crate::{
    hand::Hand,
    roofs::{roof, roof_type},
    site::*,
    survey::*,
};

/// That of [`Site::room`], between the faces of its walls.
const AREA: f64 = 5.8 * 3.8;

pub(crate) fn room(mark: &str, at: [f64; 2]) -> Command {
    create("room", mark, json!({"level": "ground", "at": at}))
}

fn ring(name: &str, corners: &[[f64; 2]]) -> Vec<Command> {
    let ends = corners.iter().zip(corners.iter().cycle().skip(1));
    let side = |((&from, &to), n): (_, u8)| wall(&format!("{name}{n}"), from, to);
    ends.zip(0..).map(side).collect()
}

fn furnished() -> Site {
    let mut site = Site::room();
    site.run(room("room", [1.0, 1.0]));
    site
}

impl Site {
    #[track_caller]
    fn measure(&mut self, quantity: &str) -> f64 {
        self.element("room").quantities[quantity]
    }

    /// That of the solid which exports are given.
    fn volume_of_space(&mut self) -> f64 {
        let id = self.id("room");
        let solid = self.0.project().space(id).unwrap().solid.clone().unwrap();
        corbel::kernel::Kernel::default()
            .build(&solid)
            .unwrap()
            .volume()
    }

    fn stand(&mut self, mark: &str, profile: Value, at: [f64; 2]) {
        let model = format!("{mark}-type");
        self.run(create(
            "column_type",
            &model,
            json!({"profile": profile, "height": 3}),
        ));
        self.run(create(
            "column",
            mark,
            json!({"type": model, "level": "ground", "at": at}),
        ));
    }
}

#[test]
fn it_lies_between_the_faces_of_its_walls_and_is_no_matter() {
    let mut site = furnished();
    let door = json!({"type": "single", "host": "south", "position": 0.5});
    site.run(create("door", "door", door));
    assert_near(site.measure("area"), AREA);
    assert_near(site.measure("perimeter"), 2.0 * (5.8 + 3.8));
    assert_near(site.measure("volume"), AREA * 3.0);
    let id = site.id("room");
    assert!(site.0.project().get::<Body>(id).is_none());
    site.refuse(Command::cut("room", ["floor"]), Code::INVALID_PARAMETER);
}

#[test]
fn it_follows_every_change_to_its_walls() {
    let mut site = furnished();
    site.run(wall("partition", [3.0, 0.0], [3.0, 4.0]));
    assert_near(site.measure("area"), 2.8 * 3.8);
    site.run(Command::move_by(["partition"], dvec2(-1.0, 0.0)));
    assert_near(site.measure("area"), 1.8 * 3.8);
    site.run(Command::set("plain").with("thickness", 0.4));
    assert_near(site.measure("area"), 1.6 * 3.6);
    site.run(Command::set("west").with("offset", 0.5));
    assert_near(site.measure("area"), 1.1 * 3.6);
    site.run(Command::delete(["west"]));
    assert_eq!(site.diagnostics("room"), [Code::NOT_ENCLOSED]);
    assert!(site.element("room").quantities.is_empty());
    site.run(Command::undo());
    assert_near(site.measure("area"), 1.1 * 3.6);
}

#[test]
fn one_that_is_placed_first_is_enclosed_by_walls_however_far_off() {
    let mut site = Site::with([room("room", [1.0, 1.0])]);
    for wall in ring(
        "w",
        &[[-90.0, -3.0], [400.0, -3.0], [400.0, 70.0], [-90.0, 70.0]],
    ) {
        assert_eq!(site.diagnostics("room"), [Code::NOT_ENCLOSED]);
        site.run(wall);
    }
    assert_near(site.measure("area"), 489.8 * 72.8);
}

#[test]
fn a_corner_that_juts_into_it_is_mitred() {
    let ell = [
        [0.0, 0.0],
        [8.0, 0.0],
        [8.0, 3.0],
        [4.0, 3.0],
        [4.0, 7.0],
        [0.0, 7.0],
    ];
    let mut site = Site::with(ring("w", &ell));
    site.run(room("room", [1.0, 1.0]));
    assert_near(site.measure("area"), 7.8 * 2.8 + 3.8 * 4.0);
}

#[test]
fn islands_stubs_and_columns_come_off_its_area() {
    let mut site = furnished();
    site.run(Command::batch(ring(
        "core",
        &[[3.0, 1.0], [5.0, 1.0], [5.0, 2.0], [3.0, 2.0]],
    )));
    let mut area = AREA - 2.2 * 1.2;
    assert_near(site.measure("area"), area);
    site.run(wall("stub", [2.0, 4.0], [2.0, 3.0]));
    area -= 0.9 * 0.2;
    assert_near(site.measure("area"), area);
    site.stand(
        "pier",
        json!({"shape": "rectangle", "width": 0.4, "depth": 0.4}),
        [0.0, 0.0],
    );
    area -= 0.1 * 0.1;
    assert_near(site.measure("area"), area);
    // One stands on the room's own point, and half of the other is in a wall.
    site.stand(
        "post",
        json!({"shape": "circle", "diameter": 0.5}),
        [1.0, 1.0],
    );
    site.stand(
        "half",
        json!({"shape": "circle", "diameter": 0.5}),
        [4.0, 3.9],
    );
    assert_near(site.measure("area"), area - 1.5 * PI * 0.25 * 0.25);
}

#[test]
fn round_walls_are_measured_as_arcs() {
    let mut site = Site::with([
        wall("bow", [5.0, 0.0], [-5.0, 0.0]).with("through", [0.0, 5.0]),
        wall("chord", [-7.0, 1.0], [7.0, 1.0]),
        room("room", [0.0, 3.0]),
    ]);
    let (radius, apothem) = (4.9_f64, 1.1);
    let angle = 2.0 * (apothem / radius).acos();
    assert_near(
        site.measure("area"),
        radius * radius * (angle - angle.sin()) / 2.0,
    );
    assert_near(
        site.measure("perimeter"),
        radius * (angle + 2.0 * (angle / 2.0).sin()),
    );
}

#[test]
fn its_volume_ends_at_the_floor_or_roof_above() {
    let mut site = furnished();
    let boundary = json!([[0, 0], [6, 0], [6, 4], [0, 4]]);
    let well = json!([[[2, 1], [4, 1], [4, 2], [2, 2]]]);
    site.run(
        floor("above", boundary.clone())
            .with("level", "upper")
            .with("holes", well),
    );
    assert_near(site.measure("volume"), AREA * 2.75 + 2.0 * 0.25);
    site.run(Command::set("room").with("height", 2.4));
    assert_near(site.measure("volume"), AREA * 2.4);

    site.run(Command::delete(["above"]));
    site.run(roof_type());
    site.run(roof(boundary, json!([45, null, 45, null])));
    site.run(Command::set("room").with("height", 9.0));
    assert_near(site.measure("height"), 5.0);
    assert_near(site.measure("volume"), AREA * (3.1 + 5.0) / 2.0);
    site.run(Command::set("room").with("height", 4.0));
    assert_near(site.measure("volume"), AREA * 4.0 - 5.8 * 0.9 * 0.9);
}

#[test]
fn it_is_as_high_as_its_walls_or_the_roof_that_they_reach() {
    let mut site = furnished();
    let profile = json!({"shape": "rectangle", "width": 0.4, "depth": 0.4});
    site.stand("chimney", profile, [0.0, 0.0]);
    site.run(Command::set("chimney").with("height", 9.0));
    assert_near(site.measure("height"), 3.0);
    site.run(Command::delete(["chimney"]));
    site.run(roof_type());
    site.run(roof(
        json!([[0, 0], [6, 0], [6, 4], [0, 4]]),
        json!([45, 45, 45, 45]),
    ));
    site.run(Command::set("south").with("roof", "roof"));
    let hipped = 3.8 * 1.9 * (3.0 * 5.8 - 3.8) / 6.0;
    assert_near(site.measure("volume"), AREA * 3.1 + hipped);
}

#[test]
fn two_in_the_same_walls_are_warned_of() {
    let mut site = furnished();
    site.run(room("other", [5.0, 1.0]));
    assert_eq!(site.diagnostics("room"), [Code::new("duplicate_room")]);
    site.run(wall("partition", [3.0, 0.0], [3.0, 4.0]));
    assert_eq!(site.report().diagnostics, []);
    site.run(Command::move_by(["other"], dvec2(-3.0, 0.0)));
    assert_eq!(site.report().diagnostics.len(), 2);
    site.run(Command::delete(["other"]));
    assert_eq!(site.report().diagnostics, []);
}

#[test]
fn the_tool_numbers_rooms_and_a_tag_selects_one() {
    let mut site = Site::room();
    site.run(wall("partition", [3.0, 0.0], [3.0, 4.0]));
    let mut hand = Hand::over(site);
    hand.tool("Room").click(1.5, 2.0).click(4.5, 2.0);
    hand.send(corbel::authoring::Event::Escape).click(4.5, 2.1);
    let project = hand.site.0.project();
    let selected = Vec::from_iter(hand.session.selection.iter().map(|&id| project.space(id)));
    assert_eq!(selected[0].unwrap().number.as_deref(), Some("002"));
    assert_eq!(hand.session.spaces(project).len(), 2);
    hand.click(4.5, 3.2);
    assert_eq!(hand.session.selection, [hand.site.id("floor")].into());
}

/// How many elements are described again when a wall moves, among so many rooms a side.
fn described_after_a_move(side: u8) -> usize {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let walls = StressGrid::new(side.into(), side.into())
        .commands()
        .unwrap();
    engine.project_mut().execute_all(walls).unwrap();
    let level = engine.project().storeys()[0].id.to_string();
    let middles = || (0..side).map(|it| 5.0 * f64::from(it) + 2.5);
    let rooms = middles().flat_map(|x| middles().map(move |y| [x, y]));
    let rooms = rooms.map(|at| {
        Command::create("room")
            .with("level", &*level)
            .with("at", at)
    });
    engine.execute(&Command::batch(rooms)).unwrap();
    let project = engine.project();
    let ends = (dvec2(10.0, 15.0), dvec2(15.0, 15.0));
    let is_it = |&id: &Id| {
        project
            .get::<Wall>(id)
            .is_some_and(|it| (it.start, it.end) == ends)
    };
    let wall = project.of_kind("wall").find(is_it).unwrap();
    let mut project = engine.project_mut();
    project
        .execute(&Command::move_by([wall], DVec2::Y))
        .unwrap();
    let described = project.rebuild().described;
    assert_eq!(project.view().broken_invariants().unwrap(), [""; 0]);
    described
}

#[test]
fn moving_a_wall_costs_the_same_among_any_number_of_rooms() {
    assert_eq!(described_after_a_move(20), described_after_a_move(8));
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Each command is checked against a fresh build.
    #[test]
    fn it_stays_current_and_with_its_walls_fills_a_convex_plan(
        turn in 0.0..6.0_f64,
        shift in prop::sample::select(vec![0.0, 5e6]),
        cuts in prop::collection::vec((1.0..9.0_f64, 1.0..9.0_f64), 1..3),
    ) {
        let at = |x, y| (DVec2::from_angle(turn).rotate(dvec2(x, y)) + shift).to_array();
        let mut site = Site::with(ring("w", &[at(0.0, 0.0), at(30.0, 0.0), at(30.0, 6.0), at(0.0, 6.0)]));
        site.run(room("r0", at(0.5, 3.0)));
        let mut area = 29.8 * 5.8;
        for ((low, high), n) in cuts.iter().zip(1_u8..) {
            let from = 10.0 * f64::from(n - 1);
            site.run(wall(&format!("p{n}"), at(from + low, 0.0), at(from + high, 6.0)));
            site.run(room(&format!("r{n}"), at(from + 10.0, 3.0)));
            area -= 0.2 * 5.8 * (high - low).hypot(6.0) / 6.0;
        }
        let rooms = (0..=cuts.len()).map(|n| site.element(&format!("r{n}")).quantities["area"]);
        assert_near(rooms.sum(), area);
    }
}
