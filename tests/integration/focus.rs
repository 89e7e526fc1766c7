//! A job about one storey or one element builds only that, and gives what a whole build would.

use std::fmt::Write;

use corbel::{
    drawings::{self, Format},
    prelude::*,
    scene::Focus,
};
use serde_json::{Value, json};

use crate::site::START;

/// A script that is being written.
struct Tower(String);

impl Tower {
    /// Levels `L0` and up, 3 m apart, each with a plan.
    fn new(storeys: usize) -> Self {
        let mut tower = Self(START.into());
        tower.add("roof_type", "tiles", json!({"thickness": 0.2}));
        let round = json!({"shape": "circle", "diameter": 0.3});
        tower.add(
            "column_type",
            "round",
            json!({"profile": round, "height": 3}),
        );
        let stair = json!({"shape": "straight", "max_riser": 0.2, "tread": 0.25, "width": 1, "railing_height": 1});
        tower.add("stair_type", "flight", stair);
        for n in 0..=storeys {
            tower.add("level", &format!("L{n}"), json!({"elevation": 3 * n}));
            tower.add(
                "view",
                &format!("plan{n}"),
                json!({"level": format!("L{n}")}),
            );
        }
        tower
    }

    fn add(&mut self, kind: &str, mark: &str, params: Value) {
        let line = json!({"op": "create", "kind": kind, "mark": mark, "params": params});
        writeln!(self.0, "{line}").unwrap();
    }

    /// The walls `{name}0` to `{name}3`, around 6 by 5 m from `x`, with further parameters.
    fn ring(&mut self, name: &str, storey: usize, x: f64, more: &Value) {
        let corners = corners(x);
        for side in 0..4 {
            let mut wall = json!({"type": "plain", "level": format!("L{storey}")});
            (wall["start"], wall["end"]) = (json!(corners[side]), json!(corners[(side + 1) % 4]));
            let more = more.as_object().cloned().unwrap_or_default();
            wall.as_object_mut().unwrap().extend(more);
            self.add("wall", &format!("{name}{side}"), wall);
        }
    }

    fn room(&mut self, mark: &str, storey: usize, x: f64) {
        let params = json!({"name": mark, "level": format!("L{storey}"), "at": [x + 1.0, 1]});
        self.add("room", mark, params);
    }

    fn floor(&mut self, mark: &str, storey: usize, x: f64, cuts: &[String]) {
        let level = format!("L{storey}");
        let params = json!({"type": "slab", "level": level, "boundary": corners(x), "cuts": cuts});
        self.add("floor", mark, params);
    }

    /// A flat on each storey, with a window, a column, a dimension, and a floor that cuts the walls below.
    fn flats(&mut self, storeys: usize, x: f64) {
        for n in 0..storeys {
            let (name, level) = (format!("flat{n}-"), format!("L{n}"));
            self.ring(&name, n, x, &Value::Null);
            self.room(&format!("flat{n}"), n, x);
            let window = json!({"type": "square", "host": format!("{name}0"), "position": 0.5});
            self.add("window", &format!("window{n}"), window);
            let column = json!({"type": "round", "level": level, "at": [x + 4.0, 3]});
            self.add("column", &format!("column{n}"), column);
            let cuts = ["0", "1", "2", "3"].map(|side| format!("{name}{side}"));
            self.floor(&format!("floor{}", n + 1), n + 1, x, &cuts);
            let faces =
                [1, 3].map(|side| json!({"of": format!("{name}{side}"), "face": "side.left"}));
            let chain = json!({"view": format!("plan{n}"), "at": [0, -2], "references": faces});
            self.add("dimension", &format!("width{n}"), chain);
        }
    }

    fn document(&self) -> Document {
        let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
        let script = Script::parse(&self.0).unwrap();
        engine.project_mut().run(&script).unwrap();
        copy(engine.project_mut().view().document())
    }
}

fn corners(x: f64) -> [[f64; 2]; 4] {
    [[x, 0.0], [x + 6.0, 0.0], [x + 6.0, 5.0], [x, 5.0]]
}

fn copy(document: &Document) -> Document {
    let now = corbel::model::Moment::Step(document.last_step());
    document.branch(&now).unwrap()
}

fn opened(document: &Document) -> Engine {
    Engine::new(CorbelPlugins, copy(document))
}

const STOREYS: usize = 9;

/// Beside the flats stand all the ways in which something of a low storey shows in a high one.
fn awkward() -> Document {
    let mut tower = Tower::new(STOREYS);
    tower.flats(STOREYS, 0.0);
    // A hall that rises between the walls of seven storeys.
    (0..7).for_each(|n| tower.ring(&format!("hall{n}-"), n, 10.0, &Value::Null));
    tower.room("hall", 0, 10.0);
    tower.floor("lid", 7, 10.0, &[]);
    let stair = json!({"type": "flight", "level": "L3", "top_level": "L4", "start": [1, 4], "end": [5, 4], "cuts": ["floor4"]});
    tower.add("stair", "stair", stair);
    tower.document()
}

/// A shaft of tall walls, whose room has a gallery over its point.
fn shaft(tower: &mut Tower) {
    tower.ring("shaft", 1, 10.0, &json!({"height": 17}));
    tower.room("shaft", 1, 10.0);
    let gallery = [[10, 0], [12, 0], [12, 5], [10, 5]];
    tower.add(
        "floor",
        "gallery",
        json!({"type": "slab", "level": "L2", "boundary": gallery}),
    );
    let window = json!({"type": "square", "host": "shaft0", "position": 0.5, "sill_height": 13});
    tower.add("window", "high", window);
}

/// A chapel under a spire, whose ridge is far above its walls.
fn spire(tower: &mut Tower) {
    let roof = json!({"type": "tiles", "level": "L1", "boundary": corners(10.0), "slopes": [82, 82, 82, 82]});
    tower.add("roof", "spire", roof);
    tower.ring("chapel", 0, 10.0, &json!({"roof": "spire"}));
    tower.room("chapel", 0, 10.0);
    let loft = [[10, 0], [12, 0], [12, 5], [10, 5]];
    tower.add(
        "floor",
        "loft",
        json!({"type": "slab", "level": "L1", "offset": -0.3, "boundary": loft}),
    );
}

/// Walls that stand on each other, and all belong to the lowest level.
fn stacked(tower: &mut Tower) {
    for n in 0..6 {
        tower.ring(
            &format!("silo{n}-"),
            0,
            10.0,
            &json!({"base_offset": 3 * n}),
        );
    }
    tower.room("silo", 0, 10.0);
    let ledge = [[10, 0], [12, 0], [12, 5], [10, 5]];
    tower.add(
        "floor",
        "ledge",
        json!({"type": "slab", "level": "L1", "boundary": ledge}),
    );
}

/// A feature that reshapes a wall high up, and a dimension that measures down to the ground.
fn features(tower: &mut Tower) {
    let sketch = json!({
        "level": "L6", "offset": 0.5,
        "points": {"a": [1, -1], "b": [2, -1], "c": [1.5, 1]},
        "curves": {"ab": {"line": ["a", "b"]}, "bc": {"line": ["b", "c"]}, "ca": {"line": ["c", "a"]}}
    });
    tower.add("sketch", "wedge", sketch);
    tower.add(
        "extrude",
        "niche",
        json!({"sketch": "wedge", "depth": 1.5, "cuts": ["flat6-0"]}),
    );
    let faces = ["flat0-1", "flat8-3"].map(|it| json!({"of": it, "face": "side.left"}));
    tower.add(
        "dimension",
        "far",
        json!({"view": "plan4", "at": [0, -3], "references": faces}),
    );
}

/// A roof that only the headroom of a stair reaches, well above the stair itself.
fn hatch(tower: &mut Tower) {
    let roof = json!({"type": "tiles", "level": "L5", "boundary": corners(10.0), "slopes": [5, null, null, null]});
    tower.add("roof", "lean-to", roof);
    tower.add("stair_type", "ladder", json!({"shape": "straight", "max_riser": 0.2, "tread": 0.25, "width": 1, "railing_height": 0}));
    let stair = json!({"type": "ladder", "level": "L4", "height": 1.4, "start": [11, 2], "end": [15, 2], "cuts": ["lean-to"]});
    tower.add("stair", "steps", stair);
}

fn buildings() -> Vec<Document> {
    let beside_flats = |add: fn(&mut Tower)| {
        let mut tower = Tower::new(STOREYS);
        tower.flats(STOREYS, 0.0);
        add(&mut tower);
        tower.document()
    };
    let others = [shaft, spire, stacked, features, hatch].map(beside_flats);
    [awkward()].into_iter().chain(others).collect()
}

fn plan_in_focus(engine: &mut Engine, view: &str) -> String {
    let focus = drawings::focus(engine.project_mut().view(), Format::Svg, view).unwrap();
    svg(engine.project_for(&focus), view)
}

fn svg(project: corbel::scene::ProjectRef<'_>, view: &str) -> String {
    let bytes = drawings::export(project, Format::Svg, Some(view))
        .unwrap()
        .bytes;
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_plan_is_the_same_as_after_a_whole_build() {
    let tall_rooms = [
        Some("hall"),
        Some("shaft"),
        Some("chapel"),
        Some("silo"),
        None,
        None,
    ];
    for (document, tall_room) in buildings().iter().zip(tall_rooms) {
        let mut whole = opened(document);
        for n in 0..STOREYS {
            let view = format!("plan{n}");
            let wanted = svg(whole.project(), &view);
            assert!(
                plan_in_focus(&mut opened(document), &view) == wanted,
                "{view} by {tall_room:?}"
            );
            if let (Some(name), 5) = (tall_room, n) {
                assert!(
                    wanted.contains(&format!(">{name}<")),
                    "{name} is too low to prove anything"
                );
            }
        }
    }
}

#[test]
fn each_explanation_is_the_same_as_after_a_whole_build() {
    for document in buildings() {
        let mut whole = opened(&document);
        let marks = [
            "flat0", "flat3", "flat8", "flat6-0", "window5", "floor4", "width7",
        ];
        let own = [
            "hall", "shaft", "shaft0", "chapel", "silo", "niche", "far", "lean-to",
        ];
        let ids = marks
            .iter()
            .chain(&own)
            .filter_map(|it| whole.project().find(it).ok());
        for id in Vec::from_iter(ids) {
            let mut engine = opened(&document);
            let part = engine.project_for(&Focus::on(id));
            assert_eq!(part.causes(id), whole.project().causes(id));
            assert_eq!(part.element_report(id), whole.project().element_report(id));
        }
    }
}

#[test]
fn the_rest_can_be_built_afterwards_and_edited_meanwhile() {
    let document = awkward();
    let (mut part, mut whole) = (opened(&document), opened(&document));
    plan_in_focus(&mut part, "plan4");
    let shift = Command::move_by(["flat4-1", "flat8-1"], DVec2::X);
    part.execute(&shift).unwrap();
    whole.execute(&shift).unwrap();
    for view in ["plan4", "plan8"] {
        assert!(
            plan_in_focus(&mut part, view) == svg(whole.project(), view),
            "{view}"
        );
    }
    assert_eq!(part.project().report(), whole.project().report());
    assert_eq!(part.project().broken_invariants().unwrap(), [""; 0]);
}

#[test]
fn a_plan_needs_no_more_in_a_taller_block() {
    let needed = |storeys: usize, view: &str| {
        let mut tower = Tower::new(storeys);
        tower.flats(storeys, 0.0);
        let mut engine = opened(&tower.document());
        let focus = drawings::focus(engine.project_mut().view(), Format::Dxf, view).unwrap();
        let project = engine.project_for(&focus);
        let ids = project.ids();
        let described = ids.iter().filter(|&&id| project.bounds(id).is_some());
        (described.count(), project.having::<Body>().len())
    };
    let (described, built) = needed(10, "L5");
    assert!(
        built < described && described < 8 * 8,
        "{built} and {described}"
    );
    assert_eq!(needed(24, "L5"), (described, built));
    assert_eq!(needed(24, "L19"), (described, built));
}

#[test]
fn what_shows_the_whole_building_has_no_focus() {
    let mut engine = opened(&awkward());
    let project = engine.project_mut();
    for (format, view) in [
        (Format::Dxf, "south"),
        (Format::Png, "iso"),
        (Format::Dxf, "ground"),
    ] {
        assert_eq!(
            drawings::focus(project.view(), format, view),
            None,
            "{view}"
        );
    }
}

#[test]
fn a_dimension_in_a_script_solves_no_room() {
    let mut tower = Tower::new(3);
    tower.flats(3, 0.0);
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let mut project = engine.project_mut();
    project.run(&Script::parse(&tower.0).unwrap()).unwrap();
    let room = project.view().find("flat1").unwrap();
    assert_eq!(project.view().space(room), None);
    crate::site::assert_near(
        engine.project().space(room).unwrap().area,
        5.8 * 4.8 - 0.15 * 0.15 * std::f64::consts::PI,
    );
}

#[test]
fn a_cutter_is_found_however_far_its_void_is_from_it() {
    let mut tower = Tower::new(STOREYS);
    hatch(&mut tower);
    let mut engine = opened(&tower.document());
    let [roof, stair] =
        ["lean-to", "steps"].map(|it| engine.project_mut().view().find(it).unwrap());
    let body = engine
        .project_for(&Focus::on(roof))
        .get::<Body>(roof)
        .unwrap();
    assert_eq!(*body.cut_by, [stair]);
}
