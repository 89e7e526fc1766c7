mod fittings;
mod long_walls;
mod slabs;

use corbel::{
    elements::{StressGrid, Wall},
    kernel::Aabb,
    prelude::*,
    scene::Rebuilt,
};
use glam::{dvec2, dvec3};
use serde_json::json;

use crate::site::{Site, wall};

fn grid(side: u32) -> Engine {
    built(StressGrid::new(side, side))
}

fn built(grid: StressGrid) -> Engine {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    engine
        .project_mut()
        .execute_all(grid.commands().unwrap())
        .unwrap();
    engine.project_mut().rebuild();
    engine
}

/// Moves the wall from (20, 25) to (25, 25) north by a metre.
fn move_a_wall(engine: &mut Engine) -> Rebuilt {
    let project = engine.project();
    let is_it = |&id: &Id| {
        project
            .get::<Wall>(id)
            .is_some_and(|it| (it.start, it.end) == (dvec2(20.0, 25.0), dvec2(25.0, 25.0)))
    };
    let wall = project.ids().into_iter().find(is_it).unwrap();
    engine
        .execute(&Command::move_by([wall], dvec2(0.0, 1.0)))
        .unwrap();
    engine.project_mut().rebuild()
}

#[test]
fn a_move_asks_for_no_solids_of_the_storeys_above_and_below() {
    let solids_asked_for = |levels| {
        let mut grid = StressGrid::new(6, 6);
        grid.levels = levels;
        let mut engine = built(grid);
        let asked = |engine: &mut Engine| {
            let stats = engine.project().kernel_stats();
            stats.hits + stats.prism_builds + stats.occt_builds
        };
        let before = asked(&mut engine);
        move_a_wall(&mut engine);
        asked(&mut engine) - before
    };
    assert_eq!(solids_asked_for(3), solids_asked_for(1));
}

#[test]
fn moving_a_wall_rebuilds_only_it_and_what_it_touches() {
    let mut engine = grid(10);
    let before = engine.project().report();
    let rebuilt = move_a_wall(&mut engine);
    let project = engine.project();
    let count = |kind| {
        rebuilt
            .bodies
            .iter()
            .filter(|&&id| project.get::<Identity>(id).unwrap().kind == kind)
            .count()
    };
    // It and the six that it stretches. Two of those also turn, which changes their mitres with the
    // two walls on either side of their far ends. Six floors have a corner at one of its ends.
    assert_eq!((count("wall"), count("floor")), (1 + 6 + 4, 6));
    assert!(count("window") <= 7);
    for mut old in before.elements {
        // A window that stays where it is has a new position, and the same body.
        let mut new = project.element_report(old.id).unwrap();
        for report in [&mut old, &mut new] {
            report.params.remove("position");
        }
        let changed = new != old;
        assert!(!changed || rebuilt.bodies.contains(&old.id));
    }
    assert_eq!(project.broken_invariants().unwrap(), [""; 0]);
}

#[test]
fn the_work_of_a_move_does_not_grow_with_the_grid() {
    let [small, large] = [10, 30].map(|side| move_a_wall(&mut grid(side)));
    // Seven walls change, each of the six others meets three more, and they carry seven windows at
    // most and six floors.
    for rebuilt in [small, large] {
        assert!(
            (25 + 6..=25 + 6 + 7).contains(&rebuilt.described),
            "{}",
            rebuilt.described
        );
    }
}

#[test]
fn equal_elements_share_their_solids() {
    let [small, large] = [10, 30].map(|side| grid(side).project().kernel_stats());
    assert_eq!(small.prism_builds, large.prism_builds);
}

#[test]
fn nothing_is_rebuilt_when_nothing_changed() {
    assert_eq!(grid(3).project_mut().rebuild(), Rebuilt::default());
}

#[test]
fn the_spatial_index_follows_a_move() {
    let mut engine = grid(10);
    let found = |engine: &mut Engine, y| {
        let point = dvec3(21.0, y, 2.5);
        engine
            .project()
            .near(Aabb {
                min: point,
                max: point,
            })
            .count()
    };
    assert_eq!([25.0, 26.0].map(|y| found(&mut engine, y)), [1, 0]);
    move_a_wall(&mut engine);
    assert_eq!([25.0, 26.0].map(|y| found(&mut engine, y)), [0, 1]);
}

/// The room, with a dimension from `west` to a wall that is 100 m away.
fn measured_room() -> Site {
    let mut site = Site::room();
    site.run(wall("far", [100.0, 0.0], [100.0, 4.0]));
    site.run((Command::create("view").with_mark("plan")).with("level", "ground"));
    let lines = ["west", "far"].map(|of| json!({"of": of, "datum": "line"}));
    let dimension = Command::create("dimension").with("view", "plan");
    site.run(dimension.with("at", [0, -2]).with("references", lines));
    site
}

#[test]
fn a_dimension_makes_no_work_for_edits_of_what_it_does_not_measure() {
    let mut site = measured_room();
    site.run(wall("alone", [50.0, 0.0], [50.0, 4.0]));
    let nudge = Command::move_by(["alone"], dvec2(1.0, 0.0));
    site.0.execute(&nudge).unwrap();
    assert_eq!(site.0.project_mut().rebuild().described, 1);

    let document = site.0.project().document();
    let mut unbuilt = Engine::new(CorbelPlugins, document.merged_with(document).unwrap());
    unbuilt.execute(&nudge).unwrap();
    assert_eq!(unbuilt.project_mut().view().extent(), None);
}

#[test]
fn a_dimension_follows_what_it_measures() {
    let mut site = measured_room();
    let nudge = Command::move_by(["far"], dvec2(1.0, 0.0));
    site.0.execute(&nudge).unwrap();
    assert_eq!(site.0.project_mut().rebuild().described, 2);
    site.assert_sound();
}

/// A turned drum, which needs OpenCascade.
#[derive(Contract, Clone, PartialEq)]
#[contract(kind = "drum")]
struct Drum {
    height: f64,
}

impl Element for Drum {
    fn describe(&self, _: Context<'_>) -> Result<Description> {
        let half = [
            (0.0, 0.0),
            (1.0, 0.0),
            (1.0, self.height),
            (0.0, self.height),
        ];
        let half = Profile::polygon(half.map(DVec2::from));
        let drum = Recipe::revolution(half, [DVec2::ZERO, DVec2::Y], 360.0);
        Ok(Description::at(DAffine3::IDENTITY).part(Part::new("body", drum)))
    }
}

#[test]
fn solids_that_a_command_or_a_reference_had_built_are_saved_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.corbel");
    Document::in_memory().unwrap().save_copy(&path).unwrap();
    let open = || {
        let kinds = |app: &mut App| _ = app.add_element::<Drum>();
        Engine::new((CorbelPlugins, kinds), Document::open(&path).unwrap())
    };
    let mut site = Site::start(open());
    let script = r#"
{"op":"create","kind":"drum","mark":"d","params":{"height":3}}
{"op":"create","kind":"sketch","mark":"s","params":{"on":{"of":"d","face":"side.2"},"points":{"o":[0,0]},"curves":{"rim":{"circle":["o",0.2]}}}}
{"op":"create","kind":"extrude","mark":"socket","params":{"sketch":"s","depth":0.5,"cut":"d"}}
"#;
    let script = Script::parse(script).unwrap();
    site.0.project_mut().run(&script).unwrap();
    let report = site.report();

    let mut reopened = open();
    assert_eq!(reopened.project().report(), report);
    let stats = reopened.project().kernel_stats();
    // The drum, the same with its faces' lasting names, and that with its socket.
    assert_eq!((stats.occt_builds, stats.restored), (0, 3));
}

#[test]
fn what_a_long_drag_passes_through_is_let_go() {
    let mut site = measured_room();
    let start = site.0.project().retained();
    let mut most_solids = [0; 2];
    for (half, most) in (0..).zip(&mut most_solids) {
        for step in 0..2500 {
            let height = 3.0 + f64::from(half * 2500 + step) / 1000.0;
            let raise = Command::set("far").with("height", height);
            site.0.project_mut().preview(&raise).unwrap();
            *most = site.0.project().retained_solids().max(*most);
        }
    }
    site.0.project_mut().end_preview();
    assert_eq!(site.0.project().retained(), start);
    // Each step made a solid. About a thousand are kept for undo, and as many for sharing.
    assert!(most_solids.iter().all(|&it| it < 2500), "{most_solids:?}");
}
