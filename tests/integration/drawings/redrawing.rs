//! A kept drawing stays right, and costs what an edit touched.

use corbel::{
    drawings::{Drawer, Redrawn},
    elements::StressGrid,
    prelude::*,
};
use serde_json::json;

use super::{door, plan, section, view};
use crate::{
    site::{Site, floor, wall, window},
    survey::create,
};

/// The work of the first drawing of a grid of rooms, and of the next, after a wall has moved.
fn work(side: u32) -> [Redrawn; 2] {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    let commands = StressGrid::new(side, side).commands().unwrap();
    engine.project_mut().execute_all(commands).unwrap();
    let project = engine.project();
    let is_chosen = |&id: &Id| {
        let wall = project.get::<Wall>(id).unwrap();
        wall.start.midpoint(wall.end) == dvec2(12.5, 15.0)
    };
    let (wall, level) = (
        project.of_kind("wall").find(is_chosen),
        project.storeys()[0].id,
    );
    let plan = view("plan").with("level", level.to_string());
    let (plan, mut drawer) = (engine.execute(&plan).unwrap().created[0], Drawer::default());
    let first = drawer.draw(engine.project(), plan).unwrap();
    assert!(drawer.draw(engine.project(), plan).unwrap().is_empty());
    engine
        .execute(&Command::move_by(wall, dvec2(0.0, 0.5)))
        .unwrap();
    [first, drawer.draw(engine.project(), plan).unwrap()]
}

#[test]
fn redrawing_a_plan_costs_the_same_on_a_level_sixteen_times_as_large() {
    let ([small, small_edit], [large, large_edit]) = (work(6), work(24));
    assert!(large.projected > 12 * small.projected);
    assert!(!large_edit.is_whole && !large_edit.elements.is_empty());
    assert_eq!(large_edit.projected, small_edit.projected);
    assert!(large_edit.comparisons < 2 * small_edit.comparisons);
    assert!(large_edit.comparisons * 20 < large.comparisons);
}

#[test]
fn after_any_edits_a_kept_drawing_is_what_a_fresh_one_would_be() {
    let mut site = Site::room();
    let grid = Command::create("grid_line").with("label", "1");
    for command in [
        Command::create("material")
            .with_mark("m")
            .with("color", [0.5; 3]),
        Command::set("thick").with("materials", json!({"body": "m"})),
        grid.with("start", [2, -1]).with("end", [2, 5]),
        Command::create("sheet")
            .with_mark("sheet")
            .with("size", "a2"),
        plan("plan").with("sheet", "sheet"),
        view("above").with("level", "upper"),
        view("front").with("from", "south"),
        section("across", [-1.0, 1.5], [9.0, 2.5]).with("sheet", "sheet"),
    ] {
        site.run(command);
    }
    site.0.project_mut().forget_undo().unwrap();
    let mut drawers =
        ["plan", "above", "front", "across", "sheet"].map(|it| (it, Drawer::default()));
    let (mut random, mut marks) = (fastrand::Rng::with_seed(1), vec!["east".to_owned()]);
    for step in 0..60 {
        let mut point = || [0; 2].map(|_| f64::from(random.u8(0..8)));
        let (start, end, mark) = (point(), point(), format!("e{step}"));
        let other = random.choice(&marks).unwrap().as_str();
        let edit = match random.u8(0..11) {
            0 | 1 => wall(&mark, start, end).with("height", random.u8(1..5)),
            2 => window(&mark, other, 0.3),
            3 => door(&mark, other, 0.7),
            4 => Command::move_by([other], dvec2(0.5, 0.0)),
            5 => Command::set(other).with("type", "thick"),
            6 => Command::delete([other]),
            7 => Command::undo(),
            8 => Command::set("m").with("hatch", ["cross", "none"][step % 2]),
            9 => Command::set("upper").with("elevation", 2.0 + start[0] / 4.0),
            _ => Command::set("across").with("end", [9.0, end[1]]),
        };
        if site.0.execute(&edit).is_ok() && site.has(&mark) {
            marks.push(mark);
        }
        for (view, drawer) in &mut drawers {
            let (id, before) = (site.id(view), drawer.picture());
            let redrawn = drawer.draw(site.0.project(), id).unwrap();
            assert!(
                drawer.picture() == site.picture(view),
                "{view} after {edit:?}"
            );
            assert!(!redrawn.is_empty() || drawer.picture() == before);
        }
    }
}

/// A wall of three hatched layers, with a window every 3 m, on the edge of a floor.
fn facade(windows: u32, far: f64) -> Site {
    let length = 3.0 * f64::from(windows + 1);
    let layers = ["brick", "wool", "block"];
    let materials = layers.map(|it| create("material", it, json!({"color": [0.5, 0.5, 0.5]})));
    let layers = layers.map(|it| json!({"thickness": 0.1, "material": it}));
    let corners = [
        [far, 0.0],
        [far + length, 0.0],
        [far + length, 5.0],
        [far, 5.0],
    ];
    let rest = [
        create(
            "wall_type",
            "cavity",
            json!({"height": 3, "layers": layers}),
        ),
        wall("facade", corners[0], corners[1]).with("type", "cavity"),
        floor("floor", json!(corners)),
        plan("plan"),
    ];
    let position = |n| f64::from(n) / f64::from(windows + 1);
    let windows = (1..=windows).map(|n| window(&format!("w{n}"), "facade", position(n)));
    Site::with([Command::batch(
        materials.into_iter().chain(rest).chain(windows),
    )])
}

#[test]
fn sliding_a_window_retraces_as_few_edges_in_a_wall_ten_times_as_long() {
    let [short, long] = [5, 50].map(|windows| {
        let mut site = facade(windows, 0.0);
        let (plan, mut drawer) = (site.id("plan"), Drawer::default());
        drawer.draw(site.0.project(), plan).unwrap();
        site.run(Command::move_by(["w3"], dvec2(0.25, 0.0)));
        let redrawn = drawer.draw(site.0.project(), plan).unwrap();
        assert!(drawer.picture() == site.picture("plan"));
        redrawn.comparisons
    });
    assert!(long < 2 * short, "{short} {long}");
}

#[test]
fn edges_that_are_kept_among_curved_and_skew_walls_are_what_fresh_ones_would_be() {
    let mut random = fastrand::Rng::with_seed(2);
    for far in [0.0, 1e5] {
        let mut site = facade(3, far);
        let bow = wall("bow", [far + 12.0, 0.0], [far + 12.0, 5.0]).with("type", "cavity");
        site.run(Command::batch([
            bow.with("through", [far + 14.0, 2.5]),
            wall("skew", [far + 4.5, 0.0], [far + 6.0, 5.0]),
            wall("low", [far + 1.0, 2.0], [far + 9.0, 3.0]).with("height", 1),
            door("door", "skew", 0.8),
            window("round", "bow", 0.5),
            section("across", [far - 1.0, -1.0], [far + 15.0, 2.0]),
            view("front").with("from", "south"),
        ]));
        let mut drawers = ["plan", "across", "front"].map(|it| (it, Drawer::default()));
        for _ in 0..20 {
            let marks = ["w1", "w2", "door", "round", "skew", "low", "bow", "floor"];
            let by = dvec2(random.f64() - 0.5, random.f64() - 0.5) / 2.0;
            let edit = Command::move_by(random.choice(marks), by);
            site.0.execute(&edit).ok();
            for (view, drawer) in &mut drawers {
                let id = site.id(view);
                drawer.draw(site.0.project(), id).unwrap();
                assert!(
                    drawer.picture() == site.picture(view),
                    "{view} after {edit:?}"
                );
            }
        }
    }
}
