//! The air of rooms in stacked walls, under wells and in attics.

use super::*;

const PLAN: [[f64; 2]; 4] = [[0.0, 0.0], [6.0, 0.0], [6.0, 4.0], [0.0, 4.0]];

/// Four walls on [`PLAN`], marked with a name and a number.
fn course(name: &str, level: &str, base: f64, height: f64) -> Command {
    Command::batch(ring(name, &PLAN).into_iter().map(|wall| {
        let wall = wall.with("level", level);
        wall.with("base_offset", base).with("height", height)
    }))
}

fn slab(mark: &str, level: &str) -> Command {
    floor(mark, json!(PLAN)).with("level", level)
}

/// A room in walls 5 m high, with the floor `above` from 2.75 to 3 m.
fn under_a_floor() -> Site {
    Site::with([
        course("w", "ground", 0.0, 5.0),
        slab("above", "upper"),
        room("room", [5.0, 3.0]),
    ])
}

#[test]
fn it_rises_through_the_walls_that_stand_on_its_own() {
    let mut site = Site::with([
        course("plinth", "ground", 0.0, 1.0),
        room("room", [1.0, 1.0]),
    ]);
    assert_near(site.measure("height"), 1.0);
    site.run(course("middle", "ground", 1.0, 1.4));
    site.run(course("head", "ground", 2.4, 0.6));
    assert_near(site.measure("volume"), AREA * 3.0);
    // A thinner wall, flush with the outside.
    site.run(
        Command::set("head0")
            .with("type", "thin")
            .with("offset", -0.05)
            .with("height", 0.9),
    );
    assert_near(site.measure("height"), 3.3);
    site.run(slab("above", "upper"));
    assert_near(site.measure("volume"), AREA * 2.75);
    site.run(Command::delete([
        "middle0", "middle1", "middle2", "middle3",
    ]));
    assert_near(site.measure("height"), 1.0);
}

#[test]
fn it_rises_through_the_next_storey_only_as_a_hall_with_a_ceiling() {
    let mut site = Site::with([
        create("level", "top", json!({"elevation": 6})),
        course("low", "ground", 0.0, 3.0),
        course("high", "upper", 0.0, 3.0),
        room("room", [1.0, 1.0]),
    ]);
    assert_near(site.measure("height"), 3.0);
    site.run(slab("ceiling", "top"));
    assert_near(site.measure("volume"), AREA * 5.75);
    for (command, height) in [
        (room("other", [2.0, 2.0]).with("level", "upper"), 3.0),
        (slab("between", "upper"), 2.75),
        (slab("between", "upper").with("offset", 0.25), 3.0),
        (Command::delete(["high0", "high1"]), 3.0),
    ] {
        site.run(command);
        assert_near(site.measure("height"), height);
        site.run(Command::undo());
        assert_near(site.measure("height"), 5.75);
    }
}

#[test]
fn it_rises_through_a_stair_well_wherever_that_goes() {
    let mut site = under_a_floor();
    let model = json!({"shape": "straight", "max_riser": 0.2, "tread": 0.25, "width": 1, "railing_height": 0});
    let stair = json!({"type": "steps", "level": "ground", "top_level": "upper", "start": [1, 1], "end": [2, 1]});
    site.run(create("stair_type", "steps", model));
    site.run(create("stair", "stair", stair));
    let (closed, well) = (AREA * 2.75, 14.0 * 0.25 + 0.04);
    assert_near(site.measure("volume"), closed);
    site.run(Command::cut("stair", ["above"]));
    assert_near(site.measure("volume"), closed + well * 2.25);
    site.run(Command::rotate(["stair"], dvec2(1.0, 1.0), 20.0));
    assert_near(site.measure("volume"), closed + well * 2.25);
    site.run(Command::set("steps").with("width", 0.8));
    assert_near(site.measure("volume"), closed + 0.8 * well * 2.25);
    for command in [
        Command::uncut("stair", ["above"]),
        Command::move_by(["stair"], dvec2(20.0, 0.0)),
        Command::delete(["stair"]),
    ] {
        site.run(command);
        assert_near(site.measure("volume"), closed);
        site.run(Command::undo());
        assert_near(site.measure("height"), 5.0);
    }
}

#[test]
fn a_feature_opens_its_ceiling_and_a_beam_that_fills_its_cut_does_not() {
    let mut site = under_a_floor();
    let profile = json!({"shape": "rectangle", "width": 0.2, "depth": 0.5});
    let beam =
        json!({"type": "joist", "level": "upper", "start": [4, 0, -0.1], "end": [4, 4, -0.1]});
    site.run(create("beam_type", "joist", json!({"profile": profile})));
    site.run(create("beam", "beam", beam));
    site.run(Command::cut("beam", ["above"]));
    assert_near(site.measure("volume"), AREA * 2.75);
    site.run(crate::modelling::rectangle(
        "outline",
        [1.0, 1.0],
        [3.0, 2.0],
    ));
    site.run(create(
        "extrude",
        "hole",
        json!({"sketch": "outline", "depth": 4, "cut": "above"}),
    ));
    assert_near(site.measure("volume"), AREA * 2.75 + 2.0 * 2.25);
    site.run(Command::set("hole").with("depth", 2.85));
    assert_near(site.measure("volume"), AREA * 2.75 + 2.0 * 0.1);
    site.run(Command::delete(["hole"]));
    assert_near(site.measure("height"), 2.75);
}

#[test]
fn a_roof_that_comes_down_to_the_floor_closes_an_attic() {
    let gable = |mark, x| {
        wall(mark, [x, 0.0], [x, 4.0])
            .with("level", "upper")
            .with("roof", "roof")
    };
    let mut site = Site::with([
        room("room", [3.0, 2.0]).with("level", "upper"),
        roof_type(),
        roof(json!(PLAN), json!([45, null, 45, null])),
        gable("west", 0.0),
    ]);
    assert_eq!(site.diagnostics("room"), [Code::NOT_ENCLOSED]);
    site.run(gable("east", 6.0));
    for overhang in [0.0, 0.5] {
        site.run(Command::set("roof").with("overhang", overhang));
        assert_near(site.measure("area"), 5.8 * 4.0);
        assert_near(site.measure("height"), 2.0);
        assert_near(site.measure("volume"), 5.8 * 4.0);
    }
    site.run(Command::set("roof").with("offset", -0.5));
    assert_near(site.measure("volume"), 5.8 * 1.5 * 1.5);
    // Eaves 0.1 m above the floor close it where they are 0.3 m above.
    site.run(Command::set("roof").with("offset", 0.1));
    assert_near(site.measure("volume"), 5.8 * (3.6 * 0.3 + 1.8 * 1.8));
    site.run(Command::delete(["west", "east"]));
    site.run(
        Command::set("roof")
            .with("offset", 0)
            .with("slopes", [45, 45, 45, 45]),
    );
    assert_near(site.measure("volume"), 2.0 * 4.0 + 4.0 * 4.0 * 2.0 / 3.0);
    assert!(site.exported_text("ifc").contains("IFCSPACE("));
}

#[test]
fn it_has_no_air_beyond_a_roof_that_dives_through_its_floor() {
    let mut site = furnished();
    site.run(roof_type());
    site.run(roof(json!(PLAN), json!([45, null, 45, null])).with("offset", -3.5));
    assert_near(site.measure("area"), 5.8 * 3.0);
    assert_near(site.measure("volume"), 5.8 * 1.5 * 1.5);
}

#[test]
fn it_rises_into_a_dormer_and_not_out_of_a_skylight() {
    let mut site = furnished();
    site.run(roof_type());
    site.run(roof(json!(PLAN), json!([45, null, 45, null])));
    site.run(Command::set("west").with("roof", "roof"));
    let closed = AREA * (3.1 + 5.0) / 2.0;
    site.run(crate::modelling::rectangle(
        "outline",
        [1.0, 0.5],
        [3.0, 1.5],
    ));
    site.run(create(
        "extrude",
        "hole",
        json!({"sketch": "outline", "depth": 9, "cut": "roof"}),
    ));
    assert_near(site.measure("volume"), closed);
    let lid = roof(
        json!([[1, 0.5], [3, 0.5], [3, 1.5], [1, 1.5]]),
        json!([0, 0, 0, 0]),
    );
    site.run(lid.with_mark("dormer").with("offset", 1.5));
    assert_near(site.measure("volume"), closed + 2.0 * 0.5);
}

#[test]
fn what_stands_under_the_apex_of_a_roof_takes_off_the_highest_air() {
    let square = [[0.0, 0.0], [6.0, 0.0], [6.0, 6.0], [0.0, 6.0]];
    let mut site = Site::with(ring("w", &square));
    site.run(roof_type());
    site.run(roof(json!(square), json!([45, 45, 45, 45])));
    site.run(room("room", [1.0, 1.0]).with("height", 9));
    // Under the pyramid, whose apex is 6 m up, a square this wide in the middle.
    let air = |side: f64| side * side * (6.0 - side / 3.0);
    assert_near(site.measure("height"), 6.0);
    let profile = json!({"shape": "rectangle", "width": 2, "depth": 2});
    site.stand("chimney", profile, [3.0, 3.0]);
    assert_near(site.measure("height"), 5.0);
    assert_near(site.measure("volume"), air(5.8) - air(2.0));
    assert_near(site.volume_of_space(), air(5.8) - air(2.0));
}

#[test]
fn a_round_column_under_the_edge_of_a_floor_is_taken_off_both_heights() {
    let mut site = furnished();
    site.run(floor("gallery", json!([[0, 0], [3, 0], [3, 4], [0, 4]])).with("level", "upper"));
    site.stand(
        "post",
        json!({"shape": "circle", "diameter": 1}),
        [3.0, 2.0],
    );
    let volume = (AREA - PI / 4.0) * (2.75 + 3.0) / 2.0;
    assert_near(site.measure("volume"), volume);
    assert_near(site.volume_of_space(), volume);
}
