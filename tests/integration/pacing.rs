//! Work that is spread over frames and threads, watched, or stopped.

use std::{thread, time::Duration};

use bevy_ecs::prelude::Entity;
use corbel::{
    elements::{StressGrid, WallType},
    model::Code,
    prelude::*,
    scene::{Loading, Progress, ProjectMut, ProjectRef, SnapLoading},
};
use serde_json::json;

use crate::site::*;

/// A project in an app whose frames wait for next to nothing.
struct Hurried(App, Entity);

impl Hurried {
    fn new(commands: impl IntoIterator<Item = Command>) -> Self {
        let mut app = App::new();
        let world = app.add_plugins(CorbelPlugins).world_mut();
        let project = Project::spawn(world, Document::in_memory().unwrap());
        let mut hurried = Self(app, project);
        hurried.change(|project| {
            project.run(&Script::parse(START).unwrap()).unwrap();
            project.execute_all(commands).unwrap();
            project.rebuild();
            project.set_patience(Duration::ZERO);
        });
        hurried
    }

    fn change(&mut self, work: impl FnOnce(&mut ProjectMut<'_>)) {
        Project::scope(self.0.world_mut(), self.1, work).unwrap();
    }

    fn run(&mut self, command: Command) {
        self.change(|project| drop(project.execute(&command).unwrap()));
        self.0.update();
    }

    fn view(&self) -> ProjectRef<'_> {
        ProjectRef::new(self.0.world(), self.1).unwrap()
    }

    /// The limit only turns a hang into a failure.
    fn finish(&mut self) {
        for _ in 0..60_000 {
            if self.view().backlog() == 0 {
                return assert_eq!(self.view().broken_invariants().unwrap(), [""; 0]);
            }
            thread::sleep(Duration::from_millis(1));
            self.0.update();
        }
        panic!("it never finished");
    }

    fn volume(&self, id: Id) -> f64 {
        self.view().get::<Body>(id).unwrap().volume()
    }
}

#[test]
fn walls_snap_in_every_frame_of_a_large_change() {
    let mut project = Hurried::new(StressGrid::new(20, 20).commands().unwrap());
    let wall = project.view().of_kind(Wall::KIND).next().unwrap();
    let wall: &Wall = project.view().get(wall).unwrap();
    let (level, wall_type, node) = (wall.level.id(), wall.wall_type.id(), dvec2(50.0, 50.0));
    let at_node = |view: ProjectRef<'_>| {
        view.snaps_near([Some(level)], [node - 0.5, node + 0.5])
            .count()
    };
    assert_eq!(at_node(project.view()), 4);
    project.run(Command::set(wall_type).with("height", 4));
    assert!(project.view().backlog() > 0);
    while project.view().backlog() > 0 {
        assert_eq!(at_node(project.view()), 4);
        project.0.update();
    }
    assert_eq!(at_node(project.view()), 4);
    project.finish();
}

#[test]
fn a_project_that_is_loaded_in_steps_is_the_one_that_is_loaded_at_once() {
    let mut site = crate::generators::tower();
    let mut project = site.0.project_mut();
    project
        .execute_all(StressGrid::new(24, 24).commands().unwrap())
        .unwrap();
    assert!(
        project
            .view()
            .ids()
            .iter()
            .any(|&id| project.view().generator_of(id).is_some())
    );
    let document = project
        .view()
        .document()
        .snapshot()
        .unwrap()
        .open()
        .unwrap();

    let mut app = App::new();
    let world = app.add_plugins(CorbelPlugins).world_mut();
    let mut loading = Some(Loading::new(world, document));
    let (entity, mut tasks) = (loading.as_ref().unwrap().entity(), Vec::new());
    while let Some(step) = loading {
        assert!(world.get::<Project>(entity).unwrap().is_pending());
        tasks.push(step.task());
        loading = step.advance(world, Duration::ZERO);
    }
    assert!(tasks.iter().any(|it| 0 < it.done && it.done < it.total));
    assert!(tasks.is_sorted_by_key(|it| it.done));
    let mut loaded = Hurried(app, entity);
    loaded.finish();
    assert_eq!(loaded.view().report().elements, site.report().elements);
}

#[test]
fn snaps_that_are_indexed_in_idle_frames_follow_an_edit_made_meanwhile() {
    let mut project = Hurried::new(StressGrid::new(48, 48).commands().unwrap());
    let mut snaps = SnapLoading::default();
    assert!(snaps.advance(project.view()));
    project.run(wall("new", [-9.0, -9.0], [-5.0, -9.0]));
    let steps = std::iter::from_fn(|| snaps.advance(project.view()).then_some(()));
    assert!(steps.count() > 1);
    // One invariant is that the index has every snap, and no other.
    project.finish();
}

#[test]
fn a_large_change_takes_several_frames_and_edits_made_meanwhile_hold() {
    const SIDE: u32 = 20;
    let mut project = Hurried::new(StressGrid::new(SIDE, SIDE).commands().unwrap());
    let walls = Vec::from_iter(project.view().of_kind(Wall::KIND));
    let wall_type: Link<WallType> = project.view().get::<Wall>(walls[0]).unwrap().wall_type;
    project.run(Command::set(wall_type.id()).with("height", 4));
    assert!(project.view().backlog() > 0);
    for &wall in &walls[..5] {
        project.run(Command::delete([wall]));
        project.run(Command::undo());
    }
    project.finish();

    // A square slab with a hole for each room, less a window in every second wall.
    let footprint = (5.0 * f64::from(SIDE) + 0.2).powi(2) - (4.8 * f64::from(SIDE)).powi(2);
    let windows = (walls.len() / 2) as f64 * 1.2 * 1.2 * 0.2;
    let volume = walls.iter().map(|&wall| project.volume(wall)).sum();
    assert_near(volume, footprint * 4.0 - windows);
}

#[test]
fn opencascade_works_beside_the_frames_and_the_last_change_wins() {
    let corners =
        |height| json!({"a": [0, 0], "b": [0.05, 0], "c": [0.05, height], "d": [0, height]});
    let sides = json!({
        "ab": {"line": ["a", "b"]}, "bc": {"line": ["b", "c"]},
        "cd": {"line": ["c", "d"]}, "da": {"line": ["d", "a"]},
    });
    let half = Command::create("sketch")
        .with_mark("half")
        .with("level", "ground")
        .with("upright", true);
    let post = Command::create("revolve")
        .with_mark("post")
        .with("sketch", "half");
    let mut project = Hurried::new([
        wall("w", [0.0, 0.0], [5.0, 0.0]),
        half.with("origin", [1, 0])
            .with("points", corners(3.0))
            .with("curves", sides),
        post.with("axis", "da").with("degrees", 360),
        Command::cut("post", ["w"]),
    ]);
    for (x, height) in [(2, 2.5), (3, 2.0), (4, 1.0)] {
        project.run(
            Command::set("half")
                .with("origin", [x, 0])
                .with("points", corners(height)),
        );
    }
    project.finish();
    let wall = project.view().find("w").unwrap();
    assert_near(
        project.volume(wall),
        3.0 - std::f64::consts::PI * 0.05 * 0.05,
    );
}

#[test]
fn interrupted_commands_are_refused_whole() {
    let progress = Progress::default();
    let watched = progress.clone();
    let watch = move |app: &mut App| _ = app.insert_resource(watched.clone());
    let engine = Engine::new((CorbelPlugins, watch), Document::in_memory().unwrap());
    let mut site = Site::start(engine);
    assert!(!progress.interrupt());

    let before = site.report();
    let walls = (0..10).map(|number| {
        if number == 4 {
            let task = progress.task().unwrap();
            assert_eq!((task.done, task.total), (3, 10));
            assert!(progress.interrupt());
        }
        let y = f64::from(number);
        wall(&format!("w{number}"), [0.0, y], [5.0, y])
    });
    let refusal = site.0.project_mut().execute_all(walls).unwrap_err();
    assert_eq!(refusal.cause.code(), Code::INTERRUPTED);
    assert_eq!((site.report(), progress.task()), (before, None));
    site.run(wall("w0", [0.0, 0.0], [5.0, 0.0]));
}
