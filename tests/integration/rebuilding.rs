use corbel::{
    elements::{StressGrid, Wall},
    kernel::Aabb,
    prelude::*,
    scene::Rebuilt,
};
use glam::{dvec2, dvec3};

fn grid(side: u32) -> Engine {
    let mut engine = Engine::new(CorbelPlugins, Document::in_memory().unwrap());
    engine
        .project_mut()
        .execute_all(StressGrid::new(side, side).commands().unwrap())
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
    for old in before.elements {
        let changed = project.element_report(old.id).as_ref() != Some(&old);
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
