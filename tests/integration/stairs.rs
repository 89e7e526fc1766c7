mod copied_wells;

use corbel::{model::Code, prelude::*};
use proptest::{prelude::*, sample::select};
use serde_json::json;

use crate::{site::*, survey::*};

const SHAPES: [&str; 3] = ["straight", "l", "u"];
const INFILLS: [&str; 3] = ["rails", "balusters", "glass"];

/// 17 risers from the origin along x, under a floor 20 m square.
fn with_stair(shape: &str) -> Site {
    let model = json!({"shape": shape, "max_riser": 0.18, "tread": 0.28, "width": 1, "railing_height": 0.9});
    let stair = json!({"type": "steps", "level": "ground", "top_level": "upper", "start": [0, 0], "end": [1, 0]});
    Site::with([
        create("stair_type", "steps", model),
        create("stair", "s", stair),
        floor("above", json!([[-10, -10], [10, -10], [10, 10], [-10, 10]])).with("level", "upper"),
    ])
}

#[test]
fn risers_are_as_few_as_the_type_allows_and_follow_the_levels() {
    let mut site = with_stair("u");
    for (rise, risers) in [(3.0, 17.0), (3.6, 20.0), (3.601, 21.0), (0.36, 2.0)] {
        site.run(Command::set("upper").with("elevation", rise));
        let quantities = site.element("s").quantities;
        assert_eq!(quantities["risers"], risers);
        assert_near(quantities["riser_height"], rise / risers);
        assert_near(site.element("s").bounds.unwrap()[1][2], rise + 0.9);
    }
}

#[test]
fn a_person_can_walk_up_every_stair_and_onto_the_floor_above() {
    // A first flight of 9 risers is 2.28 m long.
    let routes: [&[[f64; 2]]; 3] = [
        &[[-0.5, 0.0], [5.5, 0.0]],
        &[[-0.5, 0.0], [2.78, 0.0], [2.78, 3.5]],
        &[[-0.5, 0.0], [2.78, 0.0], [2.78, 1.1], [-0.7, 1.1]],
    ];
    for (shape, route) in SHAPES.into_iter().zip(routes) {
        for (turn, side) in [("left", 1.0), ("right", -1.0)] {
            let mut site = with_stair(shape);
            site.run(Command::set("s").with("turn", turn));
            site.run(Command::cut("s", ["above"]));
            let route: Vec<_> = route
                .iter()
                .map(|&[x, y]| dvec2(x + 0.0013, side * y + 0.0007))
                .collect();
            assert_near(walk(&[site.survey("s"), site.survey("above")], &route), 3.0);
        }
    }
}

/// The height reached by someone 1.8 m tall and 0.6 m wide, who takes one riser at a time.
fn walk(obstacles: &[Survey], route: &[DVec2]) -> f64 {
    let solid_at = |at| obstacles.iter().flat_map(move |it| it.plumb(at));
    let mut feet = 0.0;
    for leg in route.windows(2) {
        let (ahead, length) = (leg[1] - leg[0]).normalize_and_length();
        for at in (0..(length * 100.0) as u32).map(|cm| leg[0] + ahead * f64::from(cm) / 100.0) {
            let tops = solid_at(at).map(|[_, top]| top);
            let ground = tops.filter(|&top| top <= feet + 0.18).fold(0.0, f64::max);
            assert!(ground > feet - 1e-6, "there is a drop at {at}");
            feet = ground;
            for across in [-0.3, 0.0, 0.3] {
                let in_the_way =
                    |&[bottom, top]: &[f64; 2]| top > feet + 0.18 && bottom < feet + 1.8;
                assert_eq!(
                    solid_at(at + ahead.perp() * across).find(in_the_way),
                    None,
                    "at {at}"
                );
            }
        }
    }
    feet
}

#[test]
fn the_well_is_the_stairs_outline_and_follows_it() {
    let (first, second) = (8.0 * 0.28 + 0.04, 7.0 * 0.28 + 0.04);
    let areas = [
        16.0 * 0.28 + 0.04,
        first + 1.0 + second,
        first + 2.1 + second * 1.1,
    ];
    for (shape, area) in SHAPES.into_iter().zip(areas) {
        let mut site = with_stair(shape);
        site.run(Command::cut("s", ["above"]));
        site.run(Command::rotate(["s"], dvec2(1.0, 1.0), 33.0));
        assert_near(site.volume(&["above"]), (400.0 - area) * 0.25);
        site.run(Command::move_by(["s"], dvec2(30.0, 0.0)));
        assert_near(site.volume(&["above"]), 100.0);
    }
}

#[test]
fn a_stairs_parts_never_overlap_and_both_evaluators_agree_on_them() {
    for (shape, infill) in SHAPES.into_iter().zip(INFILLS) {
        let mut site = with_stair(shape);
        site.run(Command::set("steps").with("infill", infill));
        site.survey("s").assert_no_overlap();
        site.assert_fast_and_agreed("s");
    }
}

#[test]
fn a_stair_keeps_its_height_without_its_top_level() {
    let mut site = with_stair("l");
    let before = site.element("s");
    site.refuse(
        Command::set("s").with("top_level", Value::Null),
        Code::INVALID_PARAMETER,
    );
    let upper = site.id("upper");
    let copy = site
        .0
        .execute(&Command::copy(["s"], DVec2::ZERO, Some(upper)))
        .unwrap()
        .created[0];
    site.run(Command::set(copy).with_mark("copy"));
    assert_eq!(site.element("copy").volume, before.volume);
    assert_near(site.element("copy").bounds.unwrap()[1][2], 6.9);
    site.run(Command::delete(["upper"]));
    assert_eq!(site.element("s").bounds, before.bounds);
}

#[test]
fn a_stair_that_cannot_be_built_is_refused() {
    let mut site = with_stair("l");
    let stair = || Command::set("s").with("top_level", Value::Null);
    site.refuse(stair().with("height", 90_000), Code::LIMIT_EXCEEDED);
    site.refuse(stair().with("height", 0.1), Code::INVALID_PARAMETER);
    site.refuse(
        Command::set("s").with("tread", 90_000),
        Code::LIMIT_EXCEEDED,
    );
    site.refuse(
        Command::set("s").with("top_level", "ground"),
        Code::INVALID_PARAMETER,
    );
    site.refuse(
        Command::set("s").with("end", [0, 0]),
        Code::INVALID_PARAMETER,
    );
    site.refuse(
        Command::set("steps").with("railing_height", 0.01),
        Code::INVALID_PARAMETER,
    );
}

#[test]
fn the_tool_cuts_the_well_and_the_grips_move_and_aim_the_stair() {
    let mut site = with_stair("straight");
    site.run(floor(
        "below",
        json!([[-10, -10], [10, -10], [10, 10], [-10, 10]]),
    ));
    let model = site.id("steps");
    site.place('S', Some(model), &clicks([[2.0, 2.0], [2.0, 3.0]]), "drawn");
    assert_eq!(site.param("drawn", "cuts"), json!([site.id("above")]));
    site.drag("drawn", 0, [1.0, 1.0, 0.0]);
    site.assert_bounds("drawn", [[2.5, 3.0, 0.0], [3.5, 7.52, 3.9]]);
    site.drag("drawn", 1, [-1.0, -4.52, 0.0]);
    site.assert_bounds("drawn", [[-1.52, 2.5, 0.0], [3.0, 3.5, 3.9]]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_stair_of_any_proportions_is_sound(
        shape in select(&SHAPES[..]),
        infill in select(&INFILLS[..]),
        risers in 2..12,
        [riser, tread, width] in [0.02..0.5, 0.02..0.8, 0.05..3.0],
        railing in select(&[0.0, 0.2, 1.1][..]),
    ) {
        let (mut site, rise) = (with_stair(shape), riser * f64::from(risers));
        let model = Command::set("steps").with("max_riser", riser).with("tread", tread).with("width", width);
        site.run(Command::batch([
            model.with("infill", infill).with("railing_height", railing),
            Command::set("upper").with("elevation", rise),
        ]));
        prop_assert_eq!(site.diagnostics("s"), []);
        let [low, high] = site.element("s").bounds.unwrap();
        prop_assert!(low[2] == 0.0 && high[2] > rise - 1e-6 && high[2] < rise + railing + 1e-6);
        prop_assert_eq!(site.0.project().kernel_stats().occt_builds, 0);
        site.survey("s").assert_no_overlap();
    }
}
