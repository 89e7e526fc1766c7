//! Symbols, tags and marks.

use corbel::{prelude::*, scene::Text};

use super::{assert_about, door, plan, section, view};
use crate::{
    elements::hosts::glazed_panel,
    site::{Site, wall, window},
};

#[test]
fn a_door_swings_to_the_side_and_from_the_jamb_that_it_is_told() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [4.0, 0.0]),
        door("d", "w", 0.5),
        plan("p"),
    ]);
    // Its frame leaves 0.89 m between x = 1.555 and 2.445, and the leaf stands at a jamb.
    for (flipped, mirrored, tip) in [
        (false, false, dvec2(1.555, 0.99)),
        (false, true, dvec2(2.445, 0.99)),
        (true, false, dvec2(2.445, -0.99)),
        (true, true, dvec2(1.555, -0.99)),
    ] {
        site.run((Command::set("d").with("flipped", flipped)).with("mirrored", mirrored));
        let points = site.shown("p", &["d"]).segments(Pen::Fine).concat();
        let closed = dvec2(4.0 - tip.x, 0.1 * tip.y.signum());
        for wanted in [tip, closed] {
            assert!(
                points.iter().any(|it| it.distance(wanted) < 1e-9),
                "{wanted}"
            );
        }
        assert!(points.iter().all(|it| it.y * tip.y.signum() > -0.1001));
    }
    assert_about(site.shown("p", &["w"]).filled_area(), 3.0 * 0.2);
}

#[test]
fn a_window_is_drawn_where_it_is_cut_and_dashed_where_it_is_overhead() {
    let mut site = Site::with([
        wall("w", [0.0, 0.0], [4.0, 0.0]),
        window("n", "w", 0.5),
        plan("p"),
    ]);
    let glazing = site.shown("p", &["n"]).extent(Pen::Fine);
    assert_eq!(glazing, [[1.5, -0.04], [2.5, 0.04]]);
    let sill = site.shown("p", &["w"]).extent(Pen::Medium);
    assert_eq!(sill, [[1.5, -0.1], [2.5, 0.1]]);

    site.run(Command::set("n").with("sill_height", 1.8));
    assert_about(site.shown("p", &["n"]).length(Pen::Dashed), 2.0);
    assert_about(site.shown("p", &["w"]).filled_area(), 4.0 * 0.2);
}

#[test]
fn a_window_in_a_plugins_panel_is_drawn_as_in_a_wall() {
    let mut site = glazed_panel();
    site.run(plan("p"));
    let glazing = site.shown("p", &["window"]).extent(Pen::Fine);
    assert_eq!(glazing, [[1.5, -0.04], [2.5, 0.04]]);
    assert_about(site.shown("p", &["panel"]).filled_area(), 3.0 * 0.1);
}

#[test]
fn a_stair_goes_up_from_its_level_and_down_from_the_next() {
    let mut site = Site::with([plan("below"), view("above").with("level", "upper")]);
    let stair = r#"
{"op":"create","kind":"stair_type","mark":"st","params":{"shape":"straight","max_riser":0.25,"tread":0.25,"width":1,"railing_height":0}}
{"op":"create","kind":"stair","mark":"s","params":{"type":"st","level":"ground","top_level":"upper","start":[0,0],"end":[1,0]}}"#;
    (site.0.project_mut().run(&Script::parse(stair).unwrap())).unwrap();
    let below = site.shown("below", &["s"]);
    assert_eq!(below.words(), ["UP"]);
    // The cut is between the fourth tread and the fifth, of eleven.
    let [from, to] = below.extent(Pen::Dashed);
    assert!(
        (0.75..1.25).contains(&from[0]) && to[0] > 2.75,
        "{from:?} {to:?}"
    );
    assert_eq!(site.shown("above", &["s"]).words(), ["DN"]);
}

#[test]
fn a_room_is_tagged_in_its_own_plan_with_its_current_area() {
    let mut site = Site::room();
    let room = Command::create("room")
        .with_mark("r")
        .with("level", "ground");
    site.run((room.with("at", [3, 2]).with("name", "Study")).with("number", "7"));
    site.run(plan("plan"));
    site.run(view("above").with("level", "upper"));
    assert_eq!(
        site.shown("plan", &["r"]).words(),
        ["Study", "7", "22.0 m²"]
    );
    site.run(Command::move_by(["east"], dvec2(1.0, 0.0)));
    assert_eq!(site.shown("plan", &["r"]).words()[2], "25.8 m²");
    assert_eq!(site.shown("above", &["r"]).figures().count(), 0);
}

#[test]
fn grids_levels_and_sections_are_marked_in_the_views_that_show_them() {
    let mut site = Site::room();
    let grid = Command::create("grid_line")
        .with_mark("g")
        .with("label", "B");
    site.run(grid.with("start", [2, -1]).with("end", [2, 5]));
    site.run(
        Command::create("sheet")
            .with_mark("s")
            .with("size", "a3")
            .with("number", "A301"),
    );
    site.run(
        section("across", [-1.0, 2.0], [7.0, 2.0])
            .with("label", "C")
            .with("sheet", "s"),
    );
    site.run(view("above").with("level", "upper"));
    site.run(view("side").with("from", "east"));

    assert_eq!(site.shown("above", &["g"]).words(), ["B", "B"]);
    assert_eq!(
        site.shown("above", &["across"]).words(),
        ["C", "A301", "C", "A301"]
    );
    let [foot, head] = site.shown("across", &["g"]).extent(Pen::Chain);
    assert!(foot[0] == 2.0 && head[0] == 2.0 && foot[1] < -0.25 && head[1] > 3.0);
    assert_eq!(site.shown("side", &["g"]).figures().count(), 0);
    assert_eq!(site.shown("side", &["upper"]).words(), ["+3.000", "upper"]);
    assert_eq!(
        site.shown("side", &["ground"]).words(),
        ["±0.000", "ground"]
    );
}

#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "smoke_alarm")]
struct Alarm {
    at: DVec3,
}

impl Element for Alarm {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let case = Part::new("body", Recipe::cuboid(DVec3::ZERO, DVec3::splat(0.1)));
        Ok(Description::at(DAffine3::from_translation(self.at)).part(case))
    }

    fn symbol(&self, sight: &Sight, _: Context<'_>) -> Symbol {
        let at = sight.project(self.at);
        let ring = Figure::circle(at, sight.paper(2.0), Pen::Fine);
        match sight.plan_cut() {
            Some(_) => Symbol::new([ring, Text::new("SD", at, 1.5).into()]).in_place_of_solids(),
            None => Symbol::default(),
        }
    }
}

#[test]
fn a_plugins_kind_has_its_own_symbol_and_layer() {
    let plugins = (CorbelPlugins, |app: &mut App| {
        _ = app.add_element::<Alarm>()
    });
    let mut site = Site::start(Engine::new(plugins, Document::in_memory().unwrap()));
    site.run(
        Command::create("smoke_alarm")
            .with_mark("a")
            .with("at", [1, 1, 1]),
    );
    site.run(plan("plan").with("scale", 50));
    site.run(view("front").with("from", "south"));
    let shown = site.shown("plan", &["a"]);
    assert_eq!(shown.extent(Pen::Fine), [[0.9, 0.9], [1.1, 1.1]]);
    assert_eq!(
        (shown.words(), shown.length(Pen::Medium)),
        (vec!["SD"], 0.0)
    );
    assert_eq!(shown.0.groups[0].layer, "A-SMOKE_ALARM");
    assert_about(site.shown("front", &["a"]).length(Pen::Medium), 0.4);
}
